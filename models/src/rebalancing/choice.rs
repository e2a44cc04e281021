//! Which of the two models of rebalancing is solved.
//!
//! The load graph has the far better bound if the capacity binds often, but each of its nodes takes
//! longer: about twice as long with one visit, and ten times as long with several. In between the clear
//! cases the location graph goes first, and gives way if its tree stalls.

use haulcut_problems::{Instance, Problem, Rebalancing};
use haulcut_proof::{Form, Record};

use super::load_graph::{self, LoadGraph, MAX_CAPACITY};
use super::location_graph::LocationGraph;
use crate::{Context, Error, Formulation, Settings, Solved, Task};

/// The maximum number of columns of the load graph: 600 nodes with several visits and a capacity of 10.
const MAX_COLUMNS: usize = 2_000_000;
/// With less [`tightness`] the load graph gains little.
const MIN_TIGHTNESS: f64 = 8.0;

/// What suits instances with one visit to most nodes, or with several.
struct Rule {
    /// The location graph is not tried if the instance has both this tightness and this many nodes.
    hard_from: (f64, usize),
    /// The nodes of its tree after which it may give way.
    patience: u64,
}
const ONE_VISIT: Rule = Rule { hard_from: (20.0, 60), patience: 24 };
const SEVERAL_VISITS: Rule = Rule { hard_from: (45.0, 120), patience: 1000 };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Choice {
    Locations,
    Loads,
    /// The location graph with this patience, and then the load graph.
    Both(u64),
}

/// Says why `instance` cannot have a formulation that names one of the two models.
///
/// # Errors
/// If it is not rebalancing, has a variant, or is too large for the load graph.
pub fn check_formulation(instance: &Instance, formulation: Formulation) -> Result<(), String> {
    if !matches!(formulation, Formulation::Locations | Formulation::Loads) {
        return Ok(());
    }
    let Problem::Rebalancing(problem) = &instance.problem else {
        return Err(format!("{formulation} is for rebalancing; use default"));
    };
    if !problem.is_plain() {
        return Err(format!(
            "{formulation} takes no variant such as --optional or --min-amount; use default"
        ));
    } else if formulation == Formulation::Locations {
        return Ok(());
    }
    match load_graph::size(problem, !instance.costs.is_symmetric()) {
        None => Err(format!(
            "loads takes a capacity of at most {MAX_CAPACITY}, and this one is {}; use default",
            problem.capacity
        )),
        Some(size) if size > MAX_COLUMNS => Err(format!(
            "loads would have about {size} columns, and takes at most {MAX_COLUMNS}; use default"
        )),
        Some(_) => Ok(()),
    }
}

/// `Σ d² / Q²`: about how often the load would reach a limit if the nodes were visited in any order.
fn tightness(problem: &Rebalancing) -> f64 {
    let shares = (0..problem.max_visits.len())
        .map(|node| problem.demand(node) as f64 / problem.capacity as f64);
    shares.map(|share| share * share).sum()
}

fn choose(instance: &Instance, directed: bool, settings: &Settings) -> Choice {
    let Problem::Rebalancing(problem) = &instance.problem else { return Choice::Locations };
    let size = load_graph::size(problem, directed).unwrap_or(usize::MAX);
    let saved = settings.checkpoint.as_ref().and_then(|it| it.rebalancing_form());
    match (settings.formulation, saved) {
        (Formulation::Loads, _) => return Choice::Loads,
        (Formulation::Locations, _) | (_, Some(Form::Locations)) => return Choice::Locations,
        (_, Some(Form::Loads)) if size <= MAX_COLUMNS => return Choice::Loads,
        _ => {}
    }
    let own_cuts = load_graph::own_cut_families(instance);
    let has_cuts = |cuts: &Vec<String>| cuts.iter().any(|name| own_cuts.contains(&name.as_str()));
    let (tightness, count) = (tightness(problem), instance.node_count());
    if settings.task != Task::Tree
        || size > settings.max_columns(MAX_COLUMNS)
        || tightness < MIN_TIGHTNESS
        || !settings.search.cuts.as_ref().is_none_or(has_cuts)
    {
        return Choice::Locations;
    }
    let is_single = 2 * problem.max_visits.iter().filter(|&&visits| visits == 1).count() > count;
    let rule = if is_single { ONE_VISIT } else { SEVERAL_VISITS };
    let is_hard = tightness >= rule.hard_from.0 && count >= rule.hard_from.1;
    // A checkpoint holds one tree, and a limit on nodes counts those of one.
    let has_one_tree = settings.checkpoint.is_some() || settings.search.node_limit.is_some();
    match (is_hard, has_one_tree) {
        (true, _) => Choice::Loads,
        (false, false) => Choice::Both(rule.patience),
        (false, true) if is_single => Choice::Loads,
        (false, true) => Choice::Locations,
    }
}

/// Solves the model that suits the instance, from the `first` route and bound.
pub(super) fn optimise(
    context: Context<'_>,
    locations: LocationGraph<'_>,
    first: Solved,
) -> Result<Solved, Error> {
    let Context { instance, distances, settings, .. } = context;
    let with_loads = |locations, first: Solved| {
        context.optimise(&LoadGraph::new(locations, first.route.as_deref()), first)
    };
    let patience = match choose(instance, locations.pairs.directed, settings) {
        Choice::Locations => return context.optimise(&locations, first),
        Choice::Loads => return with_loads(locations, first),
        Choice::Both(patience) => Some(patience),
    };
    let impatient = settings.with_search(|search| search.patience = patience);
    let mut tried = context.with(&impatient).optimise(&locations, first)?;
    if tried.termination != Some(haulcut_engine::Termination::Stalled) {
        return Ok(tried);
    }
    settings.record(|| Record::Restart);
    let (first_cost, statistics) = (tried.first_cost, std::mem::take(&mut tried.statistics));
    tried.first_cost = tried.route.as_ref().map(|route| distances.cost_of(route));
    let mut solved = with_loads(locations, tried)?;
    solved.statistics.add(statistics);
    Ok(Solved { first_cost, ..solved })
}
