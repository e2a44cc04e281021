//! The improvement operators (sections 2.2, 3.1 and 3.2). Each takes quadratic time.

use super::couples;
use super::moves::{Move, Tabu};
use super::tour::Tour;

/// A neighbourhood, by the paper's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    CoupleExchange,
    BlockExchange,
    RelocateBlock,
    RelocateCouple,
    MultiRelocate,
    TwoOptL,
}

impl Operator {
    /// Makes the best improving move that is not tabu. Gives its gain, or 0 if there is none.
    pub fn improve(self, tour: &mut Tour<'_>, tabu: &mut Tabu) -> i64 {
        let mut scan = Scan { tour, tabu, gain: 0, best: None };
        match self {
            Self::CoupleExchange => scan.exchange_couples(),
            Self::BlockExchange => scan.exchange_blocks(),
            Self::RelocateBlock => scan.relocate_blocks(),
            Self::TwoOptL => scan.reverse_runs(),
            Self::RelocateCouple => return couples::relocate(tour, tabu, false),
            Self::MultiRelocate => return couples::relocate(tour, tabu, true),
        }
        let Scan { gain, best, .. } = scan;
        if let Some(step) = best {
            tabu.make(tour, step);
        }
        gain
    }
}

/// The search for the best move.
struct Scan<'a> {
    tour: &'a Tour<'a>,
    tabu: &'a Tabu,
    gain: i64,
    best: Option<Move>,
}

impl Scan<'_> {
    #[inline]
    fn offer(&mut self, gain: i64, step: Move) {
        if gain > self.gain && self.tabu.allows(self.tour, step) {
            (self.gain, self.best) = (gain, Some(step));
        }
    }

    /// Calls `visit` on each block and each that starts later, as far as time allows.
    fn pairs(&mut self, visit: impl Fn(&mut Self, [usize; 2], [usize; 2])) {
        let (requests, blocks) = (self.tour.requests, self.tour.blocks());
        for (at, &one) in blocks.iter().enumerate().take_while(|_| !requests.is_late()) {
            blocks[at + 1..].iter().for_each(|&other| visit(self, one, other));
        }
    }

    fn exchange_couples(&mut self) {
        let tour = self.tour;
        self.pairs(|scan, one @ [a, b], other @ [c, d]| {
            let swaps = [(a, c), (b, d), (c, a), (d, b)];
            let source =
                |at: usize| swaps.iter().find(|swap| swap.0 == at).map_or(at, |swap| swap.1);
            let gain = swaps.iter().map(|&(at, new)| {
                let entering = tour.link(at - 1, at) - tour.link(source(at - 1), new);
                // An arc between two of the four counts as entering the second.
                let leaving = tour.link(at, at + 1) - tour.link(new, at + 1);
                entering + if source(at + 1) == at + 1 { leaving } else { 0 }
            });
            scan.offer(gain.sum(), Move::ExchangeCouples(one, other));
        });
    }

    fn exchange_blocks(&mut self) {
        let tour = self.tour;
        self.pairs(|scan, one @ [a, b], other @ [c, d]| {
            if c < b {
                return;
            }
            let outer = tour.link(a - 1, a) + tour.link(d, d + 1)
                - tour.link(a - 1, c)
                - tour.link(b, d + 1);
            let inner = if c == b + 1 {
                tour.link(b, c) - tour.link(d, a)
            } else {
                tour.link(b, b + 1) + tour.link(c - 1, c)
                    - tour.link(d, b + 1)
                    - tour.link(c - 1, a)
            };
            scan.offer(outer + inner, Move::ExchangeBlocks(one, other));
        });
    }

    fn relocate_blocks(&mut self) {
        let (tour, requests) = (self.tour, self.tour.requests);
        for block @ [a, b] in tour.blocks().into_iter().take_while(|_| !requests.is_late()) {
            let detour = |from, to| requests.detour([tour[from], tour[to]], [tour[a], tour[b]]);
            let saving = detour(a - 1, b + 1);
            for after in (0..a - 1).chain(b + 1..tour.end()) {
                self.offer(saving - detour(after, after + 1), Move::RelocateBlock(block, after));
            }
        }
    }

    /// The cases of section 3.2.3 differ only in where the run starts: after the block of a pickup,
    /// or two places after a delivery. The cost of its reversal grows with it, block by block.
    fn reverse_runs(&mut self) {
        let tour = self.tour;
        for after in (1..tour.end() - 1).take_while(|_| !tour.requests.is_late()) {
            let start = 1 + tour.block_end(after).unwrap_or(after + 1);
            let (mut gain, mut previous) = (0, None);
            for [first, last] in tour.run(start) {
                gain +=
                    tour.link(first - 1, first) - tour.link(last, previous.unwrap_or(after + 1));
                previous = Some(first);
                let ends = tour.link(after, after + 1) + tour.link(last, last + 1)
                    - tour.link(after, first)
                    - tour.link(start - 1, last + 1);
                self.offer(gain + ends, Move::Reverse { run: [start, last], after });
            }
        }
    }
}
