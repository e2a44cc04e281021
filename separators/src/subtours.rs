//! Subtour elimination, c(S) ≥ 1, exactly: shrinking, then one maximum flow for each node left.

use crate::max_flow::fixed_point;
use crate::node_set::distinct_cuts;
use crate::path_flow::{PathFlow, Role};
use crate::shrink::Shrunk;
use crate::{Interrupt, MIN_VIOLATION, NodeSet, Support};

/// The weight of the lightest cut that is not violated.
const ENOUGH: f64 = 2.0 * (1.0 - MIN_VIOLATION);

/// Sets with c(S) < 1. If there is one, some are found.
pub fn subtours(graph: &Support, interrupt: Interrupt<'_>) -> Vec<NodeSet> {
    let mut shrunk = Shrunk::new(graph);
    let mut sets = Vec::new();
    loop {
        let graph = &shrunk.graph;
        let light = (0..graph.node_count()).filter(|&node| graph.degree(node) < ENOUGH);
        sets.extend(light.map(|node| shrunk.members(node)));
        // If an edge has half of u's weight, moving u across it makes no cut heavier. The one
        // cut that this loses is that of u alone, which was just tested.
        let merged = shrunk.merge_where(|graph, (u, v, weight)| {
            2.0 * weight >= graph.degree(u).min(graph.degree(v)) - 1e-9
        });
        match merged {
            Some(merged) if !interrupt() => shrunk = merged,
            _ => break,
        }
    }
    let count = shrunk.graph.node_count();
    let edges = shrunk.graph.edges().iter();
    let mut network =
        PathFlow::new(count, edges.map(|&(u, v, x)| (u, v, fixed_point(x), fixed_point(x))));
    // A node that no violated cut parts from the sinks becomes one, so that later flows are short.
    network.roles.iter_mut().take(1).for_each(|role| *role = Role::Sink);
    let mut covered = vec![false; count];
    for node in (1..count).take_while(|_| !interrupt()) {
        if covered[node] {
            continue;
        }
        if network.max_flow(&[node], fixed_point(ENOUGH)) < fixed_point(ENOUGH) {
            network.source_side().iter().for_each(|&other| covered[other] = true);
            sets.push(shrunk.expand(|other| network.on_source_side(other)));
        } else {
            network.roles[node] = Role::Sink;
        }
    }
    distinct_cuts(sets)
}
