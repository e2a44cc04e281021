//! The three small neighbourhoods of MIN-VND (section 3.5.3).
//!
//! Each search gives a move that saves and its change of cost, unless there is none or no time.

use std::ops::Range;

use haulcut_control::Deadline;

use super::fleet::{Tour, UnitFleet, load};

/// A change to one tour or two.
#[derive(Clone, Debug)]
pub(super) enum Move {
    /// These nodes of a tour are visited backwards.
    Reverse { tour: usize, nodes: Range<usize> },
    /// Two tours trade strings, of which one may be empty. If `flip`, the second tour is reversed
    /// first.
    Trade { tours: [usize; 2], strings: [Range<usize>; 2], flip: bool },
}

impl Move {
    pub fn apply(self, all: &mut [Tour]) {
        match self {
            Self::Reverse { tour, nodes } => all[tour][nodes].reverse(),
            Self::Trade { tours: [a, b], strings: [of_a, of_b], flip } => {
                if flip {
                    all[b].reverse();
                }
                let given = all[a][of_a.clone()].to_vec();
                let taken = Vec::from_iter(all[b].splice(of_b, given));
                all[a].splice(of_a, taken);
            }
        }
    }
}

/// The tours in which moves are sought.
#[derive(Clone, Copy)]
pub(super) struct Moves<'a> {
    pub fleet: &'a UnitFleet<'a>,
    pub tours: &'a [Tour],
    pub deadline: Deadline,
}

impl Moves<'_> {
    /// The indices until the deadline. Short ranges never read the clock.
    fn timely(&self, indices: Range<usize>) -> impl Iterator<Item = usize> {
        indices.take_while(|index| index % 64 != 63 || !self.deadline.passed())
    }

    /// Intra-tour 2-opt.
    pub fn two_opt(&self, index: usize) -> Option<(i64, Move)> {
        let (tour, distances) = (&self.tours[index], self.fleet.distances);
        let cost = |from: usize, to: usize| distances.get(tour[from], tour[to]);
        for first in self.timely(1..load(tour)) {
            // What the legs within the string add when they are driven backwards.
            let mut within = 0;
            for last in first + 1..=load(tour) {
                within += cost(last, last - 1) - cost(last - 1, last);
                let change = within + cost(first - 1, last) + cost(first, last + 1)
                    - cost(first - 1, first)
                    - cost(last, last + 1);
                if change < 0 {
                    return Some((change, Move::Reverse { tour: index, nodes: first..last + 1 }));
                }
            }
        }
        None
    }

    /// Inter-tour relocate, from the first tour to the second.
    pub fn relocate(&self, tours: [usize; 2]) -> Option<(i64, Move)> {
        let [from, to] = tours.map(|index| &self.tours[index]);
        if self.fleet.vehicles.is_some() && load(from) == 1 {
            return None;
        }
        for at in self.timely(1..load(from) + 1) {
            let (added, leg) = self.fleet.cheapest_leg(to, from[at])?;
            let change = added - self.fleet.detour(from[at - 1], from[at], from[at + 1]);
            if change < 0 {
                let strings = [at..at + 1, leg + 1..leg + 1];
                return Some((change, Move::Trade { tours, strings, flip: false }));
            }
        }
        None
    }

    /// Inter-tour string-swap, with strings of any length.
    pub fn string_swap(&self, tours: [usize; 2]) -> Option<(i64, Move)> {
        let [a, b] = tours.map(|index| &self.tours[index]);
        let trade = |b: &[usize], flip| {
            let (change, strings) = self.strings(a, b)?;
            Some((change, Move::Trade { tours, strings, flip }))
        };
        // With symmetric costs the direction of a tour is an accident, so both are tried.
        let flipped = || Vec::from_iter(b.iter().rev().copied());
        let symmetric = self.fleet.distances.is_symmetric();
        trade(b, false).or_else(|| symmetric.then(flipped).and_then(|b| trade(&b, true)))
    }

    /// A swap crosses two legs before the strings and two after them. If it saves, so does one of
    /// those crossings alone, and only such a one is given a partner.
    fn strings(&self, a: &[usize], b: &[usize]) -> Option<(i64, [Range<usize>; 2])> {
        let cost = |from, to| self.fleet.distances.get(from, to);
        let crossing = |i: usize, j: usize| {
            cost(a[i], b[j + 1]) + cost(b[j], a[i + 1])
                - cost(a[i], a[i + 1])
                - cost(b[j], b[j + 1])
        };
        let (room_a, room_b) = (self.fleet.room(a), self.fleet.room(b));
        for i in self.timely(0..load(a) + 1) {
            for j in 0..=load(b) {
                let first = crossing(i, j);
                if first >= 0 {
                    continue;
                }
                if self.deadline.passed() {
                    return None;
                }
                let mut best = (0, i, j);
                for k in self.timely(0..load(a) + 1).filter(|&k| k != i) {
                    let (given, available) = (k.abs_diff(i), if k < i { j } else { load(b) - j });
                    let fitting =
                        given.saturating_sub(room_b).max(1)..available.min(given + room_a) + 1;
                    for l in fitting.map(|taken| if k < i { j - taken } else { j + taken }) {
                        let change = first + crossing(k, l);
                        if change < best.0 {
                            best = (change, k, l);
                        }
                    }
                }
                if let (change @ ..0, k, l) = best {
                    return Some((
                        change,
                        [i.min(k) + 1..i.max(k) + 1, j.min(l) + 1..j.max(l) + 1],
                    ));
                }
            }
        }
        None
    }
}
