//! An instance of any problem.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::verolog::Verolog;
use crate::{
    Costs, Crane, Distances, Fleet, InputError, ObjectType, Pdtsp, Places, Rebalancing, Rejection,
    Rounding, Sop, Stop, Swapping, Unserved, Vehicles, limits, swapping, tours,
};

/// The name of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ProblemKind {
    /// One commodity, moved between nodes that may be visited several times.
    Rebalancing,
    /// Objects of several types, carried one at a time.
    Swapping,
    /// Requests from an origin to a destination, carried one at a time.
    Crane,
    /// A tour that takes each request from its pickup to its delivery, with or without LIFO loading.
    Pdtsp,
    /// A tour through all nodes. Its costs may be asymmetric, and `atsp` is another name for it.
    #[serde(alias = "atsp")]
    Tsp,
    /// A tour in which some nodes must come before others: the sequential ordering problem.
    Sop,
    /// Vehicles of one size, which bring each customer its demand at one visit.
    Cvrp,
    /// The same, with deliveries that may be split.
    Sdvrp,
    /// Deliveries and installations over several days, as in the VeRoLog Solver Challenge 2019.
    Verolog,
}

impl Display for ProblemKind {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.serialize(out)
    }
}

impl FromStr for ProblemKind {
    type Err = serde::de::value::Error;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        Self::deserialize(serde::de::value::StrDeserializer::new(name))
    }
}

/// What is to be carried, and by which rules.
#[derive(Clone, Debug, PartialEq)]
pub enum Problem {
    /// See [`Rebalancing`].
    Rebalancing(Rebalancing),
    /// See [`Swapping`].
    Swapping(Swapping),
    /// See [`Crane`].
    Crane(Crane),
    /// See [`Pdtsp`].
    Pdtsp(Pdtsp),
    /// Each node is visited once, in any order.
    Tsp,
    /// See [`Sop`].
    Sop(Sop),
    /// See [`Fleet`].
    Fleet(Fleet),
    /// See [`Verolog`].
    Verolog(Verolog),
}

impl Problem {
    /// The objects to move, if the vehicle carries them one at a time.
    pub fn object_types(&self) -> Option<Vec<ObjectType>> {
        match self {
            Self::Swapping(problem) => Some(problem.object_types()),
            Self::Crane(problem) => Some(problem.object_types()),
            _ => None,
        }
    }

    /// What people call an object that a route lists as `load`.
    pub fn load_name(&self, load: i64) -> String {
        format!("{} {load}", if matches!(self, Self::Crane(_)) { "request" } else { "type" })
    }
}

/// Settings that replace those of a file. `None` keeps the file's.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Overrides {
    /// The problem to read the file as.
    pub problem: Option<ProblemKind>,
    /// The vehicle's capacity.
    pub capacity: Option<i64>,
    /// The most visits to each node, the depot included.
    pub max_visits: Option<i64>,
    /// Whether goods may be set down on the way and taken up again.
    pub preemptive: Option<bool>,
    /// How distances become costs.
    pub rounding: Option<Rounding>,
    /// The load with which the vehicle leaves every visit to the depot.
    pub depot_load: Option<i64>,
    /// The least that a visit moves, or the node's whole demand if that is less.
    pub min_amount: Option<i64>,
    /// In place of `min_amount`: the least share of a node's demand that a visit moves, 0 to 1.
    pub min_share: Option<f64>,
    /// Whether nodes other than the depot may go unvisited.
    pub optional: Option<bool>,
    /// The cost of each unit that a node ends short of its target.
    pub penalty: Option<i64>,
    /// In a `pdtsp`, whether only the last load picked up can be delivered.
    pub lifo: Option<bool>,
    /// For an `.mtc` file, the TSPLIB file with its coordinates, in place of the one beside it.
    pub coordinates: Option<PathBuf>,
    /// The depot, by its id or name. With a feed or a table it may also be a place of its own, as
    /// `latitude,longitude` or `x,y`.
    pub depot: Option<String>,
    /// With a feed or a table of stations, the share of its docks that each is to have filled, 0 to 1.
    pub target_share: Option<f64>,
    /// With a feed or a table, the CSV file with the costs of the trips.
    pub matrix: Option<PathBuf>,
    /// With one file of a GBFS feed, the other, in place of the one beside it.
    pub feed: Option<PathBuf>,
    /// The size of a fleet. In rebalancing, [`Vehicles::AtMost`] limits the visits to the depot.
    pub vehicles: Option<Vehicles>,
}

