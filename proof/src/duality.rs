//! Weak duality in fixed point. For any multipliers y, and any x within its bounds and rows,
//! `c·x ≥ Σ_r min y_r·(row r) + Σ_j min (c − yA)_j·x_j`, each minimum taken over its own range.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::Checked;
use crate::models::Columns;

/// One unit of cost.
pub(crate) const ONE: i128 = 1 << 32;

/// The minimum and the maximum value.
pub(crate) type Bounds = [i64; 2];

/// `sum + factor · times`.
#[inline]
pub(crate) fn add(sum: i128, factor: i128, times: i64) -> Checked<i128> {
    let result = factor.checked_mul(times.into()).and_then(|term| sum.checked_add(term));
    result.ok_or_else(|| "a number overflows".into())
}

/// The value within `bounds` at which a column with this reduced cost adds least.
#[inline]
pub(crate) fn best_end(reduced: i128, [lower, upper]: Bounds) -> i64 {
    if reduced > 0 { lower } else { upper }
}

/// Costs are integer, so a bound is rounded up. `i64::MAX` is left to mean that there is no route.
pub(crate) fn ceiling(value: i128) -> i64 {
    let integer = value.div_euclid(ONE) + i128::from(value.rem_euclid(ONE) > 0);
    integer.clamp(0, (i64::MAX - 1).into()) as i64
}

/// A bound of the root, with each column that was free: its number, bounds and reduced cost.
pub(crate) struct RootDuals {
    pub value: i128,
    pub free: Vec<(usize, Bounds, i128)>,
}

impl RootDuals {
    /// Narrows `bounds` to those of the routes that cost less than `cutoff`. To move a column k steps
    /// from its best end raises the bound by k times its reduced cost.
    pub fn fix(
        &self,
        cutoff: i64,
        columns: &Columns,
        leg_ends: Option<[Vec<usize>; 2]>,
        bounds: &mut [Bounds],
    ) -> Checked {
        let gap = add(add(-ONE, ONE, cutoff)?, self.value, -1)?.max(0);
        let mut penalties = vec![0; bounds.len()];
        for &(column, [lower, upper], reduced) in &self.free {
            let rate = add(0, reduced, reduced.signum() as i64)?;
            let steps = (gap / rate.max(1)).min((upper - lower).into()) as i64;
            let [min, max] = &mut bounds[column];
            if reduced > 0 {
                *max = (lower + steps).min(*max);
                penalties[column] = if lower == 0 { reduced } else { 0 };
            } else if reduced < 0 {
                *min = (upper - steps).max(*min);
            }
        }
        // Each arc lies on a leg, and the route pays the penalties of all arcs on that leg.
        let Some(ends) = leg_ends else { return Ok(()) };
        let weight = |column: usize| (bounds[column][1] > 0).then(|| penalties[column]);
        let [before, after] = [0, 1].map(|side| lightest(columns, side, &ends[side], weight));
        for ((column, penalty), [_, max]) in columns.all.iter().zip(penalties).zip(bounds) {
            let [tail, head] = column.ends.map(|vertex| vertex as usize);
            if before[tail].saturating_add(penalty).saturating_add(after[head]) > gap {
                *max = 0.min(*max);
            }
        }
        Ok(())
    }
}

/// Dijkstra's algorithm from some vertices, along the columns (side 0) or against them. A sum that
/// saturates is only too small, which fixes less.
fn lightest(
    columns: &Columns,
    side: usize,
    sources: &[usize],
    weight: impl Fn(usize) -> Option<i128>,
) -> Vec<i128> {
    let mut min = vec![None; columns.at[side].len()];
    let mut open: BinaryHeap<_> = sources.iter().map(|&vertex| Reverse((0i128, vertex))).collect();
    while let Some(Reverse((length, vertex))) = open.pop() {
        if min[vertex].is_none() {
            min[vertex] = Some(length);
            for column in columns.at[side][vertex].iter().map(|&column| column as usize) {
                let next = columns.all[column].ends[1 - side] as usize;
                let step = weight(column).filter(|_| min[next].is_none());
                open.extend(step.map(|step| Reverse((length.saturating_add(step), next))));
            }
        }
    }
    min.into_iter().map(|length| length.unwrap_or(i128::MAX)).collect()
}
