//! When a heuristic stops.

use haulcut_control::Deadline;

/// When a method stops. With no deadline, the same limits give the same route.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    /// Fixes the random choices.
    pub seed: u64,
    /// It returns its best route soon after this.
    pub deadline: Deadline,
    /// The most passes of its outer loop; `None` is the method's own rule.
    pub iterations: Option<u64>,
    /// The default heuristics make their runs shorter by this factor, if it is above 1.
    pub effort_divisor: f64,
    /// The default heuristics start no further run once a route costs at most this.
    pub target_cost: i64,
    /// Where they post the cost of each run.
    pub board: haulcut_control::ProgressState,
}
