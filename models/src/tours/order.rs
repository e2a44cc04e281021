//! What the rules of a tour say about the order of its nodes.

use haulcut_problems::{Instance, Problem};
use haulcut_separators::NodeSet;

pub(super) struct Order {
    pub node_count: usize,
    pub depot: usize,
    /// For each node, all that come after it, short of the return.
    pub after: Vec<NodeSet>,
    /// The (earlier, later) pairs that no other node has to lie between.
    pub pairs: Vec<(usize, usize)>,
    /// Whether the pairs are requests that nest.
    pub lifo: bool,
    /// For each node, those that come after it with none that has to lie between.
    next: Vec<Vec<usize>>,
    has_earlier: Vec<bool>,
}

impl Order {
    pub fn new(instance: &Instance) -> Self {
        let count = instance.node_count();
        let (mut later, mut waiting) = (vec![Vec::new(); count], vec![0; count]);
        for (earlier, node) in instance.precedences() {
            later[earlier].push(node);
            waiting[node] += 1;
        }
        let has_earlier = waiting.iter().map(|&count| count > 0).collect();
        let mut sorted: Vec<usize> = (0..count).filter(|&node| waiting[node] == 0).collect();
        for at in 0..count {
            for &node in &later[sorted[at]] {
                waiting[node] -= 1;
                sorted.extend((waiting[node] == 0).then_some(node));
            }
        }
        let mut after = vec![NodeSet::new(count, []); count];
        for &node in sorted.iter().rev() {
            let none = NodeSet::new(count, []);
            let indirect = later[node].iter().fold(none, |all, &other| all.union(&after[other]));
            let direct = NodeSet::new(count, later[node].iter().copied());
            later[node] = direct.without(&indirect).iter().collect();
            after[node] = direct.union(&indirect);
        }
        let pairs = (0..count).flat_map(|node| later[node].iter().map(move |&other| (node, other)));
        Self {
            node_count: count,
            depot: instance.depot,
            after,
            pairs: pairs.collect(),
            lifo: has_lifo(instance),
            next: later,
            has_earlier,
        }
    }

    /// Whether some tour may go from one node straight to another, by the order of those two.
    pub fn allows(&self, from: usize, to: usize) -> bool {
        if from == to || self.after[to].contains(from) {
            false
        } else if from == self.depot {
            !self.has_earlier[to]
        } else if to == self.depot {
            self.next[from].is_empty()
        } else if self.after[from].contains(to) {
            self.next[from].contains(&to)
        } else {
            // A load that has just been picked up is on top.
            !(self.lifo && !self.has_earlier[from] && self.has_earlier[to])
        }
    }
}

/// Whether only the last load picked up can be delivered.
pub(super) fn has_lifo(instance: &Instance) -> bool {
    matches!(&instance.problem, Problem::Pdtsp(problem) if problem.lifo)
}
