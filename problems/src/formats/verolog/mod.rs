//! The files of the VeRoLog Solver Challenge 2019, and its solutions in JSON.

pub(super) mod instance;
mod lines;
mod solution;

pub use solution::{ScheduleFile, read_schedule, write_schedule};
