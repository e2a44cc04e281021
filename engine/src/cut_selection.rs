//! Which cuts enter the LP, and when to stop looking for more.

use std::sync::Arc;
use std::time::Instant;

use haulcut_control::lock;
use indexmap::IndexSet;

use crate::node::Node;
use crate::search::Search;
use crate::{Error, Model, Round};

/// A cut must be violated by this much to enter the LP.
const MIN_VIOLATION: f64 = 1e-3;
/// Of two cuts whose rows have a greater cosine, one round takes only the better.
const MAX_PARALLEL: f64 = 0.9;
/// At most this many cuts enter in one round, or a quarter of the LP's rows if that is more.
const CUTS_PER_ROUND: usize = 40;
/// The separators do not run if the pool gives this many cuts.
const ENOUGH_FROM_POOL: usize = 4;

/// Cut rounds end when the last `rounds` of them closed less than `share` of the node's gap.
struct Patience {
    rounds: usize,
    share: f64,
}
const AT_ROOT: Patience = Patience { rounds: 8, share: 0.01 };
const IN_TREE: Patience = Patience { rounds: 2, share: 0.12 };

struct Candidate<R> {
    row: Arc<R>,
    /// (position in the LP, coefficient), scaled to length 1.
    direction: Vec<(usize, f64)>,
    /// The distance by which it cuts the point off.
    efficacy: f64,
}

impl<M: Model> Search<'_, M> {
    /// The cuts to add at the current point: from the pool, and from the model if those are few.
    /// `objectives` are the LP's values in the last rounds.
    pub fn separate(
        &mut self,
        node: &Node<M::Row>,
        objectives: &[f64],
    ) -> Result<Vec<Arc<M::Row>>, Error> {
        if self.tails_off(node, objectives) {
            return Ok(Vec::new());
        }
        let start = Instant::now();
        let news = lock(&self.tree.bulletin).read(self.worker, &mut self.cuts_seen);
        for row in news {
            let range = self.model.range(&row);
            self.relaxation.pool.insert_untried(row, range);
        }
        let pooled = self.relaxation.pool.scan(self.model, &self.point, MIN_VIOLATION);
        let pooled = self.select(pooled);
        self.statistics.record("cut pool", start, pooled.len());
        if pooled.len() >= ENOUGH_FROM_POOL {
            return Ok(pooled);
        }
        self.rounds += 1;
        let mut round = Round::new(&self.point, self.settings.deadline);
        (round.number, round.depth) = (self.rounds, node.depth);
        round.cuts = self.relaxation.cuts().collect();
        let mut rows = pooled.iter().map(|row| M::Row::clone(row)).collect();
        self.scheduler.run(&round, &mut rows, &mut self.statistics);
        let rows: IndexSet<M::Row> = rows.into_iter().collect();
        rows.iter().try_for_each(|row| self.watch.row(self.model, row))?;
        let start = Instant::now();
        let cuts = self.select(rows.into_iter().map(Arc::new).collect());
        self.statistics.record("cut selection", start, cuts.len());
        if self.settings.threads > 1 && node.depth > 0 {
            lock(&self.tree.bulletin).post(self.worker, &cuts);
        }
        Ok(cuts)
    }

    fn tails_off(&self, node: &Node<M::Row>, objectives: &[f64]) -> bool {
        let patience = if node.depth == 0 { AT_ROOT } else { IN_TREE };
        let Some([earlier, .., now]) = objectives.windows(patience.rounds + 1).next_back() else {
            return false;
        };
        // A poor incumbent must not make real progress look small.
        let gap = (self.cutoff as f64 - earlier).min(0.02 * now.abs());
        now - earlier <= patience.share * gap
    }

    /// The most efficacious rows that are not near parallel. The others go to the pool.
    fn select(&mut self, rows: Vec<Arc<M::Row>>) -> Vec<Arc<M::Row>> {
        let mut candidates = Vec::new();
        for row in rows {
            let violation = self.model.range(&row).violation(self.point.activity(self.model, &row));
            let new = violation > MIN_VIOLATION && self.relaxation.row_position(&row).is_none();
            if new && !self.settings.deadline.passed() {
                let mut direction = Vec::new();
                let active = &self.relaxation.active;
                self.model.expand(&row, active, |position, a| direction.push((position, a as f64)));
                let norm = direction.iter().map(|(_, a)| a * a).sum::<f64>().sqrt().max(1.0);
                direction.iter_mut().for_each(|(_, a)| *a /= norm);
                candidates.push(Candidate { row, direction, efficacy: violation / norm });
            }
        }
        candidates.sort_by(|a, b| b.efficacy.total_cmp(&a.efficacy));
        let most = CUTS_PER_ROUND.max(self.relaxation.rows().len() / 4);
        let mut chosen: Vec<Candidate<M::Row>> = Vec::new();
        let mut dense = vec![0.0; self.relaxation.active.len()];
        for candidate in candidates {
            candidate.direction.iter().for_each(|&(position, a)| dense[position] = a);
            let wanted = chosen.len() < most
                && chosen.iter().all(|other| {
                    other.direction.iter().map(|&(at, a)| a * dense[at]).sum::<f64>() < MAX_PARALLEL
                });
            candidate.direction.iter().for_each(|&(position, _)| dense[position] = 0.0);
            if wanted {
                chosen.push(candidate);
            } else {
                let range = self.model.range(&candidate.row);
                self.relaxation.pool.insert_untried(candidate.row, range);
            }
        }
        chosen.into_iter().map(|candidate| candidate.row).collect()
    }
}
