//! From arcs to a route.
//!
//! A state is the vehicle at a node with a load. The arcs, pickups and deliveries form closed walks
//! on the states. A walk that does not hold the depot is joined by a free step and its reverse: set
//! the load down and take it up again, or borrow a node's own object and put it back. These pairs
//! form a tree from the depot, so an Euler tour takes each step before its reverse.

use std::collections::{BTreeMap, BTreeSet};

use haulcut_problems::Stop;

use super::work::{LayerArc, Work};

/// (node, layer).
type State = (usize, usize);

impl Work<'_> {
    /// The route that follows balanced `arcs`, with the nodes passed. Arcs out of reach are left
    /// out; `None` if some work is.
    pub fn route(&self, arcs: &[LayerArc]) -> Option<Vec<Stop>> {
        let mut exits: BTreeMap<State, Vec<State>> = BTreeMap::new();
        for arc in arcs {
            exits.entry((arc.from, arc.layer)).or_default().push((arc.to, arc.layer));
        }
        for event in self.events[1..].iter().filter(|event| event.required) {
            exits
                .entry((event.node, event.arriving))
                .or_default()
                .push((event.node, event.leaving));
        }
        let home = (self.depot, 0);
        let (mut reached, mut joins, mut steps) = (BTreeSet::new(), Vec::new(), vec![(home, home)]);
        while let Some((from, start)) = steps.pop() {
            joins.extend((from != start && !reached.contains(&start)).then_some((from, start)));
            let mut stack = vec![start];
            while let Some(state) = stack.pop() {
                if reached.insert(state) {
                    stack.extend(exits.get(&state).into_iter().flatten());
                    steps.extend(self.free_steps(state).into_iter().map(|to| (state, to)));
                }
            }
        }
        if self.events.iter().any(|event| event.required && !reached.contains(&(event.node, 0))) {
            return None;
        }
        for (from, to) in joins {
            exits.entry(from).or_default().push(to);
            exits.entry(to).or_default().push(from);
        }
        let (mut stack, mut tour) = (vec![home], Vec::new());
        while let Some(state) = stack.last() {
            match exits.get_mut(state).and_then(Vec::pop) {
                Some(next) => stack.push(next),
                None => tour.extend(stack.pop()),
            }
        }
        tour.reverse();
        Some(self.stops(&tour))
    }

    /// The states that the vehicle can get to from `state`, and back from, without leaving the node.
    pub fn free_steps(&self, (node, layer): State) -> Vec<State> {
        if layer == 0 {
            let layers = self.events_at[node].iter().map(|&event| self.events[event].leaving);
            return layers.filter(|&layer| layer != 0).map(|layer| (node, layer)).collect();
        }
        let kind = &self.layers[layer];
        Vec::from_iter((kind.droppable || kind.is_demanded_at(node)).then_some((node, 0)))
    }

    /// One stop for the states in a row at a node, and one for each node passed.
    fn stops(&self, tour: &[State]) -> Vec<Stop> {
        let mut route: Vec<Stop> = Vec::new();
        for &(node, layer) in tour.chunk_by(|a, b| a.0 == b.0).filter_map(<[State]>::last) {
            if let Some(&last) = route.last() {
                route.extend(
                    self.paths
                        .between(last.node, node)
                        .into_iter()
                        .map(|passed| Stop::new(passed, last.load)),
                );
            }
            route.push(Stop::new(node, self.layers[layer].id));
        }
        if route.len() == 1 {
            route.push(route[0]);
        }
        route
    }
}
