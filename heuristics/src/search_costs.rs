//! The costs of a local search: lists of near neighbours, and discounts on the arcs of an LP solution.

use haulcut_problems::Distances;
use rand::Rng;

use crate::Random;
use crate::kd_tree::KdTree;

const NEIGHBOURS: usize = 16;
/// An arc with value 1 in the LP solution gets cheaper by this share.
const DISCOUNT: f64 = 0.7;

pub(crate) struct SearchCosts<'a> {
    pub distances: &'a Distances<'a>,
    tree: Option<KdTree<'a>>,
    /// Nearest first. A list is made when it is first needed.
    neighbours: Vec<Vec<u32>>,
    /// For each node, (head, discounted cost); empty if nothing is discounted.
    discounted: Vec<Vec<(usize, i64)>>,
}

impl<'a> SearchCosts<'a> {
    pub fn new(distances: &'a Distances<'a>) -> Self {
        let neighbours = vec![Vec::new(); distances.node_count()];
        Self { distances, tree: None, neighbours, discounted: Vec::new() }
    }

    /// Discounts each arc (from, to, value), in place of any earlier ones.
    pub fn discount_arcs(&mut self, arcs: &[(usize, usize, f64)]) {
        self.discounted = vec![Vec::new(); if arcs.is_empty() { 0 } else { self.neighbours.len() }];
        for &(from, to, value) in arcs {
            let cost =
                (self.distances.get(from, to) as f64 * (1.0 - DISCOUNT * value.min(1.0))) as i64;
            self.discounted[from].push((to, cost));
            if self.distances.is_symmetric() {
                self.discounted[to].push((from, cost));
            }
        }
    }

    pub fn has_discounts(&self) -> bool {
        !self.discounted.is_empty()
    }

    #[inline]
    pub fn cost(&self, from: usize, to: usize) -> i64 {
        if self.discounted.is_empty() {
            self.distances.get(from, to)
        } else {
            self.discounted_cost(from, to)
        }
    }

    #[inline(never)]
    fn discounted_cost(&self, from: usize, to: usize) -> i64 {
        let discounted =
            self.discounted.get(from).and_then(|arcs| arcs.iter().find(|arc| arc.0 == to));
        discounted.map_or_else(|| self.distances.get(from, to), |arc| arc.1)
    }

    /// A random other node, most likely a near or a discounted one. There must be another.
    #[inline]
    pub fn neighbour(&mut self, node: usize, random: &mut Random) -> usize {
        let bits: u32 = random.random();
        let (pick, coin) = ((bits >> 16) as usize, bits & 0xFF);
        match self.discounted.get(node) {
            Some(arcs) if coin < 128 && !arcs.is_empty() => return arcs[pick % arcs.len()].0,
            // Far nodes matter when the near ones cannot take the load.
            _ if coin > 247 => {
                let count = self.neighbours.len();
                return (node + random.random_range(1..count)) % count;
            }
            _ => {}
        }
        if self.neighbours[node].is_empty() {
            self.neighbours[node] = self.nearest(node, NEIGHBOURS);
        }
        let list = &self.neighbours[node];
        list[(((pick * pick) >> 16) * list.len()) >> 16] as usize
    }

    /// The neighbour of this rank, among the `count` nearest. A search uses one count throughout.
    pub fn ranked(&mut self, node: usize, rank: usize, count: usize) -> usize {
        if self.neighbours[node].is_empty() {
            self.neighbours[node] = self.nearest(node, count);
        }
        self.neighbours[node][rank] as usize
    }

    #[cold]
    fn nearest(&mut self, node: usize, count: usize) -> Vec<u32> {
        let distances = self.distances;
        let both_ways = |other| distances.get(node, other).min(distances.get(other, node));
        let all = || KdTree::new(distances.plane(), (0..distances.node_count()).collect());
        let near = self.tree.get_or_insert_with(all).nearest(node, count + 1, both_ways);
        let others = near.iter().filter(|near| near.item != node);
        others.take(count).map(|near| near.item as u32).collect()
    }
}

/// The nodes in strips, back and forth, so that any window of them lies close together.
pub(crate) fn sweep(distances: &Distances<'_>) -> Vec<usize> {
    let mut nodes: Vec<usize> = (0..distances.node_count()).collect();
    if let Some(points) = distances.points() {
        nodes.sort_unstable_by(|&a, &b| points[a][0].total_cmp(&points[b][0]));
        for (index, strip) in nodes.chunks_mut(4 * points.len().isqrt()).enumerate() {
            strip.sort_unstable_by(|&a, &b| points[a][1].total_cmp(&points[b][1]));
            if index % 2 == 1 {
                strip.reverse();
            }
        }
    }
    nodes
}
