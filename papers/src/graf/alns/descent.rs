//! The variable neighbourhood descent: 2-opt and Or-opt, relocation, and exchange (section 5.3.3).

use haulcut_control::Deadline;

use super::repair::biased_rank;
use super::side::{DEPOT, Offer, Side, Tour};
use crate::Random;

/// The determinism of relocation and of exchange (Table 5.2).
const DETERMINISM: [f64; 2] = [2.5, 3.5];
/// The longest chain that Or-opt moves.
const CHAIN: usize = 3;

/// A request, its tour without it, and what that saves.
struct Cutout {
    request: usize,
    rest: Tour,
    saving: i64,
}

/// A cutout of one tour goes to another, in an exchange for one of that tour's.
#[derive(Clone, Copy)]
struct Move {
    change: i64,
    tours: [usize; 2],
    cutout: usize,
    other: Option<usize>,
}

/// The improving moves, kept between steps, and the tours whose moves are yet to be found.
struct Neighbourhood {
    moves: Vec<Move>,
    is_stale: Vec<bool>,
}

struct Descent<'a, S> {
    side: &'a mut S,
    tours: &'a mut [Tour],
    cutouts: Vec<Vec<Cutout>>,
}

/// Descends until no move that involves a fresh tour improves.
pub(super) fn descend<S: Side>(
    side: &mut S,
    tours: &mut Vec<Tour>,
    random: &mut Random,
    deadline: Deadline,
) {
    let is_stale = Vec::from_iter(tours.iter().map(|tour| tour.is_fresh));
    let mut neighbourhoods =
        [0, 1].map(|_| Neighbourhood { moves: Vec::new(), is_stale: is_stale.clone() });
    let mut descent = Descent { side, cutouts: tours.iter().map(|_| Vec::new()).collect(), tours };
    (0..is_stale.len()).for_each(|tour| descent.polish(tour));
    while !deadline.passed() {
        let Some(kind) = (0..2).find(|&kind| descent.refresh(&mut neighbourhoods[kind], kind == 1))
        else {
            break;
        };
        let moves = &mut neighbourhoods[kind].moves;
        let rank = biased_rank(moves.len(), DETERMINISM[kind], random);
        moves.select_nth_unstable_by_key(rank, |it| it.change);
        let chosen = moves.swap_remove(rank);
        if descent.make(chosen) {
            for neighbourhood in &mut neighbourhoods {
                neighbourhood
                    .moves
                    .retain(|it| it.tours.iter().all(|tour| !chosen.tours.contains(tour)));
                chosen.tours.iter().for_each(|&tour| neighbourhood.is_stale[tour] = true);
            }
        }
    }
    tours.retain(|tour| !tour.stops.is_empty());
    tours.iter_mut().for_each(|tour| tour.is_fresh = false);
}

