//! Nodes of the tree: plain data, with no tie to the LP that made them.

use std::cmp::Ordering;
use std::sync::Arc;

use crate::relaxation::WarmStart;
use crate::{Bound, Range};

/// What can be branched on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Subject<R> {
    Column(usize),
    Row(Arc<R>),
}

/// A restriction that holds in a subtree.
#[derive(Clone, Debug)]
pub(crate) enum Decision<R> {
    Column(Bound),
    Row(Arc<R>, Range),
}

/// The decisions from a node up to the root, shared between relatives.
#[derive(Debug)]
pub(crate) struct Path<R> {
    pub parent: Option<Arc<Path<R>>>,
    pub decisions: Vec<Decision<R>>,
}

impl<R> Path<R> {
    pub fn all_decisions(&self) -> impl Iterator<Item = &Decision<R>> {
        std::iter::successors(Some(self), |path| path.parent.as_deref())
            .flat_map(|path| &path.decisions)
    }
}

/// A long path is freed in a loop, which cannot overflow the stack.
impl<R> Drop for Path<R> {
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut path) = next.and_then(Arc::into_inner) {
            next = path.parent.take();
        }
    }
}

/// The branching that made a node, for its pseudo-cost.
#[derive(Clone, Debug)]
pub(crate) struct Origin<R> {
    pub subject: Subject<R>,
    pub up: bool,
    /// How far the branching moved the subject.
    pub distance: f64,
    /// The parent's LP value.
    pub objective: f64,
}

#[derive(Debug)]
pub(crate) struct Node<R> {
    pub path: Arc<Path<R>>,
    pub depth: u32,
    /// No solution in the subtree that is below the cutoff costs less.
    pub bound: i64,
    /// The expected LP value. It orders nodes and proves nothing.
    pub estimate: f64,
    pub origin: Option<Origin<R>>,
    /// The parent's basis: a hint, which may be dropped.
    pub warm_start: Option<Arc<WarmStart<R>>>,
}

impl<R> Node<R> {
    pub fn root(bound: i64) -> Self {
        let path = Arc::new(Path { parent: None, decisions: Vec::new() });
        Self { path, depth: 0, bound, estimate: bound as f64, origin: None, warm_start: None }
    }

    pub fn child(&self, decisions: Vec<Decision<R>>) -> Self {
        Self {
            path: Arc::new(Path { parent: Some(Arc::clone(&self.path)), decisions }),
            depth: self.depth + 1,
            bound: self.bound,
            estimate: self.estimate,
            origin: None,
            warm_start: self.warm_start.clone(),
        }
    }
}

/// The greatest node is the one to take next: least bound, then least estimate, then deepest.
impl<R> Ord for Node<R> {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.bound.cmp(&self.bound))
            .then(other.estimate.total_cmp(&self.estimate))
            .then(self.depth.cmp(&other.depth))
    }
}

impl<R> PartialOrd for Node<R> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<R> PartialEq for Node<R> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<R> Eq for Node<R> {}
