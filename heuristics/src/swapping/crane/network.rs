//! A crane instance on its shortest paths.

use haulcut_control::Deadline;
use haulcut_problems::{Crane, ShortestPaths, Stop};

use super::tree::{Gap, Tree};

/// What all the tree heuristics read.
pub struct Network<'a> {
    paths: &'a ShortestPaths<'a>,
    deadline: Deadline,
    /// Where the route begins and ends.
    pub depot: usize,
    /// Origin and destination.
    pub requests: &'a [[usize; 2]],
    /// Whether a tree may have drops.
    pub preemptive: bool,
}

impl<'a> Network<'a> {
    /// The network of a crane's requests.
    pub fn new(
        paths: &'a ShortestPaths<'a>,
        depot: usize,
        crane: &'a Crane,
        deadline: Deadline,
    ) -> Self {
        Self { paths, deadline, depot, requests: &crane.requests, preemptive: crane.preemptive }
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.paths.node_count()
    }

    /// Whether the deadline has passed.
    pub fn is_late(&self) -> bool {
        self.deadline.passed()
    }

    /// The cost of the shortest path.
    #[inline]
    pub fn cost(&self, from: usize, to: usize) -> i64 {
        self.paths.get(from, to)
    }

    /// What `gap` grows by if the vehicle leaves it for `first` and comes back from `last`.
    #[inline]
    pub fn detour(&self, gap: &Gap, [first, last]: [usize; 2]) -> i64 {
        self.cost(gap.from, first) + self.cost(last, gap.to) - self.cost(gap.from, gap.to)
    }

    /// The route of `tree`, with the nodes passed.
    pub fn route(&self, tree: &Tree) -> Vec<Stop> {
        let mut route: Vec<Stop> = Vec::new();
        // Of the stops in a row at one node, only the load on leaving the last matters.
        for &stop in tree.stops().chunk_by(|a, b| a.node == b.node).filter_map(<[Stop]>::last) {
            if let Some(&Stop { node, load, .. }) = route.last() {
                let between = self.paths.between(node, stop.node);
                route.extend(between.into_iter().map(|node| Stop::new(node, load)));
            }
            route.push(stop);
        }
        if let [home] = route[..] {
            route.push(home);
        }
        route
    }
}
