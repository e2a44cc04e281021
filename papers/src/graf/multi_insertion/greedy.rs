//! The heuristic insertions of LNS-MC and LNS-R2 (section 3.5.3), one node at a time.

use std::cmp::Reverse;

use haulcut_control::Deadline;

use super::fleet::{Tour, UnitFleet, load};

/// A mobile node, with its least detour and that leg in each tour that has room.
struct Waiting {
    node: usize,
    offers: Vec<Option<(i64, usize)>>,
}

impl Waiting {
    /// Among the allowed tours: how much the second best adds beyond the best, what the best adds,
    /// and its tour and leg. With a single tour the regret is the greatest.
    fn choice(&self, allowed: impl Fn(usize) -> bool) -> Option<(i64, (i64, usize, usize))> {
        let offers = self.offers.iter().enumerate().filter(|&(tour, _)| allowed(tour));
        let mut offers = offers.filter_map(|(tour, at)| at.map(|(added, leg)| (added, tour, leg)));
        let (mut best, mut regret) = (offers.next()?, i64::MAX);
        for offer in offers {
            regret = if offer.0 < best.0 { best.0 - offer.0 } else { regret.min(offer.0 - best.0) };
            best = best.min(offer);
        }
        Some((regret, best))
    }
}

/// Inserts the mobile nodes and gives what that adds; `None` if they do not fit, or time runs out.
/// The next is the cheapest, or `by_regret` the one that loses most in its second best tour.
pub(super) fn insert_greedily(
    fleet: &UnitFleet<'_>,
    tours: &mut Vec<Tour>,
    mobile: &[usize],
    by_regret: bool,
    deadline: Deadline,
) -> Option<i64> {
    let mut waiting = Vec::from_iter(mobile.iter().map(|&node| Waiting { node, offers: vec![] }));
    let mut total = 0;
    while !waiting.is_empty() {
        if fleet.vehicles.is_none() && tours.iter().all(|tour| load(tour) > 0) {
            tours.push(fleet.empty_tour());
        }
        // Only new tours have no offers yet.
        for Waiting { node, offers } in &mut waiting {
            if offers.len() < tours.len() && deadline.passed() {
                return None;
            }
            offers.extend(tours[offers.len()..].iter().map(|tour| fleet.cheapest_leg(tour, *node)));
        }
        let any_tour = tours.iter().filter(|tour| fleet.must_fill(tour)).count() < waiting.len();
        let choices = waiting.iter().enumerate().filter_map(|(index, one)| {
            let (regret, best) = one.choice(|tour| any_tour || fleet.must_fill(&tours[tour]))?;
            Some((Reverse(if by_regret { regret } else { 0 }), best, index))
        });
        let (_, (added, tour, leg), index) = choices.min().filter(|_| !deadline.passed())?;
        tours[tour].insert(leg + 1, waiting.swap_remove(index).node);
        total += added;
        for Waiting { node, offers } in &mut waiting {
            offers[tour] = fleet.cheapest_leg(&tours[tour], *node);
        }
    }
    Some(total)
}
