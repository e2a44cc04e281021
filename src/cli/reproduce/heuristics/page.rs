//! A table of heuristics as a page.

use std::collections::{BTreeMap, BTreeSet};

use super::lines::Lines;
use super::tables::{Figure, Measure, Row, Table};
use super::trial::{BOUND, DEFAULT, Trial, Trials};
use crate::cli::reproduce::cells;
use crate::cli::reproduce::run::provenance;

/// A route this close to the bound counts as proven; real costs need the tolerance.
const PROVEN_GAP: f64 = 1e-6;
const LEGEND: &str = "*Ours* is our version of the source's method. A star says that the time limit ended \
                      it, and a dash is no figure.";
const OUR_LEGEND: &str = " *Default* is our best heuristic, and *Route* the best of all runs, the exact \
                          solver's included. *Gap* is the share of its cost that the bound leaves open, \
                          and ✓ marks optima that a proof has verified.";

pub(super) struct Page<'a> {
    pub table: &'a Table,
    pub rows: &'a [Row],
    pub trials: &'a Trials,
}

pub(super) fn percent_above(value: f64, reference: f64) -> f64 {
    100.0 * (value / reference - 1.0)
}

impl Row {
    /// The least cost that the source prints.
    pub(super) fn best_published(&self) -> Option<f64> {
        self.figures
            .iter()
            .filter_map(|figure| figure.known.or(figure.best).or(figure.value))
            .reduce(f64::min)
    }
}

impl Page<'_> {
    pub fn summary(&self) -> String {
        let all = BTreeSet::from_iter(self.rows.iter().flat_map(|row| &row.instances));
        let run = all.iter().filter(|name| self.trials.has(name)).count();
        let proven = all.iter().filter(|name| self.is_proven(name)).count();
        format!("{run} of {} instances run, {proven} proven optimal.", all.len())
    }

    pub fn text(&self) -> String {
        let Table { title, source, notes, kind: measure, .. } = self.table;
        let mut blocks = vec![
            format!("# {title}\n"),
            format!("Source: {}.\n", source.citation),
            format!("{} Rows that were not run are left out.\n", self.summary()),
        ];
        let mut runs = BTreeMap::new();
        for Trial { command, haulcut, seed, time_limit, machine, .. } in self.trials.iter() {
            let most: &mut f64 = runs.entry((command, haulcut, seed, machine)).or_default();
            *most = most.max(*time_limit);
        }
        blocks.extend(runs.into_iter().map(|((command, build, &seed, machine), limit)| {
            provenance(command, build, seed, limit, machine)
        }));
        blocks.extend(notes.iter().map(|note| format!("{note}\n")));
        let unit = match measure {
            Measure::Cost => {
                "costs, and those of a group are percent above the least cost that the source prints for each row"
            }
            Measure::AboveCover => "percent above the cycle cover",
            Measure::AboveBound => {
                "percent above the optimum, or above our bound where that is open"
            }
            Measure::AboveBest => "percent above the best route of all our runs",
            Measure::AboveBestPublished => "percent above the best route of these methods",
            Measure::AboveFirst => "percent above the route of its first method",
            Measure::AboveKnown => "percent above the best cost that the source knows",
            Measure::Drops => "drops for 100 requests",
            Measure::Saving => "percent saved on the construction",
        };
        let has_ours =
            self.trials.iter().any(|trial| [DEFAULT, BOUND].contains(&trial.method.as_str()));
        let ours = if has_ours { OUR_LEGEND } else { "" };
        blocks.push(format!("The figures of a row are {unit}. {LEGEND}{ours}\n"));

        let rows = Vec::from_iter(self.rows.iter().filter(|row| self.was_run(row)));
        let mut groups: Vec<Vec<&Row>> = Vec::new();
        for &row in &rows {
            match groups.iter_mut().find(|group| group[0].group == row.group) {
                Some(group) => group.push(row),
                None => groups.push(vec![row]),
            }
        }
        if groups.len() < rows.len() {
            let lines = groups.iter().flat_map(|group| Lines::of_group(self, group)).collect();
            blocks.push(format!("## Means\n\n{}", cells::table(lines)));
        }
        let lines = rows.iter().flat_map(|row| Lines::of_row(self, row)).collect();
        blocks.push(format!("## Rows\n\n{}", cells::table(lines)));
        blocks.extend(self.remarks(&rows));
        blocks.join("\n")
    }

    /// Whether one of its instances has a run, unless those are all of another row's methods.
    fn was_run(&self, row: &Row) -> bool {
        row.instances.iter().any(|name| {
            let methods = Vec::from_iter(
                self.trials.methods(name).filter(|it| ![BOUND, DEFAULT].contains(it)),
            );
            let is_own = row.figures.iter().any(|figure| methods.contains(&figure.method.as_str()));
            is_own || (methods.is_empty() && self.trials.has(name))
        })
    }

    pub fn bound(&self, instance: &str) -> Option<f64> {
        self.trials.get(instance, BOUND)?.lower_bound
    }

    pub fn gap(&self, instance: &str) -> Option<f64> {
        Some(1.0 - self.bound(instance)? / self.trials.best_cost(instance)?)
    }

    pub fn is_proven(&self, instance: &str) -> bool {
        self.gap(instance).is_some_and(|gap| gap <= PROVEN_GAP)
    }

    /// A cost in the measure of the table.
    pub fn measured(&self, row: &Row, instance: &str, cost: f64) -> Option<f64> {
        let cost_of = |figure: &Figure| self.trials.get(instance, &figure.method)?.cost;
        let reference = match self.table.kind {
            Measure::Cost => return Some(cost),
            Measure::AboveCover => self.trials.get(instance, BOUND)?.first_bound,
            Measure::AboveBound => self.bound(instance.trim_end_matches(" --no-preemptive")),
            Measure::AboveBest => self.trials.best_cost(instance),
            Measure::AboveBestPublished => row.figures.iter().filter_map(cost_of).reduce(f64::min),
            Measure::AboveFirst => cost_of(&row.figures[0]),
            Measure::AboveKnown => row.figures[0].known,
            Measure::Drops | Measure::Saving => None,
        };
        Some(percent_above(cost, reference?))
    }

    /// What a method reached, in the measure of the table.
    pub fn reached(&self, row: &Row, instance: &str, method: &str) -> Option<f64> {
        let trial = self.trials.get(instance, method)?;
        match self.table.kind {
            // Every node but the depot is an end of one request.
            Measure::Drops => Some(100.0 * trial.drops? as f64 / (trial.nodes / 2) as f64),
            Measure::Saving => {
                let base = self.trials.get(instance, self.table.kind.base(method)?)?;
                Some(-percent_above(trial.cost?, base.cost?))
            }
            _ => self.measured(row, instance, trial.cost?),
        }
    }

    /// Refusals, and published costs that no route has.
    fn remarks(&self, rows: &[&Row]) -> Option<String> {
        let refused = self.trials.iter().filter(|trial| !trial.refusal.is_empty());
        let mut list: String =
            refused.map(|trial| format!("- {}: {trial}\n", trial.instance)).collect();
        for row in rows.iter().filter(|_| self.table.kind == Measure::Cost) {
            let both = row.best_published().zip(self.bound(&row.instances[0]));
            if let Some((cost, bound)) = both.filter(|(cost, bound)| cost < bound) {
                list +=
                    &format!("- {}: the source's {cost} is below our bound {bound}.\n", row.name);
            }
        }
        (!list.is_empty()).then(|| format!("## Remarks\n\n{list}"))
    }
}
