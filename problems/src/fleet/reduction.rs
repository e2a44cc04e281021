//! A fleet as one vehicle that comes back to the depot to load (Santos-Hernández, "The split-demand
//! one-commodity pickup-and-delivery travelling salesman problem", Class IV).

use std::borrow::Cow;

use super::Fleet;
use crate::{Instance, Problem, Rebalancing, Variants};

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
        max_visits[depot] = self.vehicles.most().map_or(calls, |most| most.min(calls));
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
}

impl Instance {
    /// Its problem as rebalancing, if it is that or a fleet. Only a limit on length is lost.
    pub fn reduction(&self) -> Option<Reduction<'_>> {
        let (problem, vehicles) = match &self.problem {
            Problem::Rebalancing(problem) => (Cow::Borrowed(problem), 0),
            Problem::Fleet(fleet) => {
                (Cow::Owned(fleet.as_rebalancing(self.depot)), fleet.vehicles.least())
            }
            _ => return None,
        };
        let mut min_visits =
            Vec::from_iter((0..self.node_count()).map(|it| problem.min_visits(it)));
        min_visits[self.depot] = min_visits[self.depot].max(vehicles);
        // With no customer, no vehicle need leave.
        if matches!(problem, Cow::Owned(_)) && self.node_count() == 1 {
            min_visits[0] = vehicles;
        }
        Some(Reduction { problem, min_visits })
    }
}