impl Overrides {
    /// Refuses the options of certain formats, whose readers take them out.
    fn refuse_those_of_formats(&self) -> Result<(), InputError> {
        let tables = "this option is for GBFS feeds and CSV tables only";
        let stations = "this option is for GBFS feeds and tables of stations only";
        InputError::refuse_given([
            ("--coordinates", self.coordinates.is_some(), "this option is for .mtc files only"),
            ("--target", self.target_share.is_some(), stations),
            ("--matrix", self.matrix.is_some(), tables),
            ("--feed", self.feed.is_some(), "this option is for GBFS feeds only"),
        ])
    }
}

/// A problem on a set of nodes.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// Where the route begins and ends.
    pub depot: usize,
    /// The costs of the trips.
    pub costs: Costs,
    /// The id that the file gives to node 0.
    pub first_id: usize,
    /// Each node's own id, if the ids are not numbers in a row. They are distinct.
    pub ids: Option<Vec<String>>,
    /// Each node's name. Names may repeat only if there are ids.
    pub names: Option<Vec<String>>,
    /// The names that need an id beside them to tell a node. [`Self::finish`] finds them.
    pub shared_names: BTreeSet<String>,
    /// Where to draw the nodes, if the costs do not say or say otherwise.
    pub display: Option<Places>,
    /// The work to be done.
    pub problem: Problem,
}

impl Instance {
    /// An instance with no name, whose depot is node 0. It is yet to be checked by [`Self::finish`].
    pub fn new(costs: Costs, problem: Problem) -> Self {
        Self {
            name: None,
            depot: 0,
            costs,
            first_id: 0,
            ids: None,
            names: None,
            shared_names: BTreeSet::new(),
            display: None,
            problem,
        }
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.costs.node_count()
    }

    /// The name of its problem.
    pub fn kind(&self) -> ProblemKind {
        match self.problem {
            Problem::Rebalancing(_) => ProblemKind::Rebalancing,
            Problem::Swapping(_) => ProblemKind::Swapping,
            Problem::Crane(_) => ProblemKind::Crane,
            Problem::Pdtsp(_) => ProblemKind::Pdtsp,
            Problem::Tsp => ProblemKind::Tsp,
            Problem::Sop(_) => ProblemKind::Sop,
            Problem::Fleet(Fleet { split: false, .. }) => ProblemKind::Cvrp,
            Problem::Fleet(_) => ProblemKind::Sdvrp,
            Problem::Verolog(_) => ProblemKind::Verolog,
        }
    }

