//! The state of a run, which another thread can read while it goes on.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use crate::lock;

/// A longer history is thinned to half.
const MAX_MILESTONES: usize = 200;

/// How far a run has come.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Snapshot {
    /// The current phase, in words for the user.
    pub phase: &'static str,
    /// The nodes of the tree that it has processed.
    pub nodes: u64,
    /// The open nodes.
    pub open: u64,
    /// The lower bound: no route costs less.
    pub lower_bound: Option<f64>,
    /// The upper bound: the cost of the incumbent.
    pub cost: Option<f64>,
}

/// A moment at which the lower bound or the incumbent improved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Milestone {
    /// The time since the start.
    pub seconds: f64,
    /// The bound from then on.
    pub lower_bound: Option<f64>,
    /// The incumbent's cost from then on.
    pub cost: Option<f64>,
}

#[derive(Debug)]
struct State {
    start: Instant,
    now: Snapshot,
    history: Vec<Milestone>,
}

/// Where a run posts its progress. Clones share it.
#[derive(Clone, Debug)]
pub struct ProgressState {
    state: Arc<Mutex<State>>,
    /// The solver's units in one unit of cost.
    scale: f64,
}

impl State {
    fn new() -> Self {
        Self { start: Instant::now(), now: Snapshot::default(), history: Vec::new() }
    }
}

impl Default for ProgressState {
    fn default() -> Self {
        Self { state: Arc::new(Mutex::new(State::new())), scale: 1.0 }
    }
}

impl ProgressState {
    /// Clears the state and its history, and restarts the clock.
    pub fn restart(&self) {
        *lock(&self.state) = State::new();
    }

    /// The same state, for a solver that counts `scale` units for one of cost.
    pub fn scaled(&self, scale: f64) -> Self {
        Self { state: Arc::clone(&self.state), scale }
    }

    /// Sets the current phase.
    pub fn enter(&self, phase: &'static str) {
        lock(&self.state).now.phase = phase;
    }

    /// Posts the size of the tree.
    pub fn count(&self, nodes: u64, open: u64) {
        let now = &mut lock(&self.state).now;
        (now.nodes, now.open) = (nodes, open);
    }

    /// Posts a lower bound and an incumbent's cost, in the solver's units. The best of each is kept.
    pub fn post(&self, lower_bound: Option<i64>, cost: Option<i64>) {
        let State { start, now, history } = &mut *lock(&self.state);
        let best = |old: Option<f64>, new: Option<i64>, pick: fn(f64, f64) -> f64| {
            old.into_iter().chain(new.map(|units| units as f64 / self.scale)).reduce(pick)
        };
        let cost = best(now.cost, cost, f64::min);
        let lower_bound = best(now.lower_bound, lower_bound, f64::max)
            .map(|bound| bound.min(cost.unwrap_or(bound)));
        if (lower_bound, cost) == (now.lower_bound, now.cost) {
            return;
        }
        (now.lower_bound, now.cost) = (lower_bound, cost);
        let seconds = start.elapsed().as_secs_f64();
        // A milestone within 2% of the time of the one before is replaced, unless it has a new cost.
        if let [.., before, last] = &history[..]
            && last.cost == before.cost
            && seconds < 1.02 * before.seconds
        {
            history.pop();
        }
        if history.len() >= MAX_MILESTONES {
            *history = history.iter().copied().step_by(2).collect();
        }
        history.push(Milestone { seconds, lower_bound, cost });
    }

    /// The current state.
    pub fn snapshot(&self) -> Snapshot {
        lock(&self.state).now
    }

    /// Some of the improvements so far, the first and the last among them.
    pub fn history(&self) -> Vec<Milestone> {
        lock(&self.state).history.clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_history_is_short_and_never_gets_worse() {
        let progress = ProgressState::default().scaled(10.0);
        for step in 0..5000 {
            progress.post(Some(step - step % 3 * 7), Some(20_000 - step + step % 2 * 9));
        }
        let history = progress.history();
        assert!(history.len() <= MAX_MILESTONES);
        assert!(history.is_sorted_by(|a, b| a.lower_bound <= b.lower_bound && a.cost >= b.cost));
        assert_eq!(history[0].cost, Some(2000.0));
        let now = progress.snapshot();
        assert_eq!((now.lower_bound, now.cost), (Some(499.8), Some(1500.2)));
        assert_eq!(history[history.len() - 1].cost, now.cost);
    }
}
