//! The branching tree of all sections. Each split has both sides, so the leaves cover every route.

use std::rc::Rc;

use crate::models::Name;
use crate::{Checked, Witness, ensure};

/// What a node is split on, in terms that mean the same in every section.
#[derive(Clone, PartialEq)]
pub(crate) enum Split {
    Column(Name, i64),
    Row(Rc<Witness>, i64),
}

#[derive(Clone)]
struct Node {
    /// No route in it costs less, of those below the least cutoff. `i64::MAX` if there is none.
    bound: i64,
    /// With the number of its lower child. The upper one is the next.
    split: Option<(Split, usize)>,
}

/// No cost is negative.
const NEW: Node = Node { bound: 0, split: None };

pub(crate) struct Tree {
    nodes: Vec<Node>,
    /// Fixings may have lost any route that costs this much or more.
    cutoff: i64,
}

impl Tree {
    pub fn new() -> Self {
        Self { nodes: vec![NEW], cutoff: i64::MAX }
    }

    /// Drops all nodes but the root, which gets the bound that they show together. The cutoff stays,
    /// since that bound may rest on it.
    pub fn restart(&mut self) {
        // Children come after their parent.
        for node in (0..self.nodes.len()).rev() {
            if let Some((_, child)) = self.nodes[node].split {
                self.raise(node, self.nodes[child].bound.min(self.nodes[child + 1].bound));
            }
        }
        self.nodes = vec![Node { bound: self.nodes[0].bound, split: None }];
    }

    pub fn cut_off_at(&mut self, cutoff: i64) {
        self.cutoff = self.cutoff.min(cutoff);
    }

    pub fn raise(&mut self, node: usize, bound: i64) {
        self.nodes[node].bound = self.nodes[node].bound.max(bound);
    }

    /// The lower child. A later section may repeat a split, to come to its own nodes.
    pub fn split(&mut self, node: usize, split: Split) -> Checked<usize> {
        if let Some((earlier, child)) = &self.nodes[node].split {
            return ensure(*earlier == split, "this node is split in another way").map(|()| *child);
        }
        let child = self.nodes.len();
        self.nodes[node].split = Some((split, child));
        self.nodes.extend([NEW, NEW]);
        Ok(child)
    }

    /// Checks that no route costs less than `claim`.
    pub fn check(&self, claim: i64) -> Checked {
        let wanted = if claim == i64::MAX { "is empty".into() } else { format!("costs {claim}") };
        let cutoff = self.cutoff;
        ensure(claim <= cutoff, &format!("the fixings hold only for routes below {cutoff}"))?;
        let mut open = vec![(0, 0)];
        while let Some((node, inherited)) = open.pop() {
            let bound = self.nodes[node].bound.max(inherited);
            match self.nodes[node].split {
                _ if bound >= claim => {}
                Some((_, child)) => open.extend([(child + 1, bound), (child, bound)]),
                None => {
                    return Err(format!(
                        "nothing shows that leaf {node} {wanted}; its bound is {bound}"
                    ));
                }
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_restart_keeps_the_least_bound_of_the_leaves() {
        let mut tree = Tree::new();
        let child = tree.split(0, Split::Column([0, -1, -1], 1)).unwrap();
        let leaf = tree.split(child, Split::Column([1, -1, -1], 1)).unwrap();
        [(0, 5), (child, 8), (child + 1, 10), (leaf, 12)]
            .into_iter()
            .for_each(|(node, bound)| tree.raise(node, bound));
        tree.restart();
        assert!(tree.check(8).is_ok() && tree.check(9).is_err());
        assert_eq!(tree.split(0, Split::Column([2, -1, -1], 1)), Ok(1));
    }
}
