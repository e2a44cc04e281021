//! The general variable neighbourhood search of section 5.1.1.

use std::time::Duration;

use rand::Rng;
use rand::seq::IteratorRandom;

use super::descent::descend;
use super::moves::Move;
use super::tour::Tour;
use crate::{Limits, Random};

/// The search ends after this many passes through all strengths of shaking with no gain. The thesis
/// has 200 iterations, but with 200 passes we end above its means, in a fraction of its times.
const PASSES_WITHOUT_GAIN: u64 = 800;
/// k_max: the most moves in one shake.
const STRONGEST: usize = 8;
/// This many draws may fail before a move of a shake is left out.
const DRAWS: usize = 50;

/// Improves a feasible tour. Only those that `is_allowed` take its place.
pub(super) fn search<'a>(
    mut best: Tour<'a>,
    limits: &Limits,
    random: &mut Random,
    is_allowed: impl Fn(&Tour<'_>) -> bool,
) -> Tour<'a> {
    // The thesis also stops after a second for each piece.
    let own_limit = limits.iterations.is_none().then_some(Duration::from_secs(best.len() as u64));
    let deadline = limits.deadline.within(own_limit);
    let mut improves = |strength: usize| {
        let mut tour = best.clone();
        for _ in 0..strength {
            if let Some(step) = (0..DRAWS).find_map(|_| draw(&tour, random)) {
                tour.make(step);
            }
        }
        descend(&mut tour, deadline);
        let is_better = tour.cost < best.cost;
        // A tour of the same cost has the pieces of some visit in another order, which opens other splits.
        let is_taken = tour.cost <= best.cost && tour.has_allowed_visits() && is_allowed(&tour);
        if is_taken {
            best = tour;
        }
        is_taken && is_better
    };
    improves(0);
    let mut passes = 0;
    while passes < limits.iterations.unwrap_or(PASSES_WITHOUT_GAIN) && !deadline.passed() {
        let (mut strength, mut has_gained) = (1, false);
        while strength <= STRONGEST && !deadline.passed() {
            if improves(strength) {
                (strength, has_gained) = (1, true);
            } else {
                strength += 1;
            }
        }
        // The user's limit counts all passes.
        passes = if has_gained && limits.iterations.is_none() { 0 } else { passes + 1 };
    }
    best
}

/// A random 3-opt or double-bridge move that joins only arcs of equal load, and so changes no load.
/// It may give a node too many visits, which the descent often joins again.
pub(super) fn draw(tour: &Tour<'_>, random: &mut Random) -> Option<Move> {
    let like = |arc: usize, random: &mut Random| {
        let alike = (0..tour.len()).filter(|&other| tour.loads[other] == tour.loads[arc]);
        Vec::from_iter(alike).into_iter().choose(random)
    };
    let [one, other] = [0; 2].map(|_| random.random_range(0..tour.len()));
    if random.random() {
        let mut arcs = [one, like(one, random)?, like(one, random)?];
        arcs.sort_unstable();
        arcs.is_sorted_by(|a, b| a < b).then_some(Move::ThreeOpt(arcs))
    } else {
        let mut arcs = [one, like(one, random)?, other, like(other, random)?];
        arcs.sort_unstable();
        let crosses = tour.loads[arcs[0]] == tour.loads[arcs[2]];
        (crosses && arcs.is_sorted_by(|a, b| a < b)).then_some(Move::DoubleBridge(arcs))
    }
}
