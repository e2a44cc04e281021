//! A schedule during the search, with its cost and an undo of the latest changes.

use haulcut_problems::verolog::{Schedule, TechnicianTour, TruckTour};
use smallvec::SmallVec;

use super::calendar::Calendar;
use super::objective::{Objective, Peak, Value};
use super::undo::UndoList;
use crate::verolog::map::{Map, best_fit};

pub(super) type Stops = SmallVec<[u16; 8]>;

/// A truck's trip from the depot and back.
#[derive(Debug, Default)]
pub(super) struct Trip {
    pub stops: Stops,
    pub load: i64,
    pub length: i64,
    /// Of those of its day.
    pub truck: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Truck {
    pub length: i64,
    pub trips: usize,
}

/// A technician's day.
#[derive(Debug, Default)]
pub(super) struct Tour {
    pub stops: Stops,
    pub day: usize,
    pub length: i64,
    /// The cost of putting it off by a day.
    pub idle_rate: i64,
}

// The derived clone of a small vector goes item by item.
impl Clone for Trip {
    fn clone(&self) -> Self {
        Self { stops: Stops::from_slice(&self.stops), ..*self }
    }
}

impl Clone for Tour {
    fn clone(&self) -> Self {
        Self { stops: Stops::from_slice(&self.stops), ..*self }
    }
}

/// Where a request is. Day 0 stands for none.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Service {
    pub delivery: usize,
    pub installation: usize,
    pub technician: usize,
}

/// A place for a delivery. A trip or a truck one past the last is a new one.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Delivery {
    pub day: usize,
    pub trip: usize,
    pub position: usize,
    pub truck: usize,
}

/// A place for an installation, likewise. The tour moves to the day.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Installation {
    pub day: usize,
    pub technician: usize,
    pub tour: usize,
    pub position: usize,
}

#[derive(Clone)]
pub(super) struct Plan<'a> {
    map: &'a Map<'a>,
    objective: &'a Objective<'a>,
    /// By day.
    pub trips: UndoList<Vec<Trip>>,
    pub trucks: UndoList<Vec<Truck>>,
    /// By technician.
    pub tours: UndoList<Vec<Tour>>,
    pub calendars: UndoList<Calendar>,
    /// By request.
    pub services: UndoList<Service>,
    pub peak: Peak,
    pub value: Value,
    kept: (Peak, Value),
}

fn position_of(stops: &Stops, request: usize) -> Option<usize> {
    stops.iter().position(|&stop| usize::from(stop) == request)
}

impl<'a> Plan<'a> {
    /// The plan that serves no request.
    pub fn new(map: &'a Map<'a>, objective: &'a Objective<'a>) -> Self {
        let (days, technicians) = (map.problem.days + 1, map.problem.technicians.len());
        Self {
            map,
            objective,
            trips: UndoList::new(days),
            trucks: UndoList::new(days),
            tours: UndoList::new(technicians),
            calendars: UndoList::new(technicians),
            services: UndoList::new(map.orders.len()),
            peak: Peak::default(),
            value: Value::default(),
            kept: Default::default(),
        }
    }

    /// Keeps the changes since the last call, or else undoes them.
    pub fn settle(&mut self, keep: bool) {
        self.trips.settle(keep);
        self.trucks.settle(keep);
        self.tours.settle(keep);
        self.calendars.settle(keep);
        self.services.settle(keep);
        self.kept = if keep { (self.peak, self.value) } else { self.kept };
        (self.peak, self.value) = self.kept;
    }

    pub fn schedule(&self) -> Schedule {
        let requests = |stops: &Stops| Vec::from_iter(stops.iter().map(|&stop| usize::from(stop)));
        let (mut trucks, mut technicians) = (Vec::new(), Vec::new());
        for (day, trips) in self.trips.iter().enumerate() {
            let first = trucks.len();
            trucks.resize(first + self.trucks[day].len(), TruckTour::new(day, Vec::new()));
            trips
                .iter()
                .for_each(|trip| trucks[first + trip.truck].trips.push(requests(&trip.stops)));
        }
        for (technician, tours) in self.tours.iter().enumerate() {
            let tour =
                |tour: &Tour| TechnicianTour::new(tour.day, technician, requests(&tour.stops));
            technicians.extend(tours.iter().map(tour));
        }
        Schedule::new(trucks, technicians)
    }

