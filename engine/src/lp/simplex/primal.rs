//! The primal simplex method, for the few pivots that remain once the costs are no longer perturbed.

use super::dual::Step;
use super::state::{DUAL_TOLERANCE, PRIMAL_TOLERANCE, State};

const MIN_PIVOT: f64 = 1e-7;

impl State {
    /// One iteration with Dantzig's pricing and the ratio test of Harris.
    pub fn primal_step(&mut self) -> Step {
        let wrong_by = self.sides.iter().zip(&self.reduced_costs).map(|(side, cost)| -side * cost);
        let candidates = wrong_by.enumerate().filter(|it| it.1 > DUAL_TOLERANCE);
        let Some((entering, _)) = candidates.max_by(|a, b| a.1.total_cmp(&b.1)) else {
            return Step::Finished;
        };
        // How fast each basic variable falls as the entering one leaves its bound.
        let (mut rates, side) = (vec![[0.0]; self.basis.len()], self.sides[entering]);
        self.by_columns.line(entering).for_each(|(row, a)| rates[row] = [side * a]);
        self.factors.solve(&mut rates, false);
        self.work += (self.factors.size() + self.sides.len()) as u64;
        let blocking = rates.iter().zip(&self.basis).enumerate();
        let blocking = blocking.filter(|(_, (rate, _))| rate[0].abs() > MIN_PIVOT).map(
            |(position, (&[rate], basic))| {
                let bound = if rate > 0.0 { basic.lower } else { basic.upper };
                (position, rate, (basic.value - bound) / rate)
            },
        );
        let relaxed =
            blocking.clone().map(|(_, rate, step)| step.max(0.0) + PRIMAL_TOLERANCE / rate.abs());
        let max_step = relaxed.fold(f64::INFINITY, f64::min);
        let width = self.upper[entering] - self.lower[entering];
        if width <= max_step && width.is_finite() {
            self.set_nonbasic(entering, side > 0.0);
            self.basis
                .iter_mut()
                .zip(rates)
                .for_each(|(basic, [rate])| basic.value -= width * rate);
            return Step::Pivoted;
        }
        let within = blocking.filter(|&(_, _, step)| step <= max_step && step.is_finite());
        let Some((position, rate, _)) = within.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))
        else {
            return Step::Inaccurate;
        };
        self.compute_row(position);
        if !self.compute_column(entering, position) {
            return Step::Inaccurate;
        }
        self.pivot(entering, position, rate < 0.0);
        Step::Pivoted
    }
}
