//! Many minimum cuts on one directed point, each between sets of nodes and with some nodes left out.

use crate::max_flow::{Network, UNIT, fixed_point};
use crate::{Digraph, MIN_VIOLATION, NodeSet};

/// More than any limit on a flow.
const PLENTY: i64 = i64::MAX / 4;

/// The network of a point. Its free arcs are ignored.
#[derive(Debug)]
pub struct MinCuts {
    network: Network,
    /// For each node, the joins out of it with their capacities.
    leaving: Vec<Vec<(usize, i64)>>,
    /// For each node, its joins from the source and to the sink.
    terminals: Vec<[usize; 2]>,
}

impl MinCuts {
    /// Prepares the flows on `graph`.
    pub fn new(graph: &Digraph) -> Self {
        let count = graph.node_count;
        let (mut network, mut leaving) = (Network::new(count + 2), vec![Vec::new(); count]);
        for &(tail, head, value) in &graph.arcs {
            leaving[tail]
                .push((network.join(tail, head, fixed_point(value), 0), fixed_point(value)));
        }
        let ends = |node| [network.join(count, node, 0, 0), network.join(node, count + 1, 0, 0)];
        let terminals = (0..count).map(ends).collect();
        Self { network, leaving, terminals }
    }

    /// The smallest set that holds the `sources`, none of the `sinks` and none of the nodes `left_out`,
    /// and has the lightest arcs to the rest, with their weight, if that is clearly below `limit`.
    pub fn below(
        &mut self,
        limit: f64,
        sources: &[usize],
        sinks: &[usize],
        left_out: &[usize],
    ) -> Option<(NodeSet, f64)> {
        let (count, enough) = (self.leaving.len(), fixed_point(limit - MIN_VIOLATION));
        self.prepare([sources, sinks], left_out, true);
        let flow = self.network.max_flow(count, count + 1, enough);
        self.prepare([sources, sinks], left_out, false);
        let inside = |&node: &usize| self.network.on_source_side(node) && !left_out.contains(&node);
        (flow < enough)
            .then(|| (NodeSet::new(count, (0..count).filter(inside)), flow as f64 / UNIT))
    }

    fn prepare(&mut self, ends: [&[usize]; 2], left_out: &[usize], on: bool) {
        for (side, nodes) in ends.into_iter().enumerate() {
            for &node in nodes {
                self.network.set_capacity(self.terminals[node][side], if on { PLENTY } else { 0 });
            }
        }
        for &(join, capacity) in left_out.iter().flat_map(|&node| &self.leaving[node]) {
            self.network.set_capacity(join, if on { 0 } else { capacity });
        }
    }
}
