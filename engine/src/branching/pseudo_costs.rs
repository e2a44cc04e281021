//! Pseudo-costs, and the branching candidates that they score.

use std::collections::HashMap;
use std::hash::Hash;

use crate::branching::decision::{BranchingObject, Origin};
use crate::column_set::ColumnSet;
use crate::model::Model;

/// A pseudo-cost is reliable after this many observations in each direction.
const RELIABLE: u32 = 100;
/// The pseudo-costs of rows are dropped after this many observations, which bounds their memory.
const MAX_ROW_OBSERVATIONS: usize = 500_000;

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: u32,
}

impl Mean {
    fn value(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / f64::from(self.count))
    }
}

/// The LP's gain per unit of movement, down and up.
pub(crate) struct PseudoCosts<R> {
    of: HashMap<BranchingObject<R>, [Mean; 2]>,
    /// Over all columns and over all rows, for objects not yet seen.
    overall: [[Mean; 2]; 2],
    rows_seen: usize,
}

impl<R: Clone + Eq + Hash> PseudoCosts<R> {
    pub fn new() -> Self {
        Self { of: HashMap::new(), overall: Default::default(), rows_seen: 0 }
    }

    pub fn observe(&mut self, origin: &Origin<R>, objective: f64) {
        let rate = (objective - origin.objective).max(0.0) / origin.distance.max(0.01);
        let side = usize::from(origin.up);
        let kind = usize::from(matches!(origin.object, BranchingObject::Row(_)));
        if self.rows_seen >= MAX_ROW_OBSERVATIONS {
            self.rows_seen = 0;
            self.of.retain(|object, _| matches!(object, BranchingObject::Column(_)));
        }
        self.rows_seen += kind;
        let own = self.of.entry(origin.object.clone()).or_default();
        for mean in [&mut own[side], &mut self.overall[kind][side]] {
            mean.sum += rate;
            mean.count += 1;
        }
    }

    pub fn candidate(&self, object: BranchingObject<R>, value: f64) -> Candidate<R> {
        let own = self.of.get(&object).copied().unwrap_or_default();
        let overall = self.overall[usize::from(matches!(object, BranchingObject::Row(_)))];
        let distances = [value - value.floor(), value.ceil() - value];
        let rate = |side: usize| own[side].value().or(overall[side].value()).unwrap_or(1.0);
        Candidate {
            object,
            floor: value.floor() as i64,
            distances,
            gains: [0, 1].map(|side| distances[side] * rate(side)),
            reliable: own.iter().all(|mean| mean.count >= RELIABLE),
        }
    }
}

/// An object with a fractional value. Its pairs of numbers are for the lower and the upper child.
pub(crate) struct Candidate<R> {
    pub object: BranchingObject<R>,
    pub floor: i64,
    /// How far each child moves the object.
    pub distances: [f64; 2],
    /// How much each child is expected to raise the LP's value.
    pub gains: [f64; 2],
    pub reliable: bool,
}

impl<R: Clone> Candidate<R> {
    pub fn score(&self) -> f64 {
        let min_gain = 1e-6 + 1e-3 * self.gains[0].max(self.gains[1]);
        self.gains[0].max(min_gain) * self.gains[1].max(min_gain)
    }

    /// Its (position, coefficient) entries among the `active` columns.
    pub fn entries(&self, model: &impl Model<Row = R>, active: &ColumnSet) -> Vec<(usize, i64)> {
        let mut entries = Vec::new();
        match &self.object {
            BranchingObject::Column(column) => {
                entries.extend(active.position(*column).map(|at| (at, 1)))
            }
            BranchingObject::Row(row) => model.expand(row, active, |at, a| entries.push((at, a))),
        }
        entries
    }

    pub fn origin(&self, up: bool, objective: f64) -> Origin<R> {
        let distance = self.distances[usize::from(up)];
        Origin { object: self.object.clone(), up, distance, objective }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unseen_object_gets_the_mean_of_its_kind() {
        let mut costs = PseudoCosts::<()>::new();
        let object = BranchingObject::Column(0);
        costs.observe(&Origin { object, up: true, distance: 0.5, objective: 10.0 }, 14.0);
        let column = costs.candidate(BranchingObject::Column(1), 2.75);
        assert_eq!((column.floor, column.gains, column.reliable), (2, [0.75, 2.0], false));
        assert_eq!(costs.candidate(BranchingObject::Row(().into()), 2.75).gains, [0.75, 0.25]);
    }
}
