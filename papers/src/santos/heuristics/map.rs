//! The instance, with each node's neighbours in order.

use std::cell::OnceCell;
use std::ops::Range;

use haulcut_problems::{Distances, Instance, Problem, Rebalancing};

use crate::Unsuitable;

/// Each node lists all others.
const MAX_NODES: usize = 5_000;
/// Of the visits that the demands need.
const MAX_VISITS: i64 = 20_000;

pub(super) struct Map<'a> {
    pub problem: &'a Rebalancing,
    pub distances: &'a Distances<'a>,
    pub depot: usize,
    /// A list is made when it is first needed.
    nearest: Vec<OnceCell<Vec<u32>>>,
}

impl<'a> Map<'a> {
    /// `None` if some node is allowed too few visits for its demand.
    pub fn new(
        instance: &'a Instance,
        distances: &'a Distances<'a>,
    ) -> Result<Option<Self>, Unsuitable> {
        let refuse = |why: String| Err(Unsuitable(format!("this method {why}")));
        let Problem::Rebalancing(problem) = &instance.problem else {
            return refuse(format!("is for rebalancing, not {}", instance.kind()));
        };
        let count = instance.node_count();
        if !problem.is_plain() {
            refuse("knows no depot load, minimum amount, optional node or penalty".into())
        } else if (0..count).any(|node| problem.min_visits(node) > problem.max_visits[node]) {
            Ok(None)
        } else if count > MAX_NODES {
            refuse(format!("takes at most {MAX_NODES} nodes"))
        } else if (0..count).map(|node| problem.min_visits(node)).sum::<i64>() > MAX_VISITS {
            refuse(format!("takes demands that need at most {MAX_VISITS} visits in all"))
        } else {
            let nearest = vec![OnceCell::new(); count];
            Ok(Some(Self { problem, distances, depot: instance.depot, nearest }))
        }
    }

    pub fn nodes(&self) -> Range<usize> {
        0..self.nearest.len()
    }

    /// All nodes by the cost of the trip from `node`, which is among them.
    #[inline]
    pub fn nearest(&self, node: usize) -> impl Iterator<Item = usize> {
        let list = self.nearest[node].get_or_init(|| {
            let mut list: Vec<u32> = self.nodes().map(|other| other as u32).collect();
            list.sort_by_cached_key(|&other| self.distances.get(node, other as usize));
            list
        });
        list.iter().map(|&other| other as usize)
    }
}
