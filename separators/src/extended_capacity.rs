//! Extended capacity cuts, by greedy growth and local search over sets.
//!
//! A set grows from each node, and each stage with few crossings gets its most violated weights. The
//! weights that have been found then serve to score the moves of a local search, which starts from
//! those sets and from the sets of the LP's cuts.

use std::collections::{BTreeMap, HashSet};

use crate::level_walk::LevelWalk;
use crate::level_weights::{minimum, violated_weights};
use crate::{Interrupt, NodeSet, distinct};

/// A cut is violated if the point lacks this share of its minimum.
const MIN_VIOLATION: f64 = 0.02;
/// A set is not tested if c(S) − r(S) is greater.
const MAX_SLACK: f64 = 1.5;
/// New weights are sought unless the known ones show a slack of more than this share.
const NEARLY_TIGHT: f64 = 0.05;
/// Finding weights takes time that grows with the square of the demand, so it is at most this many loads.
const MAX_TRIPS: i64 = 12;
/// No set grows past this many nodes. Larger ones come from the LP's cuts.
const LARGEST_SET: usize = 40;
/// The local search ends after this many moves with no gain.
const TABU_MOVES: usize = 3;
/// It makes no move that adds this much to the value of the cut.
const MAX_CHANGE: f64 = 1.5;

/// An edge or arc of a point with the load that is carried along it. Its level is that load as its head
/// sees it, and Q minus the load as its tail does.
#[derive(Clone, Copy, Debug)]
pub struct LevelEdge {
    /// The tail.
    pub from: usize,
    /// The head.
    pub to: usize,
    /// The load.
    pub load: usize,
    /// The value at the point.
    pub value: f64,
}

/// The edges that cross `set` weigh at least `minimum`, by their levels as the set sees them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LevelCut {
    /// A proper subset of the nodes.
    pub set: NodeSet,
    /// A weight for each level, none negative.
    pub weights: Vec<i64>,
    /// The right side.
    pub minimum: i64,
}

/// Weights with their minimum for some demand.
#[derive(Clone, PartialEq)]
struct Inequality {
    weights: Vec<i64>,
    minimum: i64,
    /// The weights as shares of the minimum.
    shares: Vec<f64>,
}

/// The inequalities that are known, by the demand of the set.
#[derive(Default)]
struct Library(BTreeMap<i64, Vec<Inequality>>);

impl Library {
    /// Adds weights for a demand, and their mirror image for its negative.
    fn insert(&mut self, mut weights: Vec<i64>, demand: i64, minimum: i64) {
        for demand in [demand, -demand].into_iter().filter(|_| minimum > 0) {
            let known = self.0.entry(demand).or_default();
            if known.iter().all(|other| other.weights != weights) {
                let shares = weights.iter().map(|&weight| weight as f64 / minimum as f64).collect();
                known.push(Inequality { weights: weights.clone(), minimum, shares });
            }
            weights.reverse();
        }
    }

    /// The most violated inequality, with the share of its minimum that the `levels` lack.
    fn best(&self, levels: &[f64], demand: i64) -> Option<(f64, &Inequality)> {
        let weigh = |it: &Inequality| it.shares.iter().zip(levels).map(|(a, x)| a * x).sum::<f64>();
        let violations = self.0.get(&demand)?.iter().map(|it| (1.0 - weigh(it), it));
        violations.max_by(|a, b| a.0.total_cmp(&b.0))
    }
}

struct Search<'a> {
    walk: LevelWalk<'a>,
    library: Library,
    /// The keys of the sets that have been tested.
    tested: HashSet<u64>,
}

