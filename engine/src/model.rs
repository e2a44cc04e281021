//! What the engine asks of a formulation.

use std::fmt::Debug;
use std::hash::Hash;

use haulcut_control::Deadline;

use crate::bounds::{Column, Range};
use crate::column_set::ColumnSet;
use crate::plugins::{Plugins, Verdict};
use crate::point::Point;

/// A minimisation problem over bounded integer columns, with integer rows that are added as needed.
/// All workers of a search share one model.
pub trait Model: Sync {
    /// Identifies a row that every solution satisfies, by its family and a witness such as a node set.
    type Row: Clone + Debug + Eq + Hash + Send + Sync + 'static;
    /// A solution in the problem's own terms.
    type Solution: Clone + Send + Sync;

    /// The number of listed columns, whether they ever enter the LP or not. The columns that a
    /// [`Pricer`](crate::Pricer) generates are numbered from here on.
    fn column_count(&self) -> usize;

    /// The cost and bounds of a listed or generated column.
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

    /// The number of first base rows that are degree equations. The LP may subtract multiples of them
    /// from a cut to make it sparser.
    fn degree_equation_count(&self) -> usize {
        0
    }

    /// Whether its LP is a large network with few cuts. A pivot then touches few rows, which only
    /// HiGHS takes advantage of.
    fn is_network(&self) -> bool {
        false
    }

    /// A range that contains the value of `row` in every solution.
    fn range(&self, row: &Self::Row) -> Range;

    /// The name of a base row, or of a cut's family, in letters, digits and underscores.
    fn row_name(&self, _row: &Self::Row) -> String {
        "row".into()
    }

    /// Calls `entry(position, coefficient)` once for each member of `columns` that `row` holds.
    /// A coefficient depends on the row and the column alone.
    fn expand(&self, row: &Self::Row, columns: &ColumnSet, entry: impl FnMut(usize, i64));

    /// Subtracts each row times its multiplier from `reduced`, which has an entry for each of `columns`.
    /// Returns false if the deadline passes first. A model can override it with something faster than
    /// expanding each row, but the result must be exactly the same.
    fn subtract_rows(
        &self,
        multipliers: &[(&Self::Row, i128)],
        columns: &ColumnSet,
        reduced: &mut [i128],
        deadline: Deadline,
    ) -> bool {
        multipliers.iter().all(|&(row, y)| {
            self.expand(row, columns, |position, a| reduced[position] -= y * i128::from(a));
            !deadline.passed()
        })
    }

    /// Returns a function that evaluates cuts at `point`, which satisfies the base rows. A model can
    /// override it with something faster than expanding each row.
    fn evaluator(&self, point: &Point) -> impl Fn(&Self::Row) -> f64
    where
        Self: Sized,
    {
        |row| point.activity(self, row)
    }

    /// The model's separators, pricer, branching rules, primal heuristics and constraint handlers.
    /// The engine asks once for each search.
    fn plugins(&self) -> Plugins<'_, Self::Row, Self::Solution>;

    /// Decides whether an integer point is a solution.
    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Self::Row, Self::Solution>;

    /// Columns that are 0 in some optimal solution, given that the penalties of its nonzero columns
    /// sum to at most `gap` and that the columns not listed are 0. The engine tests each column
    /// alone, but a model may know that some are used only together. The answer must also hold under
    /// the model's constraint handlers. A model with a pricer is never asked.
    fn fix_by_reduced_cost(
        &self,
        _penalties: impl FnOnce() -> Vec<(usize, i128)>,
        _gap: i128,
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