    /// The part of the cost that the trucks have.
    pub fn truck_cost(&self) -> i64 {
        let tours = self.trucks.iter().flatten().map(|&truck| self.objective.truck(truck).cost);
        tours.sum::<i64>() + self.objective.peak(self.peak).cost
    }

    /// The trip of a delivered request, and its position there.
    pub fn trip_of(&self, request: usize) -> (usize, usize) {
        let mut trips = self.trips[self.services[request].delivery].iter().enumerate();
        let found = trips.find_map(|(at, trip)| Some((at, position_of(&trip.stops, request)?)));
        found.expect("a delivered request is in a trip of its day")
    }

    /// The tour of an installed request, and its position there.
    pub fn tour_of(&self, request: usize) -> (usize, usize) {
        let Service { installation, technician, .. } = self.services[request];
        let tours = &self.tours[technician];
        let tour = tours.iter().position(|tour| tour.day == installation);
        let found = tour.and_then(|at| Some((at, position_of(&tours[at].stops, request)?)));
        found.expect("an installed request is in its technician's tour of that day")
    }

    fn serve(&mut self, request: usize, change: impl FnOnce(&mut Service)) {
        let idle_days = |it: &Service| match it.delivery.min(it.installation) {
            0 => 0,
            _ => it.installation as i64 - it.delivery as i64 - 1,
        };
        let service = self.services.open(request);
        let before = idle_days(service);
        change(service);
        self.value.cost += (idle_days(service) - before) * self.map.orders[request].idle_rate;
    }

    /// Adds a trip's length to a truck, or takes it away. The truck stays, even with no trip.
    fn check_route(&mut self, day: usize, truck: usize, length: i64, trips: isize) {
        let trucks = self.trucks.open(day);
        if truck == trucks.len() {
            trucks.push(Truck::default());
            self.set_peak(self.peak.raised(truck + 1));
        }
        let truck = &mut self.trucks.open(day)[truck];
        self.value -= self.objective.truck(*truck);
        *truck =
            Truck { length: truck.length + length, trips: truck.trips.wrapping_add_signed(trips) };
        self.value += self.objective.truck(*truck);
    }

    fn set_peak(&mut self, peak: Peak) {
        self.value -= self.objective.peak(self.peak);
        self.value += self.objective.peak(peak);
        self.peak = peak;
    }

    fn dismiss_if_idle(&mut self, day: usize, truck: usize) {
        let last = self.trucks[day].len() - 1;
        if self.trucks[day][truck].trips == 0 {
            self.trucks.open(day).swap_remove(truck);
            self.trips
                .open(day)
                .iter_mut()
                .filter(|it| it.truck == last)
                .for_each(|it| it.truck = truck);
            if last + 1 == self.peak.trucks {
                self.set_peak(Peak::of(self.trucks.iter().map(Vec::len)));
            }
        }
    }

    pub fn deliver(&mut self, request: usize, Delivery { day, trip, position, truck }: Delivery) {
        let (map, trips) = (self.map, self.trips.open(day));
        let is_new = trip == trips.len();
        trips.extend(is_new.then(Trip::default));
        let trip = &mut trips[trip];
        let (before, old_truck) = (trip.length, std::mem::replace(&mut trip.truck, truck));
        trip.stops.insert(position, request as u16);
        (trip.load, trip.length) =
            (trip.load + map.orders[request].size, map.length(map.depot, &trip.stops));
        let length = trip.length;
        if is_new {
            self.check_route(day, truck, length, 1);
        } else if old_truck == truck {
            self.check_route(day, truck, length - before, 0);
        } else {
            self.check_route(day, truck, length, 1);
            self.check_route(day, old_truck, -before, -1);
            self.dismiss_if_idle(day, old_truck);
        }
        self.serve(request, |service| service.delivery = day);
    }

