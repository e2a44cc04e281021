//! The heuristics as methods for a `cvrp`.

use haulcut_problems::{Distances, Instance, Problem, ProblemKind, Vehicles, fleet_route};

use super::{UnitFleet, lns_mc, lns_r2, min_sa, min_vnd};
use crate::{Found, Limits, Method, Unsuitable};

type Search = fn(&UnitFleet<'_>, &Limits) -> Option<Vec<Vec<usize>>>;

fn run(search: Search, instance: &Instance, distances: &Distances<'_>, limits: &Limits) -> Found {
    let refuse = |cause: &str| Err(Unsuitable(format!("this method {cause}")));
    let (Problem::Fleet(fleet), depot) = (&instance.problem, instance.depot) else {
        return refuse("needs a fleet");
    };
    if fleet.demands.iter().enumerate().any(|(node, &demand)| node != depot && demand != 1) {
        return refuse("needs a demand of 1 at each customer; `generate vrpu` derives such a file");
    } else if fleet.max_length.is_some() {
        return refuse("knows no limit on length");
    }
    let vehicles = match fleet.vehicles {
        Vehicles::Free => None,
        Vehicles::Exactly(count) => Some(count as usize),
        _ => return refuse("needs a fleet that is fixed or free"),
    };
    let capacity = (fleet.capacity as usize).min(instance.node_count());
    let routes = search(&UnitFleet { distances, depot, capacity, vehicles }, limits);
    let units = |route: Vec<usize>| route.into_iter().map(|node| (node, 1)).collect();
    Ok(routes.map(|routes| fleet_route(depot, routes.into_iter().map(units))))
}

macro_rules! method {
    ($name:literal, $search:ident, $summary:literal) => {
        Method {
            name: $name,
            problem: ProblemKind::Cvrp,
            summary: $summary,
            run: |instance, distances, limits| run($search, instance, distances, limits),
        }
    };
}

pub(crate) const METHODS: &[Method] = &[
    method!("graf-min-sa", min_sa, "Annealing with exact multi-insertion, for unit demands"),
    method!("graf-min-vnd", min_vnd, "The same, with a descent from each neighbour"),
    method!("graf-lns-mc", lns_mc, "Annealing with cheapest insertion, for unit demands"),
    method!("graf-lns-r2", lns_r2, "Annealing with regret-2 insertion, for unit demands"),
];
