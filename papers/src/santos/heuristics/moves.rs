//! The moves of section 5.1.1: what each costs, and whether it is feasible.

use super::tour::Tour;

/// The arcs that a move removes, in ascending order.
#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    /// Reverses the stretch between two arcs.
    TwoOpt([usize; 2]),
    /// Exchanges the two stretches between three arcs. It is an insertion if one is a single piece.
    ThreeOpt([usize; 3]),
    /// Exchanges the first and the last of the three stretches between four arcs.
    DoubleBridge([usize; 4]),
}

impl Move {
    #[inline]
    fn removed(&self) -> &[usize] {
        match self {
            Self::TwoOpt(arcs) => arcs,
            Self::ThreeOpt(arcs) => arcs,
            Self::DoubleBridge(arcs) => arcs,
        }
    }

    /// The first and the last arc, and the positions between them in their new order.
    #[inline]
    fn stretch(self) -> (usize, usize, impl Iterator<Item = usize>) {
        let ([a, b, c, d], reversed) = match self {
            Self::TwoOpt([a, b]) => ([a; 4], a + 1..b + 1),
            Self::ThreeOpt([a, b, c]) => ([a, b, b, c], 0..0),
            Self::DoubleBridge(arcs) => (arcs, 0..0),
        };
        let order = reversed.rev().chain(c + 1..d + 1).chain(b + 1..c + 1).chain(a + 1..b + 1);
        (a, self.removed()[self.removed().len() - 1], order)
    }
}

impl Tour<'_> {
    /// The positions at the ends of the arc that takes the place of the `index`-th removed one.
    #[inline]
    fn added(&self, step: Move, index: usize) -> (usize, usize) {
        match step {
            Move::TwoOpt([a, b]) if index == 0 => (a, b),
            Move::TwoOpt([a, b]) => (self.after(a), self.after(b)),
            Move::ThreeOpt(arcs) => (arcs[index], self.after(arcs[(index + 1) % 3])),
            Move::DoubleBridge(arcs) => (arcs[index], self.after(arcs[(index + 2) % 4])),
        }
    }

    /// What a move adds to the cost.
    #[inline]
    pub fn change(&self, step: Move) -> i64 {
        let mut change = match step {
            Move::TwoOpt([a, b]) => self.uphill[b] - self.uphill[a + 1],
            _ => 0,
        };
        for (index, &arc) in step.removed().iter().enumerate() {
            let (from, to) = self.added(step, index);
            change += self.trip(from, to) - self.legs[arc];
        }
        change
    }

    /// Whether the tour needs at most `capacity` after a move. The thesis asks a binary indexed
    /// tree; this scan gives the same answer, and most moves fail within a few pieces.
    #[inline]
    pub fn fits(&self, step: Move, capacity: i64) -> bool {
        let (first, last, mut order) = step.stretch();
        let mut span = self.up_to[first].with(self.onward[last].least).with(self.onward[last].most);
        let mut load = self.loads[first];
        order.all(|at| {
            load += self.pieces[at].amount;
            span = span.with(load);
            span.width() <= capacity
        })
    }

    /// Whether each node to which a move adds a visit is allowed that many.
    #[inline]
    pub fn keeps_visits(&self, step: Move) -> bool {
        let within = |(from, to)| Some(self.node(from)).filter(|&node| node == self.node(to));
        let parted = || step.removed().iter().filter_map(|&arc| within((arc, self.after(arc))));
        let joined = || (0..step.removed().len()).filter_map(|at| within(self.added(step, at)));
        parted().all(|node| {
            let more = parted().filter(|&other| other == node).count() as i64;
            let fewer = joined().filter(|&other| other == node).count() as i64;
            more <= fewer || self.visits[node] + more - fewer <= self.map.problem.max_visits[node]
        })
    }

    pub fn make(&mut self, step: Move) {
        let (first, last, order) = step.stretch();
        let pieces: Vec<_> = order.map(|at| self.pieces[at]).collect();
        self.pieces[first + 1..=last].copy_from_slice(&pieces);
        self.refresh();
    }
}
