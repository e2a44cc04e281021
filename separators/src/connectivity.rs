//! Directed connectivity, x(δ⁻(W)) ≥ 1, exactly: one maximum flow for each terminal.
//!
//! W holds a terminal but not the root, and no free arc enters it. Each flow gives the smallest such
//! set, the *back cut*, and the largest. *Nested* cuts follow by filling the arcs of the last one.

use crate::max_flow::{Network, fixed_point};
use crate::{Interrupt, MIN_VIOLATION, NodeSet};

/// The maximum number of nested cuts around one terminal.
const MAX_NESTED: usize = 3;

/// A fractional point on a directed graph.
#[derive(Clone, Debug, Default)]
pub struct Digraph {
    /// The number of nodes.
    pub node_count: usize,
    /// (tail, head, value). An arc of value 0 serves to nest cuts.
    pub arcs: Vec<(usize, usize, f64)>,
    /// (tail, head) of the arcs that have no limit.
    pub free_arcs: Vec<(usize, usize)>,
}

/// Violated sets W. If there is one, some are found.
pub fn connectivity(
    graph: &Digraph,
    root: usize,
    terminals: &[usize],
    interrupt: Interrupt<'_>,
) -> Vec<NodeSet> {
    let (count, one, enough) =
        (graph.node_count, fixed_point(1.0), fixed_point(1.0 - MIN_VIOLATION));
    // Flows run backward, from a terminal, so that a search stays near it.
    let mut network = Network::new(count);
    let joins: Vec<usize> = graph
        .arcs
        .iter()
        .map(|&(tail, head, value)| network.join(head, tail, fixed_point(value), 0))
        .collect();
    graph.free_arcs.iter().for_each(|&(tail, head)| _ = network.join(head, tail, one, 0));
    let (mut sets, mut covered) = (Vec::new(), vec![false; count]);
    for &terminal in terminals.iter().filter(|&&terminal| terminal != root) {
        if covered[terminal] || interrupt() {
            continue;
        }
        if network.max_flow(terminal, root, enough) >= enough {
            // No violated set holds it, so later flows may end here.
            network.join(terminal, root, one, 0);
            continue;
        }
        let near_root = network.sink_side(root);
        sets.push(NodeSet::new(count, (0..count).filter(|&node| !near_root[node])));
        (0..count).for_each(|node| covered[node] |= network.on_source_side(node));
        let mut filled = Vec::new();
        for _ in 0..MAX_NESTED {
            let set = NodeSet::new(count, (0..count).filter(|&node| network.on_source_side(node)));
            let entering = graph
                .arcs
                .iter()
                .enumerate()
                .filter(|(_, arc)| !set.contains(arc.0) && set.contains(arc.1));
            let before = filled.len();
            filled.extend(entering.map(|(arc, _)| arc));
            filled[before..].iter().for_each(|&arc| network.set_capacity(joins[arc], one));
            sets.push(set);
            if filled.len() == before || network.max_flow(terminal, root, enough) >= enough {
                break;
            }
        }
        filled
            .iter()
            .for_each(|&arc| network.set_capacity(joins[arc], fixed_point(graph.arcs[arc].2)));
    }
    sets.sort_unstable();
    sets.dedup();
    sets
}
