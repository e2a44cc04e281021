//! A fleet as one vehicle that comes back to the depot to load (Santos-Hernández, "The split-demand
//! one-commodity pickup-and-delivery travelling salesman problem", Class IV).

use std::borrow::Cow;

use super::Fleet;
use crate::{Rebalancing, Variants};

/// A rebalancing problem that has every route of an instance.
#[derive(Clone, Debug)]
pub struct Reduction<'a> {
    /// For a fleet, the depot holds all goods, and is visited once for each vehicle.
    pub problem: Cow<'a, Rebalancing>,
    /// The fewest visits to each node.
    pub min_visits: Vec<i64>,
}

impl Fleet {
    fn as_rebalancing(&self, depot: usize) -> Rebalancing {
        let (mut initial, mut max_visits) = (vec![0; self.demands.len()], self.visit_limits());
        initial[depot] = self.demands.iter().sum();
        // Each vehicle visits a customer.
        let calls = max_visits.iter().sum::<i64>() - max_visits[depot];
        max_visits[depot] = self.vehicles.most().map_or(calls, |max| max.min(calls));
        let storage = initial.iter().zip(&self.demands).map(|(held, wanted)| held + wanted);
        let min_amount = self.min_amount.clone().map(|mut amounts| {
            amounts[depot] = 0;
            amounts
        });
        Rebalancing {
            storage: Some(storage.collect()),
            target: self.demands.clone(),
            capacity: self.capacity,
            preemptive: false,
            variants: Variants { min_amount, ..Variants::default() },
            initial,
            max_visits,
        }
    }

    pub(super) fn reduce(&self, depot: usize) -> Reduction<'static> {
        let (problem, count) = (self.as_rebalancing(depot), self.demands.len());
        let mut min_visits = Vec::from_iter((0..count).map(|node| problem.min_visits(node)));
        // With no customer, no vehicle need leave.
        let needed = if count == 1 { 0 } else { min_visits[depot] };
        min_visits[depot] = needed.max(self.vehicles.least());
        Reduction { problem: Cow::Owned(problem), min_visits }
    }
}
