//! What happens at each stop of a route, in words.

use std::collections::HashMap;

use crate::tours::Role;
use crate::wording::escaped;
use crate::{Instance, ObjectType, Problem, Stop};

const LOAD: &str = "load";
const UNLOAD: &str = "unload";
const SET_DOWN: &str = "set down";

impl Instance {
    /// One phrase for each stop of a valid route.
    pub fn narrate(&self, route: &[Stop]) -> Vec<String> {
        match self.problem.object_types() {
            Some(types) => objects(self, &types, route),
            None if matches!(self.problem, Problem::Rebalancing(_)) => quantities(route),
            None if self.has_vehicles() => deliveries(route),
            None => visits(self, route),
        }
    }

    /// What the file calls a request or a type of object, both counted from 1.
    pub fn load_id(&self, load: i64) -> String {
        let at = usize::try_from(load.saturating_sub(1)).ok();
        let own = self.request_ids.as_ref().zip(at).and_then(|(ids, at)| ids.get(at));
        own.map_or_else(|| load.to_string(), |id| escaped(id))
    }

    /// The same, with the word for what it is.
    pub fn load_name(&self, load: i64) -> String {
        let is_type = matches!(self.problem, Problem::Swapping(_));
        format!("{} {}", if is_type { "type" } else { "request" }, self.load_id(load))
    }

    /// What is on board when a route has `load`: an amount, or the one object that the vehicle holds.
    pub fn describe_load(&self, load: i64) -> String {
        match (matches!(self.problem, Problem::Swapping(_) | Problem::Crane(_)), load) {
            (true, 0) => "empty".into(),
            (true, _) => self.load_name(load),
            (false, _) => load.to_string(),
        }
    }

    /// For each stop of a valid route, the requests that are loaded and unloaded there, counted from 0.
    pub(crate) fn handled_requests(&self, route: &[Stop]) -> Vec<[Option<usize>; 2]> {
        let (roles, is_crane, mut load) =
            (self.roles(), matches!(self.problem, Problem::Crane(_)), 0);
        let request = |load: i64| usize::try_from(load.saturating_sub(1)).ok();
        let handled =
            |stop: &Stop| match (roles.get(stop.node), std::mem::replace(&mut load, stop.load)) {
                (Some(&Some(Role::Pickup(request))), _) => [Some(request), None],
                (Some(&Some(Role::Delivery(request))), _) => [None, Some(request)],
                (_, arrival) if is_crane && arrival != stop.load => {
                    [request(stop.load), request(arrival)]
                }
                _ => [None; 2],
            };
        route.iter().map(handled).collect()
    }

    /// For each node, whether a valid route leaves something there for a while, or borrows it.
    pub fn reloads(&self, route: &[Stop]) -> Vec<bool> {
        let mut seen = vec![[false; 2]; self.node_count()];
        for (stop, phrase) in route.iter().zip(self.narrate(route)) {
            for (seen, word) in seen[stop.node].iter_mut().zip([LOAD, UNLOAD]) {
                *seen |= phrase.starts_with(word) || phrase.starts_with(SET_DOWN);
            }
        }
        seen.into_iter().map(|[loaded, unloaded]| loaded && unloaded).collect()
    }
}

fn visits(instance: &Instance, route: &[Stop]) -> Vec<String> {
    let (roles, name) = (instance.roles(), |request: usize| instance.load_name(request as i64 + 1));
    let phrase = |(at, stop): (usize, &Stop)| match roles.get(stop.node) {
        Some(&Some(Role::Pickup(request))) => format!("pick up {}", name(request)),
        Some(&Some(Role::Delivery(request))) => format!("deliver {}", name(request)),
        _ if at == 0 => "start".into(),
        _ if at + 1 == route.len() => "return".into(),
        _ => "visit".into(),
    };
    route.iter().enumerate().map(phrase).collect()
}

fn deliveries(route: &[Stop]) -> Vec<String> {
    let mut vehicles = 0;
    let phrase = |(at, stop): (usize, &Stop)| match at {
        _ if at + 1 == route.len() => "return".into(),
        _ if stop.node == route[0].node => {
            vehicles += 1;
            format!("vehicle {vehicles} leaves")
        }
        _ => format!("deliver {}", route[at - 1].load.saturating_sub(stop.load)),
    };
    route.iter().enumerate().map(phrase).collect()
}

fn quantities(route: &[Stop]) -> Vec<String> {
    let arrivals = route.last().into_iter().chain(route);
    let phrase =
        |(at, (stop, last)): (usize, (&Stop, &Stop))| match stop.load.saturating_sub(last.load) {
            _ if at + 1 == route.len() => "return".into(),
            0 => "-".into(),
            change @ 1.. => format!("{LOAD} {change}"),
            change => format!("{UNLOAD} {}", change.unsigned_abs()),
        };
    route.iter().zip(arrivals).enumerate().map(phrase).collect()
}

/// An object is set down for later if one of its type is later taken from there.
fn objects(instance: &Instance, types: &[ObjectType], route: &[Stop]) -> Vec<String> {
    let droppable: HashMap<i64, bool> =
        types.iter().map(|kind| (kind.id, kind.droppable)).collect();
    let mut deeds: Vec<Vec<String>> = vec![Vec::new(); route.len()];
    let mut lying: HashMap<(usize, i64), Vec<usize>> = HashMap::new();
    let mut load = 0;
    for (at, stop) in route.iter().enumerate() {
        let arrival = std::mem::replace(&mut load, stop.load);
        if arrival != load && arrival != 0 {
            deeds[at].push(format!("deliver {}", instance.load_name(arrival)));
            if droppable.get(&arrival) == Some(&true) {
                lying.entry((stop.node, arrival)).or_default().push(at);
            }
        }
        if arrival != load && load != 0 {
            let name = instance.load_name(load);
            match lying.get_mut(&(stop.node, load)).and_then(Vec::pop) {
                Some(earlier) => {
                    deeds[earlier][0] = format!("{SET_DOWN} {name} for later");
                    deeds[at].push(format!("take up {name} again"));
                }
                None => deeds[at].push(format!("pick up {name}")),
            }
        }
    }
    let phrase = |(at, deeds): (usize, Vec<String>)| match at {
        _ if !deeds.is_empty() => deeds.join(", "),
        0 => "start".into(),
        _ if at + 1 == route.len() => "return".into(),
        _ => "pass".into(),
    };
    deeds.into_iter().enumerate().map(phrase).collect()
}
