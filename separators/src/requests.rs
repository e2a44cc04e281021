//! Inequalities that come from single pairs (earlier, later), such as a pickup and its delivery, in a
//! tour that visits each node once.

use crate::{Digraph, Interrupt, MIN_VIOLATION, MinCuts, NodeSet, distinct};

/// Sets S_1 to S_m that are entered m times in all, though m + 1 are needed: the generalized order, or
/// precedence cycle breaking, inequalities (Ruland; Balas, Fischetti and Pulleyblank).
///
/// S_k misses the root and the earlier node of pair k, and holds its later node and the earlier node of
/// pair k + 1, in a cycle. If each were entered once, each would begin before the next. The search is
/// exact: one flow for each two pairs, then the lightest cycles.
pub fn order_cycles(
    graph: &Digraph,
    root: usize,
    pairs: &[(usize, usize)],
    interrupt: Interrupt<'_>,
) -> Vec<Vec<NodeSet>> {
    let (count, mut cuts) = (pairs.len(), MinCuts::new(graph));
    let mut sets = vec![vec![None; count]; count];
    // The minimum Σ (c(S) − 1) of a path from one pair to another, and its second pair.
    let mut paths = vec![vec![(f64::INFINITY, 0); count]; count];
    for (a, &(earlier, later)) in pairs.iter().enumerate().take_while(|_| !interrupt()) {
        for (b, &(next, _)) in pairs.iter().enumerate().filter(|(_, pair)| pair.0 != earlier) {
            if let Some((set, weight)) = cuts.below(2.0, &[later, next], &[earlier, root], &[]) {
                // The small extra weight prefers short cycles, and keeps paths simple.
                (sets[a][b], paths[a][b]) = (Some(set), ((weight - 1.0).max(0.0) + 1e-4, b));
            }
        }
    }
    for via in (0..count).take_while(|_| !interrupt()) {
        for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
            let weight = paths[a][via].0 + paths[via][b].0;
            if weight < paths[a][b].0 {
                paths[a][b] = (weight, paths[a][via].1);
            }
        }
    }
    let cycle = |start: usize| {
        let (mut at, mut cycle) = (start, Vec::new());
        while cycle.len() < count {
            let next = paths[at][start].1;
            cycle.push(sets[at][next].clone()?);
            if next == start {
                cycle.sort_unstable();
                return Some(cycle);
            }
            at = next;
        }
        None
    };
    let violated = (0..count).filter(|&a| paths[a][a].0 < 1.0 - 10.0 * MIN_VIOLATION);
    distinct(violated.filter_map(cycle))
}

/// For a point on edges, sets U that hold a delivery, but neither its pickup nor the root, and violate
///
/// `x(E(U)) + x(root : the pickups in U) ≤ |U| − 1`.
///
/// The tour enters U from another node on its way from that pickup. This is the precedence constraint
/// of Dumitrescu, Ropke, Cordeau and Laporte. `graph` has each edge both ways, except that it leaves the
/// root for pickups only, and enters it from deliveries only.
pub fn edge_precedences(
    graph: &Digraph,
    root: usize,
    requests: &[(usize, usize)],
    interrupt: Interrupt<'_>,
) -> Vec<NodeSet> {
    // With the root split into a start and an end, a tour crosses such a cut three times.
    let (count, end) = (graph.node_count, graph.node_count);
    let edge = |&(tail, head, value): &(usize, usize, f64)| {
        let head = if head == root { end } else { head };
        let back = (tail == root || head == end).then_some((head, tail, value));
        [(tail, head, value)].into_iter().chain(back)
    };
    let arcs = graph.arcs.iter().flat_map(edge).collect();
    let mut cuts = MinCuts::new(&Digraph { node_count: count + 1, arcs, free_arcs: Vec::new() });
    distinct(requests.iter().take_while(|_| !interrupt()).filter_map(|&(pickup, delivery)| {
        let (set, _) = cuts.below(3.0, &[root, delivery], &[pickup, end], &[])?;
        Some(NodeSet::new(count, set.iter().filter(|&node| node != root)))
    }))
}