    pub fn cancel_delivery(&mut self, request: usize) {
        let (map, day, (at, position)) =
            (self.map, self.services[request].delivery, self.trip_of(request));
        let trips = self.trips.open(day);
        let trip = &mut trips[at];
        let (before, truck) = (trip.length, trip.truck);
        trip.stops.remove(position);
        (trip.load, trip.length) =
            (trip.load - map.orders[request].size, map.length(map.depot, &trip.stops));
        let (change, is_empty) = (trip.length - before, trip.stops.is_empty());
        if is_empty {
            trips.swap_remove(at);
        }
        self.check_route(day, truck, change, -isize::from(is_empty));
        self.dismiss_if_idle(day, truck);
        self.serve(request, |service| service.delivery = 0);
    }

    /// Shares the trips of a day out anew, if that takes fewer trucks.
    pub fn repack(&mut self, day: usize) {
        let (max, count) = (self.map.problem.trucks.max_distance, self.trucks[day].len());
        if count < 2
            || self.trucks[day].iter().map(|it| it.length).sum::<i64>() > max * (count as i64 - 1)
        {
            return;
        }
        let lengths = Vec::from_iter(self.trips[day].iter().map(|trip| trip.length));
        let (trucks, fewer) = best_fit(&lengths, max);
        if fewer < count {
            for (at, (truck, length)) in trucks.into_iter().zip(lengths).enumerate() {
                let old_truck = std::mem::replace(&mut self.trips.open(day)[at].truck, truck);
                self.check_route(day, old_truck, -length, -1);
                self.check_route(day, truck, length, 1);
            }
            (fewer..count).rev().for_each(|truck| self.dismiss_if_idle(day, truck));
        }
    }

    /// Changes the stops of a tour.
    fn reroute(
        &mut self,
        technician: usize,
        tour: usize,
        idle_rate: i64,
        change: impl FnOnce(&mut Stops),
    ) {
        let tour = &mut self.tours.open(technician)[tour];
        self.value -= self.objective.tour(technician, tour.length, tour.stops.len());
        change(&mut tour.stops);
        tour.length = self.map.length(self.map.problem.technicians[technician].home, &tour.stops);
        tour.idle_rate += idle_rate;
        self.value += self.objective.tour(technician, tour.length, tour.stops.len());
    }

    fn move_tour(&mut self, technician: usize, tour: usize, day: usize) {
        let tour = &mut self.tours.open(technician)[tour];
        let calendar = self.calendars.open(technician);
        calendar.toggle(std::mem::replace(&mut tour.day, day));
        calendar.toggle(day);
        for stop in Stops::from_slice(&tour.stops) {
            self.serve(stop.into(), |service| service.installation = day);
        }
    }

    pub fn install(
        &mut self,
        request: usize,
        Installation { day, technician, tour, position }: Installation,
    ) {
        if tour == self.tours[technician].len() {
            self.tours.open(technician).push(Tour { day, ..Tour::default() });
            self.calendars.open(technician).toggle(day);
            self.value += self.objective.further_tour(tour);
        } else if self.tours[technician][tour].day != day {
            self.move_tour(technician, tour, day);
        }
        let idle_rate = self.map.orders[request].idle_rate;
        self.reroute(technician, tour, idle_rate, |stops| stops.insert(position, request as u16));
        self.serve(request, |service| {
            (service.installation, service.technician) = (day, technician)
        });
    }

    /// What is left of its tour moves to the first day that it can. All of that has to be delivered.
    pub fn cancel_installation(&mut self, request: usize) {
        let Service { installation: day, technician, .. } = self.services[request];
        let (tour, position) = self.tour_of(request);
        self.reroute(technician, tour, -self.map.orders[request].idle_rate, |stops| {
            stops.remove(position);
        });
        self.serve(request, |service| service.installation = 0);
        let stops = self.tours[technician][tour].stops.iter();
        match stops.map(|&stop| self.services[usize::from(stop)].delivery).max() {
            None => {
                self.tours.open(technician).swap_remove(tour);
                self.calendars.open(technician).toggle(day);
                self.value -= self.objective.further_tour(self.tours[technician].len());
            }
            Some(delivered) if delivered + 1 < day => {
                let calendar = self.calendars[technician].without(day);
                if let Some(earlier) = (delivered + 1..day).find(|&it| calendar.allows(it)) {
                    self.move_tour(technician, tour, earlier);
                }
            }
            Some(_) => {}
        }
    }
}
