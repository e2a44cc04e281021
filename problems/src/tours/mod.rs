//! The problems in which each node is visited exactly once: the TSP, and the TSP with precedences
//! or with pickups and deliveries.

mod checker;
mod validation;

pub(crate) use checker::check_route;
pub(crate) use validation::{fault, refuse_options};

use crate::{Instance, Problem, Stop};

/// Each node but the depot is the pickup or the delivery of one request. There is no capacity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pdtsp {
    /// Pickup and delivery. People count the requests from 1.
    pub requests: Vec<[usize; 2]>,
    /// Whether only the last load picked up can be delivered.
    pub lifo: bool,
}

/// The sequential ordering problem: some nodes must come before others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sop {
    /// Before and after. None names the depot, and they form no cycle.
    pub precedences: Vec<[usize; 2]>,
}

/// What a node is to its request, which is counted from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Role {
    Pickup(usize),
    Delivery(usize),
}

impl Instance {
    /// The pairs (before, after) that a tour must keep: the requests of a `pdtsp` in their order,
    /// or the precedences of a `sop`, sorted. Other problems have none.
    ///
    /// None names the depot or comes twice. Those that follow from others may or may not be listed.
    pub fn precedences(&self) -> Vec<(usize, usize)> {
        let pair = |&[before, after]: &[usize; 2]| (before, after);
        match &self.problem {
            Problem::Pdtsp(problem) => problem.requests.iter().map(pair).collect(),
            Problem::Sop(problem) => {
                let mut pairs: Vec<_> = problem.precedences.iter().map(pair).collect();
                pairs.sort_unstable();
                pairs.dedup();
                pairs
            }
            _ => Vec::new(),
        }
    }

    /// The route of a `pdtsp`, `tsp` or `sop` that visits the nodes in `order`, with its loads and
    /// the return. `order` lists each node once, the depot first; [`Self::check`] judges the result.
    pub fn tour(&self, order: &[usize]) -> Vec<Stop> {
        let (roles, mut load) = (self.roles(), 0);
        let stop = |&node: &usize| {
            load += match roles.get(node) {
                Some(Some(Role::Pickup(_))) => 1,
                Some(Some(Role::Delivery(_))) => -1,
                _ => 0,
            };
            Stop::new(node, load)
        };
        order.iter().chain([&self.depot]).map(stop).collect()
    }

    /// The role of each node. Only those of a `pdtsp` have one.
    pub(crate) fn roles(&self) -> Vec<Option<Role>> {
        let mut roles = vec![None; self.node_count()];
        if let Problem::Pdtsp(problem) = &self.problem {
            for (request, &[pickup, delivery]) in problem.requests.iter().enumerate() {
                roles[pickup] = Some(Role::Pickup(request));
                roles[delivery] = Some(Role::Delivery(request));
            }
        }
        roles
    }
}
