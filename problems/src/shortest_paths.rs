//! The cheapest way between two nodes, for problems in which the vehicle may pass through any.

use std::collections::VecDeque;

use crate::{Distances, Plane};

/// The maximum number of nodes for which all shortest paths are computed.
const MAX_NODES: usize = 3_000;

/// One step of Floyd and Warshall's algorithm: the paths between `count` nodes, whose costs are given
/// by rows, may now pass through `via`.
pub(crate) fn shorten_through<T: Copy + Ord>(
    via: usize,
    costs: &mut [T],
    count: usize,
    add: impl Fn(T, T) -> T,
) {
    let onward = costs[via * count..][..count].to_vec();
    for row in costs.chunks_exact_mut(count) {
        let first = row[via];
        row.iter_mut().zip(&onward).for_each(|(cost, &rest)| *cost = add(first, rest).min(*cost));
    }
}

/// Shortest-path costs, or the direct ones if those could not be computed.
#[derive(Clone, Debug)]
pub struct ShortestPaths<'a> {
    /// The costs of the direct arcs.
    pub direct: &'a Distances<'a>,
    /// By rows; empty if the direct costs stand in.
    costs: Vec<i64>,
    complete: bool,
}

impl<'a> ShortestPaths<'a> {
    /// Runs Floyd and Warshall's algorithm, unless the costs are known to be metric.
    pub fn new(direct: &'a Distances<'a>, interrupt: impl Fn() -> bool) -> Self {
        let count = direct.node_count();
        let mut paths = Self { direct, costs: Vec::new(), complete: direct.is_metric() };
        if paths.complete || count > MAX_NODES {
            return paths;
        }
        let mut costs: Vec<i64> =
            (0..count * count).map(|at| direct.get(at / count, at % count)).collect();
        for via in 0..count {
            if via % 8 == 7 && interrupt() {
                return paths;
            }
            // Costs are far from overflow, and the unchecked sum can be vectorised.
            shorten_through(via, &mut costs, count, i64::wrapping_add);
        }
        (paths.costs, paths.complete) = (costs, true);
        paths
    }

    /// Whether the costs are those of the shortest paths. If not, they prove no bound.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The plane, if the costs are those of the direct arcs in one.
    pub fn plane(&self) -> Option<Plane<'a>> {
        self.direct.plane().filter(|_| self.costs.is_empty())
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.direct.node_count()
    }

    /// The cost of the way, in the units of the distances.
    #[inline]
    pub fn get(&self, from: usize, to: usize) -> i64 {
        match self.costs.get(from * self.node_count() + to) {
            Some(&cost) => cost,
            None => self.direct.get(from, to),
        }
    }

    /// The nodes passed on the way, as few as can be.
    pub fn between(&self, from: usize, to: usize) -> Vec<usize> {
        if self.get(from, to) == self.direct.get(from, to) {
            return Vec::new();
        }
        let mut reached_from = vec![None; self.node_count()];
        let mut queue = VecDeque::from([from]);
        while let Some(node) = queue.pop_front().filter(|_| reached_from[to].is_none()) {
            for (next, before) in reached_from.iter_mut().enumerate() {
                let shortest =
                    self.direct.get(node, next) + self.get(next, to) == self.get(node, to);
                if shortest && before.is_none() && next != from {
                    *before = Some(node);
                    queue.push_back(next);
                }
            }
        }
        let backward = std::iter::successors(reached_from[to], |&node| reached_from[node]);
        let mut passed: Vec<usize> = backward.filter(|&node| node != from).collect();
        passed.reverse();
        passed
    }
}
