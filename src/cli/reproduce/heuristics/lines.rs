//! The lines of a page for one row, or for the means of a group.

use std::collections::BTreeSet;

use super::page::{Page, percent_above};
use super::tables::{Figure, Measure, Row};
use super::trial::{BOUND, DEFAULT};
use crate::cli::reproduce::cells::{figure, mean};

/// Cells with their headings.
type Line = Vec<(&'static str, String)>;

/// Each of the rows counts the same in a mean.
pub(super) struct Lines<'a> {
    page: &'a Page<'a>,
    rows: &'a [&'a Row],
    is_group: bool,
}

/// The mean over those of a row's instances that have a figure.
fn over_instances(row: &Row, of: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    mean(row.instances.iter().filter_map(|name| of(name)))
}

impl Lines<'_> {
    pub fn of_row(page: &Page<'_>, row: &Row) -> Vec<Line> {
        Lines { page, rows: &[row], is_group: false }.all()
    }

    pub fn of_group(page: &Page<'_>, rows: &[&Row]) -> Vec<Line> {
        Lines { page, rows, is_group: true }.all()
    }

    /// A line for each method. The first also has the figures that belong to no method.
    fn all(&self) -> Vec<Line> {
        let shared = self.shared_cells();
        let blank = Line::from_iter(shared.iter().map(|&(heading, _)| (heading, String::new())));
        let line = |at| [self.method_cells(at), if at == 0 { &shared } else { &blank }.clone()];
        (0..self.rows[0].figures.len()).map(|at| line(at).concat()).collect()
    }

    fn has_costs(&self) -> bool {
        self.page.table.kind == Measure::Cost
    }

    /// A figure in the measure of the table. A group's costs are in percent above the source's best.
    fn measure(&self, of: impl Fn(&Row) -> Option<f64>) -> String {
        let scaled = |row: &&Row| match self.has_costs() && self.is_group {
            true => Some(percent_above(of(row)?, row.best_published()?)),
            false => of(row),
        };
        let decimals = (self.is_group || !self.has_costs()).then_some(3);
        figure(mean(self.rows.iter().filter_map(scaled)), decimals)
    }

    /// The same, of a figure that each instance has.
    fn our_measure(&self, of: impl Fn(&Row, &str) -> Option<f64>) -> String {
        self.measure(|row| over_instances(row, |name| of(row, name)))
    }

    fn unscaled(&self, of: impl Fn(&Row) -> Option<f64>) -> String {
        figure(mean(self.rows.iter().filter_map(|row| of(row))), Some(2))
    }

    fn seconds(&self, row: &Row, method: &str) -> Option<f64> {
        over_instances(row, |name| Some(self.page.trials.get(name, method)?.seconds))
    }

    /// The source's figures and ours, for the method at this place in each row.
    fn method_cells(&self, at: usize) -> Line {
        let (page, first) = (self.page, self.rows[0]);
        let source = |of: fn(&Figure) -> Option<f64>| move |row: &Row| of(row.figures.get(at)?);
        let trial = |row: &Row, name: &str| page.trials.get(name, &row.figures.get(at)?.method);
        let trials = Vec::from_iter(
            self.rows.iter().flat_map(|row| row.instances.iter().filter_map(|it| trial(row, it))),
        );
        let star = if trials.iter().any(|trial| trial.stopped) { "\\*" } else { "" };
        let ours = self.our_measure(|row, name| page.reached(row, name, &trial(row, name)?.method));
        let Figure { label, method, .. } = &first.figures[at];
        let mut line = vec![
            if self.is_group {
                ("Group", first.group.clone())
            } else {
                ("Row", first.name.clone())
            },
            ("Method", if label.is_empty() { method } else { label }.clone()),
        ];
        if self.has_costs() && !self.is_group {
            line.push(("Best known", self.measure(source(|it| it.known))));
        }
        line.extend([
            ("Source", self.measure(source(|it| it.value))),
            ("Its best", self.measure(source(|it| it.best))),
            ("Seconds: source", self.unscaled(source(|it| it.seconds))),
            ("Ours", ours + star),
            ("Seconds: ours", self.unscaled(|row| self.seconds(row, &row.figures.get(at)?.method))),
        ]);
        if self.is_group || page.rows.iter().any(|row| row.instances.len() > 1) {
            line.push(("Runs: ours", trials.len().to_string()));
        }
        line
    }

    /// Those of our default heuristic and our bound.
    fn shared_cells(&self) -> Line {
        let page = self.page;
        let route = |row: &Row, name: &str| page.measured(row, name, page.trials.best_cost(name)?);
        let gap = |row: &Row| over_instances(row, |name| Some(100.0 * page.gap(name)?));
        vec![
            ("Default", self.our_measure(|row, name| page.reached(row, name, DEFAULT))),
            ("Seconds: default", self.unscaled(|row| self.seconds(row, DEFAULT))),
            ("Route", self.our_measure(route)),
            ("Bound", self.our_measure(|row, name| page.measured(row, name, page.bound(name)?))),
            ("Seconds: bound", self.unscaled(|row| self.seconds(row, BOUND))),
            ("Gap, %", self.unscaled(gap)),
            ("Proven", self.proven()),
        ]
    }

    /// How many of the instances are proven, of those that have a bound.
    fn proven(&self) -> String {
        let page = self.page;
        let instances = BTreeSet::from_iter(self.rows.iter().flat_map(|row| &row.instances));
        let count =
            |test: &dyn Fn(&str) -> bool| instances.iter().filter(|name| test(name)).count();
        let proven = count(&|name| page.is_proven(name));
        let verified =
            count(&|name| page.trials.get(name, BOUND).is_some_and(|trial| trial.verified));
        let mark = if verified == proven && proven > 0 { " ✓" } else { "" };
        match count(&|name| page.bound(name).is_some()) {
            0 => figure(None, None),
            bounded => format!("{proven} of {bounded}{mark}"),
        }
    }
}
