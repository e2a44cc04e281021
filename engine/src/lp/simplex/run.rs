//! One run: the dual simplex on perturbed costs, and then the primal simplex on the true ones.

use haulcut_control::Deadline;

use super::dual::Step;
use super::state::State;
use crate::lp::data::Status;

/// The clock and the objective are read once in this many iterations.
const CHECK_INTERVAL: u64 = 8;
/// The two methods take turns at most this often.
const MAX_TURNS: usize = 5;

impl State {
    /// Solves from the current factors. For an infeasible LP, `inverse_row` becomes a Farkas ray.
    pub fn run(&mut self, cutoff: f64, deadline: Deadline) -> Status {
        let costs = self.costs.clone();
        let mut steps_left = 1000 + 50 * self.basis.len() as u64;
        self.compute_reduced_costs();
        self.compute_values();
        for turn in 0..MAX_TURNS {
            self.make_dual_feasible();
            let margin = if turn == 0 { self.perturb() } else { 0.0 };
            let status = self.iterate(Some(cutoff + margin), &mut steps_left, deadline);
            if status != Status::Optimal {
                return status;
            }
            self.costs.clone_from(&costs);
            self.compute_reduced_costs();
            let status = self.iterate(None, &mut steps_left, deadline);
            self.compute_values();
            if status != Status::Optimal || self.choose_leaving().is_none() {
                return status;
            }
        }
        Status::Failed
    }

    /// Runs the dual simplex up to a cutoff, or without one the primal simplex.
    fn iterate(&mut self, cutoff: Option<f64>, steps_left: &mut u64, deadline: Deadline) -> Status {
        let mut breakpoints = Vec::new();
        while *steps_left > 0 {
            *steps_left -= 1;
            if steps_left.is_multiple_of(CHECK_INTERVAL) {
                if deadline.passed() {
                    return Status::TimeLimit;
                } else if cutoff.is_some_and(|cutoff| self.objective() > cutoff) {
                    return Status::CutOff;
                }
            }
            let step = match cutoff {
                Some(_) => self.dual_step(&mut breakpoints),
                None => self.primal_step(),
            };
            let is_fresh = self.factors.update_count() == 0;
            match step {
                Step::Finished => return Status::Optimal,
                Step::Pivoted if !self.needs_new_factors() => {}
                Step::Infeasible(sign) if is_fresh => {
                    self.inverse_row.iter_mut().for_each(|[entry]| *entry *= sign);
                    return Status::Infeasible;
                }
                Step::Inaccurate if is_fresh => return Status::Failed,
                Step::Pivoted | Step::Infeasible(_) | Step::Inaccurate => {
                    self.refactorise();
                    if cutoff.is_some() {
                        self.make_dual_feasible();
                    }
                }
            }
        }
        Status::Failed
    }
}
