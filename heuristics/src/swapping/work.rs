//! The work of a swapping or crane instance, as layers and events.

use haulcut_problems::{ObjectType, ShortestPaths};

/// An arc with one load: layer 0 is the empty vehicle, and each other layer a type of object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LayerArc {
    /// The load.
    pub layer: usize,
    /// Where it begins.
    pub from: usize,
    /// Where it ends.
    pub to: usize,
}

/// A change of load: a pickup, a delivery, or the start at the depot. The vehicle is empty on at
/// least one side of it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Event {
    pub node: usize,
    /// The layers of the legs into it and out of it.
    pub arriving: usize,
    pub leaving: usize,
    /// False at a node that holds what it wants, which a route may use or leave alone.
    pub required: bool,
}

/// The transports that an instance requires, with a layer for each load and an event for each change of load.
#[derive(Debug)]
pub struct Work<'a> {
    /// The costs.
    pub paths: &'a ShortestPaths<'a>,
    /// The depot.
    pub depot: usize,
    /// The types of which something has to move, after one that stands for no load.
    pub layers: Vec<ObjectType>,
    /// The depot's comes first.
    pub(super) events: Vec<Event>,
    /// For each layer, the events at which its legs begin and end.
    pub(super) tails: Vec<Vec<usize>>,
    pub(super) heads: Vec<Vec<usize>>,
    /// For each node, its events.
    pub(super) events_at: Vec<Vec<usize>>,
}

impl<'a> Work<'a> {
    /// Prepares the work of moving these objects.
    pub fn new(paths: &'a ShortestPaths<'a>, depot: usize, mut types: Vec<ObjectType>) -> Self {
        types.retain(|kind| kind.suppliers != kind.demanders);
        let layers: Vec<_> = std::iter::once(ObjectType::default()).chain(types).collect();
        let mut events = vec![Event { node: depot, arriving: 0, leaving: 0, required: true }];
        for (layer, kind) in layers.iter().enumerate() {
            for (nodes, arriving, leaving) in
                [(&kind.suppliers, 0, layer), (&kind.demanders, layer, 0)]
            {
                events.extend(nodes.iter().map(|&node| Event {
                    node,
                    arriving,
                    leaving,
                    required: kind.surplus(node) != 0,
                }));
            }
        }
        let (mut tails, mut heads) =
            (vec![Vec::new(); layers.len()], vec![Vec::new(); layers.len()]);
        let mut events_at = vec![Vec::new(); paths.node_count()];
        for (index, event) in events.iter().enumerate() {
            tails[event.leaving].push(index);
            heads[event.arriving].push(index);
            events_at[event.node].push(index);
        }
        Self { paths, depot, layers, events, tails, heads, events_at }
    }

    /// Whether every route has to come to `node`.
    pub fn is_required(&self, node: usize) -> bool {
        self.events_at[node].iter().any(|&event| self.events[event].required)
    }

    /// Whether the vehicle can hold `layer` at any node to some purpose: it can if that is droppable,
    /// and it can be empty anywhere if anything is.
    pub fn roams(&self, layer: usize) -> bool {
        if layer == 0 {
            self.layers.iter().any(|kind| kind.droppable)
        } else {
            self.layers[layer].droppable
        }
    }

    /// The nodes at which the arcs of `layer` can begin and end with a pickup or a delivery, each
    /// as often as it has such an event.
    pub fn ends(&self, layer: usize) -> [Vec<usize>; 2] {
        [&self.tails[layer], &self.heads[layer]]
            .map(|events| events.iter().map(|&event| self.events[event].node).collect())
    }

    /// The cost of the shortest path between two events.
    #[inline]
    pub(super) fn cost(&self, tail: usize, head: usize) -> i64 {
        self.paths.get(self.events[tail].node, self.events[head].node)
    }
}
