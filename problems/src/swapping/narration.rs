//! What happens to the objects at each stop, in words.

use std::collections::HashMap;

use super::ObjectType;
use crate::narration::SET_DOWN;
use crate::{Instance, Stop};

/// An object is set down for later if one of its type is later taken from there.
pub(super) fn narrate(instance: &Instance, types: &[ObjectType], route: &[Stop]) -> Vec<String> {
    let droppable: HashMap<i64, bool> =
        types.iter().map(|kind| (kind.id, kind.droppable)).collect();
    let mut actions: Vec<Vec<String>> = vec![Vec::new(); route.len()];
    let mut lying: HashMap<(usize, i64), Vec<usize>> = HashMap::new();
    let mut load = 0;
    for (at, stop) in route.iter().enumerate() {
        let arrival = std::mem::replace(&mut load, stop.load);
        if arrival != load && arrival != 0 {
            actions[at].push(format!("deliver {}", instance.load_name(arrival)));
            if droppable.get(&arrival) == Some(&true) {
                lying.entry((stop.node, arrival)).or_default().push(at);
            }
        }
        if arrival != load && load != 0 {
            let name = instance.load_name(load);
            match lying.get_mut(&(stop.node, load)).and_then(Vec::pop) {
                Some(earlier) => {
                    actions[earlier][0] = format!("{SET_DOWN} {name} for later");
                    actions[at].push(format!("take up {name} again"));
                }
                None => actions[at].push(format!("pick up {name}")),
            }
        }
    }
    let phrase = |(at, actions): (usize, Vec<String>)| match at {
        _ if !actions.is_empty() => actions.join(", "),
        0 => "start".into(),
        _ if at + 1 == route.len() => "return".into(),
        _ => "pass".into(),
    };
    actions.into_iter().enumerate().map(phrase).collect()
}
