//! The swapping problem, and the stacker crane problem as a special case of it.

mod checker;
mod definition;
pub(crate) mod json;
mod narration;
mod validation;

use std::collections::{BTreeMap, BTreeSet};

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
}
