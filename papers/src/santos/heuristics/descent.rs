//! The sequential variable neighbourhood descent of section 5.1.1, with best improvement.
//!
//! A move's change of cost is the sum of two terms, each a new arc less something known at its tail.
//! To beat the best move so far, one term has to be below half of that. So only near neighbours are
//! tried, and the move found is still the best of all.

use haulcut_control::Deadline;

use super::moves::Move;
use super::tour::Tour;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Neighbourhood {
    TwoOpt,
    ForwardInsertion,
    BackwardInsertion,
}

pub(super) const SEQUENCE: [Neighbourhood; 3] =
    [Neighbourhood::TwoOpt, Neighbourhood::ForwardInsertion, Neighbourhood::BackwardInsertion];

/// Makes the best move of the first neighbourhood that improves a feasible tour, until none does.
pub(super) fn descend(tour: &mut Tour<'_>, deadline: Deadline) {
    while let Some(step) = next_move(tour, tour.map.problem.capacity, 0, deadline) {
        tour.make(step);
    }
}

/// Makes the cheapest moves that lower the capacity needed. Says whether the tour ends up feasible.
pub(super) fn repair(tour: &mut Tour<'_>, deadline: Deadline) -> bool {
    while tour.width() > tour.map.problem.capacity {
        let Some(step) = next_move(tour, tour.width() - 1, i64::MAX, deadline) else {
            return false;
        };
        tour.make(step);
    }
    true
}

fn next_move(tour: &Tour<'_>, capacity: i64, bar: i64, deadline: Deadline) -> Option<Move> {
    SEQUENCE.into_iter().find_map(|kind| best_move(tour, kind, capacity, bar, deadline))
}

/// The cheapest move that changes the cost by less than `bar`, and fits in `capacity`.
pub(super) fn best_move(
    tour: &Tour<'_>,
    kind: Neighbourhood,
    capacity: i64,
    bar: i64,
    deadline: Deadline,
) -> Option<Move> {
    let mut scan = Scan { tour, capacity, bar, best: None };
    for at in (0..tour.len()).take_while(|at| at % 8 != 0 || !deadline.passed()) {
        let (before, after) = (tour.before(at), tour.after(at));
        if kind != Neighbourhood::TwoOpt {
            let forward = kind == Neighbourhood::ForwardInsertion;
            let saved = tour.legs[before] + tour.legs[at] - tour.trip(before, after);
            scan.near(at, saved, |scan, head| scan.insert(at, tour.before(head), forward));
            scan.near(at, tour.legs[at], |scan, piece| scan.insert(piece, at, forward));
        } else if tour.map.distances.is_symmetric() {
            scan.near(at, tour.legs[at], |scan, other| scan.reverse(at, other));
            scan.near(at, tour.legs[before], |scan, other| {
                scan.reverse(before, tour.before(other))
            });
        } else {
            // The reversed stretch is a third term.
            (after..tour.len()).for_each(|other| scan.reverse(at, other));
        }
    }
    scan.best
}

struct Scan<'a> {
    tour: &'a Tour<'a>,
    capacity: i64,
    bar: i64,
    best: Option<Move>,
}

impl Scan<'_> {
    /// Tries each position whose trip from `from`, less `saved`, is below half the bar.
    #[inline]
    fn near(&mut self, from: usize, saved: i64, mut attempt: impl FnMut(&mut Self, usize)) {
        let (tour, from) = (self.tour, self.tour.node(from));
        for node in tour.map.nearest(from) {
            if 2 * (tour.map.distances.get(from, node) - saved) >= self.bar {
                break;
            }
            tour.positions(node).for_each(|at| attempt(self, at));
        }
    }

    #[inline]
    fn reverse(&mut self, one: usize, other: usize) {
        if one.abs_diff(other) > 1 {
            self.offer(Move::TwoOpt([one.min(other), one.max(other)]));
        }
    }

    /// Tries the piece at a position within an arc, if that lies in the direction asked for.
    #[inline]
    fn insert(&mut self, piece: usize, arc: usize, forward: bool) {
        let entry = self.tour.before(piece);
        if (arc > piece) == forward && arc != piece && arc != entry {
            self.offer(Move::ThreeOpt(match piece {
                0 => [piece, arc, entry],
                _ if forward => [entry, piece, arc],
                _ => [arc, entry, piece],
            }));
        }
    }

    #[inline(always)]
    fn offer(&mut self, step: Move) {
        let change = self.tour.change(step);
        if change < self.bar && self.tour.fits(step, self.capacity) && self.tour.keeps_visits(step)
        {
            (self.bar, self.best) = (change, Some(step));
        }
    }
}
