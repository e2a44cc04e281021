//! The file of `--matrix`: CSV, a workbook, or JSON such as a table of OSRM.

use super::audit::Audit;
use super::json_foreign::{self, Foreign};
use super::tables::{Roles, matrix};
use super::{Draft, text, workbook};
use crate::{Costs, InputError, Overrides, Rounding};

impl Draft {
    /// Reads the costs between its nodes from a file, and keeps the notes on that.
    ///
    /// # Errors
    /// With the line of that file which is at fault, or the arc that it lacks.
    pub fn read_matrix(
        &mut self,
        bytes: &[u8],
        overrides: &Overrides,
    ) -> Result<Costs, InputError> {
        let roles = Roles::new(overrides)?;
        if workbook::detect(bytes) {
            return self.read_workbook(bytes, &roles);
        }
        let text = text::decode(bytes)?;
        if !text.trim_start().starts_with(['{', '[']) {
            return matrix::read(&text, self, &roles);
        }
        match json_foreign::read(&text, overrides)? {
            Some(Foreign::Table(table)) => matrix::read(&table, self, &roles),
            Some(Foreign::Tsp(tsp)) if tsp.costs.is_matrix() => {
                Audit::merge(&mut self.notes, tsp.notes.into_iter().skip(1).collect());
                self.between_nodes(&tsp.costs)
            }
            _ => Err(InputError::at_line(1, "expected a list of rows, or a table of OSRM")),
        }
    }

    /// The costs of the one sheet that has them all.
    fn read_workbook(&self, bytes: &[u8], roles: &Roles) -> Result<Costs, InputError> {
        let read = |sheet: &workbook::Worksheet| {
            matrix::read(&sheet.text, self, roles).map_err(|error| sheet.locate(error))
        };
        let (mut found, mut errors): (Vec<_>, Vec<_>) =
            workbook::sheets(bytes)?.iter().map(read).partition(Result::is_ok);
        let cause = "several sheets have the costs; save the one to read on its own";
        let ambiguous = || Err(InputError::new("the workbook", cause));
        if found.len() > 1 {
            ambiguous()
        } else {
            found.pop().or(errors.pop()).unwrap_or_else(ambiguous)
        }
    }

    /// The costs between the nodes, from those between all sites in the order of their file.
    fn between_nodes(&self, costs: &Costs) -> Result<Costs, InputError> {
        let (count, wanted) = (costs.node_count(), self.sites.len());
        if count != wanted {
            let depot = if wanted > self.listed { ", and then the depot" } else { "" };
            let cause = format!(
                "it has {count} rows, but needs one for each of the {} places listed{depot}",
                self.listed
            );
            return Err(InputError::new("the matrix", cause));
        }
        let row = |&from: &usize| self.nodes.iter().map(|&to| costs.get(from, to)).collect();
        Costs::from_matrix(self.nodes.iter().map(row).collect(), Rounding::None)
    }
}
