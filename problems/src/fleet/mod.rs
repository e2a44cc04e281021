//! Fleets: the capacitated vehicle routing problem, with or without split deliveries.

mod checker;
mod reduction;

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

pub use self::reduction::Reduction;
use crate::limits::checked;
use crate::{InputError, Overrides, Stop, limits, variants};

/// How many vehicles leave the depot. Each of them visits a customer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Vehicles {
    /// Any number.
    #[default]
    Free,
    /// Just so many.
    Exactly(i64),
    /// No more than so many.
    AtMost(i64),
}

impl Vehicles {
    /// The fewest.
    pub fn least(self) -> i64 {
        if let Self::Exactly(count) = self { count } else { 0 }
    }

    /// The most, if there is a limit.
    pub fn most(self) -> Option<i64> {
        match self {
            Self::Free => None,
            Self::Exactly(count) | Self::AtMost(count) => Some(count),
        }
    }

    pub(crate) fn option(self) -> &'static str {
        if matches!(self, Self::AtMost(_)) { "--max-vehicles" } else { "--vehicles" }
    }
}

impl Display for Vehicles {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Free => out.write_str("any number"),
            Self::Exactly(count) => write!(out, "exactly {count}"),
            Self::AtMost(count) => write!(out, "at most {count}"),
        }
    }
}

/// Vehicles of one size bring each customer its demand from the depot.
///
/// Their routes are written one after another, as one route that comes back to the depot in between.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fleet {
    /// What each node has to receive; 0 for the depot.
    pub demands: Vec<i64>,
    /// The most that a vehicle holds.
    pub capacity: i64,
    /// How many there are.
    pub vehicles: Vehicles,
    /// Whether a customer may be visited more than once.
    pub split: bool,
    /// With splitting, the most visits to each customer.
    pub max_visits: Option<Vec<i64>>,
    /// With splitting, the least that a visit delivers, or the whole demand if that is less.
    pub min_amount: Option<Vec<i64>>,
    /// With no splitting, the most that a route's trips and service times add up to.
    pub max_length: Option<f64>,
    /// What each customer adds to the length of a route. It costs nothing.
    pub service_time: Option<f64>,
}

impl Fleet {
    /// The fewest vehicles that hold all demands.
    pub fn min_loads(&self) -> i64 {
        (self.demands.iter().sum::<i64>() + self.capacity - 1) / self.capacity
    }

    /// The most visits to each node as a customer. By default that is one for each vehicle, and a free
    /// fleet counts as twice the least: with the triangle inequality, two routes that fit in one vehicle
    /// may as well be one.
    pub fn visit_limits(&self) -> Vec<i64> {
        let usual = self.vehicles.most().unwrap_or(2 * self.min_loads()).max(1);
        let most = |node: usize| {
            let most = self.max_visits.as_ref().map_or(usual, |visits| visits[node]);
            most.min(self.demands[node].checked_div(self.min_amount(node)).unwrap_or(most))
        };
        (0..self.demands.len()).map(|node| if self.split { most(node) } else { 1 }).collect()
    }

    /// The least that a visit to `node` delivers.
    pub fn min_amount(&self, node: usize) -> i64 {
        self.min_amount.as_ref().map_or(0, |amounts| amounts[node].min(self.demands[node]))
    }

    /// The length of a route, if that is above the limit.
    pub fn overlong(&self, travel: f64, customers: usize) -> Option<f64> {
        let length = travel + self.service_time.unwrap_or(0.0) * customers as f64;
        // Each term of a sum of floats may bring a rounding error.
        (length > self.max_length? * (1.0 + (customers + 3) as f64 * f64::EPSILON))
            .then_some(length)
    }

