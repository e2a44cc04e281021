//! How far a run has come.

use haulcut_control::ProgressState;
use haulcut_problems::formats::integer_if_possible;

pub use haulcut_control::Snapshot;

/// A view of a run for another thread. Keep a clone, and give one to the run's options.
#[derive(Clone, Debug, Default)]
pub struct Progress(ProgressState);

impl Progress {
    /// The state now.
    pub fn snapshot(&self) -> Snapshot {
        self.0.snapshot()
    }

    /// The state for a run that begins now.
    pub(crate) fn restarted(progress: Option<&Self>) -> ProgressState {
        let state = progress.cloned().unwrap_or_default().0;
        state.restart();
        state
    }
}

/// A moment at which the bound or the route improved.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Milestone {
    /// The time since the solve began.
    pub seconds: f64,
    /// The bound from then on.
    #[serde(serialize_with = "integer_if_possible")]
    pub lower_bound: Option<f64>,
    /// The cost of the best route from then on.
    #[serde(serialize_with = "integer_if_possible")]
    pub cost: Option<f64>,
}

impl Milestone {
    pub(crate) fn from_state(it: haulcut_control::Milestone) -> Self {
        Self { seconds: it.seconds, lower_bound: it.lower_bound, cost: it.cost }
    }
}