impl<S: Side> Descent<'_, S> {
    /// Improves a fresh tour on its own, and lists its cutouts.
    fn polish(&mut self, at: usize) {
        let (side, tour) = (&*self.side, &mut self.tours[at]);
        while let Some(shorter) = tour.is_fresh.then(|| reordered(side, tour)).flatten() {
            *tour = shorter;
        }
        let cost = side.cost(tour);
        let cutout = |request| {
            let rest = side.without(tour.clone(), request);
            Cutout { request, saving: cost - side.cost(&rest), rest }
        };
        self.cutouts[at] = tour.requests().map(cutout).collect();
    }

    /// Adds the moves of the stale tours, and says whether there is any move.
    fn refresh(
        &self,
        Neighbourhood { moves, is_stale }: &mut Neighbourhood,
        exchanges: bool,
    ) -> bool {
        for a in 0..is_stale.len() {
            if !std::mem::take(&mut is_stale[a]) || self.cutouts[a].is_empty() {
                continue;
            }
            // A tour that is still stale meets this one in its own turn.
            for b in (0..is_stale.len()).filter(|&b| b != a && !is_stale[b]) {
                if self.cutouts[b].is_empty()
                    || !self.side.may_meet([&self.tours[a], &self.tours[b]])
                {
                    continue;
                }
                let mut rate = |tours, cutout, other| {
                    let change = self.rate(tours, cutout, other).map(|it| it.0);
                    moves.extend(change.map(|change| Move { change, tours, cutout, other }));
                };
                let (own, others) = (0..self.cutouts[a].len(), 0..self.cutouts[b].len());
                if exchanges {
                    own.for_each(|cutout| {
                        others.clone().for_each(|other| rate([a, b], cutout, Some(other)))
                    });
                } else {
                    own.for_each(|cutout| rate([a, b], cutout, None));
                    others.for_each(|cutout| rate([b, a], cutout, None));
                }
            }
        }
        !moves.is_empty()
    }

    /// What a move changes, if it improves, with the places in the second tour and in the first.
    #[inline]
    fn rate(
        &self,
        [a, b]: [usize; 2],
        cutout: usize,
        other: Option<usize>,
    ) -> Option<(i64, Offer, Option<Offer>)> {
        let own = &self.cutouts[a][cutout];
        let Some(other) = other.map(|other| &self.cutouts[b][other]) else {
            let offer = self.side.offer(&self.tours[b], own.request, true)?;
            let owners = [a, b].map(|tour| self.tours[tour].owner);
            let dismissal =
                if own.rest.stops.is_empty() { self.side.dismissal(owners[0]) } else { 0 };
            let change = offer.cost - own.saving - dismissal;
            return (change < 0).then_some((change, offer, None));
        };
        let offer = self.side.offer(&other.rest, own.request, false)?;
        let change = Some(offer.cost - own.saving - other.saving).filter(|&change| change < 0)?;
        let back = self.side.offer(&own.rest, other.request, false)?;
        (change + back.cost < 0).then_some((change + back.cost, offer, Some(back)))
    }

    /// Makes a move, unless other tours of the same technician have spoilt it since it was found.
    fn make(&mut self, Move { tours: [a, b], cutout, other, .. }: Move) -> bool {
        let Some((_, offer, back)) = self.rate([a, b], cutout, other) else { return false };
        let (side, own) = (&mut *self.side, &self.cutouts[a][cutout]);
        let changed = match other.map(|other| &self.cutouts[b][other]).zip(back) {
            Some((other, back)) => [
                side.with(own.rest.clone(), other.request, back),
                side.with(other.rest.clone(), own.request, offer),
            ],
            None => [own.rest.clone(), side.with(self.tours[b].clone(), own.request, offer)],
        };
        for (at, tour) in [a, b].into_iter().zip(changed) {
            self.side.replace(&mut self.tours[at], tour);
            self.polish(at);
        }
        true
    }
}

/// The tour after its first improving 2-opt move, or else Or-opt move.
fn reordered(side: &impl Side, tour: &Tour) -> Option<Tour> {
    let count = tour.stops.len();
    // Positions count from 1 here, between the start and the return.
    let node = |at: usize| {
        side.node(tour.owner, tour.stops.get(at.wrapping_sub(1)).copied().unwrap_or(DEPOT))
    };
    let leg = |from: usize, to: usize| side.map().distance(node(from), node(to));
    let changed = |change: &dyn Fn(&mut [u16])| {
        let mut tour = tour.clone();
        change(&mut tour.stops);
        side.is_loadable(&tour).then(|| side.measured(tour))
    };
    let chains = |longest: usize| {
        (1..=count).flat_map(move |i| (i..=count).take(longest).map(move |j| (i, j)))
    };
    let reversed = chains(count)
        .filter(|&(i, j)| leg(i - 1, j) + leg(i, j + 1) < leg(i - 1, i) + leg(j, j + 1))
        .find_map(|(i, j)| changed(&|stops| stops[i - 1..j].reverse()));
    reversed.or_else(|| {
        chains(CHAIN).find_map(|(i, j)| {
            let saving = leg(i - 1, i) + leg(j, j + 1) - leg(i - 1, j + 1);
            let gaps = (0..i - 1).chain(j + 1..=count);
            gaps.filter(|&k| leg(k, i) + leg(j, k + 1) - leg(k, k + 1) < saving).find_map(|k| {
                changed(&|stops| match k < i {
                    true => stops[k..j].rotate_right(j - i + 1),
                    false => stops[i - 1..k].rotate_left(j - i + 1),
                })
            })
        })
    })
}
