//! The problem of Gromicho, van 't Hof and Vigo, "The VeRoLog Solver Challenge 2019": trucks deliver
//! machines, and technicians install them on a later day.
//!
//! Days count from 1. Requests, machines and technicians count from 0, like the nodes.

mod checker;
mod schedule;
mod validation;

use serde::{Deserialize, Serialize};

pub use self::schedule::{CostTerms, Schedule, TechnicianTour, TruckTour};
use crate::formats::{whole, wholes};
use crate::{Instance, Problem};

/// After this many working days in a row, a technician has the next two off.
const LONGEST_STRETCH: usize = 5;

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
    /// Who installs.
    pub technicians: Vec<Technician>,
}

/// The limits of a truck.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the limits of a truck")]
pub struct Trucks {
    /// The most that it holds. It may come back to the depot to reload.
    #[serde(deserialize_with = "whole")]
    pub capacity: i64,
    /// The most that it drives in a day.
    #[serde(deserialize_with = "whole")]
    pub max_distance: i64,
}

/// The cost of one unit of each of the [`CostTerms`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the prices")]
pub struct Prices {
    /// Of the distance that trucks drive.
    #[serde(deserialize_with = "whole")]
    pub truck_distance: i64,
    /// Of a truck's tour.
    #[serde(deserialize_with = "whole")]
    pub truck_day: i64,
    /// Of each truck that the busiest day takes.
    #[serde(deserialize_with = "whole")]
    pub truck: i64,
    /// Of the distance that technicians drive.
    #[serde(deserialize_with = "whole")]
    pub technician_distance: i64,
    /// Of a technician's tour.
    #[serde(deserialize_with = "whole")]
    pub technician_day: i64,
    /// Of each technician who works at all.
    #[serde(deserialize_with = "whole")]
    pub technician: i64,
}

/// A kind of machine.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a machine")]
pub struct Machine {
    /// The room that one takes in a truck.
    #[serde(deserialize_with = "whole")]
    pub size: i64,
    /// The cost of each whole day between its delivery and its installation.
    #[serde(deserialize_with = "whole")]
    pub idle_penalty: i64,
}

/// Machines of one kind, which are delivered together and installed together.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a request")]
pub struct Request {
    /// Where they go.
    #[serde(deserialize_with = "whole")]
    pub node: usize,
    /// The first day for the delivery.
    #[serde(deserialize_with = "whole")]
    pub first_day: usize,
    /// The last one.
    #[serde(deserialize_with = "whole")]
    pub last_day: usize,
    /// Their kind.
    #[serde(deserialize_with = "whole")]
    pub machine: usize,
    /// Their number.
    #[serde(deserialize_with = "whole")]
    pub amount: i64,
}

/// Someone who drives at most one tour a day, from home to home.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a technician")]
pub struct Technician {
    /// That node.
    #[serde(deserialize_with = "whole")]
    pub home: usize,
    /// The longest tour.
    #[serde(deserialize_with = "whole")]
    pub max_distance: i64,
    /// The most requests of a tour.
    #[serde(deserialize_with = "whole")]
    pub max_requests: usize,
    /// The kinds of machine that the technician can install.
    #[serde(deserialize_with = "wholes")]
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
    /// Its problem, if that has schedules in place of routes.
    pub fn verolog(&self) -> Option<&Verolog> {
        if let Problem::Verolog(problem) = &self.problem { Some(problem) } else { None }
    }
}
