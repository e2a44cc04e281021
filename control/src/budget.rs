//! How much work a heuristic may do.

use crate::Deadline;

/// An amount of work that is counted and not timed, so that a run repeats exactly.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// One unit is the work of about a nanosecond.
    pub work: u64,
    /// When the work ends at the latest.
    pub deadline: Deadline,
}

impl Budget {
    /// All the work that fits before `deadline`, which must be set by the clock.
    pub fn until(deadline: Deadline) -> Self {
        Self { work: u64::MAX, deadline }
    }

    /// This share of the work, and of the time that is left.
    #[must_use]
    pub fn share(self, share: f64) -> Self {
        Self { work: (self.work as f64 * share) as u64, deadline: self.deadline.share(share) }
    }

    /// This share of the work, with all the time that is left. It is for the last part of a search.
    #[must_use]
    pub fn rest(self, share: f64) -> Self {
        Self { deadline: self.deadline, ..self.share(share) }
    }

    /// How many moves it pays for, and at least one.
    pub fn moves(self, work_per_move: u64) -> u64 {
        (self.work / work_per_move).max(1)
    }
}
