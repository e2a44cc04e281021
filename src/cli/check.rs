//! `haulcut check`.

use std::path::PathBuf;

use clap::Args;
use haulcut::Error;
use haulcut_control::Notes;
use haulcut_problems::SolutionKind;
use haulcut_problems::formats::{VERSION, json_number};
use serde_json::json;

use super::effort::Effort;
use super::output::Output;
use super::solution::SolutionFile;
use super::stored::StoredInput;
use super::{Exit, Failure, report};

/// Drive a route stop by stop, and give its cost or the first rule that it breaks
///
/// If no overrides are given, those that the result records are taken. The check covers the route and its cost, not its bound.
#[derive(Args)]
pub(super) struct Check {
    #[command(flatten)]
    input: StoredInput,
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
        let (notes, solution) = (Notes::collect(), SolutionFile::read(&self.solution)?);
        let loaded = self.input.read_for(Some(&solution))?;
        let instance = &loaded.instance;
        self.output.prepare(&loaded.files)?;
        let mut result = json!({
            "version": VERSION, "valid": false, "cost": null, "reason": null,
            "rounding": instance.rounding(),
        });
        let checked = match instance.properties().solution {
            SolutionKind::Schedule => solution.schedule(instance).map(|(_, terms)| {
                result["cost_terms"] = json!(terms);
                (terms.total as f64, report::cost_terms(instance, &terms) + "valid: the schedule")
            }),
            SolutionKind::Route => {
                solution.route(instance, self.effort.time_limit).map(|(route, cost)| {
                    (cost, report::unserved(instance, &route) + "valid: the route")
                })
            }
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
        loaded.describe(&mut result, &notes);
        self.output.deliver(&result, || text + &loaded.taken_line())?;
        Ok(exit)
    }
}
