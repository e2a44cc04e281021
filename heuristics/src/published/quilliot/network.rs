//! A crane instance on its shortest paths.

use haulcut_control::Deadline;
use haulcut_problems::{Crane, Distances, Instance, Problem, ShortestPaths, Stop};

use super::tree::{Gap, Tree};
use crate::{Found, Limits, Unsuitable};

/// With these, the tables over pairs of requests or of nodes stay under 1 GB.
const MAX_REQUESTS: usize = 5_000;
const MAX_NODES: usize = 2 * MAX_REQUESTS + 1;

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

/// The route of the tree that `build` makes.
pub fn solve(
    instance: &Instance,
    distances: &Distances<'_>,
    limits: &Limits,
    build: impl FnOnce(&Network<'_>) -> Tree,
) -> Found {
    let Problem::Crane(crane) = &instance.problem else {
        return Err(Unsuitable(format!("this method is for crane, not {}", instance.kind())));
    };
    let (requests, nodes) = (crane.requests.len(), instance.node_count());
    if requests > MAX_REQUESTS || nodes > MAX_NODES {
        return Err(Unsuitable(format!(
            "this method takes up to {MAX_REQUESTS} requests and {MAX_NODES} nodes; \
             the instance has {requests} and {nodes}"
        )));
    }
    let paths = ShortestPaths::new(distances, || limits.deadline.passed());
    let network = Network::new(&paths, instance.depot, crane, limits.deadline);
    Ok(Some(network.route(&build(&network))))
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
