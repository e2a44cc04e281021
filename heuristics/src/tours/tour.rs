//! A tour as an array, whose moves can be undone.

use std::ops::Range;

use crate::search_costs::SearchCosts;

/// The stops at the positions `start..end`. A move is a list of pieces, none empty, that tile a
/// stretch of the tour without the depot, in the order of the new tour.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub start: usize,
    pub end: usize,
    /// Only if costs are symmetric.
    pub reversed: bool,
}

impl Piece {
    pub fn forward(start: usize, end: usize) -> Self {
        Self { start, end, reversed: false }
    }

    pub fn positions(self) -> Range<usize> {
        self.start..self.end
    }
}

pub(super) struct Tour {
    /// The depot is first and last. Leg `i` goes from position `i` to the next.
    pub order: Vec<usize>,
    /// The position of each node; the depot's is 0.
    pub position: Vec<usize>,
    pub cost: i64,
    /// The order and the cost at the last commit, and the positions that may differ since.
    committed: (Vec<usize>, i64),
    changed: Option<Range<usize>>,
    scratch: Vec<usize>,
}

impl Tour {
    pub fn new(order: Vec<usize>, search_costs: &SearchCosts<'_>) -> Self {
        let cost = order.windows(2).map(|leg| search_costs.cost(leg[0], leg[1])).sum();
        let (position, committed) = (vec![0; order.len() - 1], (order.clone(), cost));
        let mut tour =
            Self { order, position, cost, committed, changed: None, scratch: Vec::new() };
        tour.index(1..tour.len());
        tour
    }

    /// The number of nodes, and of legs.
    pub fn len(&self) -> usize {
        self.position.len()
    }

    /// The leg out of `node` if `outward`, else the leg into it.
    #[inline]
    pub fn leg(&self, node: usize, outward: bool) -> usize {
        match self.position[node] {
            at if outward => at,
            0 => self.len() - 1,
            at => at - 1,
        }
    }

    /// What a move would add to the cost.
    pub fn change(&self, pieces: &[Piece], search_costs: &SearchCosts<'_>) -> i64 {
        let (Range { start, end }, order) = (stretch(pieces), &self.order);
        let (mut from, mut change) = (order[start - 1], 0);
        for piece in pieces {
            let (first, last) = (order[piece.start], order[piece.end - 1]);
            change += search_costs.cost(from, if piece.reversed { last } else { first });
            change -= search_costs.cost(order[piece.start - 1], first);
            from = if piece.reversed { first } else { last };
        }
        change + search_costs.cost(from, order[end]) - search_costs.cost(order[end - 1], order[end])
    }

    /// Makes a move that adds `change` to the cost.
    pub fn apply(&mut self, pieces: &[Piece], change: i64) {
        let mut nodes = std::mem::take(&mut self.scratch);
        nodes.clear();
        for piece in pieces {
            let part = &self.order[piece.positions()];
            if piece.reversed { nodes.extend(part.iter().rev()) } else { nodes.extend(part) }
        }
        self.rewrite(stretch(pieces).start, &nodes, self.cost + change);
        self.scratch = nodes;
    }

    /// Puts `nodes` at the positions from `start` on, which makes a tour of that `cost`.
    pub fn rewrite(&mut self, start: usize, nodes: &[usize], cost: i64) {
        let end = start + nodes.len();
        self.order[start..end].copy_from_slice(nodes);
        self.index(start..end);
        self.cost = cost;
        let earlier = self.changed.take().unwrap_or(start..end);
        self.changed = Some(earlier.start.min(start)..earlier.end.max(end));
    }

    /// Keeps the moves made so far.
    pub fn commit(&mut self) {
        let changed = self.changed.take().unwrap_or_default();
        self.committed.0[changed.clone()].copy_from_slice(&self.order[changed]);
        self.committed.1 = self.cost;
    }

    /// Undoes the moves since the last commit.
    pub fn roll_back(&mut self) {
        let changed = self.changed.take().unwrap_or_default();
        self.order[changed.clone()].copy_from_slice(&self.committed.0[changed.clone()]);
        self.index(changed);
        self.cost = self.committed.1;
    }

    /// The ends of the legs that were cut since the last commit.
    pub fn loose_ends(&self) -> impl Iterator<Item = usize> {
        let stretch = self.changed.as_ref().map_or(0..0, |at| at.start - 1..at.end + 1);
        let legs = self.committed.0[stretch].windows(2);
        legs.filter(|leg| self.position[leg[0]].abs_diff(self.leg(leg[1], false) + 1) != 1)
            .flatten()
            .copied()
    }

    fn index(&mut self, positions: Range<usize>) {
        for (&node, at) in self.order[positions.clone()].iter().zip(positions) {
            self.position[node] = at;
        }
    }
}

/// The positions that a move rearranges.
fn stretch(pieces: &[Piece]) -> Range<usize> {
    pieces.iter().fold(pieces[0].positions(), |all, piece| {
        all.start.min(piece.start)..all.end.max(piece.end)
    })
}
