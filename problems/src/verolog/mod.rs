//! The problem of Gromicho, van 't Hof and Vigo, "The VeRoLog Solver Challenge 2019": trucks deliver
//! machines, and technicians install them on a later day.
//!
//! Days count from 1. Requests, machines and technicians count from 0, like the nodes.

mod checker;
mod definition;
pub(crate) mod json;
mod schedule;
mod validation;

use serde::{Deserialize, Serialize};

pub use self::schedule::{CostTerms, Schedule, TechnicianTour, TruckTour};
use crate::formats::{integer, integers};
use crate::{Instance, Problem};

/// After this many working days in a row, a technician has the next two off.
const MAX_WORKING_DAYS: usize = 5;

/// Deliveries and installations over several days.
#[derive(Clone, Debug, PartialEq)]
pub struct Verolog {
    /// The set that it is from, which a solution file repeats.
    pub dataset: Option<String>,
    /// The last day.
    pub days: usize,
    /// What each truck can do. There is any number of them.
    pub trucks: Trucks,
    /// The weights of the cost terms.
    pub prices: Prices,
    /// The kinds of machine.
    pub machines: Vec<Machine>,
    /// What is to be delivered and installed.
    pub requests: Vec<Request>,
    /// The technicians, who install the machines.
    pub technicians: Vec<Technician>,
}

/// The limits of a truck.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the limits of a truck")]
pub struct Trucks {
    /// The maximum amount that it holds. It may come back to the depot to reload.
    #[serde(deserialize_with = "integer")]
    pub capacity: i64,
    /// The maximum distance that it drives in a day.
    #[serde(deserialize_with = "integer")]
    pub max_distance: i64,
}

/// The cost of one unit of each of the [`CostTerms`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the prices")]
pub struct Prices {
    /// The price per unit of the distance that trucks drive.
    #[serde(deserialize_with = "integer")]
    pub truck_distance: i64,
    /// The price of a truck's tour.
    #[serde(deserialize_with = "integer")]
    pub truck_day: i64,
    /// The price of each truck that the busiest day takes.
    #[serde(deserialize_with = "integer")]
    pub truck: i64,
    /// The price per unit of the distance that technicians drive.
    #[serde(deserialize_with = "integer")]
    pub technician_distance: i64,
    /// The price of a technician's tour.
    #[serde(deserialize_with = "integer")]
    pub technician_day: i64,
    /// The price of each technician who works at all.
    #[serde(deserialize_with = "integer")]
    pub technician: i64,
}

/// A kind of machine.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a machine")]
pub struct Machine {
    /// The room that one takes in a truck.
    #[serde(deserialize_with = "integer")]
    pub size: i64,
    /// The cost of each whole day between its delivery and its installation.
    #[serde(deserialize_with = "integer")]
    pub idle_penalty: i64,
}

/// Machines of one kind, which are delivered together and installed together.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a request")]
pub struct Request {
    /// Where they go.
    #[serde(deserialize_with = "integer")]
    pub node: usize,
    /// The first day for the delivery.
    #[serde(deserialize_with = "integer")]
    pub first_day: usize,
    /// The last day for the delivery.
    #[serde(deserialize_with = "integer")]
    pub last_day: usize,
    /// Their kind.
    #[serde(deserialize_with = "integer")]
    pub machine: usize,
    /// Their number.
    #[serde(deserialize_with = "integer")]
    pub amount: i64,
}

/// Someone who drives at most one tour a day, from home to home.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a technician")]
pub struct Technician {
    /// The node at which each tour starts and ends.
    #[serde(deserialize_with = "integer")]
    pub home: usize,
    /// The longest tour.
    #[serde(deserialize_with = "integer")]
    pub max_distance: i64,
    /// The maximum number of requests of a tour.
    #[serde(deserialize_with = "integer")]
    pub max_requests: usize,
    /// The kinds of machine that the technician can install.
    #[serde(deserialize_with = "integers")]
    pub skills: Vec<usize>,
}

impl Verolog {
    /// The room that a request takes in a truck.
    pub fn size(&self, request: usize) -> i64 {
        let request = &self.requests[request];
        request.amount * self.machines[request.machine].size
    }

    /// The cost of each day that a request waits for its installation.
    pub fn idle_rate(&self, request: usize) -> i64 {
        let request = &self.requests[request];
        request.amount * self.machines[request.machine].idle_penalty
    }
}

impl Instance {
    /// Its problem, if that is VeRoLog.
    pub fn verolog(&self) -> Option<&Verolog> {
        if let Problem::Verolog(problem) = &self.problem { Some(problem) } else { None }
    }
}
