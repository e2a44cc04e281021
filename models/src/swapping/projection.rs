//! The point without its loads: a closed walk through all nodes that have work.
//!
//! Every other node is merged into one of those, so each set and its complement hold work, and the
//! inequalities of the TSP are valid.

use haulcut_engine::Point;
use haulcut_heuristics::swapping::Work;
use haulcut_separators::{Comb, NodeSet, Support, Tooth};

use super::states::States;

pub(super) struct Projection {
    pub graph: Support,
    /// The node of `graph` that holds each node.
    holder: Vec<usize>,
}

/// For each node, the number among the nodes with work of the nearest one.
pub(super) fn holders(work: &Work<'_>) -> Vec<usize> {
    let nodes = 0..work.paths.node_count();
    let required: Vec<usize> = nodes.clone().filter(|&node| work.is_required(node)).collect();
    let nearest = |node| {
        let other = || (0..required.len()).min_by_key(|&at| work.paths.get(required[at], node));
        required.binary_search(&node).ok().or_else(other)
    };
    nodes.filter_map(nearest).collect()
}

impl Projection {
    pub fn new(work: &Work<'_>, states: &States, nearest: &[usize], point: &Point) -> Self {
        let trips = || point.entries().map(|(column, value)| (states.trip(column), value));
        // A node that the point passes goes with the work from which it is entered most.
        let (mut holder, mut heaviest) = (nearest.to_vec(), vec![0.0; nearest.len()]);
        for (trip, value) in trips().filter(|(trip, _)| !work.is_required(trip.to)) {
            if value > heaviest[trip.to] {
                (holder[trip.to], heaviest[trip.to]) = (nearest[trip.from], value);
            }
        }
        let count = nearest.iter().max().map_or(0, |last| last + 1);
        let edges = trips().map(|(trip, value)| (holder[trip.from], holder[trip.to], value));
        Self { graph: Support::new(vec![0; count], 1, edges), holder }
    }

    /// A set of `graph` as a set of nodes.
    pub fn lift(&self, set: &NodeSet) -> NodeSet {
        NodeSet::new(
            self.holder.len(),
            (0..self.holder.len()).filter(|&node| set.contains(self.holder[node])),
        )
    }

    pub fn lift_comb(&self, comb: &Comb) -> Comb {
        let tooth = |tooth: &Tooth| Tooth {
            inside: self.lift(&tooth.inside),
            outside: self.lift(&tooth.outside),
        };
        Comb { handle: self.lift(&comb.handle), teeth: comb.teeth.iter().map(tooth).collect() }
    }
}
