//! `haulcut bound`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use haulcut::{Error, Outcome, Status};
use haulcut_problems::SolutionKind;
use serde::Serialize;

use super::arguments::{Input, Method};
use super::effort::{Effort, non_negative};
use super::output::Output;
use super::search::Search;
use super::watch::watched;
use super::{Exit, Failure, report};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);

/// Compute a lower bound, and the gap of a route of yours
///
/// Runs until the bound is the optimum, or for 60 seconds unless --time-limit says otherwise.
/// Your route has no influence on the bound.
#[derive(Args)]
pub(super) struct Bound {
    /// The cost of a route, taken on trust
    #[arg(long, value_name = "COST", value_parser = non_negative, allow_negative_numbers = true)]
    upper: Option<f64>,
    /// A route to check: a result file, a TSPLIB tour, or a list of nodes
    #[arg(long, value_name = "FILE", conflicts_with = "upper")]
    solution: Option<PathBuf>,
    /// Give the bound of the linear relaxation with the cuts of --cuts, and do not branch
    #[arg(long)]
    root: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    output: Output,
}

/// A result whose status, cost and gap are those of the user's route.
#[derive(Serialize)]
struct Bounded {
    #[serde(flatten)]
    outcome: Outcome,
    /// Whether the bound is proven to be the optimum.
    tight: bool,
}

impl Bound {
    pub fn run(self) -> Result<Exit, Failure> {
        let start = Instant::now();
        let instance = self.input.read()?;
        let checked = self.solution.as_ref().map(|path| instance.check_file(path)).transpose()?;
        let inputs = [self.input.files(), Vec::from_iter(self.solution.clone())].concat();
        self.output.prepare(&inputs)?;
        let mut options = haulcut::Options::default();
        self.search.apply(
            &mut options,
            &instance,
            &inputs,
            &Vec::from_iter(self.output.path().map(PathBuf::from)),
        )?;
        self.effort.apply(&mut options, start, Some(DEFAULT_TIME_LIMIT));
        options.formulation = self.method.formulation.into();
        options.cuts = self.method.cuts(&instance);
        options.favour_bound = true;
        // No search raises the bound of a schedule.
        options.root_only = self.root || instance.properties().solution == SolutionKind::Schedule;
        let mut outcome = watched(start, self.output.json, |flag, progress| {
            (options.interrupt, options.progress) = (Some(flag), Some(progress));
            haulcut::solve(&instance, &options)
        })?;
        report::log_work(&outcome.statistics);
        let saved = Failure::if_unsaved(&outcome);
        outcome.seconds = start.elapsed().as_secs_f64();
        let cost = checked.or(self.upper);
        // A cost that was rounded for printing, or summed in floats, may fall just short.
        let slack =
            |cost: f64| outcome.tolerance.max(if cost.fract() == 0.0 { 0.0 } else { 1e-15 });
        let refuted =
            cost.filter(|&cost| outcome.gap_of(cost).is_none_or(|gap| gap < -slack(cost)));
        if let Some(cost) = checked.and(refuted) {
            let fault = format!("the bound rules out a checked route of cost {cost}");
            return Err(Error::Internal(fault).into());
        }
        if outcome.status == Status::Infeasible {
            let result = Bounded { outcome, tight: false };
            self.output.deliver(&result, || report::summary(&result.outcome))?;
            return saved.map(|()| Exit::Infeasible);
        }

        let cost = cost
            .filter(|_| refuted.is_none())
            .zip(outcome.lower_bound)
            .map(|(cost, bound)| cost.max(bound));
        let gap = cost.and_then(|cost| outcome.gap_of(cost));
        // A cost on trust counts only if a route of ours is as cheap.
        let exists = |cost: f64| {
            checked.is_some() || outcome.cost.is_some_and(|ours| ours <= cost * (1.0 + slack(cost)))
        };
        let status = match cost.zip(gap) {
            Some((cost, gap)) if exists(cost) && gap <= slack(cost) => Status::Optimal,
            Some((cost, _)) if exists(cost) => Status::Feasible,
            _ => Status::Unknown,
        };
        let tight = [outcome.status, status].contains(&Status::Optimal);
        (outcome.status, outcome.cost, outcome.gap, outcome.route) = (status, cost, gap, None);
        (outcome.stops, outcome.stopped) = (None, outcome.stopped.filter(|_| !tight));
        outcome.routes = None;
        let result = Bounded { outcome, tight };
        self.output.deliver(&result, || {
            report::figures(&result.outcome)
                + if tight { "The bound is the optimum.\n" } else { "" }
        })?;
        refuted.map_or(saved.map(|()| Exit::Done), |cost| {
            Err(Failure::Refuted(format!("no route costs {cost}: that is below the lower bound")))
        })
    }
}
