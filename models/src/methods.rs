//! A route with no proof: by a paper's heuristic, or by the best that we have.

use std::time::Instant;

use haulcut_engine::Statistics;
use haulcut_heuristics::{Limits, Method, fleet, published, rebalancing, swapping, tours};
use haulcut_problems::{Distances, Instance, Problem, ShortestPaths, Stop};

use crate::rebalancing::fleet::presolve;
use crate::rebalancing::too_few_visits;
use crate::{Error, Proven, Settings, Solved};

/// The published heuristics.
pub fn methods() -> impl Iterator<Item = &'static Method> {
    published::methods().chain(crate::matheuristic::METHODS)
}

/// Runs a method for the instance's problem, or the default, for at most so many `iterations`.
///
/// # Errors
/// If the method does not take the instance, or the engine fails.
pub fn search(
    instance: &Instance,
    distances: &Distances<'_>,
    method: Option<&Method>,
    iterations: Option<u64>,
    settings: &Settings,
) -> Result<Solved, Error> {
    if let Problem::Rebalancing(problem) = &instance.problem {
        // The local search knows none of the variants, so their routes come from the tree.
        if method.is_none() && (!problem.is_plain() || instance.node_count() == 1) {
            let settings = Settings { node_limit: iterations, ..settings.clone() };
            return crate::solve(instance, distances, &settings);
        }
        if let Some((_, reason)) = too_few_visits(instance, problem).filter(|_| problem.is_plain())
        {
            return Ok(Solved::without_search(None, Proven::Infeasible(Some(reason))));
        }
    }
    if let (Problem::Fleet(fleet), Some(reduction)) = (&instance.problem, instance.reduction())
        && let Some(solved) = presolve(instance, (fleet, &reduction), distances, settings)
    {
        return Ok(solved);
    }
    let board = settings.board.scaled(distances.scale());
    board.enter("search");
    let limits = Limits {
        seed: settings.seed,
        deadline: settings.deadline,
        iterations,
        board,
        ..Limits::default()
    };
    let (start, mut statistics) = (Instant::now(), Statistics::default());
    let route = match method {
        Some(method) => (method.run)(instance, distances, &limits)?,
        None => best_route(instance, distances, &limits, settings),
    };
    statistics.record("search", start, route.iter().count());
    Ok(Solved { statistics, ..Solved::without_search(route, Proven::AtLeast(0)) })
}

fn best_route(
    instance: &Instance,
    distances: &Distances<'_>,
    limits: &Limits,
    settings: &Settings,
) -> Option<Vec<Stop>> {
    let (depot, seed) = (instance.depot, limits.seed);
    if let Problem::Rebalancing(problem) = &instance.problem {
        return rebalancing::Heuristic::new(problem, depot, distances, seed).best_route(limits);
    } else if let Problem::Fleet(problem) = &instance.problem {
        return fleet::Heuristic::new(problem, depot, distances, seed).best_route(limits);
    }
    let Some(types) = instance.problem.object_types() else {
        return Some(tours::Heuristic::new(instance, distances, seed).best_route(limits));
    };
    let preparing = settings.deadline.share(0.3);
    let paths = ShortestPaths::new(distances, || preparing.passed());
    let work = swapping::Work::new(&paths, depot, types);
    let mut heuristic = swapping::Heuristic::new(&work, seed, settings.deadline.share(0.8));
    work.route(&heuristic.best_trips(limits))
}
