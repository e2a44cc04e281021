//! Pricers generate the columns that are too many to list.

use haulcut_control::Deadline;

use crate::column_set::ColumnSet;

/// One unit of cost in fixed point, which has 32 binary digits after the point.
pub const ONE: i128 = 1 << 32;

/// What the multipliers of a pricing pass are meant to prove.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PricingMode {
    /// A lower bound on the cost. The multipliers are duals.
    ReducedCost,
    /// That the node is infeasible. The multipliers are a Farkas ray, and all costs count as 0.
    Farkas,
}

impl PricingMode {
    /// The factor that turns a column's cost into its fixed-point cost in this mode.
    pub fn cost_factor(self) -> i128 {
        match self {
            Self::ReducedCost => ONE,
            Self::Farkas => 0,
        }
    }
}

/// The input of a pricer. The reduced cost of a column is its cost times
/// [`PricingMode::cost_factor`], minus each multiplier times the column's coefficient in that row.
#[derive(Debug)]
pub struct Duals<'a, R> {
    /// The rows with a nonzero multiplier, in fixed point. Cuts and branching rows are among them.
    pub multipliers: &'a [(&'a R, i128)],
    /// Whether they are duals or a Farkas ray.
    pub mode: PricingMode,
    /// The columns that the LP holds.
    pub in_lp: &'a ColumnSet,
    /// When to give up.
    pub deadline: Deadline,
}

/// The output of a pricer.
#[derive(Clone, Debug, Default)]
pub struct NewColumns {
    /// Columns of negative reduced cost, by their numbers in the [`ColumnStore`](crate::ColumnStore).
    pub columns: Vec<usize>,
    /// The pricer's term in the Lagrangian bound, in fixed point and computed without rounding error.
    ///
    /// In every solution, the sum of reduced cost times value over all generated columns is at least
    /// this. If no solution uses more than K columns, K times the minimum reduced cost is such a term,
    /// or 0 if that is positive. With `None`, as after heuristic pricing, the pass proves nothing.
    pub term: Option<i128>,
}

/// Generates columns. They are integer, at least 0, and have no upper bound in the LP.
///
/// The engine never branches on a generated column, so the model's branching rules must propose a
/// row with a fractional value for each fractional point, and the pricer must price those rows. Such
/// a model has no proof log, and cannot go to an external solver.
pub trait Pricer<R>: Sync {
    /// Returns improving columns and a term. If there are no such columns outside the LP, it must
    /// give a term, or else the search cannot close the node.
    fn price(&self, duals: &Duals<'_, R>) -> NewColumns;

    /// Rounds or clamps a fixed-point multiplier to one that the pricer handles exactly. Any
    /// multipliers give a valid bound. The engine uses the result, or 0 if its sign is wrong for the row.
    fn adjust(&self, _row: &R, multiplier: i128) -> i128 {
        multiplier
    }

    /// The number of cut rounds for each pricing pass in [`solve_root`](crate::solve_root). More
    /// than 1 suits a pricer that is slow compared with the LP.
    fn cut_rounds(&self) -> usize {
        1
    }
}
