//! A heuristic that the user can pick by name.

use haulcut_control::Deadline;
use haulcut_problems::{Distances, Instance, ProblemKind, Stop};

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
    pub haste: f64,
    /// The default heuristics start no further run once a route costs at most this.
    pub good_enough: i64,
    /// Where they post the cost of each run.
    pub board: haulcut_control::ProgressState,
}

/// Why a method does not take an instance, in the user's terms.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Unsuitable(pub String);

/// A feasible route, or `None` if the method found none.
pub type Found = Result<Option<Vec<Stop>>, Unsuitable>;

/// A named heuristic.
#[derive(Clone, Copy, Debug)]
pub struct Method {
    /// The first author and the paper's own name for it, such as `graf-mksd`.
    pub name: &'static str,
    /// The problem that it is for.
    pub problem: ProblemKind,
    /// What it does, in a line.
    pub summary: &'static str,
    /// Runs it on an instance of that problem.
    pub run: fn(&Instance, &Distances<'_>, &Limits) -> Found,
}
