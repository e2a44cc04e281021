//! The problem that has a schedule in place of a route, and a heuristic and a bound in place of a tree.

use std::path::Path;
use std::time::Instant;

use haulcut_engine::Deadline;
use haulcut_heuristics::Limits;
use haulcut_heuristics::verolog::{self, Map};
use haulcut_problems::formats::{self, files};
use haulcut_problems::verolog::{CostTerms, Schedule, Verolog};

use crate::{
    Engine, Error, Formulation, HeuristicOptions, Instance, Milestone, Options, Outcome, Progress,
    Rejection, RouteFormat, Statistics, Status, Stopped,
};

impl Instance {
    /// Holds a schedule of a VeRoLog instance against every rule, and gives the terms of its cost.
    ///
    /// # Errors
    /// With the first rule that it breaks.
    pub fn check_schedule(&self, schedule: &Schedule) -> Result<CostTerms, Rejection> {
        self.0.check_schedule(schedule)
    }

    /// Reads and checks a result, or a solution in the format of the VeRoLog challenge.
    ///
    /// # Errors
    /// [`Error::Read`], [`Error::Input`] or [`Error::Rejected`].
    pub fn read_schedule(&self, path: impl AsRef<Path>) -> Result<(Schedule, CostTerms), Error> {
        let path = path.as_ref();
        self.decode_schedule(&files::bytes_of(path).map_err(Error::file)?, Some(path))
    }

    /// Does the same with the contents of a file.
    ///
    /// # Errors
    /// [`Error::Input`] or [`Error::Rejected`].
    pub fn parse_schedule(
        &self,
        contents: impl AsRef<[u8]>,
    ) -> Result<(Schedule, CostTerms), Error> {
        self.decode_schedule(contents.as_ref(), None)
    }

    fn decode_schedule(
        &self,
        bytes: &[u8],
        path: Option<&Path>,
    ) -> Result<(Schedule, CostTerms), Error> {
        let file = formats::read_schedule(bytes).map_err(|error| Error::input(path, error))?;
        file.check(&self.0).map_err(|why| self.explained(why.into(), bytes))
    }

    /// The text of a file with `schedule`, which [`Self::read_schedule`] reads back.
    ///
    /// # Errors
    /// [`Error::Rejected`] if it is not valid, or [`Error::Input`] if the format holds no schedules.
    pub fn write_schedule(
        &self,
        schedule: &Schedule,
        format: RouteFormat,
    ) -> Result<String, Error> {
        let text =
            formats::write_schedule(&self.0, schedule, &self.check_schedule(schedule)?, format);
        let text = text.map_err(|error| Error::input(None, error))?;
        if format == RouteFormat::Json { self.with_record(&text) } else { Ok(text) }
    }

    /// For each tour of a schedule, by day: the day, who drives, and the requests, in words for people.
    pub fn narrate_schedule(&self, schedule: &Schedule) -> Vec<(usize, String, String)> {
        let mut tours = schedule.narrate(self.0.first_id);
        tours.sort_by_key(|tour| tour.0);
        tours
    }

    /// The name, the amount and the price of each term; none for a problem with no schedules.
    pub fn itemise(&self, terms: &CostTerms) -> Vec<(&'static str, i64, i64)> {
        self.0.verolog().map_or(Vec::new(), |problem| problem.prices.itemise(terms).into())
    }

    /// Refuses `what` for the problem that has no model.
    pub(crate) fn check_has_model(&self, what: &str) -> Result<(), Error> {
        let cause = "verolog has no exact model, only a heuristic and a bound";
        self.0.verolog().map_or(Ok(()), |_| Err(Error::refused(what, cause)))
    }
}

