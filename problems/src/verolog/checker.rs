//! Holds a schedule against each rule of the challenge. It shares no code with the heuristics.

use std::collections::BTreeSet;

use super::{CostTerms, MAX_WORKING_DAYS, Schedule, TechnicianTour, TruckTour, Verolog};
use crate::{Instance, Rejection};

impl Instance {
    /// Checks every tour of `schedule`, and returns the terms of its cost.
    ///
    /// # Errors
    /// With the first rule that it breaks, by name.
    pub fn check_schedule(&self, schedule: &Schedule) -> Result<CostTerms, Rejection> {
        let Some(problem) = self.verolog() else {
            return Err(Rejection::new(format!("{} has a route, not a schedule", self.kind())));
        };
        let unserved = vec![None; problem.requests.len()];
        let mut checker = Checker {
            instance: self,
            problem,
            delivered: unserved.clone(),
            installed: unserved,
            trucks: vec![0; problem.days + 1],
            working: vec![BTreeSet::new(); problem.technicians.len()],
            terms: CostTerms::default(),
        };
        schedule.trucks.iter().try_for_each(|tour| checker.deliver(tour))?;
        schedule.technicians.iter().try_for_each(|tour| checker.install(tour))?;
        checker.conclude()
    }
}

struct Checker<'a> {
    instance: &'a Instance,
    problem: &'a Verolog,
    /// The day for each request.
    delivered: Vec<Option<usize>>,
    installed: Vec<Option<usize>>,
    /// The number on each day.
    trucks: Vec<i64>,
    /// The days of each technician.
    working: Vec<BTreeSet<usize>>,
    terms: CostTerms,
}

fn broken<T>(rule: &str, cause: String) -> Result<T, Rejection> {
    Err(Rejection::new(format!("{rule}: {cause}")))
}

