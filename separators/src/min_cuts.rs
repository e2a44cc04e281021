//! Many minimum cuts on one directed point, each between sets of nodes and with some nodes left out.

use crate::max_flow::{UNIT, fixed_point};
use crate::path_flow::{PathFlow, Role};
use crate::{Digraph, MIN_VIOLATION, NodeSet};

/// The network of a point. Its free arcs are ignored.
#[derive(Debug)]
pub struct MinCuts(PathFlow);

impl MinCuts {
    /// Prepares the flows on `graph`.
    pub fn new(graph: &Digraph) -> Self {
        let joins =
            graph.arcs.iter().map(|&(tail, head, value)| (tail, head, fixed_point(value), 0));
        Self(PathFlow::new(graph.node_count, joins))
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
        let (network, enough) = (&mut self.0, fixed_point(limit - MIN_VIOLATION));
        left_out.iter().for_each(|&node| network.roles[node] = Role::LeftOut);
        sinks.iter().for_each(|&node| network.roles[node] = Role::Sink);
        let flow = network.max_flow(sources, enough);
        left_out.iter().chain(sinks).for_each(|&node| network.roles[node] = Role::Inner);
        let side = || NodeSet::new(network.roles.len(), network.source_side().iter().copied());
        (flow < enough).then(|| (side(), flow as f64 / UNIT))
    }
}
