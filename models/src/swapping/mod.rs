//! Swapping and the stacker crane: a heuristic route, then branch-and-cut on the state graph.

mod legs;
mod reach;
mod request_paths;
mod state_graph;
mod states;

use std::time::Instant;

use haulcut_engine::{Deadline, Statistics};
use haulcut_heuristics::swapping::{Heuristic, Work};
use haulcut_problems::{Distances, ObjectType, ShortestPaths};
use haulcut_proof::Record;

pub(crate) use self::state_graph::CUT_FAMILIES;
use self::state_graph::StateGraph;
use self::states::States;
use crate::first::{GRACE, SolvePlan};
use crate::{Error, Proven, Settings, Solved, Task};

/// Past this many nodes a proof is rare, and past this many the state graph is not even tried.
const MAX_PROVEN: usize = 1_000;
const MAX_NODES: usize = 5_000;
/// A preemptive crane with more requests than this is bounded by their paths first.
const FEW_REQUESTS: usize = 80;

/// Whether the state graph fits with none of its arcs left out. This needs no shortest paths or assignments.
fn whole_model_fits(
    depot: usize,
    types: &[ObjectType],
    distances: &Distances<'_>,
    settings: &Settings,
) -> bool {
    if distances.node_count() > MAX_NODES {
        return false;
    }
    let direct = ShortestPaths::new(distances, || true);
    States::fit_whole(&Work::new(&direct, depot, types.to_vec()), settings)
}

pub(crate) fn solve(
    depot: usize,
    types: Vec<ObjectType>,
    distances: &Distances<'_>,
    settings: &Settings,
) -> Result<Solved, Error> {
    let (start, deadline) = (Instant::now(), settings.deadline);
    if settings.exports() && !whole_model_fits(depot, &types, distances, settings) {
        return Ok(Solved::without_search(None, Proven::AtLeast(0)));
    }
    let preparing = deadline.share(0.6).extended(GRACE);
    let paths = ShortestPaths::new(distances, || preparing.passed());
    if settings.exports() && !paths.is_complete() {
        return Ok(Solved::without_search(None, Proven::AtLeast(0)));
    }
    let work = Work::new(&paths, depot, types);
    // A model that is only written out has all its columns, whatever the cycle cover.
    let needs_cover = !matches!(settings.task, Task::Export { root_cuts: false, .. });
    let assigning = if needs_cover { deadline.share(0.8).extended(GRACE) } else { Deadline::now() };
    let mut heuristic = Heuristic::new(&work, settings.seed, assigning);
    let mut cover = heuristic.cover().bound();
    if settings.proof.is_some() && !paths.is_complete() {
        cover = 0;
    } else if paths.is_complete() {
        settings.record(|| Record::Cover(heuristic.cover().duals(&work)));
    } else {
        let until = deadline.share(0.5).extended(GRACE);
        cover = heuristic.cover().bound_with_passing(&work, &|| until.passed());
    }
    settings.board.post(Some(cover), None);
    let mut statistics = Statistics::default();
    statistics.record("shortest paths and assignments", start, 0);

    let (start, count) = (Instant::now(), paths.node_count());
    let by_paths = request_paths::applies(&work)
        && work.layers.len() > FEW_REQUESTS
        && settings.proof.is_none();
    let fits = paths.is_complete() && count <= MAX_NODES;
    let limits = SolvePlan::of(fits, count <= MAX_PROVEN).limits(settings, cover);
    let trips = if settings.uses_heuristics() { heuristic.best_trips(&limits) } else { Vec::new() };
    let route = work.route(&trips);
    statistics.record("first route", start, route.iter().count());
    let mut first = Solved::with_first_route(route, distances, statistics, settings);
    let room = first.first_cost.map_or(i64::MAX, |cost| cost - cover);
    (first.proven, first.first_bound) = (Proven::AtLeast(cover), Some(cover));
    if fits && by_paths && room > 0 && settings.task == Task::Tree {
        let start = Instant::now();
        settings.board.enter("paths of requests");
        let bound = request_paths::bound(&work, &trips, deadline)?;
        first.proven = Proven::AtLeast(bound.max(cover));
        first.statistics.record("paths of requests", start, 0);
    }
    first.allow_for_detours(distances);
    if !fits || room <= 0 || deadline.passed() {
        return Ok(first);
    }
    // A search that is resumed keeps the columns that it has branched on.
    let room = settings
        .checkpoint
        .as_ref()
        .and_then(|saved| saved.room())
        .map_or(room, |saved| saved.max(room));
    let Some(states) = States::new(&work, heuristic.cover(), room, settings) else {
        return Ok(first);
    };

    let heuristic = settings.uses_heuristics().then_some(heuristic);
    let model = StateGraph::new(&work, states, heuristic, &trips);
    let mut solved = first.continued(&model, distances, settings)?;
    solved.allow_for_detours(distances);
    Ok(solved)
}
