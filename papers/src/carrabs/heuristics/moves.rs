//! The moves on a tour, and the tabu list.

use std::collections::VecDeque;

use super::couples::Slots;
use super::tour::Tour;

/// A move. A block or a couple is its first and last position.
#[derive(Clone, Copy, Debug)]
pub enum Move {
    /// Two couples trade places.
    ExchangeCouples([usize; 2], [usize; 2]),
    /// A block trades places with one that comes after it.
    ExchangeBlocks([usize; 2], [usize; 2]),
    /// A block goes after a position outside it.
    RelocateBlock([usize; 2], usize),
    /// A couple goes to other slots.
    RelocateCouple([usize; 2], Slots),
    /// The blocks of a run go after an earlier position, in reverse order.
    Reverse { run: [usize; 2], after: usize },
}

impl Move {
    /// The tour after the move.
    pub fn apply<'a>(self, tour: &Tour<'a>) -> Tour<'a> {
        let all = tour.nodes().len();
        match self {
            Self::ExchangeCouples(one, other) => {
                let mut nodes = tour.nodes().to_vec();
                (0..2).for_each(|end| nodes.swap(one[end], other[end]));
                Tour::new(tour.requests, nodes)
            }
            Self::ExchangeBlocks([a, b], [c, d]) => {
                tour.rearranged([0..a, c..d + 1, b + 1..c, a..b + 1, d + 1..all])
            }
            Self::RelocateBlock([a, b], after) if after < a => {
                tour.rearranged([0..after + 1, a..b + 1, after + 1..a, b + 1..all])
            }
            Self::RelocateBlock([a, b], after) => {
                tour.rearranged([0..a, b + 1..after + 1, a..b + 1, after + 1..all])
            }
            Self::RelocateCouple(couple, slots) => {
                let couple = couple.map(|at| tour[at]);
                Tour::new(tour.requests, slots.fill(tour.nodes(), couple))
            }
            Self::Reverse { run: [first, last], after } => {
                let blocks = tour.run(first).take_while(|&[_, end]| end <= last);
                let mut pieces = vec![last + 1..all, after + 1..first];
                pieces.extend(blocks.map(|[a, b]| a..b + 1));
                pieces.push(0..after + 1);
                tour.rearranged(pieces.into_iter().rev())
            }
        }
    }

    /// What the tabu list knows this move by, and the move that would undo it.
    fn marks(self, tour: &Tour<'_>) -> Option<[Mark; 2]> {
        let pair =
            |[a, _]: [usize; 2], [c, _]: [usize; 2]| [tour[a].min(tour[c]), tour[a].max(tour[c])];
        Some(match self {
            Self::ExchangeCouples(one, other) => [Mark::Couples(pair(one, other)); 2],
            Self::ExchangeBlocks(one, other) => [Mark::Blocks(pair(one, other)); 2],
            Self::RelocateBlock([a, _], after) => {
                [after, a - 1].map(|at| Mark::Block { pickup: tour[a], after: tour[at] })
            }
            Self::RelocateCouple([a, b], slots) => [slots, Slots::of(tour, [a, b])]
                .map(|slots| Mark::Couple { pickup: tour[a], slots }),
            Self::Reverse { .. } => return None,
        })
    }
}

/// A move in terms of nodes, which outlast positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Couples([usize; 2]),
    Blocks([usize; 2]),
    Block { pickup: usize, after: usize },
    Couple { pickup: usize, slots: Slots },
}

/// The last moves, which may not be undone.
#[derive(Debug, Default)]
pub struct Tabu {
    marks: VecDeque<Mark>,
    size: usize,
}

impl Tabu {
    /// A list that keeps `size` moves.
    pub fn new(size: usize) -> Self {
        Self { marks: VecDeque::new(), size }
    }

    /// Whether `step` undoes none of them.
    pub fn allows(&self, tour: &Tour<'_>, step: Move) -> bool {
        step.marks(tour).is_none_or(|[mark, _]| !self.marks.contains(&mark))
    }

    /// Makes a move, and notes it.
    pub fn make(&mut self, tour: &mut Tour<'_>, step: Move) {
        if let Some([_, undoing]) = step.marks(tour) {
            self.marks.push_front(undoing);
            self.marks.truncate(self.size);
        }
        *tour = step.apply(tour);
    }
}
