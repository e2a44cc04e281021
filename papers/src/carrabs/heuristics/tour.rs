//! LIFO tours. A *couple* is a pickup and its delivery, and a *block* is the path between them.
//! A *run* is a row of whole blocks: the paper's reversible path.

use std::ops::{Index, Range};

use haulcut_control::Deadline;
use haulcut_problems::{Distances, Instance, Pdtsp, Problem};

use crate::Unsuitable;

/// An instance, and the time left for it.
pub struct Requests<'a> {
    /// The costs.
    pub distances: &'a Distances<'a>,
    /// Where the tour begins and ends.
    pub depot: usize,
    /// Pickup and delivery.
    pub couples: &'a [[usize; 2]],
    /// The other node of each node's couple.
    pub partner: Vec<usize>,
    /// Whether a node is a pickup.
    pub is_pickup: Vec<bool>,
    deadline: Deadline,
}

impl<'a> Requests<'a> {
    /// Takes a `pdtsp` with LIFO loading.
    pub fn new(
        instance: &'a Instance,
        distances: &'a Distances<'a>,
        deadline: Deadline,
    ) -> Result<Self, Unsuitable> {
        let Problem::Pdtsp(Pdtsp { requests: couples, lifo: true }) = &instance.problem else {
            return Err(Unsuitable("this method is for pdtsp with LIFO loading (--lifo)".into()));
        };
        let (depot, count) = (instance.depot, instance.node_count());
        let (mut partner, mut is_pickup) = (vec![depot; count], vec![false; count]);
        for &[pickup, delivery] in couples {
            (partner[pickup], partner[delivery], is_pickup[pickup]) = (delivery, pickup, true);
        }
        Ok(Self { distances, depot, couples, partner, is_pickup, deadline })
    }

    /// Whether the deadline has passed.
    pub fn is_late(&self) -> bool {
        self.deadline.passed()
    }

    /// The cost of an arc.
    #[inline]
    pub fn cost(&self, from: usize, to: usize) -> i64 {
        self.distances.get(from, to)
    }

    /// What the arc between `from` and `to` grows by with a path from `first` to `last` in it.
    #[inline]
    pub fn detour(&self, [from, to]: [usize; 2], [first, last]: [usize; 2]) -> i64 {
        self.cost(from, first) + self.cost(last, to) - self.cost(from, to)
    }
}

/// A tour through all nodes, indexed by position. The depot is first and last.
#[derive(Clone)]
pub struct Tour<'a> {
    /// The instance.
    pub requests: &'a Requests<'a>,
    nodes: Vec<usize>,
    /// The depot's is 0.
    positions: Vec<usize>,
    cost: i64,
}

impl Index<usize> for Tour<'_> {
    type Output = usize;

    #[inline]
    fn index(&self, at: usize) -> &usize {
        &self.nodes[at]
    }
}

impl<'a> Tour<'a> {
    /// The tour through `nodes`, from depot to depot.
    pub fn new(requests: &'a Requests<'a>, nodes: Vec<usize>) -> Self {
        let mut positions = vec![0; nodes.len() - 1];
        (1..nodes.len() - 1).for_each(|at| positions[nodes[at]] = at);
        let cost = nodes.windows(2).map(|arc| requests.cost(arc[0], arc[1])).sum();
        Self { requests, nodes, positions, cost }
    }

    /// The tour that drives these pieces of this one in turn.
    pub fn rearranged(&self, pieces: impl IntoIterator<Item = Range<usize>>) -> Self {
        let nodes = pieces.into_iter().flat_map(|piece| &self.nodes[piece]);
        Self::new(self.requests, nodes.copied().collect())
    }

    /// The nodes in order.
    pub fn nodes(&self) -> &[usize] {
        &self.nodes
    }

    /// The length.
    pub fn cost(&self) -> i64 {
        self.cost
    }

    /// The position of the return to the depot, which is also the number of nodes.
    pub fn end(&self) -> usize {
        self.nodes.len() - 1
    }

    /// Where `node` is.
    #[inline]
    pub fn position(&self, node: usize) -> usize {
        self.positions[node]
    }

    /// The cost of an arc between two positions.
    #[inline]
    pub fn link(&self, from: usize, to: usize) -> i64 {
        self.requests.cost(self[from], self[to])
    }

    /// The position of the delivery, if `at` is that of a pickup.
    #[inline]
    pub fn block_end(&self, at: usize) -> Option<usize> {
        self.requests.is_pickup[self[at]].then(|| self.positions[self.requests.partner[self[at]]])
    }

    /// The first and last position of each block, by the first.
    pub fn blocks(&self) -> Vec<[usize; 2]> {
        (1..self.end()).filter_map(|at| Some([at, self.block_end(at)?])).collect()
    }

    /// The blocks of the longest run that starts at `start`. Each ends a shorter run, so this is a
    /// row of the paper's matrix REV.
    pub fn run(&self, start: usize) -> impl Iterator<Item = [usize; 2]> {
        let block = |at: usize| Some([at, self.block_end(at)?]);
        std::iter::successors(block(start), move |&[_, last]| block(last + 1))
    }

    /// How many arcs of this tour are not in `other`.
    pub fn distance(&self, other: &Self) -> usize {
        self.nodes.windows(2).filter(|arc| other[other.position(arc[0]) + 1] != arc[1]).count()
    }
}
