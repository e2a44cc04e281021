//! Branching rules propose what to branch on.

use crate::point::Point;

/// Proposes branching candidates for a fractional point. The engine chooses among them.
///
/// A function `|point: &Point| rows` is a rule that leaves all fractional columns as candidates.
pub trait BranchingRule<R>: Sync {
    /// Returns the rows to consider, best first. Those with an integer value at `point` are ignored.
    fn rows(&self, point: &Point) -> Vec<R>;

    /// Returns the columns to consider, given that `fractional_rows` rows are candidates already.
    /// If every rule returns `None`, or no candidate is left, all fractional columns are considered.
    fn columns(&self, _point: &Point, _fractional_rows: usize) -> Option<Vec<usize>> {
        None
    }
}

impl<R, F: Fn(&Point) -> Vec<R> + Sync> BranchingRule<R> for F {
    fn rows(&self, point: &Point) -> Vec<R> {
        self(point)
    }
}
