//! The default pricer: a scan over all listed columns, whether the LP holds them or not.

use crate::column_set::ColumnSet;
use crate::lp::domain::Domain;
use crate::model::Model;
use crate::plugins::{Duals, ONE, PricingMode};
use crate::pricing::safe_bound::PricedColumn;

/// A column improves the LP if its reduced cost is below minus this.
const TOLERANCE: i128 = ONE >> 22;
/// This many columns may enter in one pass, or one for each row if that is more.
const MIN_BATCH: usize = 20;
/// The LP keeps this many columns with a positive reduced cost, and one more for each row.
pub(crate) const MIN_IDLE: usize = 200;

/// Returns the listed columns' term in the Lagrangian bound, and the reduced costs of those that are
/// not fixed. Returns `None` if the deadline passes first.
pub(crate) fn scan_listed<M: Model>(
    model: &M,
    domain: &Domain,
    duals: &Duals<'_, M::Row>,
) -> Option<(i128, Vec<PricedColumn>)> {
    let (alive, factor) = (domain.alive.members(), duals.mode.cost_factor());
    let mut reduced =
        Vec::from_iter(alive.iter().map(|&column| i128::from(domain.cost(column)) * factor));
    if !model.subtract_rows(duals.multipliers, &domain.alive, &mut reduced, duals.deadline) {
        return None;
    }
    let (mut term, mut columns) = (0, Vec::new());
    for (&column, reduced_cost) in alive.iter().zip(reduced) {
        let (lower, upper) = domain.bounds(column);
        term += reduced_cost * i128::from(if reduced_cost > 0 { lower } else { upper });
        if lower < upper {
            columns.push(PricedColumn { column, lower, upper, reduced_cost });
        }
    }
    Some((term, columns))
}

/// Returns the listed columns that should enter an LP of `row_count` rows: those with the most negative
/// reduced costs, or in Farkas pricing the cheapest of those with a negative one.
pub(crate) fn entering_listed(
    priced: &[PricedColumn],
    domain: &Domain,
    in_lp: &ColumnSet,
    row_count: usize,
    mode: PricingMode,
) -> Vec<usize> {
    let mut candidates = Vec::new();
    for &PricedColumn { column, reduced_cost, .. } in priced {
        // A column outside the LP has 0 as its lower bound.
        if reduced_cost < -TOLERANCE && !in_lp.contains(column) {
            let key = match mode {
                PricingMode::ReducedCost => reduced_cost,
                PricingMode::Farkas => domain.cost(column).into(),
            };
            candidates.push((key, column));
        }
    }
    let max_count = row_count.max(MIN_BATCH);
    if candidates.len() > max_count {
        candidates.select_nth_unstable(max_count);
        candidates.truncate(max_count);
    }
    candidates.into_iter().map(|(_, column)| column).collect()
}

/// Returns the listed columns that should leave an LP of `row_count` rows, in ascending order: those with
/// the greatest reduced costs, if it holds many more columns than rows.
pub(crate) fn leaving_listed(
    priced: &[PricedColumn],
    in_lp: &ColumnSet,
    row_count: usize,
) -> Vec<usize> {
    let can_leave = |it: &&PricedColumn| {
        it.lower == 0 && it.reduced_cost > ONE >> 10 && in_lp.contains(it.column)
    };
    let mut idle =
        Vec::from_iter(priced.iter().filter(can_leave).map(|it| (it.reduced_cost, it.column)));
    let kept = row_count + MIN_IDLE;
    if 2 * idle.len() <= 3 * kept {
        return Vec::new();
    }
    idle.select_nth_unstable(kept);
    let mut leaving = Vec::from_iter(idle[kept..].iter().map(|it| it.1));
    leaving.sort_unstable();
    leaving
}
