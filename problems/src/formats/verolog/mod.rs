//! The files of the VeRoLog Solver Challenge 2019, and the same in JSON.

pub(super) mod instance;
pub(super) mod json;
mod lines;
mod solution;

pub use solution::{ScheduleFile, read_schedule, write_schedule};
