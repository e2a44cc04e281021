//! A cyclic order of pieces, with the sums that let a move be judged quickly.

use haulcut_problems::Stop;

use super::map::Map;
use super::pieces::Piece;

/// The least and the most of some loads.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub least: i64,
    pub most: i64,
}

impl Span {
    pub fn of(load: i64) -> Self {
        Self { least: load, most: load }
    }

    #[inline]
    pub fn with(self, load: i64) -> Self {
        Self { least: self.least.min(load), most: self.most.max(load) }
    }

    /// The capacity that these loads need, as the first is free: (5.1).
    #[inline]
    pub fn width(self) -> i64 {
        self.most - self.least
    }
}

/// The first piece is the depot's, and stays first. An arc is named by the position of its tail.
#[derive(Clone)]
pub(super) struct Tour<'a> {
    pub map: &'a Map<'a>,
    pub pieces: Vec<Piece>,
    pub cost: i64,
    /// For each arc, its cost, and its load less that of the last arc.
    pub legs: Vec<i64>,
    pub loads: Vec<i64>,
    /// For each arc, the loads up to it and from it on.
    pub up_to: Vec<Span>,
    pub onward: Vec<Span>,
    /// For each position, how much more the way to it costs backward.
    pub uphill: Vec<i64>,
    /// For each node.
    pub visits: Vec<i64>,
    /// Linked lists of each node's positions, which end past the last position.
    first: Vec<usize>,
    next: Vec<usize>,
}

impl<'a> Tour<'a> {
    pub fn new(map: &'a Map<'a>, pieces: Vec<Piece>) -> Self {
        let (count, nodes) = (pieces.len(), map.nodes().len());
        let mut tour = Self {
            map,
            pieces,
            cost: 0,
            legs: vec![0; count],
            loads: vec![0; count],
            up_to: vec![Span::of(0); count],
            onward: vec![Span::of(0); count],
            uphill: vec![0; count + 1],
            visits: vec![0; nodes],
            first: vec![0; nodes],
            next: vec![0; count],
        };
        tour.refresh();
        tour
    }

    /// Recomputes all from the pieces.
    pub fn refresh(&mut self) {
        let (count, distances) = (self.len(), self.map.distances);
        let (mut load, mut span) = (0, Span::of(self.pieces[0].amount));
        self.visits.fill(0);
        for at in 0..count {
            let (from, to) = (self.node(at), self.node(self.after(at)));
            load += self.pieces[at].amount;
            span = span.with(load);
            (self.legs[at], self.loads[at], self.up_to[at]) = (distances.get(from, to), load, span);
            self.visits[from] += i64::from(from != to);
            if !distances.is_symmetric() {
                self.uphill[at + 1] = self.uphill[at] + distances.get(to, from) - self.legs[at];
            }
        }
        span = Span::of(load);
        self.first.fill(count);
        for at in (0..count).rev() {
            span = span.with(self.loads[at]);
            self.onward[at] = span;
            self.next[at] = std::mem::replace(&mut self.first[self.pieces[at].node], at);
        }
        self.cost = self.legs.iter().sum();
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.pieces.len()
    }

    #[inline]
    pub fn node(&self, at: usize) -> usize {
        self.pieces[at].node
    }

    #[inline]
    pub fn after(&self, at: usize) -> usize {
        if at + 1 == self.len() { 0 } else { at + 1 }
    }

    #[inline]
    pub fn before(&self, at: usize) -> usize {
        if at == 0 { self.len() - 1 } else { at - 1 }
    }

    /// The cost of the trip between two positions.
    #[inline]
    pub fn trip(&self, from: usize, to: usize) -> i64 {
        self.map.distances.get(self.node(from), self.node(to))
    }

    /// The positions of the pieces of `node`.
    #[inline]
    pub fn positions(&self, node: usize) -> impl Iterator<Item = usize> {
        let valid = |at: usize| (at < self.len()).then_some(at);
        std::iter::successors(valid(self.first[node]), move |&at| valid(self.next[at]))
    }

    /// The capacity that the tour needs.
    pub fn width(&self) -> i64 {
        self.onward[0].width()
    }

    /// Whether no node has too many visits.
    pub fn has_allowed_visits(&self) -> bool {
        self.visits.iter().zip(&self.map.problem.max_visits).all(|(made, most)| made <= most)
    }

    /// The route, with the least loads. Pieces of the depot at the end belong to its first visit.
    pub fn route(&self) -> Vec<Stop> {
        let stop = |at: usize| Stop::new(self.node(at), self.loads[at] - self.onward[0].least);
        let departures = (0..self.len()).filter(|&at| self.node(at) != self.node(self.after(at)));
        let mut route: Vec<Stop> = departures.map(stop).collect();
        if route.is_empty() {
            route.push(Stop::new(self.map.depot, 0));
        }
        route.push(Stop::new(self.map.depot, route[route.len() - 1].load));
        route
    }
}
