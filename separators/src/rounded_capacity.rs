//! Rounded capacity, c(S) ≥ ⌈|d(S)| / Q⌉, by shrinking and local search.
//!
//! From each node a set grows greedily toward much demand of one sign behind a light cut. A short
//! tabu search then moves nodes in and out of the most promising stage. Every set that is one move
//! away from those on the way is tested. On a shrunken graph a move takes a whole group of nodes.

use std::collections::HashSet;

use crate::node_set::distinct_cuts;
use crate::shrink::Shrunk;
use crate::{Interrupt, MIN_VIOLATION, NodeSet, Support};

/// The moves of one tabu search, and for how many of them a moved node stays.
const TABU_MOVES: usize = 8;
const TENURE: usize = 4;
/// No set grows past this many nodes of its graph; larger ones come from further shrinking.
const LARGEST_SET: usize = 60;
/// The sets of one walk are much alike, so only this many of the most violated are kept.
const SETS_PER_WALK: usize = 6;
/// At most this many sets are returned, or one for each node if that is more.
const MAX_SETS: usize = 400;

/// A set that changes one node at a time.
struct Walk<'a> {
    graph: &'a Support,
    inside: Vec<bool>,
    /// The change in crossings if the node changes sides.
    change: Vec<f64>,
    /// The members, their neighbours, and nodes that were either.
    touched: Vec<usize>,
    is_touched: Vec<bool>,
    /// The step from which the node may move again.
    free_from: Vec<usize>,
    crossings: f64,
    demand: i64,
    size: usize,
    /// The exclusive or of the members' keys, which tells sets apart.
    key: u64,
}

/// A well-mixed number for a node (the finaliser of SplitMix64).
pub(crate) fn key(node: usize) -> u64 {
    let mut z = (node as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ (z >> 31)
}

impl<'a> Walk<'a> {
    fn new(graph: &'a Support) -> Self {
        let count = graph.node_count();
        Self {
            graph,
            inside: vec![false; count],
            change: (0..count).map(|node| graph.degree(node) / 2.0).collect(),
            touched: Vec::new(),
            is_touched: vec![false; count],
            free_from: vec![0; count],
            crossings: 0.0,
            demand: 0,
            size: 0,
            key: 0,
        }
    }

    fn restart(&mut self, seed: usize) {
        for node in self.touched.drain(..) {
            (self.inside[node], self.is_touched[node], self.free_from[node]) = (false, false, 0);
            self.change[node] = self.graph.degree(node) / 2.0;
        }
        (self.crossings, self.demand, self.size, self.key) = (0.0, 0, 0, 0);
        self.touch(seed);
        self.flip(seed);
    }

    #[inline]
    fn touch(&mut self, node: usize) {
        if !std::mem::replace(&mut self.is_touched[node], true) {
            self.touched.push(node);
        }
    }

    /// The crossings and the demand after `node` changes sides.
    #[inline]
    fn after(&self, node: usize) -> (f64, i64) {
        let demand = self.graph.demand(node);
        (
            self.crossings + self.change[node],
            self.demand + if self.inside[node] { -demand } else { demand },
        )
    }

    fn flip(&mut self, node: usize) {
        (self.crossings, self.demand) = self.after(node);
        self.inside[node] ^= true;
        self.change[node] = -self.change[node];
        self.size = if self.inside[node] { self.size + 1 } else { self.size - 1 };
        self.key ^= key(node);
        for &(other, weight) in self.graph.neighbours(node) {
            self.change[other] +=
                if self.inside[other] == self.inside[node] { weight } else { -weight };
            self.touch(other);
        }
    }
}

struct Search<'a> {
    walk: Walk<'a>,
    /// Keys of the sets that a walk has gone on from, and of those reported.
    explored: HashSet<u64>,
    reported: HashSet<u64>,
    /// The violated sets of the current walk, each with its violation and its nodes in the shrunken graph.
    found: Vec<(f64, Vec<usize>)>,
}

impl Search<'_> {
    /// Reports the most violated neighbouring set, and returns the allowed move of minimum `score`.
    fn look_around(
        &mut self,
        allowed: impl Fn(&Walk<'_>, usize) -> bool,
        score: impl Fn(f64, i64) -> f64,
    ) -> Option<usize> {
        let walk = &self.walk;
        let capacity = walk.graph.capacity() as f64;
        let (mut best, mut worst) = ((f64::MAX, None), (MIN_VIOLATION, None));
        for &node in &walk.touched {
            let (crossings, demand) = walk.after(node);
            // A cheap test first: r(S) ≤ |d(S)| / Q + 1.
            if demand.abs() as f64 > (crossings - 1.0) * capacity && demand != 0 {
                let violation = walk.graph.min_trips(demand) as f64 - crossings;
                if violation > worst.0 {
                    worst = (violation, Some(node));
                }
            }
            let score = score(crossings, demand);
            if score < best.0 && allowed(walk, node) {
                best = (score, Some(node));
            }
        }
        if let Some(node) = worst.1.filter(|&node| self.reported.insert(walk.key ^ key(node))) {
            let members =
                walk.touched.iter().filter(|&&other| walk.inside[other] ^ (other == node));
            self.found.push((worst.0, members.copied().collect()));
        }
        best.1
    }

    fn explore(&mut self, seed: usize, sign: i64) {
        let graph = self.walk.graph;
        let per_unit = sign as f64 / graph.capacity() as f64;
        // How far a set is from a violation if it is to need `trips` trips.
        let distance = |trips: i64, crossings: f64, demand: i64| {
            let lacking = ((trips - 1) * graph.capacity() + 1 - sign * demand).max(0);
            crossings - trips as f64 + 3.0 * lacking as f64 * per_unit.abs()
        };
        self.walk.restart(seed);
        let (mut order, mut promising) = (vec![seed], (f64::MAX, 0, 0));
        while order.len() < LARGEST_SET.min(2 * graph.node_count() / 3)
            && self.explored.insert(self.walk.key ^ sign as u64)
        {
            let trips = (self.walk.crossings + 1.05) as i64;
            let distance = distance(trips.max(2), self.walk.crossings, self.walk.demand);
            if distance < promising.0 {
                promising = (distance, order.len(), trips.max(2));
            }
            let score = |crossings, demand| crossings - demand as f64 * per_unit;
            let Some(node) = self.look_around(|walk, node| !walk.inside[node], score) else {
                break;
            };
            self.walk.flip(node);
            order.push(node);
        }
        let (_, size @ 1.., trips) = promising else { return };
        self.walk.restart(seed);
        order[1..size].iter().for_each(|&node| self.walk.flip(node));
        for step in 0..TABU_MOVES {
            let free = |walk: &Walk<'_>, node| {
                walk.free_from[node] <= step && !(walk.inside[node] && walk.size == 1)
            };
            let score = |crossings, demand| distance(trips, crossings, demand);
            let Some(node) = self.look_around(free, score) else { break };
            self.walk.flip(node);
            self.walk.free_from[node] = step + 1 + TENURE;
        }
    }
}

