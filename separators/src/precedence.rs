//! Inequalities for a tour from a root in which some nodes come before others (Balas, Fischetti and
//! Pulleyblank's π and σ, and Ruland's generalized order, as Bordenave's chapter 4 states them).
//!
//! π(S) are the nodes that come before one of S, and σ(S) those that come after. Let S be visited
//! and miss the root. Its last node is not in π(S), and nor is the next, so
//!
//! `x(S ∖ π(S) : S̄ ∖ π(S)) ≥ 1`, and likewise `x(S̄ ∖ σ(S) : S ∖ σ(S)) ≥ 1`.

use crate::{Digraph, Interrupt, MinCuts, NodeSet, distinct};

/// The witness of `x(from : to) ≥ 1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ArcBlock {
    /// The tails.
    pub from: NodeSet,
    /// The heads.
    pub to: NodeSet,
}

impl ArcBlock {
    /// Whether it counts this arc.
    #[inline]
    pub fn holds(&self, tail: usize, head: usize) -> bool {
        self.from.contains(tail) & self.to.contains(head)
    }
}

/// A partial order on the nodes other than the root. Two related nodes are visited both or neither.
#[derive(Clone, Debug)]
pub struct Precedences {
    pub(crate) root: usize,
    /// For each node, whether every tour visits it.
    required: Vec<bool>,
    pub(crate) before: Vec<Vec<usize>>,
    pub(crate) after: Vec<Vec<usize>>,
}

impl Precedences {
    /// The order of these (earlier, later) pairs, which are transitively closed.
    pub fn new(
        root: usize,
        required: Vec<bool>,
        pairs: impl IntoIterator<Item = (usize, usize)>,
    ) -> Self {
        let (mut before, mut after) =
            (vec![Vec::new(); required.len()], vec![Vec::new(); required.len()]);
        for (earlier, later) in pairs {
            before[later].push(earlier);
            after[earlier].push(later);
        }
        Self { root, required, before, after }
    }

    /// Violated π-inequalities: each node has a way to the root that avoids its predecessors.
    pub fn pi(&self, graph: &Digraph, interrupt: Interrupt<'_>) -> Vec<ArcBlock> {
        self.ways_home(graph, &self.before, interrupt)
    }

    /// Violated σ-inequalities: the π-inequalities of the reversed tour.
    pub fn sigma(&self, graph: &Digraph, interrupt: Interrupt<'_>) -> Vec<ArcBlock> {
        let arcs = graph.arcs.iter().map(|&(tail, head, value)| (head, tail, value)).collect();
        let reversed = Digraph { node_count: graph.node_count, arcs, free_arcs: Vec::new() };
        let found = self.ways_home(&reversed, &self.after, interrupt).into_iter();
        found.map(|ArcBlock { from, to }| ArcBlock { from: to, to: from }).collect()
    }

    /// Violated π-σ-inequalities: for each of the required `pairs`, a way leads from the earlier node to
    /// the later that avoids the root, the former's predecessors and the latter's successors.
    pub fn pi_sigma(
        &self,
        graph: &Digraph,
        pairs: &[(usize, usize)],
        interrupt: Interrupt<'_>,
    ) -> Vec<ArcBlock> {
        let mut cuts = MinCuts::new(graph);
        distinct(pairs.iter().take_while(|_| !interrupt()).filter_map(|&(earlier, later)| {
            let avoided = [&[self.root], &self.before[earlier][..], &self.after[later]].concat();
            let (from, _) = cuts.below(1.0, &[earlier], &[later], &avoided)?;
            let to = from.complement().without(&NodeSet::new(graph.node_count, avoided));
            Some(ArcBlock { from, to })
        }))
    }

    fn ways_home(
        &self,
        graph: &Digraph,
        behind: &[Vec<usize>],
        interrupt: Interrupt<'_>,
    ) -> Vec<ArcBlock> {
        let (count, mut cuts) = (graph.node_count, MinCuts::new(graph));
        let nodes = (0..count).filter(|&node| self.required[node] && !behind[node].is_empty());
        distinct(nodes.take_while(|_| !interrupt()).filter_map(|node| {
            let (set, _) = cuts.below(1.0, &[node], &[self.root], &behind[node])?;
            let passed =
                NodeSet::new(count, set.iter().flat_map(|node| behind[node].iter().copied()));
            Some(ArcBlock { from: set.without(&passed), to: set.complement().without(&passed) })
        }))
    }

    /// Two sets that are left fewer than three times in all, though each has a node that comes before
    /// one of the other. A tour that left each once would have each before the other.
    pub fn generalized_order(
        &self,
        graph: &Digraph,
        interrupt: Interrupt<'_>,
    ) -> Vec<[NodeSet; 2]> {
        let earlier = (0..graph.node_count).filter(|&node| self.required[node]);
        let pairs: Vec<_> = earlier
            .flat_map(|node| self.after[node].iter().map(move |&later| (node, later)))
            .collect();
        let choices = (0..pairs.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let mut cuts = MinCuts::new(graph);
        distinct(choices.take_while(|_| !interrupt()).filter_map(|(i, j)| {
            let ((a, after_a), (b, after_b)) = (pairs[i], pairs[j]);
            if [a, after_a].iter().any(|node| [b, after_b].contains(node)) {
                return None;
            }
            let (first, weight) = cuts.below(2.0, &[a, after_b], &[b, after_a, self.root], &[])?;
            let (second, _) =
                cuts.below(3.0 - weight, &[b, after_a], &[a, after_b, self.root], &[])?;
            Some([first.without(&second), second.without(&first)])
        }))
    }
}
