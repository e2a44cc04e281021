//! The LP relaxation of one worker, and the solver under it.

pub(crate) mod data;
pub(crate) mod domain;
pub(crate) mod highs;
pub(crate) mod pool;
pub(crate) mod relaxation;
pub(crate) mod scaling;
mod solve;
pub(crate) mod warm_start;