/// Keeps the `count` sets with the greatest violations.
fn keep_most_violated<T>(found: &mut Vec<(f64, T)>, count: usize) {
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    found.truncate(count);
}

/// The most violated of the sets with c(S) < r(S) that the search finds. Some may be missed.
pub fn rounded_capacity(graph: &Support, interrupt: Interrupt<'_>) -> Vec<NodeSet> {
    let mut found = Vec::new();
    let mut level = graph.has_demands().then(|| Shrunk::new(graph));
    while let Some(shrunk) = level {
        let (explored, reported) = (HashSet::new(), HashSet::new());
        let walk = Walk::new(&shrunk.graph);
        let mut search = Search { walk, explored, reported, found: Vec::new() };
        let count = shrunk.graph.node_count();
        for seed in (0..count).take_while(|_| !interrupt()) {
            search.explore(seed, if shrunk.graph.demand(seed) < 0 { -1 } else { 1 });
            keep_most_violated(&mut search.found, SETS_PER_WALK);
            for (_, members) in search.found.drain(..) {
                let members = NodeSet::new(count, members);
                found.push(shrunk.expand(|node| members.contains(node)));
            }
        }
        level = shrunk.merge_where(|_, (_, _, weight)| weight > 0.99).filter(|_| !interrupt());
    }
    let rated = distinct_cuts(found).into_iter().map(|set| (graph.violation(&set), set));
    let mut found = Vec::from_iter(rated.filter(|it| it.0 > MIN_VIOLATION));
    keep_most_violated(&mut found, MAX_SETS.max(graph.node_count()));
    found.into_iter().map(|(_, set)| set).collect()
}

/// Up to `count` sets to branch on: their crossings lie about halfway between two integers, and
/// their demand nearly fills the smaller number of trips. Sets whose crossing edges have a greater mean
/// `length` come first, since the bound moves more with those.
pub fn branching_sets(
    graph: &Support,
    length: &dyn Fn(usize, usize) -> f64,
    count: usize,
) -> Vec<NodeSet> {
    let nodes = graph.node_count();
    let mut walk = Walk::new(graph);
    let (mut scored, mut explored) = (Vec::new(), HashSet::new());
    // A set grows behind a light cut, and again with a pull toward demand of its seed's sign.
    for (seed, bias) in (0..nodes).flat_map(|seed| [(seed, 0.0), (seed, 0.8)]) {
        let pull = bias * graph.demand(seed).signum() as f64 / graph.capacity() as f64;
        walk.restart(seed);
        let added_length = |walk: &Walk<'_>, node: usize| {
            let edges = graph.neighbours(node).iter();
            edges
                .map(|&(other, x)| length(node, other) * if walk.inside[other] { -x } else { x })
                .sum::<f64>()
        };
        let (mut best, mut cut_length) = (None, added_length(&walk, seed));
        while walk.size < LARGEST_SET.min(nodes / 2) {
            let outside = walk.touched.iter().filter(|&&node| !walk.inside[node]);
            let change = |node: usize| walk.change[node] - pull * graph.demand(node) as f64;
            let Some(&node) = outside.min_by(|&&a, &&b| change(a).total_cmp(&change(b))) else {
                break;
            };
            walk.flip(node);
            cut_length += added_length(&walk, node);
            if !explored.insert(walk.key ^ (pull + 0.0).to_bits()) {
                break;
            }
            let (trips, off_half) = (walk.crossings.floor(), (walk.crossings.fract() - 0.5).abs());
            let filled = walk.demand.abs() as f64 / (graph.capacity() as f64 * trips.max(1.0));
            let mean_length = (cut_length / walk.crossings).max(1e-3);
            let score = off_half + 0.3 * trips - 0.1 * filled - 0.6 * mean_length.ln();
            if off_half < 0.3
                && walk.size > 2
                && best.as_ref().is_none_or(|&(best_score, _)| score <= best_score)
            {
                let members = walk.touched.iter().copied().filter(|&node| walk.inside[node]);
                best = Some((score, NodeSet::new(nodes, members)));
            }
        }
        scored.extend(best);
    }
    scored.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut offered = HashSet::new();
    let sets = scored.into_iter().map(|(_, set)| set.smaller_side());
    sets.filter(|set| offered.insert(set.clone())).take(count).collect()
}
