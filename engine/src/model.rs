//! What the engine asks of a formulation.

use std::fmt::Debug;
use std::hash::Hash;
use std::time::Instant;

use crate::{ColumnSet, Deadline, Statistics};

/// An integer variable. Its bounds are finite, so any multipliers give a finite safe bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column {
    /// Objective coefficient.
    pub cost: i64,
    /// Least value.
    pub lower: i64,
    /// Greatest value.
    pub upper: i64,
}

/// The values that a row may take; `None` is no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    /// Least value.
    pub lower: Option<i64>,
    /// Greatest value.
    pub upper: Option<i64>,
}

impl Range {
    /// `row ≥ value`.
    pub fn at_least(value: i64) -> Self {
        Self { lower: Some(value), upper: None }
    }

    /// `row ≤ value`.
    pub fn at_most(value: i64) -> Self {
        Self { lower: None, upper: Some(value) }
    }

    /// `row = value`.
    pub fn exactly(value: i64) -> Self {
        Self { lower: Some(value), upper: Some(value) }
    }

    /// Whether `value` is allowed.
    pub fn contains(self, value: i128) -> bool {
        self.lower.is_none_or(|lower| value >= lower.into())
            && self.upper.is_none_or(|upper| value <= upper.into())
    }

    pub(crate) fn intersection(self, other: Self) -> Self {
        Self {
            lower: self.lower.max(other.lower),
            upper: self.upper.into_iter().chain(other.upper).min(),
        }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.lower.zip(self.upper).is_some_and(|(lower, upper)| lower > upper)
    }

    pub(crate) fn to_floats(self) -> (f64, f64) {
        (
            self.lower.map_or(f64::NEG_INFINITY, |lower| lower as f64),
            self.upper.map_or(f64::INFINITY, |upper| upper as f64),
        )
    }

    /// How far `value` lies outside; negative inside.
    pub fn violation(self, value: f64) -> f64 {
        let (lower, upper) = self.to_floats();
        (lower - value).max(value - upper)
    }
}

/// A bound on one column, as (column, value).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// `column ≥ value`.
    AtLeast(usize, i64),
    /// `column ≤ value`.
    AtMost(usize, i64),
}

impl Bound {
    pub(crate) fn column(self) -> usize {
        let (Self::AtLeast(column, _) | Self::AtMost(column, _)) = self;
        column
    }

    pub(crate) fn admits(self, value: i64) -> bool {
        match self {
            Self::AtLeast(_, least) => value >= least,
            Self::AtMost(_, most) => value <= most,
        }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::AtLeast(column, least) => Self::AtMost(column, least - 1),
            Self::AtMost(column, most) => Self::AtLeast(column, most + 1),
        }
    }
}

/// A value this close to an integer counts as one.
const INTEGRALITY: f64 = 1e-6;

fn is_fractional(value: f64) -> bool {
    (value - value.round()).abs() > INTEGRALITY
}

/// A point, given by its nonzero columns.
#[derive(Clone, Debug)]
pub struct Point {
    support: ColumnSet,
    values: Vec<f64>,
}

impl Point {
    pub(crate) fn new(column_count: usize) -> Self {
        Self { support: ColumnSet::new(column_count), values: Vec::new() }
    }

    pub(crate) fn assign(&mut self, entries: impl Iterator<Item = (usize, f64)>) {
        self.support.clear();
        self.values.clear();
        for (column, value) in entries.filter(|(_, value)| value.abs() > 1e-9) {
            self.support.insert(column);
            self.values.push(value);
        }
    }

    /// The nonzero columns with their values.
    pub fn entries(&self) -> impl Iterator<Item = (usize, f64)> {
        self.support.members().iter().copied().zip(self.values.iter().copied())
    }

    /// The columns whose values are not whole.
    pub fn fractional(&self) -> impl Iterator<Item = (usize, f64)> {
        self.entries().filter(|&(_, value)| is_fractional(value))
    }

    /// The value of `column`.
    pub fn value(&self, column: usize) -> f64 {
        self.support.position(column).map_or(0.0, |position| self.values[position])
    }

    /// The value of `row`.
    pub fn activity<M: Model>(&self, model: &M, row: &M::Row) -> f64 {
        let mut sum = 0.0;
        model.expand(row, &self.support, |position, coefficient| {
            sum += coefficient as f64 * self.values[position];
        });
        sum
    }

    /// Whether the point, which must be integer, meets `row` in exact arithmetic.
    pub(crate) fn meets<M: Model>(&self, model: &M, row: &M::Row, range: Range) -> bool {
        let mut sum = 0;
        model.expand(row, &self.support, |position, coefficient| {
            sum += i128::from(coefficient) * self.values[position] as i128;
        });
        range.contains(sum)
    }
}

/// A solution and its cost.
#[derive(Clone, Debug)]
pub struct Incumbent<S> {
    /// Its objective value.
    pub cost: i64,
    /// The solution, in the model's terms.
    pub solution: S,
}