impl Search<'_> {
    /// The violation of the walk's set, unless it has been tested before or has too many crossings.
    fn test(&mut self) -> Option<f64> {
        let LevelWalk { ref levels, demand, size, key, .. } = self.walk;
        let is_large = demand.abs() > MAX_TRIPS * (levels.len() as i64 - 1);
        if is_large || self.walk.slack() > MAX_SLACK || !self.tested.insert(key) {
            return None;
        }
        let known = self.library.best(levels, demand).map(|best| best.0);
        let is_close =
            known.is_none_or(|violation| (-NEARLY_TIGHT..MIN_VIOLATION).contains(&violation));
        if (size <= 2 || is_close)
            && let Some(weights) = violated_weights(levels, demand, 1.0 - MIN_VIOLATION)
        {
            let minimum = minimum(&weights, demand);
            self.library.insert(weights, demand, minimum);
            return self.library.best(levels, demand).map(|best| best.0);
        }
        known
    }

    /// Grows a set behind a light cut, with a `pull` toward demand, and returns its most violated stage.
    fn grow(&mut self, seed: usize, pull: f64) -> Option<NodeSet> {
        self.walk.restart([seed].into_iter());
        let mut best = (f64::MIN, None);
        while self.walk.size < LARGEST_SET.min(self.walk.inside.len() / 2) {
            let walk = &self.walk;
            let loss = |node: usize| walk.change[node] - pull * walk.demands[node] as f64;
            let outside = walk.touched.iter().copied().filter(|&node| !walk.inside[node]);
            let Some(node) = outside.min_by(|&a, &b| loss(a).total_cmp(&loss(b))) else { break };
            self.walk.flip(node);
            if let Some(violation) = self.test().filter(|&violation| violation > best.0) {
                best = (violation, Some(self.walk.set()));
            }
        }
        best.1
    }

    /// A short tabu search from `set`. Returns its most violated cut, with the violation.
    fn improve(&mut self, set: &NodeSet) -> Option<(f64, LevelCut)> {
        self.walk.restart(set.iter());
        let (mut best, mut moved, mut levels) = (None::<(f64, LevelCut)>, Vec::new(), Vec::new());
        let mut last_gain = 0;
        loop {
            self.test();
            let (walk, most) =
                (&self.walk, best.as_ref().map_or(MIN_VIOLATION, |best| best.0 + 1e-6));
            if let Some((violation, it)) =
                self.library.best(&walk.levels, walk.demand).filter(|it| it.0 > most)
            {
                let cut =
                    LevelCut { set: walk.set(), weights: it.weights.clone(), minimum: it.minimum };
                (best, last_gain) = (Some((violation, cut)), moved.len());
            }
            if set.len() == 1 || moved.len() >= last_gain + TABU_MOVES {
                return best;
            }
            let is_allowed = |&&node: &&usize| {
                let size = if walk.inside[node] { walk.size - 1 } else { walk.size + 1 };
                (2..walk.inside.len()).contains(&size)
                    && walk.change[node] < MAX_CHANGE
                    && !moved.contains(&node)
            };
            let scored = walk.touched.iter().filter(is_allowed).filter_map(|&node| {
                levels.clone_from(&walk.levels);
                let demand = walk.preview(node, &mut levels);
                Some((self.library.best(&levels, demand)?.0, node))
            });
            let Some((_, node)) = scored.max_by(|a, b| a.0.total_cmp(&b.0)) else { return best };
            self.walk.flip(node);
            moved.push(node);
        }
    }
}

/// Violated cuts, the most violated first. Some may be missed. The search also starts from these `sets`
/// and from the `known` cuts.
pub fn extended_capacity<'a>(
    (demands, capacity): (&[i64], usize),
    point: impl Iterator<Item = LevelEdge>,
    sets: impl Iterator<Item = &'a NodeSet>,
    known: impl Iterator<Item = &'a LevelCut>,
    interrupt: Interrupt<'_>,
) -> Vec<LevelCut> {
    let walk = LevelWalk::new(demands, capacity, point);
    let mut search = Search { walk, library: Library::default(), tested: HashSet::new() };
    let mut starts = Vec::from_iter(sets.cloned());
    for LevelCut { set, weights, minimum } in known {
        search.library.insert(
            weights.clone(),
            set.iter().map(|node| demands[node]).sum(),
            *minimum,
        );
        starts.push(set.clone());
    }
    starts.extend((0..demands.len()).map(|node| NodeSet::new(demands.len(), [node])));
    for seed in (0..demands.len()).take_while(|_| !interrupt()) {
        for pull in [0.0, 1.0, -1.0] {
            starts.extend(search.grow(seed, pull / capacity as f64));
        }
    }
    let starts = distinct(starts.into_iter());
    let improved = starts.iter().take_while(|_| !interrupt()).filter_map(|set| search.improve(set));
    let (mut found, mut reported) = (Vec::from_iter(improved), HashSet::new());
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    let cuts = found.into_iter().map(|(_, cut)| cut).filter(|cut| reported.insert(cut.set.clone()));
    cuts.take(2 * demands.len()).collect()
}
