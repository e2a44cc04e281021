//! Finding cuts, and choosing those that enter the LP.

pub(crate) mod generator;
mod scheduler;
mod selection;
pub(crate) mod shared_pool;
pub(crate) mod tailing_off;