/// What a model says of an integer point that meets its base rows.
#[derive(Clone, Debug)]
pub enum Verdict<R, S> {
    /// The point is this solution.
    Feasible(S),
    /// The point violates these lazy rows.
    Violated(Vec<R>),
    /// The point meets all of these bounds, and no solution does. The engine branches them away.
    Conflict(Vec<Bound>),
    /// The deadline came first.
    Undecided,
}

/// One round of separation: collects the rows found and times the separators.
#[derive(Debug)]
pub struct Round<'a, R> {
    /// When to give up.
    pub deadline: Deadline,
    /// Counts the rounds of one worker from 1, so that separators can vary their choices.
    pub number: usize,
    /// The depth of the node.
    pub depth: u32,
    /// The cuts that the LP holds.
    pub cuts: Vec<&'a R>,
    pub(crate) chosen: Option<&'a [String]>,
    pub(crate) rows: Vec<R>,
    pub(crate) statistics: &'a mut Statistics,
}

impl<R> Round<'_, R> {
    /// Runs a separator under `name`, unless it is switched off or time is up.
    pub fn run<I: IntoIterator<Item = R>>(&mut self, name: &'static str, find: impl FnOnce() -> I) {
        if self.chosen.is_none_or(|chosen| chosen.iter().any(|other| other == name)) {
            self.run_always(name, find);
        }
    }

    /// Runs a separator that cannot be switched off, unless time is up.
    pub fn run_always<I: IntoIterator<Item = R>>(
        &mut self,
        name: &'static str,
        find: impl FnOnce() -> I,
    ) {
        if !self.deadline.passed() {
            let (start, before) = (Instant::now(), self.rows.len());
            self.rows.extend(find());
            self.statistics.record(name, start, self.rows.len() - before);
        }
    }

    /// Runs a separator as [`Round::run`] does, if no earlier one has found a row.
    pub fn run_if_none<I: IntoIterator<Item = R>>(
        &mut self,
        name: &'static str,
        find: impl FnOnce() -> I,
    ) {
        if self.rows.is_empty() {
            self.run(name, find);
        }
    }

    /// The number of rows found so far in this round.
    pub fn found(&self) -> usize {
        self.rows.len()
    }
}

/// A minimisation problem over bounded integer columns, with integer rows that come as needed.
/// All workers of a search share one model.
pub trait Model: Sync {
    /// The witness of a row that every solution meets: its family and what fixes the member.
    type Row: Clone + Debug + Eq + Hash + Send + Sync;
    /// A solution in the problem's own terms.
    type Solution: Clone + Send + Sync;

    /// The number of columns, whether they ever enter the LP or not.
    fn column_count(&self) -> usize;

    /// The cost and bounds of a column.
    fn column(&self, column: usize) -> Column;

    /// A cost that no solution exceeds, if the rules imply one. A node with a higher bound is infeasible.
    /// Proofs have no step for that, so a model that they cover must give none.
    fn max_cost(&self) -> Option<i64> {
        None
    }

    /// The columns of the first LP. The others are priced in.
    fn starting_columns(&self) -> Vec<usize>;

    /// The rows that stay in the LP as long as they hold a column.
    fn base_rows(&self) -> Vec<Self::Row>;

    /// The values that `row` takes over all solutions, or more.
    fn range(&self, row: &Self::Row) -> Range;

    /// The name of a base row, or of a cut's family, in letters, digits and underscores.
    fn row_name(&self, _row: &Self::Row) -> String {
        "row".into()
    }

    /// Calls `entry(position, coefficient)` once for each member of `columns` that `row` holds.
    /// A coefficient depends on the row and the column alone.
    fn expand(&self, row: &Self::Row, columns: &ColumnSet, entry: impl FnMut(usize, i64));

    /// What gives the value of any cut at a point that meets the base rows. A model may know a quick way.
    fn evaluator(&self, point: &Point) -> impl Fn(&Self::Row) -> f64
    where
        Self: Sized,
    {
        |row| point.activity(self, row)
    }

    /// Looks for rows that a fractional point violates. It may miss some.
    fn separate(&self, point: &Point, round: &mut Round<'_, Self::Row>);

    /// Decides whether an integer point is a solution.
    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Self::Row, Self::Solution>;

    /// Columns that are 0 in some optimal solution, given that the penalties of its nonzero columns
    /// sum to at most `room` and that the columns not listed are 0. The engine tests each column
    /// alone; a model may know that some come only together.
    fn fix_by_reduced_cost(
        &self,
        _penalties: impl FnOnce() -> Vec<(usize, i128)>,
        _room: i128,
    ) -> Vec<usize> {
        Vec::new()
    }

    /// Rows, best first, whose fractional value at `point` is worth branching on.
    fn branching_rows(&self, _point: &Point) -> Vec<Self::Row> {
        Vec::new()
    }

    /// The fractional columns to choose from, beside these `rows`. `None` is all, and so is a list that
    /// leaves no choice at all.
    fn branching_columns(&self, _point: &Point, _rows: usize) -> Option<Vec<usize>> {
        None
    }

    /// Builds a solution with the help of a fractional point.
    fn improve(
        &self,
        _point: &Point,
        _best: Option<&Incumbent<Self::Solution>>,
        _deadline: Deadline,
    ) -> Option<Incumbent<Self::Solution>> {
        None
    }
}
