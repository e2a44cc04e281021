//! From an instance to a checked route, with no proof.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use haulcut_control::Notes;
use haulcut_engine::Deadline;
use haulcut_heuristics::verolog;
use haulcut_models::Settings;

use crate::solve::concluded;
use crate::{Error, Instance, Outcome, ProblemKind, Progress, schedule};

/// A published heuristic.
#[derive(Clone, Copy, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Method {
    /// What [`HeuristicOptions::method`] calls it.
    pub name: &'static str,
    /// The problem that it is for.
    pub problem: ProblemKind,
    /// What it does, in a line.
    pub summary: &'static str,
}

/// How to search.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct HeuristicOptions {
    /// The name of one of the [`methods`]. The default is the best that we have.
    pub method: Option<String>,
    /// Stop after this time. The default method uses all of it, unless its runs agree sooner.
    pub time_limit: Option<Duration>,
    /// The part of the time limit that has passed before the call, such as in reading the instance.
    pub time_spent: Duration,
    /// The most passes of the method's outer loop; for the default, its runs.
    pub iterations: Option<u64>,
    /// Fixes the random choices. A run with no time limit repeats exactly.
    pub seed: u64,
    /// Stop as at a time limit once this is true.
    pub interrupt: Option<&'static AtomicBool>,
    /// Where the default method posts the cost after each of its runs.
    pub progress: Option<Progress>,
}

/// The published heuristics of all problems.
pub fn methods() -> Vec<Method> {
    let of_routes = haulcut_models::methods().map(|it| (it.name, it.problem, it.summary));
    let of_schedules =
        verolog::METHODS.iter().map(|it| (it.name, ProblemKind::Verolog, it.summary));
    of_routes
        .chain(of_schedules)
        .map(|(name, problem, summary)| Method { name, problem, summary })
        .collect()
}

/// Finds a route or a schedule. The outcome has no lower bound, and never says that it is optimal.
///
/// # Errors
/// [`Error::Input`] if there is no such method, or it does not take the instance.
/// [`Error::Internal`] if the route fails its check.
pub fn heuristic(instance: &Instance, options: &HeuristicOptions) -> Result<Outcome, Error> {
    let (start, notes) = (Instant::now(), Notes::collect());
    let left = options.time_limit.map(|limit| limit.saturating_sub(options.time_spent));
    let deadline = Deadline::after(left).or_when(options.interrupt);
    let name = options.method.as_deref().unwrap_or("default");
    let mut suited = methods();
    suited.retain(|method| method.problem == instance.problem());
    if name != "default" && suited.iter().all(|method| method.name != name) {
        let names: String = suited.iter().map(|method| format!(", {}", method.name)).collect();
        let problem = instance.problem();
        let cause = format!("there is no method {name:?} for {problem}; it has default{names}");
        return Err(Error::refused("--method", cause));
    }
    let mut outcome = match instance.0.verolog() {
        Some(problem) => schedule::heuristic(instance, problem, options, deadline)?,
        None => route(instance, name, options, deadline)?,
    };
    (outcome.run, outcome.notes) =
        (options.recorded(instance.record(None)), notes.after(instance.notes()));
    (outcome.method, outcome.seconds) = (Some(name.into()), start.elapsed().as_secs_f64());
    Ok(outcome)
}

fn route(
    instance: &Instance,
    name: &str,
    options: &HeuristicOptions,
    deadline: Deadline,
) -> Result<Outcome, Error> {
    let method =
        haulcut_models::methods().find(|it| it.name == name && it.problem == instance.problem());
    let (distances, seed) = (instance.0.distances(), options.seed);
    // The fingerprint is computed first, so that the time limit covers it.
    instance.record(Some(&distances));
    let board = Progress::board(options.progress.as_ref());
    let settings = Settings { deadline, seed, board, ..Settings::default() };
    let solved =
        haulcut_models::search(&instance.0, &distances, method, options.iterations, &settings);
    let mut outcome = concluded(instance, &distances, solved.map_err(Error::model)?, deadline)?;
    if outcome.route.is_some() {
        outcome.status = crate::Status::Feasible;
    }
    (outcome.lower_bound, outcome.gap) = (None, None);
    Ok(outcome)
}
