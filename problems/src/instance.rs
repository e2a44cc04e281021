//! An instance of any problem.

use std::collections::BTreeSet;
use std::fmt::Display;

use crate::{
    Costs, Distances, Fleet, InputError, Overrides, Places, Problem, ProblemKind, Rebalancing,
    Rejection, Stocks, Stop, Unserved, limits, swapping, tours,
};

/// A problem on a set of nodes.
#[derive(Clone, Debug)]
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
    /// Each request's own id, if the file has those. They may repeat.
    pub request_ids: Option<Vec<String>>,
    /// The work to be done.
    pub problem: Problem,
    /// For stations whose totals do not balance, the same demands with extra stock and room at the
    /// depot. Stored proofs and checkpoints may have the fingerprint of that relaxation.
    pub relaxed_stocks: Option<Stocks>,
    /// What the reader left out of the file, or assumed about it.
    pub notes: Vec<String>,
}

/// The notes and the relaxed stocks are about the file and not the instance, so they do not count.
impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        let Self {
            name,
            depot,
            costs,
            first_id,
            ids,
            names,
            shared_names: _,
            display,
            request_ids,
            problem,
            relaxed_stocks: _,
            notes: _,
        } = self;
        (name, depot, costs, first_id, ids)
            == (&other.name, &other.depot, &other.costs, &other.first_id, &other.ids)
            && (names, display, request_ids, problem)
                == (&other.names, &other.display, &other.request_ids, &other.problem)
    }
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
            request_ids: None,
            problem,
            relaxed_stocks: None,
            notes: Vec::new(),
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
        Distances::new(&self.costs, self.max_legs(), self.penalised().map(|(problem, _)| problem))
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
    fn max_legs(&self) -> usize {
        match &self.problem {
            Problem::Rebalancing(problem) => problem.max_visits.iter().sum::<i64>() as usize,
            Problem::Fleet(fleet) => 2 * fleet.visit_limits().iter().sum::<i64>() as usize,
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
        let (ceiling, legs) = (self.costs.ceiling(), self.max_legs());
        let (travel, limit) = (ceiling * legs as f64, limits::ROUTE_COST);
        if travel > limit {
            let cause = format!(
                "{legs} trips of up to {ceiling:e} may pass the limit of {limit:e}; use a larger unit"
            );
            return Err(InputError::new("costs", cause));
        }
        let penalty = self.penalised().map_or(0.0, |(problem, _)| problem.max_penalty());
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
            Problem::Rebalancing(problem) => problem.check_route(self, route)?,
            Problem::Fleet(fleet) => fleet.check_route(self, route)?,
            Problem::Verolog(_) => {
                return Err(Rejection::new("verolog has a schedule, not a route"));
            }
            Problem::Swapping(problem) => {
                swapping::check_route(self, &problem.object_types(), route)?
            }
            Problem::Crane(problem) => swapping::check_route(self, &problem.object_types(), route)?,
            Problem::Pdtsp(_) | Problem::Tsp | Problem::Sop(_) => tours::check_route(self, route)?,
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
