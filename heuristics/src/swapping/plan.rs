//! A cycle cover whose legs may make detours, at which one cycle hangs on another.
//!
//! The vehicle sets a droppable load down on its detour, drives the other cycle from there, and
//! reloads. That cycle has an event at the node, or comes to it on a detour of an empty leg.

use super::work::{LayerArc, Work};

#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub next: Vec<usize>,
    pub previous: Vec<usize>,
    /// For each event, the nodes of the detour on the leg out of it.
    pub detours: Vec<Vec<usize>>,
    pub cost: i64,
    /// (event, next, detour) before each change since the last commit.
    undo_log: Vec<(usize, usize, Vec<usize>)>,
}

/// The events and nodes that are reachable from the depot.
#[derive(Default)]
pub(super) struct Reach {
    pub events: Vec<bool>,
    /// The required events that are not reachable.
    pub missed: Vec<usize>,
    /// (event, node) of the detours that lead to a cycle or out of one.
    pub used: Vec<(usize, usize)>,
    /// The nodes at which the vehicle can be empty.
    nodes: Vec<bool>,
}

impl Plan {
    pub fn new(work: &Work<'_>, next: Vec<usize>) -> Self {
        let mut previous = vec![0; next.len()];
        next.iter().enumerate().for_each(|(tail, &head)| previous[head] = tail);
        let cost = next.iter().enumerate().map(|(tail, &head)| work.cost(tail, head)).sum();
        Self { detours: vec![Vec::new(); next.len()], next, previous, cost, undo_log: Vec::new() }
    }

    /// The arcs (from, to) of the leg out of `tail`.
    #[inline]
    pub fn hops(&self, work: &Work<'_>, tail: usize) -> impl Iterator<Item = (usize, usize)> {
        let (start, end) = (work.events[tail].node, work.events[self.next[tail]].node);
        let detour = self.detours[tail].iter().copied();
        std::iter::once(start).chain(detour.clone()).zip(detour.chain([end]))
    }

    #[inline]
    pub fn leg_cost(&self, work: &Work<'_>, tail: usize) -> i64 {
        self.hops(work, tail).map(|(from, to)| work.paths.get(from, to)).sum()
    }

    /// What [`Self::exchange`] would add to the cost.
    #[inline]
    pub fn exchange_price(&self, work: &Work<'_>, a: usize, b: usize) -> i64 {
        let last_node = |tail: usize| self.detours[tail].last().unwrap_or(&work.events[tail].node);
        let path_cost = |tail, other: usize| {
            work.paths.get(*last_node(tail), work.events[self.next[other]].node)
        };
        path_cost(a, b) + path_cost(b, a) - path_cost(a, a) - path_cost(b, b)
    }

    fn replace_leg(
        &mut self,
        work: &Work<'_>,
        tail: usize,
        head: usize,
        detour: Vec<usize>,
    ) -> (usize, usize, Vec<usize>) {
        self.cost -= self.leg_cost(work, tail);
        let old = (tail, self.next[tail], std::mem::replace(&mut self.detours[tail], detour));
        (self.next[tail], self.previous[head]) = (head, tail);
        self.cost += self.leg_cost(work, tail);
        old
    }

    pub fn set_detour(&mut self, work: &Work<'_>, tail: usize, detour: Vec<usize>) {
        let old = self.replace_leg(work, tail, self.next[tail], detour);
        self.undo_log.push(old);
    }

    /// Exchanges the heads of two legs of one layer, which splits a cycle or joins two.
    pub fn exchange(&mut self, work: &Work<'_>, a: usize, b: usize) {
        for (tail, head) in [(a, self.next[b]), (b, self.next[a])] {
            let old = self.replace_leg(work, tail, head, self.detours[tail].clone());
            self.undo_log.push(old);
        }
    }

    pub fn commit(&mut self) {
        self.undo_log.clear();
    }

    /// Goes back to the last commit.
    pub fn undo(&mut self, work: &Work<'_>) {
        while let Some((tail, head, detour)) = self.undo_log.pop() {
            self.replace_leg(work, tail, head, detour);
        }
    }

    /// Explores from the depot. A detour is followed only when nothing else is left.
    pub fn explore(&self, work: &Work<'_>, reach: &mut Reach) {
        for (marks, count) in
            [(&mut reach.events, self.next.len()), (&mut reach.nodes, work.events_at.len())]
        {
            marks.clear();
            marks.resize(count, false);
        }
        reach.used.clear();
        // (node, event) of the detours of empty legs, and of those loaded ones that are reached.
        let empty = work.tails[0]
            .iter()
            .flat_map(|&tail| self.detours[tail].iter().map(move |&node| (node, tail)));
        let mut empty: Vec<_> = empty.collect();
        let (mut loaded, mut starts) = (Vec::new(), vec![0]);
        loop {
            while let Some(mut event) = starts.pop() {
                while !std::mem::replace(&mut reach.events[event], true) {
                    let node = work.events[event].node;
                    if !std::mem::replace(&mut reach.nodes[node], true) {
                        starts.extend(work.events_at[node].iter().filter(|&&other| other != event));
                    }
                    if work.events[event].leaving != 0 {
                        loaded.extend(self.detours[event].iter().map(|&node| (node, event)));
                    }
                    event = self.next[event];
                }
            }
            empty.retain(|&(_, tail)| !reach.events[tail]);
            if let Some(&(node, tail)) = empty.iter().find(|&&(node, _)| reach.nodes[node]) {
                reach.used.push((tail, node));
                starts.push(tail);
                continue;
            }
            let Some((node, tail)) = loaded.pop() else { break };
            if !std::mem::replace(&mut reach.nodes[node], true) {
                starts.extend(&work.events_at[node]);
                // An idle pickup and delivery at one node lead nowhere.
                let leads_on = |&event: &usize| {
                    work.events[event].required || self.hops(work, event).any(|(_, to)| to != node)
                };
                if starts.iter().any(leads_on) || empty.iter().any(|detour| detour.0 == node) {
                    reach.used.push((tail, node));
                }
            }
        }
        reach.missed.clear();
        reach.missed.extend(
            (0..self.next.len())
                .filter(|&event| !reach.events[event] && work.events[event].required),
        );
    }

    pub fn arcs(&self, work: &Work<'_>) -> Vec<LayerArc> {
        let hops = (0..self.next.len()).flat_map(|tail| {
            self.hops(work, tail).map(move |(from, to)| LayerArc {
                layer: work.events[tail].leaving,
                from,
                to,
            })
        });
        hops.filter(|arc| arc.from != arc.to).collect()
    }
}
