//! Branching decisions.

use std::sync::Arc;

use crate::bounds::Range;

/// What can be branched on. It is an integer in every solution.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum BranchingObject<R> {
    /// A column.
    Column(usize),
    /// The left side of a row.
    Row(Arc<R>),
}

/// One side of the split `object ≤ floor` or `object ≥ floor + 1`.
#[derive(Clone, Debug)]
pub struct Branch<R> {
    /// What is branched on.
    pub object: BranchingObject<R>,
    /// Its maximum value on the lower side.
    pub floor: i64,
    /// Whether this is the upper side.
    pub up: bool,
}

impl<R> Branch<R> {
    pub(crate) fn range(&self) -> Range {
        if self.up { Range::at_least(self.floor + 1) } else { Range::at_most(self.floor) }
    }
}

/// The branching that made a node, for its pseudo-cost.
#[derive(Clone, Debug)]
pub(crate) struct Origin<R> {
    pub object: BranchingObject<R>,
    pub up: bool,
    /// How far the branching moved the object.
    pub distance: f64,
    /// The parent's LP value.
    pub objective: f64,
}
