//! What a caller can choose about a search.

use std::time::{Duration, Instant};

use crate::KnownSolution;

/// The moment at which work stops. The default never comes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deadline(Option<Instant>);

impl Deadline {
    /// The moment `limit` from now, or never.
    pub fn after(limit: Option<Duration>) -> Self {
        Self(limit.and_then(|limit| Instant::now().checked_add(limit)))
    }

    /// Whether the moment has come.
    pub fn passed(self) -> bool {
        self.0.is_some_and(|end| Instant::now() >= end)
    }

    /// The moment, if it ever comes.
    pub fn instant(self) -> Option<Instant> {
        self.0
    }

    /// The time left, if it is limited.
    pub fn remaining(self) -> Option<Duration> {
        self.0.map(|end| end.saturating_duration_since(Instant::now()))
    }

    /// An earlier deadline that leaves this share of the time left.
    pub fn share(self, share: f64) -> Self {
        Self::after(self.remaining().map(|left| left.mul_f64(share)))
    }

    /// A deadline that comes `grace` later.
    pub fn extended(self, grace: Duration) -> Self {
        Self(self.0.and_then(|end| end.checked_add(grace)))
    }
}

/// Limits and checks of one search.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// When to stop.
    pub deadline: Deadline,
    /// Stop after this many nodes; 1 gives the root's bound.
    pub node_limit: Option<u64>,
    /// Ignore solutions that beat the incumbent by less than this share of its cost.
    pub relative_gap: f64,
    /// The separators to run, by name; `None` is all. Integer points are always checked in full.
    pub cuts: Option<Vec<String>>,
    /// A solution against which every cut, fixing and bound is checked.
    pub known: Option<KnownSolution>,
}

impl Settings {
    /// With a solution of this cost at hand, only those cheaper than the cutoff are sought.
    pub(crate) fn cutoff(&self, cost: i64) -> i64 {
        cost - (self.relative_gap * cost.abs() as f64) as i64
    }
}
