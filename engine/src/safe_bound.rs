//! Lower bounds that hold whatever the LP solver's errors.
//!
//! For any multipliers y and any x in the box that meets the rows,
//! `c·x ≥ Σ_r min y_r·(row r) + Σ_j min (c − yA)_j·x_j`, each minimum taken over its own range
//! (Neumaier and Shcherbina, "Safe bounds in linear and mixed-integer linear programming").
//! Here y is rounded to fixed point and the sums are exact, over all columns, in the LP or not.
//! With c = 0, a positive right side proves that there is no such x.

use crate::domain::Domain;
use crate::{Bound, Deadline, Model, Range};

/// Binary digits after the point.
const FRACTION_BITS: u32 = 32;
/// One unit of cost, in fixed point.
pub(crate) const ONE: i128 = 1 << FRACTION_BITS;
/// Multipliers are clamped to this size, far from overflow. Any multipliers are valid.
const LARGEST_MULTIPLIER: f64 = (1u64 << 52) as f64;

/// What a set of multipliers is to prove.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Claim {
    Cost,
    Infeasibility,
}

/// A column with its bounds and reduced cost at the time of the evaluation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Priced {
    pub column: usize,
    pub lower: i64,
    pub upper: i64,
    /// In fixed point.
    pub reduced_cost: i128,
}

#[derive(Clone, Debug)]
pub(crate) struct SafeBound {
    /// In fixed point.
    value: i128,
    /// The columns that were not fixed.
    pub columns: Vec<Priced>,
}

/// A multiplier in fixed point with the side of its row that it takes, unless it counts as 0.
pub(crate) fn rounded(y: f64, range: Range) -> Option<(i128, i64)> {
    // The cast turns NaN into 0.
    let y = (y.clamp(-LARGEST_MULTIPLIER, LARGEST_MULTIPLIER) * ONE as f64).round() as i128;
    let side = if y > 0 { range.lower } else { range.upper };
    side.filter(|_| y != 0).map(|side| (y, side))
}

impl SafeBound {
    /// Evaluates (row, range, multiplier) triples, unless the deadline comes first.
    pub fn new<'a, M: Model<Row: 'a>>(
        model: &M,
        domain: &Domain,
        multipliers: impl Iterator<Item = (&'a M::Row, Range, f64)>,
        claim: Claim,
        deadline: Deadline,
    ) -> Option<Self> {
        let alive = domain.alive.members();
        let unit = if claim == Claim::Cost { ONE } else { 0 };
        let mut reduced: Vec<i128> =
            alive.iter().map(|&column| i128::from(domain.cost(column)) * unit).collect();
        let mut value = 0;
        for (row, range, y) in multipliers {
            let Some((y, side)) = rounded(y, range) else { continue };
            if deadline.passed() {
                return None;
            }
            value += y * i128::from(side);
            model.expand(row, &domain.alive, |position, a| reduced[position] -= y * i128::from(a));
        }
        let mut columns = Vec::new();
        for (&column, reduced_cost) in alive.iter().zip(reduced) {
            let (lower, upper) = domain.bounds(column);
            value += reduced_cost * i128::from(if reduced_cost > 0 { lower } else { upper });
            if lower < upper {
                columns.push(Priced { column, lower, upper, reduced_cost });
            }
        }
        Some(Self { value, columns })
    }

    /// The bound, rounded up since costs are integers. `i64::MAX` is left to mean infeasible.
    pub fn ceiling(&self) -> i64 {
        let ceiling = (self.value + ONE - 1) >> FRACTION_BITS;
        ceiling.clamp(i64::MIN.into(), (i64::MAX - 1).into()) as i64
    }

    /// What a solution cheaper than `cutoff` can spend above the bound, in fixed point.
    fn room(&self, cutoff: i64) -> i128 {
        ((i128::from(cutoff) - 1) * ONE - self.value).max(0)
    }

    /// The columns that the model shows to be 0 in such a solution, of those that `domain` leaves free.
    pub fn joint_fixings(&self, model: &impl Model, domain: &Domain, cutoff: i64) -> Vec<Bound> {
        assert!(domain.is_global(), "these fixings are for the whole tree");
        let alive = &domain.alive;
        let penalties = || {
            let mut penalties: Vec<_> = alive.members().iter().map(|&column| (column, 0)).collect();
            for priced in self.columns.iter().filter(|priced| priced.lower == 0) {
                if let Some(position) = alive.position(priced.column) {
                    penalties[position].1 = priced.reduced_cost.max(0);
                }
            }
            penalties.retain(|&(column, _)| domain.bounds(column) != (0, 0));
            penalties
        };
        let columns = model.fix_by_reduced_cost(penalties, self.room(cutoff)).into_iter();
        columns
            .filter(|&column| domain.bounds(column).0 == 0)
            .map(|column| Bound::AtMost(column, 0))
            .collect()
    }

    /// The bounds that every solution cheaper than `cutoff` meets: moving a column k steps from
    /// its best end raises the bound by k times its reduced cost.
    pub fn fixings(&self, cutoff: i64) -> impl Iterator<Item = Bound> {
        let room = self.room(cutoff);
        self.columns.iter().filter_map(move |priced| {
            let rate = priced.reduced_cost.abs();
            if rate * i128::from(priced.upper - priced.lower) <= room {
                return None;
            }
            let steps = (room / rate) as i64;
            Some(if priced.reduced_cost > 0 {
                Bound::AtMost(priced.column, priced.lower + steps)
            } else {
                Bound::AtLeast(priced.column, priced.upper - steps)
            })
        })
    }
}
