//! Connected components: c(S) ≥ 1, where c(S) is 0. Near-linear time.

use petgraph::unionfind::UnionFind;

use crate::node_set::distinct_cuts;
use crate::{NodeSet, Support};

/// The components of `graph` if it has several, each by the smaller side of its cut.
pub fn components(graph: &Support) -> Vec<NodeSet> {
    let count = graph.node_count();
    let groups = group(count, graph.edges().iter().map(|&(u, v, _)| (u, v)));
    distinct_cuts(groups.into_iter().map(|members| NodeSet::new(count, members)))
}

/// The nodes of each component of a graph.
pub(crate) fn group(count: usize, edges: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut sets = UnionFind::new(count);
    for (u, v) in edges {
        sets.union(u, v);
    }
    let mut groups = vec![Vec::new(); count];
    for (node, root) in sets.into_labeling().into_iter().enumerate() {
        groups[root].push(node);
    }
    groups.retain(|members| !members.is_empty());
    groups
}
