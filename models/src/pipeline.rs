//! The one pipeline of every problem: presolve, a first bound, a first solution, a stronger
//! relaxation, and the engine.

use std::time::{Duration, Instant};

use haulcut_engine::Statistics;
use haulcut_heuristics::Limits;
use haulcut_problems::verolog::Schedule;
use haulcut_problems::{Distances, Instance, Stop};

use crate::{Error, ExactMethod, ProblemSolver, Proven, Settings, Solved};

/// The share of the time that the first solution may take, if a tree is to follow.
const HEURISTIC_SHARE: f64 = 0.4;
/// Before a likely proof, the first run is this many times shorter: the LP is the better guide.
const EFFORT_DIVISOR: f64 = 16.0;
/// Small instances get their first bound even with no time at all.
pub(crate) const GRACE: Duration = Duration::from_millis(50);

/// What every step of a solve reads.
#[derive(Clone, Copy, Debug)]
pub struct Context<'a> {
    /// What is solved.
    pub instance: &'a Instance,
    /// Its costs as integers.
    pub distances: &'a Distances<'a>,
    /// How it is solved.
    pub settings: &'a Settings,
    /// When the solve began.
    start: Instant,
}

/// What a heuristic finds.
#[derive(Clone, Debug)]
pub enum Solution {
    /// The stops of all vehicles.
    Route(Vec<Stop>),
    /// The tours of several days.
    Schedule(Schedule),
}

/// What can be expected of the tree, which decides how much time the heuristic gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SolvePlan {
    /// A proof of optimality is likely, so the first solution should be quick.
    Proof,
    /// Only a bound is likely, so the solution is up to the heuristic.
    Bound,
    /// The LP would be too large.
    NoTree,
    /// The problem has no model, so the heuristic follows its own rule.
    NoModel,
}

/// The steps of one solve, in the order in which [`Context::run`] takes them.
pub trait Steps {
    /// Whether a route may pass nodes on its way. Real costs are rounded down arc by arc, so such a
    /// route can cost less than the bound.
    const HAS_DETOURS: bool;

    /// The name of the first bound in the statistics of a result.
    const FIRST_BOUND: &'static str = "first bound";

    /// What can be expected of the tree.
    fn plan(&self) -> SolvePlan;

    /// A lower bound that needs no LP, if the method has one.
    fn first_bound(&mut self) -> Option<i64>;

    /// The solution to start from. It is sought only if the settings allow heuristics.
    fn first_solution(&mut self, limits: Limits) -> Option<Solution>;

    /// Raises the bound of `solved` by a relaxation that is cheaper than the model, if there is one.
    ///
    /// # Errors
    /// If the engine fails.
    fn relax(&mut self, _solved: &mut Solved) -> Result<(), Error> {
        Ok(())
    }

    /// Builds the model, and hands it to `Context::optimise`.
    ///
    /// # Errors
    /// If the engine fails.
    fn model(self, first: Solved) -> Result<Solved, Error>;
}

impl SolvePlan {
    /// The plan by whether the LP `fits`, and whether the instance `is_small` enough for a proof.
    pub fn of(fits: bool, is_small: bool) -> Self {
        match (fits, is_small) {
            (false, _) => Self::NoTree,
            (true, false) => Self::Bound,
            (true, true) => Self::Proof,
        }
    }

    fn has_tree(self) -> bool {
        matches!(self, Self::Proof | Self::Bound)
    }

    /// The limits of the default heuristic: one quick run, or all that its share of the time allows.
    /// It stops at a solution within the requested gap of `lower_bound`.
    fn limits(self, settings: &Settings, lower_bound: i64) -> Limits {
        let deadline =
            settings.search.deadline.share(if self.has_tree() { HEURISTIC_SHARE } else { 1.0 });
        let is_resumed = settings.checkpoint.as_ref().is_some_and(|saved| saved.has_search());
        let is_quick = self == Self::Proof || deadline.end().is_none() || is_resumed;
        Limits {
            deadline,
            iterations: (is_quick && self != Self::NoModel).then_some(1),
            effort_divisor: if self == Self::Proof { EFFORT_DIVISOR } else { 1.0 },
            target_cost: lower_bound
                .max((lower_bound as f64 / (1.0 - settings.search.stop_at_gap)) as i64 - 1),
            ..settings.heuristic_limits()
        }
    }
}

impl<'a> Context<'a> {
    fn new(instance: &'a Instance, distances: &'a Distances<'a>, settings: &'a Settings) -> Self {
        Self { instance, distances, settings, start: Instant::now() }
    }

    /// The same solve, of another `instance` with the same nodes and costs.
    pub fn of(self, instance: &'a Instance) -> Self {
        Self { instance, ..self }
    }

