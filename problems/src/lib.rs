//! Instances, routes, route checkers and file formats. Nothing here solves anything.
//!
//! This crate is internal to `haulcut` and changes without notice.

mod costs;
mod distances;
mod error;
pub mod formats;
mod instance;
pub mod limits;
mod rebalancing;
mod route;

pub use costs::{Costs, Rounding};
pub use distances::Distances;
pub use error::InputError;
pub use instance::{Instance, Overrides, Problem, ProblemKind};
pub use rebalancing::Rebalancing;
pub use route::{Rejection, Stop};
