//! `haulcut bound`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use haulcut::{Outcome, Status};
use serde::Serialize;

use super::arguments::{Effort, Input, non_negative};
use super::output::Output;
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
    /// A result file, whose route is checked
    #[arg(long, value_name = "FILE", conflicts_with = "upper")]
    solution: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    effort: Effort,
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
        self.output.prepare(self.solution.iter().chain([&self.input.file]))?;
        let mut outcome =
            haulcut::solve(&instance, &self.effort.options(start, Some(DEFAULT_TIME_LIMIT)))?;
        outcome.seconds = start.elapsed().as_secs_f64();
        if outcome.status == Status::Infeasible {
            self.output.deliver(&Bounded { outcome: outcome.clone(), tight: false }, || {
                report::summary(&outcome)
            })?;
            return Ok(Exit::Infeasible);
        }

        let cost = checked.or(self.upper);
        // A sum of decimals, as floats, is off in its last digits.
        let noise = |cost: f64| if cost.fract() == 0.0 { 0.0 } else { 1e-15 };
        let gap = cost.and_then(|cost| {
            outcome.gap_of(cost).map(|gap| if gap.abs() <= noise(cost) { 0.0 } else { gap })
        });
        let refuted = gap.is_some_and(|gap| gap < -outcome.tolerance);
        // A cost on trust counts only if a route of ours is as cheap.
        let ours = outcome
            .cost
            .zip(cost)
            .is_some_and(|(ours, cost)| ours <= cost * (1.0 + outcome.tolerance));
        let status = match gap.filter(|_| !refuted && (checked.is_some() || ours)) {
            Some(gap) if gap <= outcome.tolerance => Status::Optimal,
            Some(_) => Status::Feasible,
            None => Status::Unknown,
        };
        let tight = [outcome.status, status].contains(&Status::Optimal);
        (outcome.status, outcome.route) = (status, None);
        (outcome.cost, outcome.gap) =
            if refuted { (None, None) } else { (cost, gap.map(|gap| gap.max(0.0))) };
        let result = Bounded { outcome, tight };
        self.output.deliver(&result, || {
            report::figures(&result.outcome)
                + if tight { "The bound is the optimum.\n" } else { "" }
        })?;
        match cost.filter(|_| refuted) {
            Some(cost) => Err(Failure::Refuted(format!(
                "no route costs {cost}: that is below the lower bound"
            ))),
            None => Ok(Exit::Done),
        }
    }
}
