//! The loads of a route of which only the nodes are known.
//!
//! Units of one commodity are a network flow. Objects of several types need a search. The checker then
//! judges the route.

mod flow;
mod objects;
mod units;

use haulcut_engine::Deadline;
use haulcut_problems::{Instance, Problem, Stop, fleet_route, without_leftovers};

use crate::Error;

/// The route through `nodes`, which go from depot to depot. If any loads make it valid, so do these, at
/// the minimum penalty. Otherwise they leave some demand unmet, or the result is `None` because no loads
/// keep even the rules of each single stop.
///
/// # Errors
/// [`Error::LoadsUndecided`] if the search for the loads of a swapping or crane route reaches `deadline`
/// or its limit on size. Other problems need no search.
pub fn best_loads(
    instance: &Instance,
    nodes: &[usize],
    deadline: Deadline,
) -> Result<Option<Vec<Stop>>, Error> {
    let objects = |types: &[_]| objects::route(types, nodes, instance.node_count(), deadline);
    Ok(match &instance.problem {
        Problem::Rebalancing(problem) => units::route(problem, nodes),
        Problem::Fleet(fleet) => {
            let deliveries =
                |part: &[usize]| part.iter().map(|&node| (node, fleet.demands[node])).collect();
            let vehicles = nodes.split(|&node| node == instance.depot).map(deliveries);
            let unsplit = fleet_route(instance.depot, vehicles);
            match instance.reduction() {
                Some(reduction) if fleet.split => {
                    let nodes = Vec::from_iter(unsplit.iter().map(|stop| stop.node));
                    units::route(&reduction.problem, &nodes).as_deref().map(without_leftovers)
                }
                _ => Some(unsplit),
            }
        }
        Problem::Swapping(problem) => Some(objects(&problem.object_types())?),
        Problem::Crane(problem) => Some(objects(&problem.object_types())?),
        Problem::Pdtsp(_) | Problem::Tsp | Problem::Sop(_) | Problem::Verolog(_) => {
            Some(instance.tour(&nodes[..nodes.len() - 1]))
        }
    })
}
