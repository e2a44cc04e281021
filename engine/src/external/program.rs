//! A model written out in full, for other solvers.

use crate::bounds::{Bound, Column, Range};
use crate::column_set::ColumnSet;
use crate::model::Model;

/// A row with its coefficients.
#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub name: String,
    pub range: Range,
    /// (column, coefficient).
    pub entries: Vec<(usize, i64)>,
}

/// A pure integer program to minimise: all columns of a model, its base rows, and some of its cuts.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Constraint>,
    /// The model's own columns, which come first.
    own: ColumnSet,
    /// For each further column, the bound that has to hold when that column is 1.
    indicators: Vec<Bound>,
}

impl Default for Program {
    /// The program of no model, to be filled by [`Self::add_column`] and [`Self::require`].
    fn default() -> Self {
        Self {
            columns: Vec::new(),
            rows: Vec::new(),
            own: ColumnSet::all(0),
            indicators: Vec::new(),
        }
    }
}

impl Program {
    /// The base rows of `model`, and then `cuts`.
    ///
    /// # Panics
    /// If the model has a pricer, since its columns cannot be written out.
    pub fn new<M: Model>(model: &M, cuts: &[M::Row]) -> Self {
        assert!(model.plugins().pricer.is_none(), "generated columns cannot be written out");
        let count = model.column_count();
        let own = ColumnSet::all(count);
        let columns = (0..count).map(|column| model.column(column)).collect();
        let mut program = Self { columns, rows: Vec::new(), own, indicators: Vec::new() };
        model.base_rows().iter().for_each(|row| program.add_row(model, row, model.row_name(row)));
        cuts.iter().for_each(|cut| program.add_cut(model, cut));
        program
    }

    pub(crate) fn add_cut<M: Model>(&mut self, model: &M, cut: &M::Row) {
        self.add_row(model, cut, format!("{}_{}", model.row_name(cut), self.rows.len()));
    }

    fn add_row<M: Model>(&mut self, model: &M, row: &M::Row, name: String) {
        let mut entries = Vec::new();
        model.expand(row, &self.own, |column, coefficient| entries.push((column, coefficient)));
        self.rows.push(Constraint { name, range: model.range(row), entries });
    }

    /// Demands that one of `bounds` is broken, with a binary column for each that can be.
    pub(crate) fn add_conflict(&mut self, bounds: &[Bound]) {
        let mut choices = Vec::new();
        for broken in bounds.iter().map(|bound| bound.negated()) {
            let (Column { lower, upper, .. }, indicator) =
                (self.columns[broken.column()], self.columns.len());
            // x ≥ lower + (min − lower) z, or x ≤ upper − (upper − max) z.
            let (range, coefficient) = match broken {
                Bound::AtLeast(_, min) if min <= upper => (Range::at_least(lower), lower - min),
                Bound::AtMost(_, max) if max >= lower => (Range::at_most(upper), upper - max),
                _ => continue,
            };
            self.columns.push(Column { cost: 0, lower: 0, upper: 1 });
            self.indicators.push(broken);
            let entries = vec![(broken.column(), 1), (indicator, coefficient)];
            self.rows.push(Constraint { name: format!("indicator_{indicator}"), range, entries });
            choices.push((indicator, 1));
        }
        let name = format!("conflict_{}", self.rows.len());
        self.rows.push(Constraint { name, range: Range::at_least(1), entries: choices });
    }

    /// Removes the point with these integer `values`, and with it only points that cost no less.
    pub(crate) fn exclude(&mut self, values: &[f64]) {
        let bound = |(index, (column, &value)): (usize, (&Column, &f64))| match column.cost {
            0 => None,
            1.. => Some(Bound::AtLeast(index, value as i64)),
            _ => Some(Bound::AtMost(index, value as i64)),
        };
        let columns = self.columns.iter().zip(values).enumerate();
        self.add_conflict(&Vec::from_iter(columns.filter_map(bound)));
    }

    /// The values of all columns, given the nonzero ones of the model.
    pub(crate) fn complete(&self, entries: &[(usize, i64)]) -> Vec<f64> {
        let mut values = vec![0; self.own.len()];
        entries.iter().for_each(|&(column, value)| values[column] = value);
        let indicators =
            self.indicators.iter().map(|bound| i64::from(bound.admits(values[bound.column()])));
        values.iter().copied().chain(indicators).map(|value| value as f64).collect()
    }

    /// The cost of integer `values`.
    pub(crate) fn cost(&self, values: &[f64]) -> i64 {
        self.columns.iter().zip(values).map(|(column, &value)| column.cost * value as i64).sum()
    }

    /// Whether integer `values` meet all bounds and rows, in exact arithmetic.
    pub(crate) fn admits(&self, values: &[f64]) -> bool {
        let within = |(column, value): (&Column, &f64)| {
            (column.lower as f64..=column.upper as f64).contains(value)
        };
        let activity = |row: &Constraint| {
            row.entries.iter().map(|&(column, a)| i128::from(a) * values[column] as i128).sum()
        };
        values.len() == self.columns.len()
            && self.columns.iter().zip(values).all(within)
            && self.rows.iter().all(|row| row.range.contains(activity(row)))
    }

    /// Whether some column or empty row shows by itself that there is no solution.
    pub(crate) fn is_contradictory(&self) -> bool {
        self.columns.iter().any(|column| column.lower > column.upper)
            || self.rows.iter().any(|row| row.entries.is_empty() && !row.range.contains(0))
    }
}