/// The bound and the default heuristic. The schedule is optimal only if the two meet.
pub(crate) fn solve(
    instance: &Instance,
    problem: &Verolog,
    options: &Options,
) -> Result<Outcome, Error> {
    let (start, deadline) = (Instant::now(), options.deadline());
    let of_a_model = [
        ("--engine", options.engine != Engine::Tree),
        ("--formulation", options.formulation != Formulation::Default),
        ("--branching", options.branching.is_some()),
        ("--cuts", options.cuts.as_ref().is_some_and(|cuts| !cuts.is_empty())),
        ("--node-limit", options.node_limit.is_some()),
        ("--memory-limit", options.memory_limit.is_some()),
        ("--start", options.start.is_some()),
        ("--checkpoint", options.checkpoint.is_some()),
        ("--proof", options.proof.is_some()),
    ];
    of_a_model.iter().filter(|it| it.1).try_for_each(|it| instance.check_has_model(it.0))?;
    options.check_gap()?;
    let map = Map::new(&instance.0, problem);
    if let Some(outcome) = infeasible(instance, &map) {
        return Ok(outcome);
    }
    let (bound, board) = (verolog::lower_bound(&map), Progress::board(options.progress.as_ref()));
    board.post(Some(bound), None);
    board.enter("search");
    let good_enough = ((bound as f64 / (1.0 - options.gap)) as i64).max(bound);
    let limits = Limits { seed: options.seed, deadline, good_enough, board, ..Limits::default() };
    let schedule = (!options.root_only).then(|| verolog::best_schedule(&map, &limits)).flatten();

    let mut outcome = checked(instance, problem, schedule)?;
    match outcome.cost_terms.map(|terms| terms.total) {
        Some(cost) if cost < bound => {
            return Err(Error::Internal(format!(
                "the bound rules out a checked schedule of cost {cost}"
            )));
        }
        Some(cost) if cost == bound => outcome.status = Status::Optimal,
        _ => {}
    }
    (outcome.lower_bound, outcome.statistics.first_bound) =
        (Some(bound as f64), Some(bound as f64));
    outcome.gap = outcome.cost.and_then(|cost| outcome.gap_of(cost));
    outcome.stopped = match () {
        () if options.root_only || outcome.status == Status::Optimal => None,
        () if deadline.interrupted() => Some(Stopped::Interrupt),
        () if outcome.gap.is_some_and(|gap| gap <= options.gap) => Some(Stopped::Gap),
        () => Some(Stopped::NoModel),
    };
    outcome.statistics.history =
        limits.board.history().into_iter().map(Milestone::from_board).collect();
    outcome.seconds = start.elapsed().as_secs_f64();
    Ok(outcome)
}

/// Runs the published method of this name, or else the default.
pub(crate) fn heuristic(
    instance: &Instance,
    problem: &Verolog,
    options: &HeuristicOptions,
    deadline: Deadline,
) -> Result<Outcome, Error> {
    let map = Map::new(&instance.0, problem);
    if let Some(outcome) = infeasible(instance, &map) {
        return Ok(outcome);
    }
    let HeuristicOptions { seed, iterations, .. } = *options;
    let board = Progress::board(options.progress.as_ref());
    board.enter("search");
    let limits = Limits { seed, deadline, iterations, board, ..Limits::default() };
    let method =
        verolog::METHODS.iter().find(|method| options.method.as_deref() == Some(method.name));
    let run =
        method.map_or(verolog::best_schedule as fn(&Map<'_>, &Limits) -> _, |method| method.run);
    checked(instance, problem, run(&map, &limits))
}

fn infeasible(instance: &Instance, map: &Map<'_>) -> Option<Outcome> {
    let mut outcome = instance.annotated(Outcome::new(0.0, Statistics::default()));
    (outcome.status, outcome.reason) = (Status::Infeasible, Some(map.unservable()?));
    Some(outcome)
}

fn checked(
    instance: &Instance,
    problem: &Verolog,
    schedule: Option<Schedule>,
) -> Result<Outcome, Error> {
    let mut outcome = instance.annotated(Outcome::new(0.0, Statistics::default()));
    if let Some(schedule) = schedule {
        let terms = instance.check_schedule(&schedule);
        let terms =
            terms.map_err(|why| Error::Internal(format!("the schedule found is wrong: {why}")))?;
        (outcome.status, outcome.cost) = (Status::Feasible, Some(terms.total as f64));
        outcome.routes = Some(problem.routes(instance.0.depot, &schedule));
        (outcome.schedule, outcome.cost_terms) = (Some(schedule), Some(terms));
    }
    Ok(outcome)
}
