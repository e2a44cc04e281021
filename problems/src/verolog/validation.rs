//! What makes an instance of the challenge well formed.

use std::fmt::Arguments;
use std::ops::RangeInclusive;

use super::Verolog;
use crate::limits::{self, QUANTITY, verolog};
use crate::{Costs, InputError, Overrides, Rounding};

impl Verolog {
    /// Applies `overrides`, and checks all fields.
    pub(super) fn validate(
        &mut self,
        costs: &Costs,
        overrides: &Overrides,
    ) -> Result<(), InputError> {
        let cause = "the rules of verolog have no such option";
        overrides.refuse_variants()?;
        InputError::refuse_given([
            ("--max-visits", overrides.max_visits.is_some(), cause),
            ("--preemptive", overrides.preemptive == Some(true), cause),
            (overrides.vehicles.unwrap_or_default().option(), overrides.vehicles.is_some(), cause),
        ])?;
        if let Some(capacity) = overrides.capacity {
            self.trucks.capacity = limits::checked("--capacity", capacity, 1..=QUANTITY)?;
        }
        check_costs(costs, overrides)?;
        self.check_ranges(costs.node_count())?;
        let (max_cost, limit) = (self.max_cost(costs.ceiling()), limits::ROUTE_COST);
        if max_cost > limit {
            let cause = format!(
                "a schedule may cost {max_cost:.1e}, above the limit of {limit:e}; use a larger unit"
            );
            return Err(InputError::new("prices and idle penalties", cause));
        }
        Ok(())
    }

    fn check_ranges(&self, nodes: usize) -> Result<(), InputError> {
        let (days, machines, prices) = (self.days as i64, self.machines.len() as i64, self.prices);
        let (amounts, nodes) = (0..=QUANTITY, 0..=nodes as i64 - 1);
        let check = |place: Arguments<'_>, fields: &[(&str, i64, &RangeInclusive<i64>)]| {
            fields.iter().try_for_each(|&(field, value, range)| {
                limits::checked(format_args!("{place}{field}"), value, range.clone()).map(drop)
            })
        };
        check(
            format_args!(""),
            &[
                ("days", days, &(1..=verolog::DAYS)),
                ("trucks.capacity", self.trucks.capacity, &(1..=QUANTITY)),
                ("trucks.max_distance", self.trucks.max_distance, &amounts),
                ("prices.truck_distance", prices.truck_distance, &amounts),
                ("prices.truck_day", prices.truck_day, &amounts),
                ("prices.truck", prices.truck, &amounts),
                ("prices.technician_distance", prices.technician_distance, &amounts),
                ("prices.technician_day", prices.technician_day, &amounts),
                ("prices.technician", prices.technician, &amounts),
                ("the number of nodes", nodes.end() + 1, &(1..=verolog::LOCATIONS)),
                ("the number of machines", machines, &(1..=verolog::MACHINES)),
                ("the number of requests", self.requests.len() as i64, &(0..=verolog::REQUESTS)),
                (
                    "the number of technicians",
                    self.technicians.len() as i64,
                    &(0..=verolog::TECHNICIANS),
                ),
            ],
        )?;
        for (at, it) in self.machines.iter().enumerate() {
            let fields = [("size", it.size, &amounts), ("idle_penalty", it.idle_penalty, &amounts)];
            check(format_args!("machines[{at}]."), &fields)?;
        }
        let machines = 0..=machines - 1;
        for (at, it) in self.requests.iter().enumerate() {
            let fields = [
                ("node", it.node as i64, &nodes),
                ("first_day", it.first_day as i64, &(1..=days)),
                ("last_day", it.last_day as i64, &(it.first_day as i64..=days)),
                ("machine", it.machine as i64, &machines),
                ("amount", it.amount, &(1..=QUANTITY)),
            ];
            check(format_args!("requests[{at}]."), &fields)?;
        }
        for (at, it) in self.technicians.iter().enumerate() {
            let mut fields = vec![
                ("home", it.home as i64, &nodes),
                ("max_distance", it.max_distance, &amounts),
                ("max_requests", it.max_requests as i64, &amounts),
            ];
            fields.extend(it.skills.iter().map(|&skill| ("skills", skill as i64, &machines)));
            check(format_args!("technicians[{at}]."), &fields)?;
        }
        Ok(())
    }

    /// The cost of a tour of each kind for each request, with the longest arcs and the longest wait.
    fn max_cost(&self, max_arc_cost: f64) -> f64 {
        let prices = self.prices;
        let each = 2.0 * max_arc_cost * (prices.truck_distance + prices.technician_distance) as f64
            + (prices.truck_day + prices.truck + prices.technician_day + prices.technician) as f64;
        let requests = 0..self.requests.len();
        requests.map(|request| each + self.idle_rate(request) as f64 * self.days as f64).sum()
    }
}

/// The bound and the reasons for infeasibility rest on the triangle inequality, which these distances keep.
fn check_costs(costs: &Costs, overrides: &Overrides) -> Result<(), InputError> {
    let Some(points) = costs.points().filter(|_| costs.rounding == Rounding::Up) else {
        let place = if overrides.rounding.is_some() { "--rounding" } else { "costs" };
        let cause = "verolog takes Euclidean distances in the plane, with the rounding \"up\"";
        return Err(InputError::new(place, cause));
    };
    for (node, point) in points.iter().enumerate() {
        for &value in point {
            limits::integer(value, value)
                .and_then(|value| limits::within(value, verolog::COORDINATES))
                .map_err(|why| InputError::new(format!("costs.points[{node}]"), why))?;
        }
    }
    Ok(())
}