    pub(crate) fn finish(
        &mut self,
        count: usize,
        depot: usize,
        overrides: &Overrides,
    ) -> Result<(), InputError> {
        self.refuse_other_options(overrides)?;
        let place = if overrides.capacity.is_some() { "--capacity" } else { "capacity" };
        self.capacity =
            checked(place, overrides.capacity.unwrap_or(self.capacity), 1..=limits::QUANTITY)?;
        self.vehicles = overrides.vehicles.unwrap_or(self.vehicles);
        if let Some(most) = self.vehicles.most() {
            checked(
                overrides.vehicles.map_or("vehicles", Vehicles::option),
                most,
                1..=limits::NODES,
            )?;
        }
        limits::per_node("demand", &self.demands, count, 0..=limits::QUANTITY)?;
        if self.demands[depot] != 0 {
            let cause = format!("the depot has a demand of {}, not 0", self.demands[depot]);
            return Err(InputError::new(format!("demand[{depot}]"), cause));
        }
        if let Some(visits) = overrides.max_visits.filter(|_| self.split) {
            self.max_visits =
                Some(vec![checked("--max-visits", visits, 1..=limits::VISITS)?; count]);
        }
        if let Some((_, amounts)) = variants::min_amounts(overrides, &self.demands)? {
            self.min_amount = Some(amounts);
        }
        for (field, values, range) in [
            ("max_visits", &self.max_visits, 1..=limits::VISITS),
            ("min_amount", &self.min_amount, 0..=limits::QUANTITY),
        ] {
            values.iter().try_for_each(|it| limits::per_node(field, it, count, range.clone()))?;
        }
        self.min_amount.take_if(|amounts| amounts.iter().all(|&amount| amount == 0));
        for (field, value) in [("max_length", self.max_length), ("service_time", self.service_time)]
        {
            value.map(limits::cost).transpose().map_err(|why| InputError::new(field, why))?;
        }
        if self.split && self.max_length.is_some() {
            let cause = "a limit on length is for cvrp only; --ignore with the name that the file gives it goes on without it";
            return Err(InputError::new("--problem", cause));
        } else if self.split && self.min_loads() > limits::LOADS {
            let cause = format!("the demands fill more than {} vehicles", limits::LOADS);
            return Err(InputError::new(place, cause));
        }
        Ok(())
    }

    fn refuse_other_options(&self, overrides: &Overrides) -> Result<(), InputError> {
        let whole = "a cvrp visits each customer once; add --problem sdvrp";
        InputError::refuse_given([
            ("--preemptive", overrides.preemptive == Some(true), "this problem has no preemption"),
            ("--max-visits", !self.split && overrides.max_visits.is_some_and(|it| it != 1), whole),
            ("--min-amount", !self.split && overrides.min_amount.is_some(), whole),
            ("--min-share", !self.split && overrides.min_share.is_some(), whole),
        ])?;
        // Of the variants, a fleet has the minimum amounts.
        Overrides { min_amount: None, min_share: None, ..overrides.clone() }.refuse_variants()
    }
}

/// The route of vehicles that each make some (customer, amount) deliveries, and come back empty.
pub fn fleet_route(
    depot: usize,
    vehicles: impl IntoIterator<Item = Vec<(usize, i64)>>,
) -> Vec<Stop> {
    let mut route = Vec::new();
    for deliveries in vehicles.into_iter().filter(|deliveries| !deliveries.is_empty()) {
        let mut load = deliveries.iter().map(|delivery| delivery.1).sum();
        for (node, amount) in [(depot, 0)].into_iter().chain(deliveries) {
            load -= amount;
            route.push(Stop::new(node, load));
        }
    }
    route.resize(route.len().max(1) + 1, Stop::new(depot, 0));
    route
}

/// The parts of a route from one visit to its first node to the next, both included.
pub fn vehicle_routes(route: &[Stop]) -> Vec<&[Stop]> {
    let depots = Vec::from_iter((0..route.len()).filter(|&at| route[at].node == route[0].node));
    depots.windows(2).map(|ends| &route[ends[0]..=ends[1]]).filter(|part| part.len() > 2).collect()
}

/// The same deliveries, by vehicles that take no more than those.
pub fn without_leftovers(route: &[Stop]) -> Vec<Stop> {
    let deliveries = vehicle_routes(route).into_iter().map(|part| {
        part[..part.len() - 1]
            .windows(2)
            .map(|leg| (leg[1].node, leg[0].load - leg[1].load))
            .collect()
    });
    fleet_route(route.first().map_or(0, |stop| stop.node), deliveries)
}
