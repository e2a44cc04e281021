//! The LP relaxation of one worker, and the solver under it.

pub(crate) mod data;
pub(crate) mod domain;
pub(crate) mod highs;
pub(crate) mod pool;
pub(crate) mod relaxation;
pub(crate) mod scaling;
pub(crate) mod simplex;
mod solve;
pub(crate) mod solver;
pub(crate) mod warm_start;
