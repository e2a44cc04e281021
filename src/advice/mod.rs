//! Which limits make an instance infeasible, and what would help.
//!
//! A limit is named only with evidence: a checked route exists once that limit is relaxed.

mod limits;

use std::time::Duration;

use haulcut_engine::Deadline;
use haulcut_models::Settings;
use haulcut_problems::{Instance, Problem};

use self::limits::{Limit, Relaxation};

/// The maximum time for one trial, and for all together.
const TRIAL_TIME: Duration = Duration::from_millis(500);
const TOTAL_TIME: Duration = Duration::from_secs(3);
/// The maximum number of nodes in the tree of one trial.
const TRIAL_NODES: u64 = 200;

/// The reason for an instance that a search has proven infeasible.
pub(crate) fn reason(instance: &Instance, deadline: Deadline) -> String {
    let deadline = deadline.within(Some(TOTAL_TIME));
    let limits = Limit::all_of(instance);
    if limits.is_empty() {
        return "no route keeps all rules".into();
    }
    let has_route =
        |problem: Problem| has_route(Instance { problem, ..instance.clone() }, deadline);
    let helps = |step: &&Relaxation| has_route(step.applied_to(&instance.problem));
    // Every limit is judged before any time goes into finding the smallest change that helps.
    let (mut blamed, mut steps) = (Vec::new(), Vec::new());
    for limit in &limits {
        // The widest change is the likeliest to help, but it may also make the model too large.
        let smallest = limit.relaxations.first().filter(|_| limit.relaxations.len() > 1);
        if let Some(step) = limit.relaxations.last().into_iter().chain(smallest).find(helps) {
            blamed.push(limit);
            steps.push(step);
        }
    }
    let mut remedies = Vec::new();
    for (limit, step) in blamed.iter().zip(steps) {
        let mut smaller = limit.relaxations.iter().take_while(|other| other.words != step.words);
        remedies.push(smaller.find(helps).unwrap_or(step).words.as_str());
    }
    if !blamed.is_empty() {
        let (names, remedies) = (names(&blamed), remedies.join(", or with "));
        return format!("no route meets {names}; there is a route with {remedies}");
    }
    // No single change is enough. So all limits are relaxed, and each is restored if a route remains.
    let relaxed = |limits: &[&Limit]| {
        let widest = limits.iter().filter_map(|limit| limit.relaxations.last());
        widest.fold(instance.problem.clone(), |problem, step| step.applied_to(&problem))
    };
    let mut blamed = Vec::from_iter(&limits);
    if !has_route(relaxed(&blamed)) {
        return format!("no route meets all limits at once, which are {}", names(&blamed));
    }
    for at in (0..limits.len()).rev() {
        let limit = blamed.remove(at);
        if blamed.is_empty() || !has_route(relaxed(&blamed)) {
            blamed.insert(at, limit);
        }
    }
    let widest = blamed.iter().filter_map(|limit| limit.relaxations.last());
    let remedy = Vec::from_iter(widest.map(|step| step.words.as_str())).join(" and ");
    format!("no route meets {}; there is a route with {remedy}", names(&blamed))
}

fn names(limits: &[&Limit]) -> String {
    let names = Vec::from_iter(limits.iter().map(|limit| limit.name.as_str()));
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// Whether a short search finds a route that the checker accepts.
fn has_route(instance: Instance, deadline: Deadline) -> bool {
    if deadline.passed() {
        return false;
    }
    let settings = Settings {
        deadline: deadline.within(Some(TRIAL_TIME)),
        node_limit: Some(TRIAL_NODES),
        // Any route is within this gap, so the first one ends the search.
        gap: 1.0,
        ..Settings::default()
    };
    let solved = haulcut_models::solve(
        &*haulcut_models::solver(&instance),
        &instance,
        &instance.distances(),
        &settings,
    );
    solved.is_ok_and(|solved| solved.route.is_some_and(|route| instance.check(&route).is_ok()))
}
