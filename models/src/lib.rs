//! Formulations: each joins a problem, its separators and its heuristics to the engine.
//!
//! This crate is internal to `haulcut` and changes without notice.

mod crossings;
mod degree_bound;
mod pairs;
mod rebalancing;
mod swapping;

use haulcut_engine::{Deadline, Error, Incumbent, Model, Statistics, Termination};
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

    /// What is known after the heuristic, with no bound yet.
    fn with_first_route(
        route: Option<Vec<Stop>>,
        distances: &Distances<'_>,
        statistics: Statistics,
    ) -> Self {
        let first_cost = route.as_ref().map(|route| distances.cost_of(route));
        Self { route, proven: Proven::AtLeast(0), first_cost, statistics }
    }

    /// Goes on from the first route and bound by branch-and-cut.
    fn search(
        mut self,
        model: &mut impl Model<Solution = Vec<Stop>>,
        limits: &haulcut_engine::Settings,
    ) -> Result<Self, Error> {
        let first =
            self.route.zip(self.first_cost).map(|(solution, cost)| Incumbent { cost, solution });
        let mut outcome = haulcut_engine::solve(model, first, limits)?;
        if outcome.termination == Termination::Numerical {
            log::warn!("the LP solver kept failing; the route and the bound still hold");
        }
        outcome.statistics.routines.append(&mut self.statistics.routines);
        let proven = match (outcome.lower_bound, self.proven) {
            (Some(bound), Proven::AtLeast(floor)) => Proven::AtLeast(bound.max(floor)),
            _ => Proven::Infeasible(
                "no order of the allowed visits keeps the loads and stocks within their limits"
                    .into(),
            ),
        };
        let route = outcome.best.map(|best| best.solution);
        Ok(Self { route, proven, first_cost: self.first_cost, statistics: outcome.statistics })
    }
}

fn incumbent(route: Vec<Stop>, distances: &Distances<'_>) -> Incumbent<Vec<Stop>> {
    Incumbent { cost: distances.cost_of(&route), solution: route }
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
        Problem::Swapping(problem) => {
            swapping::solve(instance.depot, problem.object_types(), distances, settings)
        }
        Problem::Crane(problem) => {
            swapping::solve(instance.depot, problem.object_types(), distances, settings)
        }
    }
}
