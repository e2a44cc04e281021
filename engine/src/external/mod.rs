//! Models as explicit integer programs, for external MIP solvers and for files.

#[cfg(feature = "cbc")]
mod cbc;
pub(crate) mod export;
mod highs;
mod objective;
pub(crate) mod plain;
pub(crate) mod program;
mod request;
pub(crate) mod solve;
pub(crate) mod solver;
