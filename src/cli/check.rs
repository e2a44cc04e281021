//! `haulcut check`.

use std::path::PathBuf;

use clap::Args;
use haulcut::{Error, ProblemKind};
use haulcut_problems::formats::{VERSION, json_number};
use serde_json::json;

use super::arguments::Input;
use super::effort::Effort;
use super::output::Output;
use super::{Exit, Failure, report};

/// Drive a route stop by stop, and give its cost or the first rule that it breaks
///
/// Give the same overrides as for solving. The check covers the route and its cost, not its bound.
#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    input: Input,
    /// A result file, a route as CSV or GeoJSON, a TSPLIB tour, a CVRPLIB or VeRoLog solution, or a list of nodes, whose loads are worked out
    #[arg(help_heading = None)]
    solution: PathBuf,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    output: Output,
}

impl Check {
    pub fn run(self) -> Result<Exit, Failure> {
        let instance = self.input.read()?;
        self.output.prepare(self.input.files().iter().chain([&self.solution]))?;
        let mut result = json!({
            "version": VERSION, "valid": false, "cost": null, "reason": null,
            "rounding": instance.rounding(),
        });
        let checked = match instance.problem() {
            ProblemKind::Verolog => instance.read_schedule(&self.solution).map(|(_, terms)| {
                result["cost_terms"] = json!(terms);
                (terms.total as f64, report::cost_terms(&instance, &terms) + "valid: the schedule")
            }),
            _ => instance.read_route_within(&self.solution, self.effort.time_limit).map(
                |(route, cost)| (cost, report::unserved(&instance, &route) + "valid: the route"),
            ),
        };
        let (text, exit) = match checked {
            Ok((cost, text)) => {
                (result["valid"], result["cost"]) = (true.into(), json!(json_number(cost)));
                (format!("{text} costs {cost}\n"), Exit::Done)
            }
            Err(Error::Rejected(why)) => {
                result["reason"] = why.to_string().into();
                (format!("rejected: {why}\n"), Exit::Rejected)
            }
            Err(error) => return Err(error.into()),
        };
        self.output.deliver(&result, || text)?;
        Ok(exit)
    }
}
