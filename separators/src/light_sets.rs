//! Sets that a point enters hardly more than once, found by greedy growth.

use std::collections::HashSet;

use crate::node_mask::{MAX_MASK_NODES, Mask, all, mask, members, single};
use crate::{NodeSet, Support};

/// A set with more slack is not returned.
const MAX_SLACK: f32 = 0.8;
/// A set with more slack stops growing.
const MAX_GROWING_SLACK: f32 = 1.5;
/// An edge of at least this weight is whole.
const WHOLE: f32 = 1.0 - 1e-5;

/// A set without the root, and its slack c(S) − 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LightSet {
    pub nodes: Mask,
    pub slack: f32,
}

/// Sets of two or more nodes with little slack, in ascending order of slack, for a point that visits each node
/// once. From each edge a set grows by the node that is most strongly joined to it. The `known` sets are tried too.
pub(crate) fn light_sets(graph: &Support, root: usize, known: &[&NodeSet]) -> Vec<LightSet> {
    let count = graph.node_count();
    let (mut explored, mut found) = (HashSet::new(), Vec::new());
    let mut offer = |nodes: Mask, slack: f32| {
        if slack < MAX_SLACK {
            let nodes = if nodes & single(root) == 0 { nodes } else { all(count) ^ nodes };
            found.push(LightSet { nodes, slack: slack.max(0.0) });
        }
    };
    for &(first, second, _) in graph.edges().iter().filter(|edge| edge.2 as f32 > 1.0 - MAX_SLACK) {
        // For each node, the weight of its edges to the set, and the nodes with a whole edge to it.
        let (mut joined, mut wholly_joined) = ([0.0_f32; MAX_MASK_NODES], 0);
        let (mut node, mut nodes, mut near, mut slack) = (first, 0, 0, -1.0);
        for size in 1..=count / 2 {
            let came_along_path = size > 2 && wholly_joined & single(node) != 0;
            nodes |= single(node);
            slack += 1.0 - joined[node];
            if size > 1 && (slack > MAX_GROWING_SLACK || !explored.insert(nodes)) {
                break;
            }
            for &(other, weight) in graph.neighbours(node) {
                joined[other] += weight as f32;
                near |= single(other);
                wholly_joined |= if weight as f32 >= WHOLE { single(other) } else { 0 };
            }
            // A set that ends within a path of whole edges is the union of a smaller one and those edges.
            if size > 1 && !(came_along_path && wholly_joined & !nodes != 0) {
                offer(nodes, slack);
            }
            let strongest = members(near & !nodes).max_by(|&a, &b| joined[a].total_cmp(&joined[b]));
            let Some(strongest) = strongest else { break };
            node = if size == 1 { second } else { strongest };
        }
    }
    for set in known.iter().filter(|set| set.len() > 1 && set.len() + 1 < count) {
        let nodes = mask(set.iter());
        if explored.insert(nodes) {
            offer(nodes, graph.crossings(set) as f32 - 1.0);
        }
    }
    found.sort_by(|a, b| a.slack.total_cmp(&b.slack));
    found
}
