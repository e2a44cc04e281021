//! Takes related requests out of the trucks, of the technicians' tours, or of both.

use rand::Rng;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::Search;
use super::plan::{Delivery, Stops};
use super::recreate::Staffing;
use crate::smallest;
use crate::verolog::map::Order;

/// The related requests that are looked at.
const NEAR: usize = 80;
/// The most requests that a move takes out of trucks, and half the most out of technicians' tours.
const MAX_REMOVED: usize = 14;
/// A technician with more requests is not dismissed at once.
const MAX_DISMISSED: usize = 60;

/// What a request loses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Loss {
    Delivery,
    Installation,
    Both,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Ruin {
    /// Requests and trips that could share a truck with one request.
    Trips(Loss),
    /// A truck's day, and trips at random that could take its requests.
    Truck(Loss),
    /// A trip moves to another day, and takes out those near it.
    TripDay,
    /// Strings of the tours near one request.
    Tours(Loss),
    /// The same, and that request begins a tour of a technician at random.
    NewTour(Loss),
    /// A tour goes to another technician, as far as it can.
    Handover,
    /// All of a technician's work.
    Technician,
}

/// Those that begin with the trucks and with the technicians, and how often each is drawn.
pub(super) const RUINS: [&[(Ruin, f64)]; 2] = [
    &[
        (Ruin::Trips(Loss::Delivery), 2.0),
        (Ruin::Trips(Loss::Both), 4.0),
        (Ruin::Truck(Loss::Delivery), 0.5),
        (Ruin::Truck(Loss::Both), 1.0),
        (Ruin::TripDay, 2.0),
    ],
    &[
        (Ruin::Tours(Loss::Installation), 3.0),
        (Ruin::Tours(Loss::Both), 3.0),
        (Ruin::NewTour(Loss::Installation), 1.0),
        (Ruin::NewTour(Loss::Both), 1.0),
        (Ruin::Handover, 1.0),
        (Ruin::Technician, 0.2),
    ],
];

