//! Stabilisation damps the oscillation of the duals during column generation.

use std::sync::Arc;

/// A method of stabilisation. It affects only the speed, since any multipliers give a valid bound.
pub trait Stabilisation<R>: Sync {
    /// Creates the state for the column generation at one node.
    fn start(&self) -> Box<dyn Stabiliser<R>>;
}

/// Chooses the multipliers at which the pricer is called, at one node.
pub trait Stabiliser<R> {
    /// Returns a multiplier for each of the LP's `rows`, or `None` to price at the LP's own `duals`.
    ///
    /// `mispricings` counts the earlier answers for these duals that gave no column to improve the
    /// LP. After a few of those the engine stops asking.
    fn multipliers(
        &mut self,
        rows: &[&Arc<R>],
        duals: &[f64],
        mispricings: u32,
    ) -> Option<Vec<f64>>;

    /// Receives the Lagrangian bound that these multipliers gave.
    fn observe(&mut self, rows: &[&Arc<R>], multipliers: &[f64], bound: f64);
}
