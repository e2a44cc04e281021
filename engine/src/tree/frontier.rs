//! What is left of a search, in a form that another search can resume.

use std::collections::HashMap;
use std::sync::Arc;

use crate::branching::decision::Branch;
use crate::tree::node::{Node, Path, Step};

/// A node of the tree. The root is number 0, and fork k is number k + 1.
#[derive(Clone, Debug)]
pub struct Fork<R> {
    /// The number of its parent, which is less than its own.
    pub parent: usize,
    /// The decision that leads to it from its parent. Omitting it is safe, and only repeats work.
    pub branch: Option<Branch<R>>,
}

/// An open node.
#[derive(Clone, Copy, Debug)]
pub struct Leaf {
    /// Its number among the forks.
    pub node: usize,
    /// No solution in it costs less.
    pub bound: i64,
    /// Its number in the proof log.
    pub id: u64,
}

/// The open nodes with the branches that lead to them. Cuts and fixings are found again.
#[derive(Clone, Debug)]
pub struct Frontier<R> {
    /// The nodes below the root.
    pub forks: Vec<Fork<R>>,
    /// The open nodes.
    pub leaves: Vec<Leaf>,
    /// No solution outside the open nodes costs less.
    pub closed_bound: i64,
}

impl<R: Clone> Frontier<R> {
    pub(crate) fn new<'a>(open: impl Iterator<Item = (&'a Path<R>, i64)>, closed_bound: i64) -> Self
    where
        R: 'a,
    {
        let (mut forks, mut leaves) = (Vec::new(), Vec::new());
        let mut numbers: HashMap<*const Path<R>, usize> = HashMap::new();
        for (path, bound) in open {
            let (mut new, mut node) = (Vec::new(), 0);
            for path in std::iter::successors(Some(path), |path| path.parent.as_deref()) {
                if let Some(&known) = numbers.get(&std::ptr::from_ref(path)) {
                    node = known;
                    break;
                } else if let Step::Branch(branch) = &path.step {
                    new.push((path, branch));
                }
            }
            for (path, branch) in new.into_iter().rev() {
                forks.push(Fork { parent: node, branch: Some(branch.clone()) });
                node = forks.len();
                numbers.insert(path, node);
            }
            leaves.push(Leaf { node, bound, id: 0 });
        }
        Self { forks, leaves, closed_bound }
    }

    /// Whether the root itself is still open, as in a new search.
    pub(crate) fn is_root(&self) -> bool {
        self.forks.is_empty() && !self.leaves.is_empty()
    }

    pub(crate) fn into_nodes(self) -> Vec<Node<R>> {
        let mut paths = vec![(Node::root(0).path, 0)];
        for Fork { parent, branch } in self.forks {
            let (path, depth) = &paths[parent];
            let step = branch.map_or(Step::Fixed(Vec::new()), Step::Branch);
            paths.push((path.then(step), depth + 1));
        }
        let node = |&Leaf { node, bound, id }: &Leaf| {
            let (path, depth) = &paths[node];
            Node { path: Arc::clone(path), id, depth: *depth.max(&1), ..Node::root(bound) }
        };
        self.leaves.iter().map(node).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bounds::Bound;
    use crate::branching::decision::BranchingObject;

    #[test]
    fn open_nodes_share_their_forks_and_come_back_with_their_decisions() {
        let branch =
            |column, up| Branch::<()> { object: BranchingObject::Column(column), floor: 1, up };
        let parent = Node::root(0).child(branch(4, true), 0);
        let open = [false, true].map(|up| parent.child(branch(7, up), 0));
        let frontier = Frontier::new(open.iter().map(|node| (&*node.path, 9)), 20);
        assert_eq!(frontier.forks.len(), 3);
        let nodes = frontier.into_nodes();
        assert_eq!((nodes.len(), nodes[0].bound, nodes[0].depth), (2, 9, 2));
        assert_eq!(
            Vec::from_iter(nodes[0].path.bounds()),
            [Bound::AtMost(7, 1), Bound::AtLeast(4, 2)]
        );
    }
}
