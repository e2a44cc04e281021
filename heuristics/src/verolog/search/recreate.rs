//! Puts a request where its delivery, its installation and the wait between them cost least together.

use std::cmp::Reverse;

use rand::Rng;
use rand::seq::SliceRandom;

use super::Search;
use super::plan::{Delivery, Installation, Service, Truck};

/// One in this many better positions is skipped: the blinks of Christiaens and Vanden Berghe.
const BLINK: u32 = 100;

/// Which technicians may take a reinserted installation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum TechnicianChoice {
    Anyone,
    /// Anyone else.
    Without(usize),
    /// A new tour of this technician.
    NewTour(usize),
}

/// For each day of an installation, the cheapest delivery before it, with the wait.
#[derive(Default)]
pub(super) struct Supply {
    first_day: usize,
    /// From the first day on. Later days have the last of them.
    insertions: Vec<(f64, Delivery)>,
    idle_rate: f64,
}

impl Supply {
    #[inline]
    fn on(&self, day: usize) -> (f64, Delivery) {
        let at = (day - self.first_day).min(self.insertions.len() - 1);
        let (cost, delivery) = self.insertions[at];
        (cost + (day - self.first_day - at) as f64 * self.idle_rate, delivery)
    }

    fn push(&mut self, insertion: (f64, Delivery)) {
        let waiting =
            self.insertions.last().map(|&(cost, delivery)| (cost + self.idle_rate, delivery));
        self.insertions
            .push(waiting.filter(|waiting| waiting.0 < insertion.0).unwrap_or(insertion));
    }
}

