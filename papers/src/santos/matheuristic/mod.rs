//! Santos-Hernández, "The split-demand one-commodity pickup-and-delivery travelling salesman problem",
//! section 5.2: branch-and-cut improves partial routes, and the neighbourhood search goes on from each
//! gain. `docs/methods/papers/rebalancing.md` lists our choices where it leaves one.

mod partial_route;
mod phase;
#[cfg(test)]
mod tests;

use crate::santos::heuristics::Strategy;
use crate::{Found, Limits, Method};
use haulcut_problems::{Distances, Instance, Problem, ProblemKind};

use self::phase::Phase;

/// The passes of each search, if the user limits the iterations.
const SEARCH_PASSES: u64 = 200;

/// The matheuristic with each strategy. An iteration is one subproblem.
pub(crate) const METHODS: &[Method] = &[
    Method {
        name: "santos-math-0",
        problem: ProblemKind::Rebalancing,
        summary: "santos-gvns-0, with partial routes improved by branch-and-cut",
        run: |instance, distances, limits| run(Strategy::Whole, instance, distances, limits),
    },
    Method {
        name: "santos-math-1",
        problem: ProblemKind::Rebalancing,
        summary: "santos-gvns-1, with partial routes improved by branch-and-cut",
        run: |instance, distances, limits| run(Strategy::Powers, instance, distances, limits),
    },
    Method {
        name: "santos-math-2",
        problem: ProblemKind::Rebalancing,
        summary: "santos-gvns-2, with partial routes improved by branch-and-cut",
        run: |instance, distances, limits| run(Strategy::Halves, instance, distances, limits),
    },
];

/// Section 5.2.3.
fn run(
    strategy: Strategy,
    instance: &Instance,
    distances: &Distances<'_>,
    limits: &Limits,
) -> Found {
    // A search that is given a count of passes sets itself no time limit, so it repeats itself.
    let mut search =
        Limits { iterations: limits.iterations.and(Some(SEARCH_PASSES)), ..limits.clone() };
    let first = strategy.solve(instance, distances, &search)?;
    let (Some(mut route), Problem::Rebalancing(problem)) = (first, &instance.problem) else {
        return Ok(None);
    };
    let mut phase = Phase::new(instance, problem, distances, limits.clone());
    // Strategy 0 gives only the first route: later searches use a "decomposition of the customer demands".
    let later = if strategy == Strategy::Whole { Strategy::Powers } else { strategy };
    while let Some(better) = phase.improve(&route) {
        search.seed = search.seed.wrapping_add(1);
        route = later.resume(instance, distances, better, &search);
    }
    Ok(Some(route))
}
