//! The costs that an external solver gets, and how far its bounds can be trusted.
//!
//! A solver works in floats with absolute tolerances. Next to a cost of 10¹², a cost of 1 is below them, so
//! the solver may call a point optimal that is not. Each of its bounds is therefore lowered by a margin.

use crate::bounds::Column;
use crate::lp::scaling::cost_unit;

/// The error that a solver's bound may have, in its own units. CBC ignores improvements below a tenth of this.
const ABSOLUTE_ERROR: f64 = 1e-4;
/// The further error from rounding, as a share of the largest cost or of the bound.
const RELATIVE_ERROR: f64 = 1e-12;
/// The differences in cost that matter should be this many times the absolute error.
const SAFETY_FACTOR: f64 = 2.0;
/// To that end the unit may be this many times finer than usual. With larger coefficients CBC can abort.
const MAX_REFINEMENT: f64 = 64.0;
/// No coefficient is larger than this in the solver's units.
const MAX_COEFFICIENT: f64 = (1u64 << 32) as f64;

/// Costs under which no point is more expensive than under the true ones.
pub(super) struct Objective {
    costs: Vec<i64>,
    /// The cost that counts as 1 in the solver: a power of two.
    unit: f64,
    largest: f64,
}

impl Objective {
    /// The costs of `columns`, scaled so that a difference of `resolution` is seen if possible.
    ///
    /// A column that alone makes a point more expensive than the `incumbent` is in no better point. Its
    /// cost is capped just above that, so a huge cost for "forbidden" does not hide the small ones.
    pub fn new(columns: &[Column], incumbent: Option<i64>, resolution: f64) -> Self {
        let cheapest = |it: &Column| {
            i128::from(it.cost) * i128::from(if it.cost > 0 { it.lower } else { it.upper })
        };
        let floor: i128 = columns.iter().map(cheapest).sum();
        let cap = incumbent.and_then(|cost| i64::try_from(i128::from(cost) - floor + 1).ok());
        let cap = cap.unwrap_or(i64::MAX).max(1);
        let capped = |it: &Column| if it.lower == 0 { it.cost.min(cap) } else { it.cost };
        let costs = Vec::from_iter(columns.iter().map(capped));
        let largest = costs.iter().map(|cost| cost.unsigned_abs()).max().unwrap_or(0) as f64;
        let usual = cost_unit(costs.iter().copied(), costs.iter().copied());
        let coarsest = (resolution / (SAFETY_FACTOR * ABSOLUTE_ERROR)).log2().floor().exp2();
        let finest = (largest / MAX_COEFFICIENT).log2().ceil().exp2();
        let unit = if usual <= MAX_REFINEMENT * coarsest { usual.min(coarsest) } else { usual };
        Self { costs, unit: unit.max(finest), largest }
    }

    /// The objective under which every point is optimal, for a question of feasibility alone.
    pub fn zero(column_count: usize) -> Self {
        Self { costs: vec![0; column_count], unit: 1.0, largest: 0.0 }
    }

    /// The coefficient of each column in the solver's units.
    pub fn coefficients(&self) -> impl Iterator<Item = f64> {
        self.costs.iter().map(|&cost| cost as f64 / self.unit)
    }

    /// The value of an integer point in the solver's units.
    pub fn value(&self, values: &[f64]) -> f64 {
        let terms = self.costs.iter().zip(values);
        terms.map(|(&cost, &value)| i128::from(cost) * value as i128).sum::<i128>() as f64
            / self.unit
    }

    /// A value in the solver's units as a cost.
    pub fn to_cost(&self, value: f64) -> f64 {
        value * self.unit
    }

    /// The cost by which a bound of the solver, given in its units, may be too high.
    pub fn margin(&self, bound: f64) -> f64 {
        ABSOLUTE_ERROR * self.unit + RELATIVE_ERROR * self.largest.max(self.to_cost(bound).abs())
    }

    /// The bound on the cost that follows from a bound of the solver, given in its units.
    pub fn trusted_bound(&self, bound: f64) -> i64 {
        (self.to_cost(bound) - self.margin(bound)).ceil() as i64
    }
}
