//! Formulations: each joins a problem, its separators and its heuristics to the engine.
//!
//! This crate is internal to `haulcut` and changes without notice.

mod crossings;
mod degree_bound;
mod pairs;
mod rebalancing;

use haulcut_engine::{Deadline, Error, Statistics};
use haulcut_problems::{Distances, Instance, Problem, Stop};

/// With costs that are not scaled exactly, routes better by less than this share are not sought.
const REAL_COST_GAP: f64 = 1e-8;

/// Limits and checks of one solve.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// When to stop.
    pub deadline: Deadline,
    /// Stop after this many nodes of the tree.
    pub node_limit: Option<u64>,
    /// Fixes the heuristics' random choices.
    pub seed: u64,
    /// Leaves all routes to be found by the tree, which tests it harder.
    pub without_heuristics: bool,
    /// A route against which every cut, fixing and bound is checked.
    pub known_route: Option<Vec<Stop>>,
}

impl Settings {
    fn for_engine(&self, distances: &Distances<'_>) -> haulcut_engine::Settings {
        haulcut_engine::Settings {
            deadline: self.deadline,
            node_limit: self.node_limit,
            relative_gap: if distances.is_exact() { 0.0 } else { REAL_COST_GAP },
            known: None,
        }
    }
}

/// What is proven about all routes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proven {
    /// None costs less than this, in the units of the distances.
    AtLeast(i64),
    /// There is none, for this reason.
    Infeasible(String),
}

/// The result of a solve. Its route is yet to be checked.
#[derive(Clone, Debug)]
pub struct Solved {
    /// The best route found.
    pub route: Option<Vec<Stop>>,
    /// The lower bound.
    pub proven: Proven,
    /// The cost of the route that the tree started with, in the units of the distances.
    pub first_cost: Option<i64>,
    /// Where the work went.
    pub statistics: Statistics,
}

impl Solved {
    fn without_search(route: Option<Vec<Stop>>, proven: Proven) -> Self {
        Self { route, proven, first_cost: None, statistics: Statistics::default() }
    }
}

/// Solves `instance` with its default formulation.
///
/// # Errors
/// If the engine fails.
pub fn solve(
    instance: &Instance,
    distances: &Distances<'_>,
    settings: &Settings,
) -> Result<Solved, Error> {
    match &instance.problem {
        Problem::Rebalancing(problem) => rebalancing::solve(instance, problem, distances, settings),
    }
}
