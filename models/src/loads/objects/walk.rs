//! A list of nodes with the objects to move along it, and what counting alone shows about their loads.

use std::ops::Range;

use haulcut_problems::{ObjectType, Stop};

/// Leg k goes from stop k to stop k + 1. A type is named by its position in `types`.
pub(super) struct Walk<'a> {
    pub nodes: &'a [usize],
    /// The types of which something has to move.
    pub types: Vec<&'a ObjectType>,
    /// The stops at each node, in ascending order.
    pub visits: Vec<Vec<usize>>,
    /// For each type, the legs from its first supplier to its last demander. It is of no use on others.
    pub spans: Vec<Range<usize>>,
    /// The type that each leg has to carry, because it is the only leg out of a supply or into a demand.
    forced: Vec<Option<usize>>,
    /// Whether some leg has to carry two types.
    has_conflict: bool,
}

impl<'a> Walk<'a> {
    pub fn new(types: &'a [ObjectType], nodes: &'a [usize], node_count: usize) -> Self {
        let types = Vec::from_iter(types.iter().filter(|kind| kind.suppliers != kind.demanders));
        let mut visits = vec![Vec::new(); node_count];
        nodes.iter().enumerate().for_each(|(stop, &node)| visits[node].push(stop));
        let (mut forced, mut has_conflict) = (vec![None; nodes.len() - 1], false);
        let mut spans = Vec::new();
        for (index, kind) in types.iter().enumerate() {
            let first = kind.suppliers.iter().filter_map(|&node| visits[node].first()).min();
            let last = kind.demanders.iter().filter_map(|&node| visits[node].last()).max();
            spans.push(first.zip(last).map_or(0..0, |(&first, &last)| first..last));
            for &node in kind.suppliers.iter().chain(&kind.demanders) {
                // The depot has two stops, so a single stop has a leg on either side.
                let leg = match (&visits[node][..], kind.surplus(node)) {
                    (&[stop], 1) => stop,
                    (&[stop], -1) => stop - 1,
                    _ => continue,
                };
                has_conflict |= forced[leg].replace(index).is_some_and(|other| other != index);
            }
        }
        Self { nodes, types, visits, spans, forced, has_conflict }
    }

    pub fn leg_count(&self) -> usize {
        self.forced.len()
    }

    /// Whether `leg` is not forced to carry a type other than `kind`.
    #[inline]
    pub fn allows(&self, leg: usize, kind: usize) -> bool {
        self.forced[leg].is_none_or(|forced| forced == kind)
    }

    /// Whether a leg has to carry two types, a node has too few visits, or a type too few early supplies.
    pub fn is_plainly_unloadable(&self) -> bool {
        self.has_conflict
            || !self.has_enough_visits()
            || self.types.iter().any(|kind| !self.has_supplies_in_time(kind))
    }

    /// Whether each node has a leg out for each object that it must give, and a leg in for each that it needs.
    fn has_enough_visits(&self) -> bool {
        let mut spare = vec![[0_i64; 2]; self.visits.len()];
        for leg in self.nodes.windows(2).filter(|leg| leg[0] != leg[1]) {
            spare[leg[0]][0] += 1;
            spare[leg[1]][1] += 1;
        }
        for kind in &self.types {
            kind.suppliers.iter().for_each(|&node| spare[node][0] -= kind.surplus(node));
            kind.demanders.iter().for_each(|&node| spare[node][1] += kind.surplus(node));
        }
        spare.iter().flatten().all(|&legs| legs >= 0)
    }

    /// Whether the k-th first visit to a supplier comes no later than the k-th last visit to a demander.
    fn has_supplies_in_time(&self, kind: &ObjectType) -> bool {
        let mut ends = kind.suppliers.iter().chain(&kind.demanders);
        if ends.any(|&node| self.visits[node].is_empty() && kind.surplus(node) != 0) {
            return false;
        }
        let mut firsts =
            Vec::from_iter(kind.suppliers.iter().filter_map(|&node| self.visits[node].first()));
        let mut lasts =
            Vec::from_iter(kind.demanders.iter().filter_map(|&node| self.visits[node].last()));
        firsts.sort_unstable();
        lasts.sort_unstable();
        firsts.iter().zip(&lasts).all(|(first, last)| first <= last)
    }

    /// The route that carries these types on its legs.
    pub fn route(&self, loads: &[Option<usize>]) -> Vec<Stop> {
        let ids = loads.iter().map(|load| load.map_or(0, |kind| self.types[kind].id));
        self.nodes.iter().zip(ids.chain([0])).map(|(&node, id)| Stop::new(node, id)).collect()
    }
}