impl Search<'_> {
    pub(super) fn order(&mut self, requests: &mut [usize]) {
        let map = self.map;
        requests.shuffle(&mut self.random);
        match self.random.random_range(0..10) {
            0..4 => {}
            4..6 => requests.sort_by_key(|&it| Reverse(map.orders[it].size)),
            6..8 => requests.sort_by_key(|&it| Reverse(map.round_trip(it))),
            8 => requests.sort_by_key(|&it| map.able[it].len()),
            _ => requests.sort_by_key(|&it| Reverse(map.orders[it].first_day)),
        }
    }

    /// Inserts a request's missing delivery, installation or both. If no technician has capacity, it returns false and changes nothing.
    pub(super) fn insert(&mut self, request: usize, technician_choice: TechnicianChoice) -> bool {
        let (order, Service { delivery, installation, .. }) =
            (self.map.orders[request], self.plan.services[request]);
        let mut supply = std::mem::take(&mut self.supply);
        supply.insertions.clear();
        supply.idle_rate = order.idle_rate as f64;
        if delivery > 0 {
            supply.first_day = delivery + 1;
            supply.push((0.0, Delivery::default()));
        } else {
            supply.first_day = order.first_day + 1;
            let last = if installation > 0 {
                order.last_day.min(installation - 1)
            } else {
                order.last_day
            };
            (order.first_day..=last)
                .for_each(|day| supply.push(self.cheapest_delivery(request, day)));
        }
        let place = (installation == 0)
            .then(|| self.cheapest_installation(request, &supply, technician_choice))
            .flatten();
        let day = place.map_or(installation, |place| place.day);
        if day > 0 && delivery == 0 {
            self.plan.deliver(request, supply.on(day).1);
        }
        place.into_iter().for_each(|place| self.plan.install(request, place));
        self.supply = supply;
        day > 0
    }

    /// The added cost if a truck gets this extra distance and these extra trips.
    #[inline]
    fn driving(&self, truck: Truck, length: i64, trips: isize) -> f64 {
        let after =
            Truck { length: truck.length + length, trips: truck.trips.wrapping_add_signed(trips) };
        let mut value = self.objective.truck(after);
        value -= self.objective.truck(truck);
        value.energy(self.guidance)
    }

    /// The cheapest truck for one more trip on a day, with what that adds.
    pub(super) fn cheapest_truck(&self, day: usize, length: i64) -> (f64, usize) {
        let (trucks, peak) = (&self.plan.trucks[day], self.plan.peak);
        let max = self.map.problem.trucks.max_distance - length;
        let fitting = trucks.iter().enumerate().filter(|(_, truck)| truck.length <= max);
        match fitting.max_by_key(|(_, truck)| truck.length) {
            Some((at, &truck)) => (self.driving(truck, length, 1), at),
            None => {
                let mut value = self.objective.truck(Truck { length, trips: 1 });
                if trucks.len() + 1 >= peak.trucks {
                    value += self.objective.peak(peak.raised(trucks.len() + 1));
                    value -= self.objective.peak(peak);
                }
                (value.energy(self.guidance), trucks.len())
            }
        }
    }

    fn cheapest_delivery(&mut self, request: usize, day: usize) -> (f64, Delivery) {
        let (map, trips, limits) = (self.map, &self.plan.trips[day], self.map.problem.trucks);
        let (room, price) =
            (limits.capacity - map.orders[request].size, map.problem.prices.truck_distance);
        let mut best = (f64::INFINITY, Delivery::default());
        for (at, trip) in trips.iter().enumerate().filter(|(_, trip)| trip.load <= room) {
            let (detour, position) = map.cheapest_place(map.depot, &trip.stops, request);
            if (detour * price) as f64 >= best.0 || trip.length + detour > limits.max_distance {
                continue;
            }
            let own = self.plan.trucks[day][trip.truck];
            let (cost, truck) = if own.length + detour <= limits.max_distance {
                (self.driving(own, detour, 0), trip.truck)
            } else {
                let (cost, truck) = self.cheapest_truck(day, trip.length + detour);
                (cost + self.driving(own, -trip.length, -1), truck)
            };
            if cost < best.0 && !self.random.random_ratio(1, BLINK) {
                best = (cost, Delivery { day, trip: at, position, truck });
            }
        }
        let length = map.round_trip(request);
        if ((length * price) as f64) < best.0 {
            let (cost, truck) = self.cheapest_truck(day, length);
            if cost < best.0 {
                best = (cost, Delivery { day, trip: trips.len(), position: 0, truck });
            }
        }
        best
    }

    /// A tour may be put off to take the request.
    fn cheapest_installation(
        &mut self,
        request: usize,
        supply: &Supply,
        technician_choice: TechnicianChoice,
    ) -> Option<Installation> {
        let (map, plan, objective, guidance) =
            (self.map, &self.plan, self.objective, self.guidance);
        let (first, days, optimism) = (supply.first_day, map.problem.days, self.optimism);
        let settled = first + supply.insertions.len() - 1;
        let min_cost =
            supply.insertions.iter().map(|insertion| insertion.0).fold(f64::INFINITY, f64::min);
        let mut best = (f64::INFINITY, None);
        for &technician in &map.able[request] {
            let (limits, tours) = (&map.problem.technicians[technician], &plan.tours[technician]);
            let open = match technician_choice {
                TechnicianChoice::Without(other) if other == technician => continue,
                TechnicianChoice::NewTour(other) if other != technician => continue,
                TechnicianChoice::NewTour(_) => &[][..],
                _ => tours,
            };
            let mut insertion =
                |best: &mut (f64, Option<Installation>), cost: f64, day, tour, position| {
                    if best.1.is_none() || !self.random.random_ratio(1, BLINK) {
                        *best = (cost, Some(Installation { day, technician, tour, position }));
                    }
                };
            for (at, tour) in open.iter().enumerate() {
                let soonest = match tour.day >= settled {
                    true => supply.on(tour.day).0,
                    false => {
                        min_cost + (first.saturating_sub(tour.day) as i64 * tour.idle_rate) as f64
                    }
                };
                if soonest >= best.0 || tour.stops.len() >= limits.max_requests {
                    continue;
                }
                let (detour, position) = map.cheapest_place(limits.home, &tour.stops, request);
                if tour.length + detour > limits.max_distance {
                    continue;
                }
                let mut value =
                    objective.tour(technician, tour.length + detour, tour.stops.len() + 1);
                value -= objective.tour(technician, tour.length, tour.stops.len());
                let base = value.energy(guidance);
                if base + soonest >= best.0 {
                    continue;
                }
                let last = if tour.day >= settled { tour.day } else { days.min(settled + 1) };
                for day in first.max(tour.day)..=last {
                    let cost =
                        base + supply.on(day).0 + ((day - tour.day) as i64 * tour.idle_rate) as f64;
                    if cost < best.0
                        && (day == tour.day
                            || plan.calendars[technician].without(tour.day).allows(day))
                    {
                        insertion(&mut best, cost, day, at, position);
                    }
                }
            }
            let length = 2 * map.distance(limits.home, map.orders[request].node);
            if min_cost + optimism * (length * map.problem.prices.technician_distance) as f64
                >= best.0
            {
                continue;
            }
            let mut value = objective.tour(technician, length, 1);
            value += objective.further_tour(tours.len());
            let base = optimism * value.energy(guidance);
            if base + min_cost >= best.0 {
                continue;
            }
            for day in first..=days {
                let cost = base + supply.on(day).0;
                if cost < best.0 && plan.calendars[technician].allows(day) {
                    insertion(&mut best, cost, day, tours.len(), 0);
                } else if cost >= best.0 && day >= settled {
                    break;
                }
            }
        }
        best.1
    }
}