    /// The costs as integers.
    pub fn distances(&self) -> Distances<'_> {
        Distances::new(&self.costs, self.most_legs(), self.penalised().map(|(problem, _)| problem))
    }

    /// The problem and its penalties, if it has any.
    fn penalised(&self) -> Option<(&Rebalancing, &[i64])> {
        let Problem::Rebalancing(problem) = &self.problem else { return None };
        Some((problem, problem.variants.penalty.as_ref()?))
    }

    /// Whether each departure from the depot counts as a vehicle: in a fleet, or with a fixed depot load.
    pub fn has_vehicles(&self) -> bool {
        match &self.problem {
            Problem::Rebalancing(problem) => problem.variants.depot_load.is_some(),
            other => matches!(other, Problem::Fleet(_)),
        }
    }

    /// The nodes that a valid route leaves short of their targets.
    pub fn unserved(&self, route: &[Stop]) -> Vec<Unserved> {
        let Some((problem, penalty)) = self.penalised() else { return Vec::new() };
        let short =
            problem.shortfalls(route).into_iter().enumerate().filter(|&(_, units)| units > 0);
        short
            .map(|(node, units)| Unserved { node, units, penalty: units * penalty[node] })
            .collect()
    }

    /// A number of direct trips that together cost at least as much as an optimal route.
    fn most_legs(&self) -> usize {
        match &self.problem {
            Problem::Rebalancing(problem) => problem.max_visits.iter().sum::<i64>() as usize,
            Problem::Fleet(fleet) => 2 * fleet.most_visits().iter().sum::<i64>() as usize,
            Problem::Swapping(problem) => 2 * problem.supply.len() + 1,
            Problem::Crane(problem) => 2 * problem.requests.len() + 1,
            Problem::Verolog(problem) => 4 * problem.requests.len(),
            Problem::Pdtsp(_) | Problem::Tsp | Problem::Sop(_) => self.node_count(),
        }
    }

    /// Applies `overrides`, and checks that the result is a well-formed instance.
    ///
    /// # Errors
    /// With the first field or option that is at fault.
    pub fn finish(mut self, overrides: &Overrides) -> Result<Self, InputError> {
        let count = self.node_count();
        if self.depot >= count {
            return Err(InputError::new("depot", no_such_node(self.depot, count)));
        }
        if let Some(asked) = overrides.problem.filter(|&asked| asked != self.kind()) {
            return Err(InputError::new(
                "--problem",
                format!("this file holds {}, not {asked}", self.kind()),
            ));
        }
        overrides.refuse_those_of_formats()?;
        self.finish_names()?;
        self.display.iter().try_for_each(|places| places.check(count))?;
        if let Some(depot) = &overrides.depot {
            let found = self.directory().find(depot);
            self.depot = found.map_err(|why| InputError::new("--depot", why))?;
        }
        match (&mut self.problem, overrides.lifo) {
            (_, None) => {}
            (Problem::Pdtsp(problem), Some(lifo)) => problem.lifo = lifo,
            (_, Some(lifo)) => {
                let option = if lifo { "--lifo" } else { "--no-lifo" };
                return Err(InputError::new(option, "this option is for pdtsp only"));
            }
        }
        self.costs.rounding = overrides.rounding.unwrap_or(self.costs.rounding);
        match &mut self.problem {
            Problem::Rebalancing(problem) => problem.finish(count, self.depot, overrides)?,
            Problem::Fleet(fleet) => fleet.finish(count, self.depot, overrides)?,
            Problem::Verolog(problem) => problem.finish(&self.costs, overrides)?,
            _ if overrides.vehicles.is_some() => {
                let option = overrides.vehicles.unwrap_or_default().option();
                return Err(InputError::new(option, "this problem has one vehicle"));
            }
            Problem::Swapping(problem) => problem.finish(count, overrides)?,
            Problem::Crane(problem) => problem.finish(count, overrides)?,
            Problem::Pdtsp(_) | Problem::Tsp | Problem::Sop(_) => {
                tours::refuse_options(overrides)?;
                tours::fault(&self).map_or(Ok(()), Err)?;
            }
        }
        let (ceiling, legs) = (self.costs.ceiling(), self.most_legs());
        let (travel, limit) = (ceiling * legs as f64, limits::ROUTE_COST);
        if travel > limit {
            let cause = format!(
                "{legs} trips of up to {ceiling:e} may pass the limit of {limit:e}; use a larger unit"
            );
            return Err(InputError::new("costs", cause));
        }
        let penalty = self.penalised().map_or(0.0, |(problem, _)| problem.most_penalty());
        if travel + penalty > limit {
            let place = if overrides.penalty.is_some() { "--penalty" } else { "penalty" };
            let cause = format!(
                "penalties of up to {penalty:e} and trips of up to {travel:e} in all may pass the limit of {limit:e}; use a larger unit"
            );
            return Err(InputError::new(place, cause));
        }
        Ok(self)
    }

    /// Drives `route` stop by stop, and gives its cost: travel plus penalties.
    ///
    /// # Errors
    /// With the first rule that it breaks.
    pub fn check(&self, route: &[Stop]) -> Result<f64, Rejection> {
        let count = self.node_count();
        if let Some(at) = route.iter().position(|stop| stop.node >= count) {
            return Err(Rejection::at(at, no_such_node(route[at].node, count)));
        }
        // With no objects to move, the vehicle may simply stay.
        let may_stay = matches!(self.problem, Problem::Swapping(_) | Problem::Crane(_));
        if route.len() < 1 + usize::from(!may_stay) {
            return Err(Rejection::new("a route needs two stops at least, from depot to depot"));
        }
        for (at, verb) in [(0, "starts"), (route.len() - 1, "ends")] {
            if route[at].node != self.depot {
                let (node, depot) = (self.describe(route[at].node), self.describe(self.depot));
                return Err(Rejection::at(
                    at,
                    format!("it {verb} at {node}; the depot is {depot}"),
                ));
            }
        }
        match &self.problem {
            Problem::Rebalancing(problem) => problem.drive(self, route)?,
            Problem::Fleet(fleet) => fleet.drive(self, route)?,
            Problem::Verolog(_) => {
                return Err(Rejection::new("verolog has a schedule, not a route"));
            }
            Problem::Swapping(problem) => swapping::drive(self, &problem.object_types(), route)?,
            Problem::Crane(problem) => swapping::drive(self, &problem.object_types(), route)?,
            Problem::Pdtsp(_) | Problem::Tsp | Problem::Sop(_) => tours::drive(self, route)?,
        }
        let travel = route.windows(2).map(|leg| self.costs.get(leg[0].node, leg[1].node));
        let penalties = self.unserved(route).into_iter().map(|short| short.penalty as f64);
        Ok(compensated_sum(travel.chain(penalties)))
    }
}

pub(crate) fn no_such_node(node: impl Display, count: usize) -> String {
    format!("there is no node {node}; the nodes are 0 to {}", count - 1)
}

/// A sum that carries its rounding errors along, so that it does not drift with the length.
fn compensated_sum(terms: impl Iterator<Item = f64>) -> f64 {
    let (mut sum, mut lost) = (0.0_f64, 0.0);
    for term in terms {
        let next = sum + term;
        lost += (sum.max(term) - next) + sum.min(term);
        sum = next;
    }
    sum + lost
}