impl Checker<'_> {
    /// A request, machine or technician as the instance's file numbers it.
    fn id(&self, index: usize) -> usize {
        index.saturating_add(self.instance.first_id)
    }

    fn check_tour(&self, who: &str, day: usize, requests: &[usize]) -> Result<(), Rejection> {
        let (days, count) = (self.problem.days, self.problem.requests.len());
        if !(1..=days).contains(&day) {
            broken(
                "planning horizon",
                format!("{who} drives on day {day}; the days are 1 to {days}"),
            )
        } else if requests.is_empty() {
            broken("empty tour", format!("{who} has no request on day {day}"))
        } else if let Some(&request) = requests.iter().find(|&&request| request >= count) {
            let request = self.id(request);
            let cause = format!("{who} has request {request} on day {day}; there are {count}");
            broken("unknown request", cause)
        } else {
            Ok(())
        }
    }

    fn distance(&self, start: usize, requests: &[usize]) -> i64 {
        let nodes = || requests.iter().map(|&request| self.problem.requests[request].node);
        let arcs = [start].into_iter().chain(nodes()).zip(nodes().chain([start]));
        arcs.map(|(from, to)| self.instance.costs.get(from, to) as i64).sum()
    }

    fn deliver(&mut self, &TruckTour { day, ref trips }: &TruckTour) -> Result<(), Rejection> {
        let (problem, requests) = (self.problem, trips.concat());
        self.check_tour("a truck", day, &requests)?;
        for &request in &requests {
            let (id, window) = (self.id(request), &problem.requests[request]);
            let (first, last) = (window.first_day, window.last_day);
            if let Some(other) = self.delivered[request].replace(day) {
                let cause =
                    format!("request {id} is delivered on day {other}, and again on day {day}");
                return broken("one delivery", cause);
            } else if !(first..=last).contains(&day) {
                let cause = format!(
                    "request {id} is delivered on day {day}, not on days {first} to {last}"
                );
                return broken("delivery window", cause);
            }
        }
        let mut distance = 0;
        for trip in trips {
            let load: i128 = trip.iter().map(|&request| i128::from(problem.size(request))).sum();
            if load > problem.trucks.capacity.into() {
                let (id, max) = (self.id(trip[0]), problem.trucks.capacity);
                let cause = format!(
                    "on day {day}, the trip that begins with request {id} has a load of {load}, above {max}"
                );
                return broken("truck capacity", cause);
            }
            distance += self.distance(self.instance.depot, trip);
        }
        if distance > problem.trucks.max_distance {
            let (id, max) = (self.id(requests[0]), problem.trucks.max_distance);
            let cause = format!(
                "on day {day}, the truck that begins with request {id} drives {distance}, above {max}"
            );
            return broken("truck distance", cause);
        }
        self.trucks[day] += 1;
        self.terms.truck_distance += distance;
        Ok(())
    }

    fn install(&mut self, tour: &TechnicianTour) -> Result<(), Rejection> {
        let (problem, day, requests) = (self.problem, tour.day, &tour.requests);
        let who = format!("technician {}", self.id(tour.technician));
        let Some(technician) = problem.technicians.get(tour.technician) else {
            let count = problem.technicians.len();
            return broken(
                "unknown technician",
                format!("{who} drives on day {day}; there are {count}"),
            );
        };
        self.check_tour(&who, day, requests)?;
        if !self.working[tour.technician].insert(day) {
            return broken("one tour a day", format!("{who} has two on day {day}"));
        }
        for &request in requests {
            let (id, machine) = (self.id(request), problem.requests[request].machine);
            if let Some(other) = self.installed[request].replace(day) {
                let cause =
                    format!("request {id} is installed on day {other}, and again on day {day}");
                return broken("one installation", cause);
            } else if !technician.skills.contains(&machine) {
                let machine = self.id(machine);
                let cause =
                    format!("{who} cannot install machine {machine}, of request {id} on day {day}");
                return broken("skill", cause);
            }
        }
        let (count, distance) = (requests.len(), self.distance(technician.home, requests));
        if count > technician.max_requests {
            let max = technician.max_requests;
            return broken(
                "installations a day",
                format!("{who} has {count} on day {day}, above {max}"),
            );
        } else if distance > technician.max_distance {
            let max = technician.max_distance;
            let cause = format!("{who} drives {distance} on day {day}, above {max}");
            return broken("technician distance", cause);
        }
        self.terms.technician_distance += distance;
        Ok(())
    }

    fn check_rest(&self, technician: usize) -> Result<(), Rejection> {
        let days = Vec::from_iter(self.working[technician].iter().copied());
        for days in days.windows(MAX_WORKING_DAYS + 1) {
            let (first, last, next) = (days[0], days[MAX_WORKING_DAYS - 1], days[MAX_WORKING_DAYS]);
            if last - first + 1 == MAX_WORKING_DAYS && next <= last + 2 {
                let id = self.id(technician);
                let cause = format!(
                    "technician {id} works on days {first} to {last} and on day {next}; five days in a row take two off"
                );
                return broken("days off", cause);
            }
        }
        Ok(())
    }

    fn conclude(self) -> Result<CostTerms, Rejection> {
        (0..self.working.len()).try_for_each(|technician| self.check_rest(technician))?;
        let mut terms = self.terms;
        for (request, days) in self.delivered.iter().zip(&self.installed).enumerate() {
            let id = self.id(request);
            let idle_days = match days {
                (None, _) => {
                    return broken("one delivery", format!("request {id} is never delivered"));
                }
                (_, None) => {
                    return broken("one installation", format!("request {id} is never installed"));
                }
                (Some(delivery), Some(installation)) if installation <= delivery => {
                    let cause = format!(
                        "request {id} is installed on day {installation}, and delivered on day {delivery}"
                    );
                    return broken("installation after delivery", cause);
                }
                (Some(delivery), Some(installation)) => installation - delivery - 1,
            };
            terms.idle_cost += idle_days as i64 * self.problem.idle_rate(request);
        }
        terms.truck_days = self.trucks.iter().sum();
        terms.trucks = self.trucks.iter().copied().max().unwrap_or(0);
        terms.technician_days = self.working.iter().map(|days| days.len() as i64).sum();
        terms.technicians = self.working.iter().filter(|days| !days.is_empty()).count() as i64;
        let items = self.problem.prices.itemise(&terms);
        terms.total = items.iter().map(|(_, amount, price)| amount * price).sum();
        Ok(terms)
    }
}
