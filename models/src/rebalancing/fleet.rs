//! Fleets on the location graph: the depot holds all goods, and each visit to it is a vehicle.

use haulcut_engine::{Bound, Deadline};
use haulcut_heuristics::Limits;
use haulcut_heuristics::fleet::Heuristic;
use haulcut_problems::{
    Distances, Fleet, Instance, Problem, Reduction, ShortestPaths, Stop, vehicle_routes,
    without_leftovers,
};
use haulcut_proof::Record;

use super::{Search, on_locations};
use crate::pairs::Pairs;
use crate::{Error, Formulation, Proven, Settings, Solved};

/// With more vehicles than this a proof is rare.
const MAX_PROVEN_VEHICLES: i64 = 8;

pub(crate) fn solve(
    instance: &Instance,
    (fleet, reduction): (&Fleet, Reduction<'_>),
    distances: &Distances<'_>,
    settings: &Settings,
) -> Result<Solved, Error> {
    if let Some(solved) = presolve(instance, (fleet, &reduction), distances, settings) {
        return Ok(solved);
    }
    let solved = match settings.formulation {
        Formulation::Default => {
            let heuristic = || Heuristic::new(fleet, instance.depot, distances, settings.seed);
            let may_prove = fleet.min_loads() <= MAX_PROVEN_VEHICLES && fleet.max_length.is_none();
            on_locations(instance, &reduction, (heuristic, may_prove), distances, settings)?
        }
        _ if fleet.max_length.is_some() || fleet.vehicles.least() > fleet.min_loads().max(1) => {
            let cause =
                "the published model knows no limit on length, and no least number of vehicles";
            return Err(Error::Unsupported(cause));
        }
        _ => {
            let problem = Problem::Rebalancing(reduction.problem.into_owned());
            crate::solve_by_problem(&Instance { problem, ..instance.clone() }, distances, settings)?
        }
    };
    Ok(Solved { route: solved.route.as_deref().map(without_leftovers), ..solved })
}

impl Search for Heuristic<'_> {
    fn best(&mut self, limits: &Limits) -> Option<Vec<Stop>> {
        self.best_route(limits)
    }

    fn guided(
        &mut self,
        trips: &[(usize, usize, f64)],
        best: Option<&[Stop]>,
        deadline: Deadline,
    ) -> Option<Vec<Stop>> {
        self.guided_route(trips, best, deadline)
    }
}

/// The result that needs no search: with no customer, or with a reason why there is no route.
pub(crate) fn presolve(
    instance: &Instance,
    (fleet, reduction): (&Fleet, &Reduction<'_>),
    distances: &Distances<'_>,
    settings: &Settings,
) -> Option<Solved> {
    let (depot, most, least) =
        (instance.depot, &reduction.problem.max_visits, &reduction.min_visits);
    let customers = || (0..instance.node_count()).filter(|&node| node != depot);
    let (capacity, vehicles) = (fleet.capacity, fleet.vehicles);
    let reason = if let Some(node) = customers().chain([depot]).find(|&it| least[it] > most[it]) {
        settings.record(|| Record::Unservable(node));
        let all: i64 = fleet.demands.iter().sum();
        let (name, demand, needed) = (instance.describe(node), fleet.demands[node], least[node]);
        match vehicles.most() {
            Some(given) if given < fleet.min_loads() => format!(
                "too few vehicles: the demands sum to {all}, but {given} with a capacity of {capacity} bring at most {}; it takes {}",
                given * capacity,
                fleet.min_loads()
            ),
            _ if node == depot => format!(
                "too many vehicles: {vehicles} have to leave, but the customers allow {} visits",
                most[depot]
            ),
            _ if !fleet.split => format!(
                "{name} needs {demand}, above the capacity of {capacity}; it takes that capacity, or split deliveries (--problem sdvrp)"
            ),
            _ if needed * fleet.min_amount(node) > demand => format!(
                "{name} needs {demand}, which takes {needed} visits with a capacity of {capacity}; its minimum amount of {} allows {}",
                fleet.min_amount(node),
                demand / fleet.min_amount(node)
            ),
            _ => format!(
                "{name} needs {demand}, which takes {needed} visits with a capacity of {capacity}; its limit on visits allows {}",
                most[node]
            ),
        }
    } else if instance.node_count() == 1 {
        return Some(Solved::without_search(Some(vec![Stop::new(0, 0); 2]), Proven::AtLeast(0)));
    } else {
        let (node, length) = out_of_reach(instance, fleet, distances, settings)?;
        let (name, limit) = (instance.describe(node), fleet.max_length?);
        format!("a route to {name} has a length of {length} at least, above the limit of {limit}")
    };
    Some(Solved::without_search(None, Proven::Infeasible(Some(reason))))
}

/// A customer to which even the shortest way there and back is too long, and that length.
fn out_of_reach(
    instance: &Instance,
    fleet: &Fleet,
    distances: &Distances<'_>,
    settings: &Settings,
) -> Option<(usize, f64)> {
    let depot = instance.depot;
    let find = |way: &dyn Fn(usize, usize) -> i64| {
        (0..instance.node_count()).filter(|&node| node != depot).find_map(|node| {
            Some((node, fleet.overlong(distances.to_cost(way(depot, node) + way(node, depot)), 1)?))
        })
    };
    find(&|from, to| distances.get(from, to))?;
    let until = settings.deadline.share(0.3);
    let paths = ShortestPaths::new(distances, || until.passed());
    find(&|from, to| paths.get(from, to)).filter(|_| paths.is_complete())
}

/// The maximum cost of all routes together, if both their number and their length are limited.
pub(super) fn max_travel(instance: &Instance, distances: &Distances<'_>) -> Option<i64> {
    let Problem::Fleet(fleet) = &instance.problem else { return None };
    // The checker allows each length a rounding error, which is far below this share.
    let length = fleet.max_length? * fleet.vehicles.most()? as f64 * (1.0 + 1e-8);
    let service = fleet.service_time.unwrap_or(0.0) * (instance.node_count() - 1) as f64;
    Some(((length - service) * distances.scale()).floor() as i64)
}

/// The trips of a vehicle whose route is too long. Its customers have no other visit, so each point with
/// those trips has that route.
pub(super) fn overlong_trips(
    instance: &Instance,
    route: &[Stop],
    pairs: &Pairs,
) -> Option<Vec<Bound>> {
    let Problem::Fleet(fleet) = &instance.problem else { return None };
    fleet.max_length?;
    let part = vehicle_routes(route).into_iter().find(|part| {
        let travel = part.windows(2).map(|leg| instance.costs.get(leg[0].node, leg[1].node));
        fleet.overlong(travel.sum(), part.len() - 2).is_some()
    })?;
    let mut columns =
        Vec::from_iter(part.windows(2).map(|leg| pairs.column(leg[0].node, leg[1].node)));
    columns.sort_unstable();
    Some(
        columns
            .chunk_by(|a, b| a == b)
            .map(|same| Bound::AtLeast(same[0], same.len() as i64))
            .collect(),
    )
}
