//! Graphs whose nodes stand for sets of nodes.

use std::cell::OnceCell;

use crate::{NodeSet, Support};

pub(crate) struct Shrunk {
    pub graph: Support,
    /// The node of `graph` that holds each original node.
    holder: Vec<usize>,
    /// The original nodes of each node of `graph`, listed when they are first needed.
    groups: OnceCell<Vec<Vec<usize>>>,
}

impl Shrunk {
    pub fn new(graph: &Support) -> Self {
        let holder = (0..graph.node_count()).collect();
        Self { graph: graph.clone(), holder, groups: OnceCell::new() }
    }

    /// The graph of `count` groups of nodes, where `holder` gives the group of each node.
    pub fn of_groups(graph: &Support, holder: Vec<usize>, count: usize) -> Self {
        let mut demands = vec![0; count];
        holder.iter().enumerate().for_each(|(node, &group)| demands[group] += graph.demand(node));
        let edges = graph.edges().iter().map(|&(u, v, weight)| (holder[u], holder[v], weight));
        Self {
            graph: Support::new(demands, graph.capacity(), edges),
            holder,
            groups: OnceCell::new(),
        }
    }

    /// The node that stands for an original one.
    pub fn holder(&self, node: usize) -> usize {
        self.holder[node]
    }

    /// The original nodes that `node` stands for.
    pub fn members(&self, node: usize) -> NodeSet {
        let groups = self.groups.get_or_init(|| {
            let mut groups = vec![Vec::new(); self.graph.node_count()];
            self.holder.iter().enumerate().for_each(|(member, &group)| groups[group].push(member));
            groups
        });
        NodeSet::new(self.holder.len(), groups[node].iter().copied())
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
            groups: OnceCell::new(),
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
