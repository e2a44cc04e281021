//! Deliveries and installations over several days: our search, Graf's, and a lower bound.

mod bound;
mod graf;
mod map;
mod search;
#[cfg(test)]
mod tests;

use haulcut_problems::verolog::Schedule;

pub use self::bound::lower_bound;
pub use self::map::Map;
pub use self::search::best_schedule;
use crate::Limits;

/// A published heuristic.
#[derive(Clone, Copy, Debug)]
pub struct Method {
    /// The author and his own name for it.
    pub name: &'static str,
    /// What it does, in a line.
    pub summary: &'static str,
    /// Gives a feasible schedule, if it finds one. Each request has to be servable on its own.
    pub run: fn(&Map<'_>, &Limits) -> Option<Schedule>,
}

/// The published heuristics.
pub const METHODS: &[Method] = &[Method {
    name: "graf-alns",
    summary: "adaptive large neighbourhood search with a descent, on trucks or technicians in turn",
    run: graf::run,
}];
