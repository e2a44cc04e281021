//! `haulcut solve`.

use std::time::Instant;

use clap::{Args, ValueEnum};
use haulcut::Status;

use super::arguments::{Effort, Input};
use super::output::Output;
use super::{Exit, Failure, report};

#[derive(Clone, Copy, ValueEnum)]
enum Formulation {
    /// The fastest that is known
    Default,
}

#[derive(Clone, Copy, ValueEnum)]
enum Engine {
    /// Branch-and-cut with bounds in exact arithmetic
    Tree,
}

/// Find the best route and a lower bound; prove optimality if time allows
#[derive(Args)]
pub(super) struct Solve {
    /// The model of the problem
    #[arg(long, value_name = "NAME", default_value = "default")]
    formulation: Formulation,
    /// What solves the model
    #[arg(long, value_name = "NAME", default_value = "tree")]
    engine: Engine,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    output: Output,
}

impl Solve {
    pub fn run(self) -> Result<Exit, Failure> {
        let start = Instant::now();
        let instance = self.input.read()?;
        self.output.prepare([&self.input.file])?;
        let mut outcome = haulcut::solve(&instance, &self.effort.options(start, None))?;
        outcome.seconds = start.elapsed().as_secs_f64();
        self.output.deliver(&outcome, || {
            report::stops(&instance, outcome.route.as_deref().unwrap_or_default())
                + &report::summary(&outcome)
        })?;
        Ok(match outcome.status {
            Status::Infeasible => Exit::Infeasible,
            _ if outcome.route.is_none() => Exit::NoRoute,
            _ => Exit::Done,
        })
    }
}
