//! Who drives where on which day, and what that costs.

use serde::{Deserialize, Serialize};

use super::{Prices, Verolog};
use crate::Stop;
use crate::formats::{integer, integers, lists_of_integers};

/// The tours of all days. Days count from 1, and requests and technicians from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(expecting = "a schedule")]
#[non_exhaustive]
pub struct Schedule {
    /// The deliveries.
    pub trucks: Vec<TruckTour>,
    /// The installations.
    pub technicians: Vec<TechnicianTour>,
}

/// What one truck does on one day.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(expecting = "a truck's tour")]
#[non_exhaustive]
pub struct TruckTour {
    /// The day.
    #[serde(deserialize_with = "integer")]
    pub day: usize,
    /// The requests of each trip from the depot and back, in order.
    #[serde(deserialize_with = "lists_of_integers")]
    pub trips: Vec<Vec<usize>>,
}

impl TruckTour {
    /// The tour of these trips.
    pub fn new(day: usize, trips: Vec<Vec<usize>>) -> Self {
        Self { day, trips }
    }
}

/// What one technician does on one day.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(expecting = "a technician's tour")]
#[non_exhaustive]
pub struct TechnicianTour {
    /// The day.
    #[serde(deserialize_with = "integer")]
    pub day: usize,
    /// The technician.
    #[serde(deserialize_with = "integer")]
    pub technician: usize,
    /// The requests, in order.
    #[serde(deserialize_with = "integers")]
    pub requests: Vec<usize>,
}

impl TechnicianTour {
    /// The tour of these requests.
    pub fn new(day: usize, technician: usize, requests: Vec<usize>) -> Self {
        Self { day, technician, requests }
    }
}

impl Schedule {
    /// The schedule of these tours, which it puts in the order of their days.
    pub fn new(mut trucks: Vec<TruckTour>, mut technicians: Vec<TechnicianTour>) -> Self {
        trucks.sort_by_key(|tour| tour.day);
        technicians.sort_by_key(|tour| (tour.day, tour.technician));
        Self { trucks, technicians }
    }

    /// For the trucks' tours and then the technicians': the day, who drives, and the requests, with a
    /// bar between two trips. The numbers count from `first_id`.
    #[doc(hidden)]
    pub fn narrate(&self, first_id: usize) -> Vec<(usize, String, String)> {
        let id = |index: &usize| index.saturating_add(first_id).to_string();
        let list = |requests: &Vec<usize>| Vec::from_iter(requests.iter().map(id)).join(" ");
        let trucks = self.trucks.iter().map(|tour| {
            (tour.day, "truck".into(), Vec::from_iter(tour.trips.iter().map(list)).join(" | "))
        });
        let technicians = self.technicians.iter().map(|tour| {
            (tour.day, format!("technician {}", id(&tour.technician)), list(&tour.requests))
        });
        trucks.chain(technicians).collect()
    }
}

/// What a schedule uses, and what that costs in all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CostTerms {
    /// The distance that trucks drive.
    pub truck_distance: i64,
    /// Their tours.
    pub truck_days: i64,
    /// The trucks of the busiest day.
    pub trucks: i64,
    /// The distance that technicians drive.
    pub technician_distance: i64,
    /// Their tours.
    pub technician_days: i64,
    /// The technicians who work at all.
    pub technicians: i64,
    /// The penalties for machines that wait.
    pub idle_cost: i64,
    /// Those, and the other terms at their prices.
    pub total: i64,
}

impl Prices {
    /// The name, the amount and the price of each term.
    pub fn itemise(&self, terms: &CostTerms) -> [(&'static str, i64, i64); 7] {
        [
            ("truck distance", terms.truck_distance, self.truck_distance),
            ("truck days", terms.truck_days, self.truck_day),
            ("trucks", terms.trucks, self.truck),
            ("technician distance", terms.technician_distance, self.technician_distance),
            ("technician days", terms.technician_days, self.technician_day),
            ("technicians", terms.technicians, self.technician),
            ("idle machines", terms.idle_cost, 1),
        ]
    }
}

impl Verolog {
    /// The stops of a valid tour, with the room that is taken on leaving each.
    pub fn truck_route(&self, depot: usize, tour: &TruckTour) -> Vec<Stop> {
        let delivery = |&request: &usize| (self.requests[request].node, self.size(request));
        crate::fleet_route(depot, tour.trips.iter().map(|trip| trip.iter().map(delivery).collect()))
    }

    /// The stops of a valid tour, from home to home.
    pub fn technician_route(&self, tour: &TechnicianTour) -> Vec<Stop> {
        let home = self.technicians[tour.technician].home;
        let nodes = tour.requests.iter().map(|&request| self.requests[request].node);
        [home].into_iter().chain(nodes).chain([home]).map(|node| Stop::new(node, 0)).collect()
    }

    /// The routes of the trucks, and then those of the technicians.
    pub fn routes(&self, depot: usize, schedule: &Schedule) -> Vec<Vec<Stop>> {
        let trucks = schedule.trucks.iter().map(|tour| self.truck_route(depot, tour));
        trucks.chain(schedule.technicians.iter().map(|tour| self.technician_route(tour))).collect()
    }
}
