//! What the engine asks of a formulation.

use std::fmt::Debug;
use std::hash::Hash;

use haulcut_control::Deadline;

use crate::bounds::{Column, Range};
use crate::column_set::ColumnSet;
use crate::plugins::{Plugins, Verdict};
use crate::point::Point;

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

    /// The model's separators, branching rules, primal heuristics and constraint handlers. The engine
    /// asks once for each search.
    fn plugins(&self) -> Plugins<'_, Self::Row, Self::Solution>;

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
}

/// Checks an integer point with the model, and then with each constraint handler.
pub(crate) fn check_point<M: Model>(
    model: &M,
    plugins: &Plugins<'_, M::Row, M::Solution>,
    point: &Point,
    deadline: Deadline,
) -> Verdict<M::Row, M::Solution> {
    let mut verdict = model.check(point, deadline);
    for handler in &plugins.constraint_handlers {
        verdict = verdict.and_then(|solution| {
            handler.check(point, &solution, deadline).and_then(|()| Verdict::Feasible(solution))
        });
    }
    verdict
}

impl Point {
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