impl Search<'_> {
    /// Ruins the plan around `seed`, and says who may install. If the seed is taken out, it is the first.
    pub(super) fn ruin(&mut self, ruin: Ruin, seed: usize) -> Staffing {
        let by_tours = matches!(ruin, Ruin::Tours(_) | Ruin::NewTour(_));
        let count = self.random.random_range(2..=MAX_REMOVED * (1 + usize::from(by_tours)));
        let service = self.plan.services[seed];
        match ruin {
            // It is absent, and others make room for it.
            _ if service.installation == 0 => self.ruin_tours(seed, count, Loss::Both),
            Ruin::Trips(loss) => self.ruin_trips(seed, count, loss),
            Ruin::Truck(loss) => self.ruin_truck(seed, count, loss),
            Ruin::TripDay => {
                self.move_trip(seed);
                self.ruin_trips(seed, count / 2, Loss::Both);
            }
            Ruin::Tours(loss) => self.ruin_tours(seed, count, loss),
            Ruin::NewTour(loss) => {
                self.ruin_tours(seed, count, loss);
                let able = &self.map.able[seed];
                let rank = self.random.random::<f64>().powi(2) * able.len() as f64;
                return Staffing::NewTour(able[rank as usize]);
            }
            Ruin::Handover => {
                let stops = self.tour_stops(seed);
                self.remove(seed, Loss::Installation);
                stops.iter().for_each(|&stop| self.remove(stop.into(), Loss::Installation));
                let known = |technician| {
                    stops.iter().filter(|&&it| self.map.can_install(technician, it.into())).count()
                };
                let able = self.map.able[seed].iter().filter(|&&it| it != service.technician);
                let drawn =
                    Vec::from_iter((0..3).filter_map(|_| able.clone().choose(&mut self.random)));
                if let Some(&technician) = drawn.into_iter().max_by_key(|&&it| known(it)) {
                    return Staffing::NewTour(technician);
                }
            }
            Ruin::Technician => {
                let tours = self.plan.tours[service.technician].iter();
                let stops = Vec::from_iter(tours.flat_map(|tour| tour.stops.iter().copied()));
                if stops.len() <= MAX_DISMISSED {
                    stops.into_iter().for_each(|stop| self.remove(stop.into(), Loss::Both));
                    return Staffing::Without(service.technician);
                }
            }
        }
        Staffing::Anyone
    }

    fn is_served(&self, request: usize) -> bool {
        let service = self.plan.services[request];
        service.delivery > 0 && service.installation > 0
    }

    fn remove(&mut self, request: usize, loss: Loss) {
        if self.is_served(request) {
            if loss != Loss::Delivery {
                self.plan.cancel_installation(request);
            }
            if loss != Loss::Installation {
                self.plan.cancel_delivery(request);
            }
            self.removed.push(request);
        }
    }

    /// The request of this rank among those that could share a trip with `seed`, or else a tour.
    fn related(&mut self, seed: usize, rank: usize, by_truck: bool) -> Option<usize> {
        let (map, near) = (self.map, &mut self.near[seed][usize::from(by_truck)]);
        if near.is_empty() {
            let (own, prices, most) =
                (map.orders[seed], map.problem.prices, map.problem.trucks.max_distance);
            let per_unit = prices.technician_distance as f64
                + 3.0 * prices.technician_day as f64 / most.max(1) as f64;
            let apart = |(at, other): (usize, &Order)| {
                let distance = map.distance(own.node, other.node);
                let gap = own
                    .first_day
                    .max(other.first_day)
                    .saturating_sub(own.last_day.min(other.last_day));
                let drift =
                    (own.first_day + own.last_day).abs_diff(other.first_day + other.last_day);
                let waiting = (drift as i64 * (own.idle_rate + other.idle_rate)) as f64 / 4.0;
                let apart = match by_truck {
                    true => distance + gap as i64 * most / 4,
                    false => (distance as f64 * per_unit + waiting) as i64,
                };
                (at != seed, apart, drift, at as u16)
            };
            let nearest = smallest(map.orders.iter().enumerate().map(apart).collect(), NEAR);
            *near = nearest.into_iter().map(|it| it.3).collect();
        }
        near.get(rank).map(|&it| it.into())
    }

    fn trip_stops(&self, request: usize) -> Stops {
        let trips = &self.plan.trips[self.plan.services[request].delivery];
        Stops::from_slice(&trips[self.plan.trip_of(request).0].stops)
    }

    fn tour_stops(&self, request: usize) -> Stops {
        let tours = &self.plan.tours[self.plan.services[request].technician];
        Stops::from_slice(&tours[self.plan.tour_of(request).0].stops)
    }

    fn remove_trip(&mut self, request: usize, loss: Loss) {
        let (stops, (_, position)) = (self.trip_stops(request), self.plan.trip_of(request));
        self.remove_string(&stops, position, 4.max(stops.len() / 2), loss);
    }

    /// Takes out so many of the `stops` in a row, around a position, which goes first.
    fn remove_string(&mut self, stops: &[u16], position: usize, length: usize, loss: Loss) {
        let length = length.min(stops.len());
        let first = (position + 1).saturating_sub(length)..=position.min(stops.len() - length);
        let string = &stops[self.random.random_range(first)..][..length];
        [stops[position]].iter().chain(string).for_each(|&stop| self.remove(stop.into(), loss));
    }

    fn ruin_trips(&mut self, seed: usize, count: usize, loss: Loss) {
        let (goal, skipped) = (self.removed.len() + count, self.random.random::<f64>() * 0.7);
        let whole = self.random.random::<f64>().sqrt();
        for rank in 0.. {
            let Some(request) =
                self.related(seed, rank, true).filter(|_| self.removed.len() < goal)
            else {
                break;
            };
            if !self.is_served(request)
                || self.moved.contains(&(request as u16))
                || rank > 0 && self.random.random_bool(skipped)
            {
                continue;
            } else if self.random.random_bool(whole) {
                self.remove_trip(request, loss);
            } else {
                self.remove(request, loss);
            }
        }
    }

    fn ruin_truck(&mut self, seed: usize, count: usize, loss: Loss) {
        let day = self.plan.services[seed].delivery;
        let (trips, trucks) = (&self.plan.trips[day], &self.plan.trucks[day]);
        let pair =
            [trips[self.plan.trip_of(seed).0].truck, self.random.random_range(0..trucks.len())];
        let truck = pair[usize::from(trucks[pair[1]].length < trucks[pair[0]].length)];
        let own = trips.iter().filter(|trip| trip.truck == truck);
        let stops =
            Stops::from_iter(own.flat_map(|trip| trip.stops.iter().copied()).take(2 * MAX_REMOVED));
        stops.iter().for_each(|&stop| self.remove(stop.into(), loss));
        for _ in 0..count / 2 {
            let order =
                self.map.orders[self.removed[self.random.random_range(0..self.removed.len())]];
            let trips =
                &self.plan.trips[self.random.random_range(order.first_day..=order.last_day)];
            if let Some(request) = trips.choose(&mut self.random).map(|trip| trip.stops[0]) {
                self.remove_trip(request.into(), loss);
            }
        }
    }

    fn move_trip(&mut self, seed: usize) {
        let (map, stops) = (self.map, self.trip_stops(seed));
        let orders = || stops.iter().map(|&stop| &map.orders[usize::from(stop)]);
        let first = orders().fold(0, |day, order| day.max(order.first_day));
        let last = orders().fold(usize::MAX, |day, order| day.min(order.last_day));
        if first == last {
            return;
        }
        let day = self.random.random_range(first..last);
        let day = day + usize::from(day >= self.plan.services[seed].delivery);
        stops.iter().for_each(|&stop| self.remove(stop.into(), Loss::Both));
        let (_, truck) = self.cheapest_truck(day, map.length(map.depot, &stops));
        let trip = self.plan.trips[day].len();
        for (position, &stop) in stops.iter().enumerate() {
            self.plan.deliver(stop.into(), Delivery { day, trip, position, truck });
        }
        self.moved = stops;
    }

    fn ruin_tours(&mut self, seed: usize, count: usize, loss: Loss) {
        let own = match self.plan.services[seed] {
            service if service.installation > 0 => service.technician,
            _ => self.map.able[seed][self.random.random_range(0..self.map.able[seed].len())],
        };
        let skipped = self.random.random::<f64>() * 0.5;
        for rank in 0.. {
            let Some(request) =
                self.related(seed, rank, false).filter(|_| self.removed.len() < count)
            else {
                break;
            };
            let technician = self.plan.services[request].technician;
            let is_akin =
                self.map.can_install(own, request) || self.map.can_install(technician, seed);
            if !self.is_served(request)
                || rank > 0 && self.random.random_bool(if is_akin { skipped } else { 0.8 })
            {
                continue;
            }
            let (tour, position) = self.plan.tour_of(request);
            let stops = Stops::from_slice(&self.plan.tours[technician][tour].stops);
            let length = self.random.random_range(1..=(stops.len() + 1).min(MAX_REMOVED));
            self.remove_string(&stops, position, length, loss);
        }
    }
}
