//! A point as a closed walk through the nodes that every route visits.
//!
//! Every other node is merged into one of those, so each set and its complement are visited, and the
//! inequalities of the TSP are valid.

use haulcut_separators::{Comb, NodeSet, Support, Tooth};

/// A point on the required nodes.
pub struct Projection {
    /// Its support graph.
    pub graph: Support,
    /// The node of `graph` that holds each node.
    holder: Vec<usize>,
}

/// For each node, the number among the required nodes of the nearest one.
pub fn holders(
    node_count: usize,
    is_required: impl Fn(usize) -> bool,
    cost: impl Fn(usize, usize) -> i64,
) -> Vec<usize> {
    let required: Vec<usize> = (0..node_count).filter(|&node| is_required(node)).collect();
    let nearest = |node| {
        let other = || (0..required.len()).min_by_key(|&at| cost(required[at], node));
        required.binary_search(&node).ok().or_else(other)
    };
    (0..node_count).filter_map(nearest).collect()
}

impl Projection {
    /// Projects the arcs (from, to, value), given the [`holders`] of the nodes.
    pub fn new(
        nearest: &[usize],
        is_required: impl Fn(usize) -> bool,
        arcs: &[(usize, usize, f64)],
        demand: impl Fn(usize) -> i64,
        capacity: i64,
    ) -> Self {
        // A node that the point passes goes with the one from which it is entered most.
        let (mut holder, mut heaviest) = (nearest.to_vec(), vec![0.0; nearest.len()]);
        for &(from, to, value) in arcs.iter().filter(|arc| !is_required(arc.1)) {
            if value > heaviest[to] {
                (holder[to], heaviest[to]) = (nearest[from], value);
            }
        }
        let mut demands = vec![0; nearest.iter().max().map_or(0, |last| last + 1)];
        holder.iter().enumerate().for_each(|(node, &at)| demands[at] += demand(node));
        let edges = arcs.iter().map(|&(from, to, value)| (holder[from], holder[to], value));
        Self { graph: Support::new(demands, capacity, edges), holder }
    }

    /// The same projection for copies of the nodes, given the node of each copy.
    pub fn for_copies(self, nodes: impl Iterator<Item = usize>) -> Self {
        Self { holder: nodes.map(|node| self.holder[node]).collect(), graph: self.graph }
    }

    /// A set of `graph` as a set of nodes.
    pub fn lift(&self, set: &NodeSet) -> NodeSet {
        let count = self.holder.len();
        NodeSet::new(count, (0..count).filter(|&node| set.contains(self.holder[node])))
    }

    /// A comb of `graph` as a comb on the nodes, with its right side.
    pub fn lift_comb(&self, comb: &Comb) -> (Comb, i64) {
        let tooth = |tooth: &Tooth| Tooth {
            inside: self.lift(&tooth.inside),
            outside: self.lift(&tooth.outside),
        };
        let teeth = comb.teeth.iter().map(tooth).collect();
        (
            Comb { handle: self.lift(&comb.handle), teeth },
            comb.min_crossings(|set| self.graph.requirement(set)),
        )
    }
}
