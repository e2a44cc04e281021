//! Which of the violated cuts enter the LP.

use std::sync::Arc;

use haulcut_control::Deadline;

use crate::lp::relaxation::Relaxation;
use crate::model::Model;
use crate::point::Point;

/// A cut must be violated by this much to enter the LP.
pub(super) const MIN_VIOLATION: f64 = 1e-3;
/// Of two cuts whose rows have a greater cosine, one round takes only the better.
const MAX_PARALLEL: f64 = 0.9;
/// At most this many cuts enter in one round, or a quarter of the LP's rows if that is more.
const CUTS_PER_ROUND: usize = 40;
/// For each of those, this many of the most violated rows are expanded and compared. The rest are dropped.
const CANDIDATES_PER_CUT: usize = 12;

struct ScoredCut<R> {
    row: Arc<R>,
    /// (position in the LP, coefficient), scaled to length 1.
    direction: Vec<(usize, f64)>,
    /// The distance by which it cuts the point off.
    efficacy: f64,
}

/// Returns the most efficacious of the violated `rows` that are not nearly parallel, and puts the
/// others into the pool.
///
/// With a pricer all violated rows are returned. The LP then holds too few of the columns to show a
/// row's direction, and each further round costs a pricing pass.
pub(super) fn select_cuts<M: Model>(
    model: &M,
    relaxation: &mut Relaxation<M::Row>,
    point: &Point,
    rows: Vec<Arc<M::Row>>,
    deadline: Deadline,
) -> Vec<Arc<M::Row>> {
    let activity = model.evaluator(point);
    let violated = rows.into_iter().filter_map(|row| {
        let violation = model.range(&row).violation(activity(&row));
        let is_new = violation > MIN_VIOLATION && relaxation.row_position(&row).is_none();
        is_new.then_some((row, violation))
    });
    let mut violated = Vec::from_iter(violated.take_while(|_| !deadline.passed()));
    if relaxation.has_pricer {
        return violated.into_iter().map(|(row, _)| row).collect();
    }
    let max_count = CUTS_PER_ROUND.max(relaxation.rows().len() / 4);
    if violated.len() > CANDIDATES_PER_CUT * max_count {
        violated.sort_by(|a, b| b.1.total_cmp(&a.1));
        violated.truncate(CANDIDATES_PER_CUT * max_count);
    }
    let mut candidates = Vec::new();
    for (row, violation) in violated {
        let mut direction = Vec::new();
        model.expand(&row, &relaxation.active, |position, a| direction.push((position, a as f64)));
        let norm = direction.iter().map(|(_, a)| a * a).sum::<f64>().sqrt().max(1.0);
        direction.iter_mut().for_each(|(_, a)| *a /= norm);
        candidates.push(ScoredCut { row, direction, efficacy: violation / norm });
    }
    candidates.sort_by(|a, b| b.efficacy.total_cmp(&a.efficacy));
    let mut chosen: Vec<ScoredCut<M::Row>> = Vec::new();
    let mut dense = vec![0.0; relaxation.active.len()];
    for candidate in candidates {
        candidate.direction.iter().for_each(|&(position, a)| dense[position] = a);
        let wanted = chosen.len() < max_count
            && chosen.iter().all(|other| {
                other.direction.iter().map(|&(at, a)| a * dense[at]).sum::<f64>() < MAX_PARALLEL
            });
        candidate.direction.iter().for_each(|&(position, _)| dense[position] = 0.0);
        if wanted {
            chosen.push(candidate);
        } else {
            let range = model.range(&candidate.row);
            relaxation.pool.insert_untried(candidate.row, range);
        }
    }
    chosen.into_iter().map(|candidate| candidate.row).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::test_model::DenseModel;

    #[test]
    fn the_weaker_of_two_parallel_cuts_goes_to_the_pool() {
        let model = DenseModel(vec![1, 1]);
        let (mut relaxation, point, _) = model.solved(&[(vec![1, 1], 0)]);
        let [weak, strong, other, satisfied] =
            [(vec![9, 1], 9), (vec![1, 0], 3), (vec![0, 1], 1), (vec![0, 2], 0)].map(Arc::new);
        let rows = vec![weak.clone(), other.clone(), satisfied, strong.clone()];
        let chosen = select_cuts(&model, &mut relaxation, &point, rows, Deadline::NEVER);
        assert_eq!(chosen, [strong, other]);
        assert_eq!(relaxation.pool.scan(&model, &point, MIN_VIOLATION), [weak]);
    }
}
