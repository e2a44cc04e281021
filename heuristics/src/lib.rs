//! Heuristics that find good routes. They know no formulation, and prove nothing.
//!
//! This crate is internal to `haulcut` and changes without notice.

mod annealing;
mod assignment;
pub mod rebalancing;
pub mod swapping;
mod terrain;

/// The generator behind all random choices. Its stream is fixed by the seed on every platform.
type Random = rand_pcg::Pcg64Mcg;
