//! Descent by sequential k-opt moves, with candidate lists and don't-look bits.
//!
//! The search is that of Lin and Kernighan, "An effective heuristic algorithm for the
//! traveling-salesman problem", to a fixed depth. It covers 2-opt, Or-opt and the exchange of two
//! segments. With asymmetric costs no segment is reversed, as in Kanellakis and Papadimitriou,
//! "Local search for the asymmetric traveling salesman problem". With precedences, the exchange is
//! the SOP-3-exchange of Gambardella and Dorigo, "An ant colony system hybridized with a new local
//! search for the sequential ordering problem".

use std::collections::VecDeque;

use haulcut_control::Deadline;

use super::candidates::CandidateGraph;
use super::rules::Family;
use super::tour::{Piece, Tour};

/// How many candidates are tried for each new arc but the last, which closes the tour.
const BREADTHS: [usize; 2] = [16, 5];

/// One end of a leg that is cut.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct End {
    leg: usize,
    is_tail: bool,
}

impl End {
    fn node(self, tour: &Tour) -> usize {
        tour.order[self.leg + usize::from(!self.is_tail)]
    }

    fn opposite(self) -> Self {
        Self { is_tail: !self.is_tail, ..self }
    }
}

pub(super) struct Descent {
    queue: VecDeque<usize>,
    queued: Vec<bool>,
    /// For each cut, the end that is joined to the opposite end of the cut before it.
    cuts: Vec<End>,
    pieces: Vec<Piece>,
    /// A count of its work: the cuts that it has tried, and the nodes whose precedences it has checked.
    pub steps: u64,
}

impl Descent {
    pub fn new(count: usize) -> Self {
        let (queue, cuts, pieces) = Default::default();
        Self { queue, queued: vec![false; count], cuts, pieces, steps: 0 }
    }

    /// Clears the don't-look bit of `node`.
    pub fn wake(&mut self, node: usize) {
        if !std::mem::replace(&mut self.queued[node], true) {
            self.queue.push_back(node);
        }
    }

    /// Improves the tour until every don't-look bit is set. It does not keep LIFO.
    pub fn run(&mut self, tour: &mut Tour, graph: &CandidateGraph<'_>, deadline: Deadline) {
        while !deadline.passed()
            && let Some(node) = self.queue.pop_front()
        {
            self.queued[node] = false;
            let gain = [true, false].into_iter().find_map(|is_tail| {
                let loose = End { leg: tour.leg(node, is_tail), is_tail };
                self.cuts.clear();
                self.cuts.push(loose.opposite());
                self.extend(
                    tour,
                    graph,
                    loose,
                    graph.cost(node, loose.opposite().node(tour), is_tail),
                )
            });
            if let Some(gain) = gain {
                for index in 0..self.cuts.len() {
                    let leg = self.cuts[index].leg;
                    self.wake(tour.order[leg]);
                    self.wake(tour.order[leg + 1]);
                }
                tour.apply(&self.pieces, -gain);
            }
        }
    }

    /// Joins the `loose` end to a candidate and cuts a leg there, while the `gain` stays positive.
    /// Gives the gain of the first feasible move that improves, which is then in `pieces`.
    fn extend(
        &mut self,
        tour: &Tour,
        graph: &CandidateGraph<'_>,
        loose: End,
        gain: i64,
    ) -> Option<i64> {
        let (depth, outward) = (self.cuts.len(), loose.is_tail);
        let (first, sides) = (self.cuts[0].node(tour), 1 + usize::from(graph.is_symmetric()));
        let candidates = graph.candidates(loose.node(tour), outward).iter();
        for &(cost, other) in candidates.take(BREADTHS[depth - 1]) {
            if cost >= gain {
                break;
            }
            for &is_tail in &[!outward, outward][..sides] {
                let cut = End { leg: tour.leg(other, is_tail), is_tail };
                if self.cuts.iter().any(|earlier| earlier.leg == cut.leg) {
                    continue;
                }
                let freed = cut.opposite().node(tour);
                let gain = gain - cost + graph.cost(other, freed, is_tail);
                let closed = gain - graph.cost(freed, first, outward);
                self.cuts.push(cut);
                self.steps += 1;
                if closed > 0 && self.trace() && self.is_allowed(tour, graph) {
                    return Some(closed);
                }
                if depth < BREADTHS.len()
                    && let Some(gain) = self.extend(tour, graph, cut.opposite(), gain)
                {
                    return Some(gain);
                }
                self.cuts.pop();
            }
        }
        None
    }

    /// Whether the move in `pieces` keeps the precedences.
    fn is_allowed(&mut self, tour: &Tour, graph: &CandidateGraph<'_>) -> bool {
        if graph.rules.family != Family::Tsp {
            let lengths = self.pieces.iter().map(|piece| piece.positions().len());
            self.steps += lengths.min().unwrap_or(0) as u64;
        }
        graph.rules.allow(tour, &self.pieces)
    }

    /// Lists the pieces between the cuts as the new arcs join them. False if they form subtours.
    fn trace(&mut self) -> bool {
        let (cuts, count) = (&self.cuts, self.cuts.len());
        let legs = || cuts.iter().map(|cut| cut.leg).zip(0..);
        self.pieces.clear();
        let (mut index, mut is_tail) = (legs().min().map_or(0, |first| first.1), true);
        loop {
            let joined = if cuts[index].is_tail == is_tail {
                cuts[index.checked_sub(1).unwrap_or(count - 1)].opposite()
            } else {
                cuts[if index + 1 == count { 0 } else { index + 1 }]
            };
            let far = if joined.is_tail {
                legs().filter(|cut| cut.0 < joined.leg).max()
            } else {
                legs().filter(|cut| cut.0 > joined.leg).min()
            };
            let Some((leg, next)) = far else { return self.pieces.len() + 1 == count };
            let (start, end) = (leg.min(joined.leg) + 1, leg.max(joined.leg) + 1);
            self.pieces.push(Piece { start, end, reversed: joined.is_tail });
            (index, is_tail) = (next, !joined.is_tail);
        }
    }
}
