//! From an instance to the route of a tree heuristic.

use haulcut_heuristics::swapping::crane::network::Network;
use haulcut_heuristics::swapping::crane::tree::Tree;
use haulcut_problems::{Distances, Instance, Problem, ShortestPaths};

use crate::{Found, Limits, Unsuitable};

/// With these, the tables over pairs of requests or of nodes stay under 1 GB.
const MAX_REQUESTS: usize = 5_000;
const MAX_NODES: usize = 2 * MAX_REQUESTS + 1;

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
