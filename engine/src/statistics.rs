//! Where the work of a search went.

use std::collections::BTreeMap;
use std::time::Instant;

/// The work of one separator, heuristic or part of the engine.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Routine {
    /// How often it ran.
    pub calls: u64,
    /// The cuts, solutions or columns that it gave.
    pub found: u64,
    /// Its total wall time.
    pub seconds: f64,
}

/// Counters of one search.
#[derive(Clone, Debug, Default)]
pub struct Statistics {
    /// Nodes processed, the root included.
    pub nodes: u64,
    /// Simplex iterations, those of strong branching included.
    pub lp_iterations: u64,
    /// The safe bound when the root was left.
    pub root_bound: Option<i64>,
    /// Columns that reduced costs fixed for the whole tree.
    pub fixed_columns: u64,
    /// Integer points that satisfied every cut but were not solutions.
    pub conflicts: u64,
    /// Work by name of routine.
    pub routines: BTreeMap<&'static str, Routine>,
}

impl Statistics {
    /// Adds the work of another thread, or of another search.
    pub fn add(&mut self, other: Self) {
        self.nodes += other.nodes;
        self.lp_iterations += other.lp_iterations;
        self.conflicts += other.conflicts;
        for (name, work) in other.routines {
            let routine = self.routines.entry(name).or_default();
            routine.calls += work.calls;
            routine.found += work.found;
            routine.seconds += work.seconds;
        }
    }

    /// Records one call of `name`, which began at `start` and gave `found` results.
    pub fn record(&mut self, name: &'static str, start: Instant, found: usize) {
        let routine = self.routines.entry(name).or_default();
        routine.calls += 1;
        routine.found += found as u64;
        routine.seconds += start.elapsed().as_secs_f64();
    }
}
