//! A lower bound with no LP, for when there is no time or memory for one.

use haulcut_engine::Deadline;
use haulcut_problems::Distances;

/// Each visit to a node is followed by a trip that costs at least the cheapest out of it.
/// Nodes not reached by the deadline count as nothing.
pub(crate) fn degree_bound(
    distances: &Distances<'_>,
    least_visits: impl Fn(usize) -> i64,
    deadline: Deadline,
) -> i64 {
    let nodes = 0..distances.node_count();
    let cheapest =
        |from| nodes.clone().filter(|&to| to != from).map(|to| distances.get(from, to)).min();
    let reached = nodes.clone().take_while(|_| !deadline.passed());
    reached.map(|node| least_visits(node) * cheapest(node).unwrap_or(0)).sum()
}
