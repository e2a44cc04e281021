//! Rebalancing: a heuristic route, then branch-and-cut on the location graph.

mod conflict;
pub(crate) mod fleet;
mod loading;
mod location_graph;
mod multistar;
mod transitions;
mod zero_half;

use haulcut_engine::Deadline;
use haulcut_heuristics::Limits;
use haulcut_heuristics::rebalancing::Heuristic;
use haulcut_problems::{Distances, Instance, Rebalancing, Reduction, Stop};
use haulcut_proof::Record;

pub(crate) use self::location_graph::CUT_FAMILIES;
use self::location_graph::LocationGraph;
use crate::first::SolvePlan;
use crate::pairs::Pairs;
use crate::{Error, Proven, Settings, Solved};

/// The most columns for which a tree is grown: 2,000 nodes, or 1,400 with asymmetric costs.
const MAX_COLUMNS: usize = 2_001_000;
/// Past this many nodes a proof is rare.
const MAX_PROVEN: usize = 80;

/// The default heuristic of rebalancing or of fleets.
trait Search: Send {
    fn best(&mut self, limits: &Limits) -> Option<Vec<Stop>>;
    /// A route that leans toward some trips (from, to, value), from the best one so far.
    fn guided(
        &mut self,
        trips: &[(usize, usize, f64)],
        best: Option<&[Stop]>,
        deadline: Deadline,
    ) -> Option<Vec<Stop>>;
}

impl Search for Heuristic<'_> {
    fn best(&mut self, limits: &Limits) -> Option<Vec<Stop>> {
        self.best_route(limits)
    }

    fn guided(
        &mut self,
        trips: &[(usize, usize, f64)],
        best: Option<&[Stop]>,
        deadline: Deadline,
    ) -> Option<Vec<Stop>> {
        self.guided_route(trips, best, deadline)
    }
}

pub(crate) fn solve(
    instance: &Instance,
    reduction: &Reduction<'_>,
    distances: &Distances<'_>,
    settings: &Settings,
) -> Result<Solved, Error> {
    let problem = &*reduction.problem;
    if let Some((node, reason)) = too_few_visits(instance, problem) {
        settings.record(|| Record::Unservable(node));
        return Ok(Solved::without_search(None, Proven::Infeasible(Some(reason))));
    }
    if instance.node_count() == 1 {
        return Ok(Solved::without_search(Some(vec![Stop::new(0, 0); 2]), Proven::AtLeast(0)));
    }
    let heuristic = || Heuristic::new(problem, instance.depot, distances, settings.seed);
    on_locations(instance, reduction, (heuristic, true), distances, settings)
}

/// A first route, and then the tree. `may_prove` is false if the problem's own limits make a proof rare.
fn on_locations<'a, S: Search + 'a>(
    instance: &'a Instance,
    reduction: &'a Reduction<'a>,
    (heuristic, may_prove): (impl FnOnce() -> S, bool),
    distances: &'a Distances<'a>,
    settings: &Settings,
) -> Result<Solved, Error> {
    let count = instance.node_count();
    let fits = Pairs::size(count, !distances.is_symmetric()) <= settings.max_columns(MAX_COLUMNS);
    let mut heuristic =
        settings.uses_heuristics().then(|| Box::new(heuristic()) as Box<dyn Search>);
    let once = reduction.problem.max_visits.iter().all(|&visits| visits == 1);
    let first = Solved::first(
        distances,
        (&|node| reduction.min_visits[node], once),
        SolvePlan::of(fits, may_prove && count <= MAX_PROVEN),
        settings,
        |limits| heuristic.as_mut()?.best(limits),
    );
    if !fits || settings.deadline.passed() {
        return Ok(first);
    }
    let model =
        LocationGraph::new(instance, reduction, distances, heuristic, first.route.as_deref());
    first.continued(&model, distances, settings)
}

/// A node that cannot be served, if its visits alone show it, with why and what would help.
pub(crate) fn too_few_visits(
    instance: &Instance,
    problem: &Rebalancing,
) -> Option<(usize, String)> {
    let nodes = 0..instance.node_count();
    let short =
        Vec::from_iter(nodes.filter(|&node| problem.min_visits(node) > problem.max_visits[node]));
    let node = *short.iter().max_by_key(|&&node| problem.min_visits(node))?;
    let (amount, visits, capacity) =
        (problem.demand(node).abs(), problem.max_visits[node], problem.capacity);
    // Feeds and tables of stations are the files with ids of their own.
    let (kind, goods) = if instance.ids.is_some() { ("", "bikes") } else { ("node ", "units") };
    let (wants, verb) = match problem.demand(node) > 0 {
        true => (format!("needs {amount} {goods}"), "bring"),
        false => (format!("has {amount} {goods} too many"), "remove"),
    };
    let allowed = if visits == 1 {
        format!("1 visit of {capacity} {verb}s")
    } else {
        format!("{visits} visits of {capacity} {verb}")
    };
    let others = match short.len() - 1 {
        0 => String::new(),
        1 => " (one more node falls short too)".into(),
        count => format!(" ({count} more nodes fall short too)"),
    };
    let carried = |&node: &usize| {
        problem.demand(node).unsigned_abs().div_ceil(problem.max_visits[node].max(1) as u64)
    };
    let reason = format!(
        "{kind}{} {wants}, but {allowed} at most {}{others}; it takes {} visits, or a capacity of {}",
        instance.label(node),
        visits * capacity,
        problem.min_visits(node),
        short.iter().map(carried).max()?
    );
    Some((node, reason))
}
