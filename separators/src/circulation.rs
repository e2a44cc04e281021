//! A circulation within bounds, or Hoffman's proof that there is none.

use crate::{Network, NodeSet};

/// An arc whose flow lies between two bounds, of either sign.
#[derive(Clone, Copy, Debug)]
pub struct BoundedArc {
    /// Where it begins.
    pub tail: usize,
    /// Where it ends.
    pub head: usize,
    /// The minimum flow.
    pub lower: i64,
    /// The maximum flow, which is not below the minimum.
    pub upper: i64,
}

/// A flow for each arc, with as much into each node as out of it.
///
/// # Errors
/// With a set whose entering arcs bring more, at their lower bounds, than its leaving arcs can take.
pub fn circulation(node_count: usize, arcs: &[BoundedArc]) -> Result<Vec<i64>, NodeSet> {
    let (source, sink) = (node_count, node_count + 1);
    let (mut network, mut excess) = (Network::new(node_count + 2), vec![0; node_count]);
    let mut flows = Vec::new();
    for &BoundedArc { tail, head, lower, upper } in arcs {
        let start = 0.clamp(lower, upper);
        flows.push((start, network.join(tail, head, upper - start, start - lower)));
        excess[tail] -= start;
        excess[head] += start;
    }
    for (node, &excess) in excess.iter().enumerate() {
        let (tail, head) = if excess > 0 { (source, node) } else { (node, sink) };
        network.join(tail, head, excess.abs(), 0);
    }
    let total = excess.iter().filter(|&&excess| excess > 0).sum();
    if network.max_flow(source, sink, total) < total {
        return Err(NodeSet::new(
            node_count,
            (0..node_count).filter(|&node| network.on_source_side(node)),
        ));
    }
    Ok(flows.into_iter().map(|(start, join)| start + network.flow(join)).collect())
}
