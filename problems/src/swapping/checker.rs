//! The route checker of swapping and the crane.

use std::collections::{BTreeSet, HashMap};

use super::ObjectType;
use crate::{Instance, Rejection, Stop};

/// Checks a route from depot to depot whose nodes exist. A stop that keeps its load only passes.
pub(super) fn check_route(
    instance: &Instance,
    types: &[ObjectType],
    route: &[Stop],
) -> Result<(), Rejection> {
    let name = |id: i64| instance.load_name(id);
    let by_id: HashMap<i64, &ObjectType> = types.iter().map(|kind| (kind.id, kind)).collect();
    let supplies =
        types.iter().flat_map(|kind| kind.suppliers.iter().map(|&node| ((node, kind.id), 1)));
    let mut lying: HashMap<(usize, i64), i64> = supplies.collect();
    let (mut delivered, mut load) = (BTreeSet::new(), 0);
    for (at, stop) in route.iter().enumerate() {
        if stop.load == load {
            continue;
        }
        let refuse = |cause: String| Err(Rejection::at(at, cause));
        let node = instance.describe(stop.node);
        if let Some(kind) = by_id.get(&load) {
            if !kind.droppable && !kind.is_demanded_at(stop.node) {
                return refuse(format!(
                    "{} is not droppable, and {node} does not demand it",
                    name(load)
                ));
            }
            if !kind.droppable && !delivered.insert((stop.node, load)) {
                return refuse(format!(
                    "{} is not droppable, and is set down at {node} a second time",
                    name(load)
                ));
            }
            *lying.entry((stop.node, load)).or_default() += 1;
        }
        load = stop.load;
        match lying.get_mut(&(stop.node, load)) {
            Some(count @ 1..) => *count -= 1,
            _ if load == 0 => {}
            _ if !by_id.contains_key(&load) => {
                return refuse(format!("there is no {}", name(load)));
            }
            _ => return refuse(format!("{} is not at {node} to be picked up", name(load))),
        }
    }
    if load != 0 {
        return Err(Rejection::at(
            route.len() - 1,
            format!("the vehicle ends with {} on board", name(load)),
        ));
    }
    // No object is lost, so if each demand is met, none is left over.
    for kind in types {
        if let Some(&node) = kind
            .demanders
            .iter()
            .find(|&&node| lying.get(&(node, kind.id)).is_none_or(|&count| count == 0))
        {
            return Err(Rejection::new(format!(
                "{} ends without {}",
                instance.describe(node),
                name(kind.id)
            )));
        }
    }
    Ok(())
}
