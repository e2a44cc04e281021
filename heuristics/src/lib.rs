//! Heuristics that find good routes, and the bounds that need no LP. They know no formulation.
//!
//! This crate is internal to `haulcut` and changes without notice.

mod annealing;
mod anytime;
mod assignment;
pub mod fleet;
mod kd_tree;
mod method;
pub mod published;
pub mod rebalancing;
pub mod spanning_tree;
pub mod swapping;
mod terrain;
pub mod tours;
#[cfg(test)]
mod trials;
pub mod verolog;

pub use method::{Found, Limits, Method, Unsuitable};

/// The generator behind all random choices. Its stream is fixed by the seed on every platform.
type Random = rand_pcg::Pcg64Mcg;

/// The `count` least of `items` in ascending order, in a vector of just that size.
fn least<T: Ord + Clone>(mut items: Vec<T>, count: usize) -> Vec<T> {
    if items.len() > count {
        items.select_nth_unstable(count);
    }
    let mut least = items[..items.len().min(count)].to_vec();
    least.sort_unstable();
    least
}
