//! Reliability branching (Achterberg, Koch and Martin, "Branching rules revisited").
//!
//! Strong branching only chooses the branch. Its LP values are never used as bounds.

use std::sync::Mutex;
use std::time::Instant;

use haulcut_control::{Deadline, lock};

use crate::branching::candidates::Fractional;
use crate::branching::pseudo_costs::{Candidate, PseudoCosts};
use crate::branching::tableau::Tableau;
use crate::column_set::ColumnSet;
use crate::lp::relaxation::Relaxation;
use crate::model::Model;
use crate::statistics::Statistics;

/// Strong branching stops after this many trials in a row that were no better.
const LOOKAHEAD: u32 = 10;
/// The maximum number of pivots for one side of a trial.
const TRIAL_PIVOTS: usize = 50;

/// The choice of a branching at one node.
pub(crate) struct StrongBranching<'a, M: Model> {
    pub model: &'a M,
    pub pseudo_costs: &'a Mutex<PseudoCosts<M::Row>>,
    /// The value of the node's LP.
    pub objective: f64,
    /// A child whose LP value rises by this much is expected to be pruned.
    pub gap: f64,
    pub deadline: Deadline,
}

impl<M: Model> StrongBranching<'_, M> {
    /// Returns the best of `objects`, which must not be empty. The LP must be as its last solve left it.
    pub fn choose(
        &self,
        objects: Vec<Fractional<M::Row>>,
        relaxation: &mut Relaxation<M::Row>,
        statistics: &mut Statistics,
    ) -> Candidate<M::Row> {
        let start = Instant::now();
        let mut candidates = self.ranked(objects);
        let (gap, unit) = (self.gap, relaxation.cost_unit);
        let needs_trials = candidates.len() > 1 && candidates.iter().any(|it| !it.reliable);
        let mut tableau =
            if needs_trials { Tableau::new(&mut *relaxation.lp, gap / unit) } else { None };
        let (mut best, mut best_score, mut trials, mut no_better) = (0, f64::MIN, 0, 0);
        for (index, candidate) in candidates.iter_mut().enumerate() {
            if let Some(tableau) = tableau.as_mut().filter(|_| !candidate.reliable) {
                if no_better >= LOOKAHEAD || self.deadline.passed() {
                    continue;
                }
                self.try_out(candidate, tableau, &relaxation.active, unit);
                trials += 1;
                no_better += 1;
            }
            if candidate.score() > best_score {
                (best, best_score, no_better) = (index, candidate.score(), 0);
            }
            if candidate.gains.iter().all(|&gain| gain >= gap) {
                break;
            }
        }
        statistics.lp_iterations += tableau.map_or(0, |tableau| tableau.pivots);
        statistics.record("branching", start, trials);
        candidates.swap_remove(best)
    }

    /// The candidates, in descending order of the scores that their pseudo-costs predict.
    fn ranked(&self, objects: Vec<Fractional<M::Row>>) -> Vec<Candidate<M::Row>> {
        let pseudo_costs = lock(self.pseudo_costs);
        let mut candidates = Vec::from_iter(
            objects.into_iter().map(|(it, value)| pseudo_costs.candidate(it, value)),
        );
        drop(pseudo_costs);
        candidates.sort_by(|a, b| b.score().total_cmp(&a.score()));
        candidates
    }

    /// Replaces the predicted gains of a candidate by those of a trial on each side.
    fn try_out(
        &self,
        candidate: &mut Candidate<M::Row>,
        tableau: &mut Tableau<'_>,
        active: &ColumnSet,
        unit: f64,
    ) {
        let form = tableau.form(&candidate.entries(self.model, active));
        for up in [false, true] {
            let side = usize::from(up);
            let shift = if up { 1.0 } else { -1.0 } * candidate.distances[side];
            let gain = unit * tableau.gain(&form, shift, TRIAL_PIVOTS, self.gap / unit);
            let gain = gain.min(self.gap);
            candidate.gains[side] = gain.min(self.objective.abs() + 1.0);
            if gain.is_finite() {
                lock(self.pseudo_costs).observe(&candidate.origin(up, 0.0), candidate.gains[side]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::branching::candidates::fractional_objects;
    use crate::branching::decision::BranchingObject;
    use crate::test_model::DenseModel;

    #[test]
    fn the_column_that_raises_the_bound_more_on_both_sides_is_chosen() {
        let model = DenseModel(vec![1, 10, 2, 20]);
        let (mut relaxation, point, _) =
            model.solved(&[(vec![2, 0, 1, 0], 1), (vec![0, 2, 0, 1], 1)]);
        let objects = fractional_objects(&model, &[], &point, |_| Ok(())).unwrap();
        assert_eq!(objects.len(), 2);
        let (pseudo_costs, deadline) = (&Mutex::new(PseudoCosts::new()), Deadline::NEVER);
        let branching =
            StrongBranching { model: &model, pseudo_costs, objective: 5.5, gap: 100.0, deadline };
        let chosen = branching.choose(objects, &mut relaxation, &mut Statistics::default());
        assert_eq!((chosen.object, chosen.floor), (BranchingObject::Column(1), 0));
    }
}
