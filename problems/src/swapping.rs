//! The swapping problem, the stacker crane problem as a case of it, and their route checker.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::instance::no_such_node;
use crate::{InputError, Instance, Overrides, Rejection, Stop, limits};

/// Each node holds at most one object and wants at most one. The vehicle carries one at a time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Swapping {
    /// The type that each node holds; 0 for none.
    pub supply: Vec<i64>,
    /// The type that each node wants; 0 for none.
    pub demand: Vec<i64>,
    /// The types that may be set down anywhere.
    pub droppable: Vec<i64>,
}

/// Swapping in which each object is a type of its own, and a node may have any number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Crane {
    /// Origin and destination. Request k is type k + 1.
    pub requests: Vec<[usize; 2]>,
    /// Whether objects may be set down anywhere.
    pub preemptive: bool,
}

/// Objects that can stand in for each other.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ObjectType {
    /// What a route calls this load.
    pub id: i64,
    /// Whether it may be set down anywhere.
    pub droppable: bool,
    /// The nodes that hold one, in ascending order.
    pub suppliers: Vec<usize>,
    /// The nodes that want one, in ascending order.
    pub demanders: Vec<usize>,
}

impl ObjectType {
    /// Whether `node` holds one at the start.
    pub fn is_supplied_at(&self, node: usize) -> bool {
        self.suppliers.binary_search(&node).is_ok()
    }

    /// Whether `node` must hold one at the end.
    pub fn is_demanded_at(&self, node: usize) -> bool {
        self.demanders.binary_search(&node).is_ok()
    }

    /// How many more `node` holds than it wants: 1, 0 or −1.
    pub fn surplus(&self, node: usize) -> i64 {
        i64::from(self.is_supplied_at(node)) - i64::from(self.is_demanded_at(node))
    }
}

impl Swapping {
    /// The types that occur, by ascending id.
    pub fn object_types(&self) -> Vec<ObjectType> {
        let droppable = BTreeSet::from_iter(&self.droppable);
        let mut types: BTreeMap<i64, ObjectType> = BTreeMap::new();
        for (node, (&supply, &demand)) in self.supply.iter().zip(&self.demand).enumerate() {
            types.entry(supply).or_default().suppliers.push(node);
            types.entry(demand).or_default().demanders.push(node);
        }
        types.remove(&0);
        types
            .into_iter()
            .map(|(id, places)| ObjectType { id, droppable: droppable.contains(&id), ..places })
            .collect()
    }

    pub(crate) fn finish(&mut self, count: usize, overrides: &Overrides) -> Result<(), InputError> {
        refuse_rebalancing_options(overrides)?;
        limits::per_node("supply", &self.supply, count, 0..=limits::QUANTITY)?;
        limits::per_node("demand", &self.demand, count, 0..=limits::QUANTITY)?;
        let types = self.object_types();
        // A type that is supplied too often is named before one that is demanded too often.
        let unbalanced = types.iter().filter(|kind| kind.suppliers.len() != kind.demanders.len());
        if let Some(kind) =
            unbalanced.min_by_key(|kind| kind.suppliers.len() < kind.demanders.len())
        {
            let (id, supplied, demanded) = (kind.id, kind.suppliers.len(), kind.demanders.len());
            let cause = format!(
                "type {id} has a supply of {supplied} and a demand of {demanded}; they must be equal"
            );
            return Err(InputError::new(
                if supplied > demanded { "supply" } else { "demand" },
                cause,
            ));
        }
        let unknown = |id: &i64| types.binary_search_by_key(id, |kind| kind.id).is_err();
        if let Some(at) = self.droppable.iter().position(unknown) {
            let cause = format!("type {} is unknown: no node supplies it", self.droppable[at]);
            return Err(InputError::new(format!("droppable[{at}]"), cause));
        }
        if let Some(preemptive) = overrides.preemptive {
            self.droppable = types.iter().map(|kind| kind.id).filter(|_| preemptive).collect();
        }
        Ok(())
    }
}

impl Crane {
    /// One type for each request.
    pub fn object_types(&self) -> Vec<ObjectType> {
        let kind = |(id, &[origin, destination]): (i64, &[usize; 2])| ObjectType {
            id,
            droppable: self.preemptive,
            suppliers: vec![origin],
            demanders: vec![destination],
        };
        (1..).zip(&self.requests).map(kind).collect()
    }

    pub(crate) fn finish(&mut self, count: usize, overrides: &Overrides) -> Result<(), InputError> {
        refuse_rebalancing_options(overrides)?;
        self.preemptive = overrides.preemptive.unwrap_or(self.preemptive);
        limits::within(self.requests.len() as i64, 0..=limits::NODES)
            .map_err(|why| InputError::new("requests", format!("their number: {why}")))?;
        for (at, request) in self.requests.iter().enumerate() {
            if let Some(end) = request.iter().position(|&node| node >= count) {
                let place = format!("requests[{at}][{end}]");
                return Err(InputError::new(place, no_such_node(request[end], count)));
            }
        }
        Ok(())
    }
}

fn refuse_rebalancing_options(overrides: &Overrides) -> Result<(), InputError> {
    InputError::refuse_given([
        (
            "--capacity",
            overrides.capacity.is_some_and(|it| it != 1),
            "in this problem the vehicle carries one object",
        ),
        ("--max-visits", overrides.max_visits.is_some(), "this problem has no limit on visits"),
    ])?;
    overrides.refuse_variants()
}

/// Checks a route from depot to depot whose nodes exist. A stop that keeps its load only passes.
pub(crate) fn check_route(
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
