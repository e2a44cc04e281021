//! A fleet's limit on the length of a route, on the location graph.

use haulcut_engine::Bound;
use haulcut_problems::{Distances, Instance, Problem, Stop, vehicle_routes};

use crate::pairs::Pairs;

/// The maximum cost of all routes together, if both their number and their length are limited.
pub(super) fn max_travel(instance: &Instance, distances: &Distances<'_>) -> Option<i64> {
    let Problem::Fleet(fleet) = &instance.problem else { return None };
    // The checker allows each length a rounding error, which is far below this share.
    let length = fleet.max_length? * fleet.vehicles.most()? as f64 * (1.0 + 1e-8);
    let service = fleet.service_time.unwrap_or(0.0) * (instance.node_count() - 1) as f64;
    Some(((length - service) * distances.scale()).floor() as i64)
}

/// The arcs of a vehicle whose route is too long. Its customers have no other visit, so each point with
/// those arcs has that route.
pub(super) fn overlong_route(
    instance: &Instance,
    route: &[Stop],
    pairs: &Pairs,
) -> Option<Vec<Bound>> {
    let Problem::Fleet(fleet) = &instance.problem else { return None };
    fleet.max_length?;
    let part = vehicle_routes(route).into_iter().find(|part| {
        let travel = part.windows(2).map(|arc| instance.costs.get(arc[0].node, arc[1].node));
        fleet.overlong(travel.sum(), part.len() - 2).is_some()
    })?;
    let mut columns =
        Vec::from_iter(part.windows(2).map(|arc| pairs.column(arc[0].node, arc[1].node)));
    columns.sort_unstable();
    Some(
        columns
            .chunk_by(|a, b| a == b)
            .map(|same| Bound::AtLeast(same[0], same.len() as i64))
            .collect(),
    )
}
