//! Reliability branching, on columns and on rows that the model proposes
//! (Achterberg, Koch and Martin, "Branching rules revisited").
//!
//! Strong branching only chooses the branch. Its LP values are never used as bounds.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;
use std::time::Instant;

use haulcut_control::lock;

use crate::node::{BranchingObject, Node, Origin};
use crate::search::Search;
use crate::tableau::Tableau;
use crate::{ColumnSet, Error, Model};

/// A pseudo-cost is trusted after this many observations in each direction.
const RELIABLE: u32 = 100;
/// Strong branching stops after this many trials in a row that were no better.
const LOOKAHEAD: u32 = 10;
/// The most pivots for one side of a trial.
const TRIAL_PIVOTS: usize = 50;

/// The rows are forgotten after this many observations of them, since there is no end to new ones.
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
    /// Over all columns and over all rows, for subjects not yet seen.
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

    fn candidate(&self, object: BranchingObject<R>, value: f64) -> Candidate<R> {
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

pub(crate) struct Candidate<R> {
    object: BranchingObject<R>,
    floor: i64,
    /// Down and up, as are the expected gains.
    distances: [f64; 2],
    gains: [f64; 2],
    reliable: bool,
}

impl<R: Clone> Candidate<R> {
    fn score(&self) -> f64 {
        let least = 1e-6 + 1e-3 * self.gains[0].max(self.gains[1]);
        self.gains[0].max(least) * self.gains[1].max(least)
    }

    /// Its (position, coefficient) among the `active` columns.
    fn entries(&self, model: &impl Model<Row = R>, active: &ColumnSet) -> Vec<(usize, i64)> {
        let mut entries = Vec::new();
        match &self.object {
            BranchingObject::Column(column) => {
                entries.extend(active.position(*column).map(|at| (at, 1)))
            }
            BranchingObject::Row(row) => model.expand(row, active, |at, a| entries.push((at, a))),
        }
        entries
    }

    fn origin(&self, up: bool, objective: f64) -> Origin<R> {
        let distance = self.distances[usize::from(up)];
        Origin { object: self.object.clone(), up, distance, objective }
    }
}

impl<M: Model> Search<'_, M> {
    /// What to split a node on. Its point is fractional, and its LP as the last run left it.
    pub fn choose_branch(&mut self, node: &Node<M::Row>) -> Result<Candidate<M::Row>, Error> {
        let start = Instant::now();
        let mut candidates = self.candidates()?;
        self.statistics.record("branching candidates", start, candidates.len());
        let start = Instant::now();
        let room = (self.lp_cutoff() - node.estimate).max(0.0);
        let (unit, active) = (self.relaxation.cost_unit, &self.relaxation.active);
        let is_needed = candidates.len() > 1 && candidates.iter().any(|it| !it.reliable);
        let lp = Some(&mut self.relaxation.lp).filter(|_| is_needed);
        let mut tableau = lp.and_then(|lp| Tableau::new(lp, room / unit));
        let (mut best, mut best_score, mut trials, mut no_better) = (0, f64::MIN, 0, 0);
        for (index, candidate) in candidates.iter_mut().enumerate() {
            if let Some(tableau) = tableau.as_mut().filter(|_| !candidate.reliable) {
                if no_better >= LOOKAHEAD || self.settings.deadline.passed() {
                    continue;
                }
                let form = tableau.form(&candidate.entries(self.model, active));
                for up in [false, true] {
                    let side = usize::from(up);
                    let shift = if up { 1.0 } else { -1.0 } * candidate.distances[side];
                    let gain = unit * tableau.gain(&form, shift, TRIAL_PIVOTS, room / unit);
                    candidate.gains[side] = gain.min(room).min(node.estimate.abs() + 1.0);
                    if gain.min(room).is_finite() {
                        let origin = candidate.origin(up, 0.0);
                        lock(&self.tree.pseudo_costs).observe(&origin, candidate.gains[side]);
                    }
                }
                trials += 1;
                no_better += 1;
            }
            if candidate.score() > best_score {
                (best, best_score, no_better) = (index, candidate.score(), 0);
            }
            if candidate.gains.iter().all(|&gain| gain >= room) {
                break;
            }
        }
        self.statistics.lp_iterations += tableau.map_or(0, |tableau| tableau.pivots);
        self.statistics.record("branching", start, trials);
        Ok(candidates.swap_remove(best))
    }

    /// The two children of a node.
    pub fn branch(&self, node: &Node<M::Row>, chosen: &Candidate<M::Row>) -> Vec<Node<M::Row>> {
        let mut children = self.split(node, &chosen.object, chosen.floor);
        for (child, up) in children.iter_mut().zip([false, true]) {
            child.estimate += chosen.gains[usize::from(up)];
            child.origin = Some(chosen.origin(up, node.estimate));
        }
        children.into()
    }

    /// The fractional columns and rows, by expected score.
    fn candidates(&mut self) -> Result<Vec<Candidate<M::Row>>, Error> {
        let mut objects = Vec::new();
        let rules = &self.plugins.branching_rules;
        for row in rules.iter().flat_map(|rule| rule.rows(&self.point)) {
            self.watch.row(self.model, &row)?;
            let value = self.point.activity(self.model, &row);
            if (value - value.round()).abs() > 0.01 {
                objects.push((BranchingObject::Row(Arc::new(row)), value));
            }
        }
        let lists = rules.iter().filter_map(|rule| rule.columns(&self.point, objects.len()));
        let chosen = lists.reduce(|all, more| [all, more].concat());
        let chosen = chosen.filter(|columns| columns.len() + objects.len() > 0);
        let wanted = |&(column, _): &(usize, f64)| {
            chosen.as_ref().is_none_or(|chosen| chosen.contains(&column))
        };
        let columns = self.point.fractional().filter(wanted);
        objects.extend(columns.map(|(column, value)| (BranchingObject::Column(column), value)));
        let known = lock(&self.tree.pseudo_costs);
        let mut candidates =
            Vec::from_iter(objects.into_iter().map(|(it, value)| known.candidate(it, value)));
        drop(known);
        candidates.sort_by(|a, b| b.score().total_cmp(&a.score()));
        Ok(candidates)
    }
}
