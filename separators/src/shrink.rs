//! Graphs whose nodes stand for sets of nodes.

use crate::{NodeSet, Support};

pub(crate) struct Shrunk {
    pub graph: Support,
    /// The node of `graph` that holds each original node.
    holder: Vec<usize>,
}

impl Shrunk {
    pub fn new(graph: &Support) -> Self {
        Self { graph: graph.clone(), holder: (0..graph.node_count()).collect() }
    }

    /// The original nodes that the accepted nodes stand for.
    pub fn expand(&self, accepts: impl Fn(usize) -> bool) -> NodeSet {
        let count = self.holder.len();
        NodeSet::new(count, (0..count).filter(|&node| accepts(self.holder[node])))
    }

    /// Merges the ends of each edge in turn, unless one of them was merged already.
    /// `None` if there is no edge.
    pub fn merge(&self, edges: impl IntoIterator<Item = (usize, usize)>) -> Option<Self> {
        let graph = &self.graph;
        let mut merged: Vec<Option<usize>> = vec![None; graph.node_count()];
        let mut demands = Vec::new();
        for (u, v) in edges {
            if merged[u].is_none() && merged[v].is_none() {
                (merged[u], merged[v]) = (Some(demands.len()), Some(demands.len()));
                demands.push(graph.demand(u) + graph.demand(v));
            }
        }
        if demands.is_empty() {
            return None;
        }
        let new: Vec<usize> = (merged.iter().enumerate())
            .map(|(node, merged)| {
                merged.unwrap_or_else(|| {
                    demands.push(graph.demand(node));
                    demands.len() - 1
                })
            })
            .collect();
        let edges = graph.edges().iter().map(|&(u, v, weight)| (new[u], new[v], weight));
        Some(Self {
            graph: Support::new(demands, graph.capacity(), edges),
            holder: self.holder.iter().map(|&node| new[node]).collect(),
        })
    }

    /// Merges a matching of the edges that `accepts` accepts.
    pub fn merge_where(
        &self,
        accepts: impl Fn(&Support, (usize, usize, f64)) -> bool,
    ) -> Option<Self> {
        let edges = self.graph.edges().iter().filter(|&&edge| accepts(&self.graph, edge));
        self.merge(edges.map(|&(u, v, _)| (u, v)))
    }
}