    /// Takes the steps of a solve. Each is left out if the time is up or the plan has no use for it.
    ///
    /// # Errors
    /// If the engine fails.
    pub fn run<S: Steps>(self, mut steps: S) -> Result<Solved, Error> {
        let (settings, plan, mut statistics) = (self.settings, steps.plan(), Statistics::default());
        if settings.exports() && !plan.has_tree() {
            return Ok(Solved::unsolved());
        }
        let first_bound = steps.first_bound();
        if first_bound.is_some() {
            settings.search.progress.post(first_bound, None);
            statistics.record(S::FIRST_BOUND, self.start, 0);
        }
        let (start, lower_bound) = (Instant::now(), first_bound.unwrap_or(0));
        let limits = plan.limits(settings, lower_bound);
        let found = if settings.uses_heuristics() { steps.first_solution(limits) } else { None };
        statistics.record("first route", start, found.iter().count());
        let proven = Proven::AtLeast(lower_bound);
        let mut solved = Solved { proven, first_bound, statistics, ..self.starting_with(found) };
        settings.search.progress.post(None, solved.first_cost);
        steps.relax(&mut solved)?;
        if S::HAS_DETOURS {
            solved.allow_for_detours(self.distances);
        }
        if plan.has_tree() && !settings.search.deadline.passed() {
            solved = steps.model(solved)?;
        }
        if S::HAS_DETOURS {
            solved.allow_for_detours(self.distances);
        }
        Ok(solved)
    }

    /// A result with the cheapest of the heuristic's solution, the user's route and the checkpoint's.
    fn starting_with(self, found: Option<Solution>) -> Solved {
        let mut solved = Solved::found(found);
        let saved = self.settings.checkpoint.as_ref().and_then(|checkpoint| checkpoint.route());
        let given = [self.settings.start.clone(), saved].into_iter().flatten();
        let routes = given.filter(|_| self.settings.seeks_routes()).chain(solved.route.take());
        solved.route = routes.min_by_key(|route| self.distances.cost_of(route));
        solved.first_cost = solved.route.as_ref().map(|route| self.distances.cost_of(route));
        solved
    }
}

/// Solves `instance` by a method of its problem.
///
/// # Errors
/// If the engine fails, or the method does not take the instance.
pub fn solve(
    method: &dyn ExactMethod,
    instance: &Instance,
    distances: &Distances<'_>,
    settings: &Settings,
) -> Result<Solved, Error> {
    let usual =
        method.cut_families().usual.map(|names| names.into_iter().map(String::from).collect());
    let settings = settings.scaled(distances);
    let settings = &settings.with_search(|search| search.cuts = search.cuts.take().or(usual));
    settings.search.progress.enter("first route");
    let context = Context::new(instance, distances, settings);
    let mut solved = method.presolve(context).map_or_else(|| method.solve(context), Ok)?;
    if let Some(checkpoint) = &settings.checkpoint {
        checkpoint.conclude(&mut solved, distances);
    }
    if let Some(proof) = &settings.proof {
        let is_part =
            settings.checkpoint.as_ref().is_some_and(|checkpoint| checkpoint.part().is_some());
        // The bounds of a part's nodes are shown in the proof of the split.
        let proven = if is_part { &Proven::AtLeast(0) } else { &solved.proven };
        proof.claim(proven, solved.route.as_deref());
    }
    solved.post(distances, settings);
    Ok(solved)
}

/// A heuristic that takes the place of a problem's default.
pub type OtherHeuristic<'a> = &'a dyn Fn(&Limits) -> Result<Option<Solution>, Error>;

/// Finds a solution with no proof, in at most this many `iterations`: by the default heuristic of
/// `solver`, or by an `other` one.
///
/// # Errors
/// If the heuristic does not take the instance, or the engine fails.
pub fn search(
    solver: &dyn ProblemSolver,
    other: Option<OtherHeuristic<'_>>,
    iterations: Option<u64>,
    (instance, distances): (&Instance, &Distances<'_>),
    settings: &Settings,
) -> Result<Solved, Error> {
    let settings = &settings.scaled(distances);
    let context = Context::new(instance, distances, settings);
    if let Some(solved) = solver.presolve(context) {
        return Ok(solved);
    }
    settings.search.progress.enter("search");
    let (start, limits) = (Instant::now(), Limits { iterations, ..settings.heuristic_limits() });
    let mut solved = match other {
        Some(heuristic) => Solved::found(heuristic(&limits)?),
        None => solver.heuristic(context, &limits)?,
    };
    solved.statistics.record("search", start, solved.route.iter().count());
    Ok(solved)
}
