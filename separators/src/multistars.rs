//! Generalised large multistars (Letchford, Eglese and Lysgaard, "Multistars, partial multistars and the
//! capacitated vehicle routing problem"), exactly by one maximum flow.
//!
//! Let w_j be what node j surely receives at each visit. A vehicle that comes into S from j has at most
//! Q − w_j on board, and one that leaves S for j at least w_j. So
//!
//! `Q c(S) ≥ d(S) + Σ w_j x(S : j)`, over the nodes j outside of S.

use crate::components::group;
use crate::max_flow::{Network, fixed_point};
use crate::{NodeSet, Support, distinct};

/// In units of the capacity. These rows are dense, and a slight violation does not pay for one.
const MIN_VIOLATION: f64 = 0.02;

/// By how many vehicles `graph` violates the inequality of `set`.
fn violation(graph: &Support, sure: &[i64], set: &NodeSet) -> f64 {
    let leaving =
        set.iter().flat_map(|node| graph.neighbours(node)).filter(|it| !set.contains(it.0));
    let carried: f64 = leaving.map(|&(other, weight)| weight * sure[other] as f64).sum();
    let demand: i64 = set.iter().map(|node| graph.demand(node)).sum();
    (demand as f64 + carried) / graph.capacity() as f64 - graph.crossings(set)
}

/// The sets S of violated inequalities, for the amounts w in `sure`. The search is exact if no edge joins two nodes
/// whose amounts together pass the capacity.
pub fn multistars(graph: &Support, sure: &[i64]) -> Vec<NodeSet> {
    let (count, capacity) = (graph.node_count(), graph.capacity() as f64);
    let (source, sink, mut network) = (count, count + 1, Network::new(count + 2));
    // Across the cut, Q / 2 − w_j = (Q − w_i − w_j) / 2 + (w_i − w_j) / 2. The last term cancels within S.
    let mut gains = Vec::from_iter((0..count).map(|node| graph.demand(node) as f64));
    for &(u, v, weight) in graph.edges() {
        let shared = weight * (1.0 - (sure[u] + sure[v]) as f64 / capacity).max(0.0) / 2.0;
        network.join(u, v, fixed_point(shared), fixed_point(shared));
        let shift = weight * (sure[u] - sure[v]) as f64 / 2.0;
        (gains[u], gains[v]) = (gains[u] - shift, gains[v] + shift);
    }
    for (node, gain) in gains.into_iter().enumerate() {
        let (tail, head) = if gain > 0.0 { (source, node) } else { (node, sink) };
        network.join(tail, head, fixed_point(gain.abs() / capacity), 0);
    }
    network.max_flow(source, sink, i64::MAX);
    let side = |node: usize| network.on_source_side(node);
    let inner = graph.edges().iter().filter(|&&(u, v, _)| side(u) && side(v));
    let mut pieces = group(count, inner.map(|&(u, v, _)| (u, v)));
    pieces.retain(|members| side(members[0]));
    pieces.push(pieces.concat());
    let sets = pieces.into_iter().map(|members| NodeSet::new(count, members));
    distinct(sets.filter(|set| violation(graph, sure, set) > MIN_VIOLATION))
}
