//! Choosing what to branch on.

pub(crate) mod candidates;
pub(crate) mod decision;
mod dense;
pub(crate) mod pseudo_costs;
pub(crate) mod strong;
mod tableau;
