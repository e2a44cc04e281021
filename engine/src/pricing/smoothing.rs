//! Dual smoothing (Wentges, "Weighted Dantzig-Wolfe decomposition for linear mixed-integer programming").

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use crate::plugins::{Stabilisation, Stabiliser};

/// Prices at a convex combination of the LP's duals and the *centre*, which is the multipliers with
/// the best bound so far. Each mispricing moves the combination toward the LP's duals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DualSmoothing {
    /// The weight of the centre, from 0 for no smoothing to below 1.
    pub weight: f64,
}

impl DualSmoothing {
    /// What a pricer gets unless its model chooses otherwise.
    pub const DEFAULT: Self = Self { weight: 0.5 };
}

impl<R: Eq + Hash + 'static> Stabilisation<R> for DualSmoothing {
    fn start(&self) -> Box<dyn Stabiliser<R>> {
        Box::new(Smoother { weight: self.weight, centre: HashMap::new(), bound: None })
    }
}

struct Smoother<R> {
    weight: f64,
    /// A row that is missing has the multiplier 0.
    centre: HashMap<Arc<R>, f64>,
    /// The bound of the centre, once there is one.
    bound: Option<f64>,
}

impl<R: Eq + Hash> Stabiliser<R> for Smoother<R> {
    fn multipliers(
        &mut self,
        rows: &[&Arc<R>],
        duals: &[f64],
        mispricings: u32,
    ) -> Option<Vec<f64>> {
        let weight = 1.0 - f64::from(mispricings + 1) * (1.0 - self.weight);
        if self.bound.is_none() || weight < 1e-6 {
            return None;
        }
        let smoothed = |(&row, dual): (&&Arc<R>, &f64)| {
            weight * self.centre.get(row).unwrap_or(&0.0) + (1.0 - weight) * dual
        };
        Some(rows.iter().zip(duals).map(smoothed).collect())
    }

    fn observe(&mut self, rows: &[&Arc<R>], multipliers: &[f64], bound: f64) {
        if self.weight > 0.0 && self.bound.is_none_or(|best| bound > best) {
            self.bound = Some(bound);
            self.centre =
                rows.iter().map(|&row| Arc::clone(row)).zip(multipliers.iter().copied()).collect();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mispricings_lead_from_the_best_multipliers_to_the_duals() {
        let (old, new) = (Arc::new('a'), Arc::new('b'));
        let mut smoother = DualSmoothing { weight: 0.75 }.start();
        assert_eq!(smoother.multipliers(&[&old], &[8.0], 0), None);
        smoother.observe(&[&old], &[8.0], 5.0);
        smoother.observe(&[&old], &[100.0], 4.0);
        let steps = [0, 2, 3].map(|count| smoother.multipliers(&[&new, &old], &[4.0, 0.0], count));
        assert_eq!(steps, [Some(vec![1.0, 6.0]), Some(vec![3.0, 2.0]), None]);
    }
}
