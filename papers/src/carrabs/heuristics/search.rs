//! The descent and the variable neighbourhood search (sections 4 and 5, figure 15).

use rand::Rng;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::couples::{Slots, without};
use super::double_bridge::{self, Breakpoints};
use super::moves::{Move, Tabu};
use super::operators::Operator::{
    self, BlockExchange, CoupleExchange, MultiRelocate, RelocateBlock, RelocateCouple, TwoOptL,
};
use super::tour::Tour;
use crate::Random;

/// The order of the paper's introduction, which gives the costs of its table 2. Section 2.2 lists
/// the last two the other way round.
pub const VND: [Operator; 4] = [CoupleExchange, BlockExchange, RelocateCouple, RelocateBlock];
/// The orders of the first descent and of the later ones (section 4).
const VNS_1: [Operator; 5] = [CoupleExchange, BlockExchange, RelocateBlock, TwoOptL, MultiRelocate];
const VNS_2: [Operator; 5] = [TwoOptL, CoupleExchange, BlockExchange, RelocateBlock, MultiRelocate];

/// The paper's MAX_ITER, to which it gives no value.
const PATIENCE: u64 = 50;
/// Shakes where the double bridge fails, and in the diversification.
const SHAKES: [usize; 2] = [3, 6];

/// The descent of Cassani and Righini, with up to `max_moves` moves.
pub fn vnd(mut tour: Tour<'_>, max_moves: Option<u64>) -> Tour<'_> {
    for _ in 0..max_moves.unwrap_or(u64::MAX) {
        if !improve(&mut tour, VND, &mut Tabu::default()) {
            break;
        }
    }
    tour
}

/// Applies the first of `operators` that improves the tour, if any does.
fn improve(
    tour: &mut Tour<'_>,
    operators: impl IntoIterator<Item = Operator>,
    tabu: &mut Tabu,
) -> bool {
    let requests = tour.requests;
    let mut in_time = operators.into_iter().take_while(|_| !requests.is_late());
    in_time.any(|operator| operator.improve(tour, tabu) > 0)
}

/// The best tour of the search, with all operators but `omitted`. A number of `passes` replaces the
/// paper's stopping rule.
pub fn vns<'a>(
    mut tour: Tour<'a>,
    omitted: Option<Operator>,
    passes: Option<u64>,
    random: &mut Random,
) -> Tour<'a> {
    let (requests, size) = (tour.requests, tour.end());
    let descend = |tour: &mut Tour<'a>, order: [Operator; 5], tabu: &mut Tabu| {
        while improve(tour, order.into_iter().filter(|&each| Some(each) != omitted), tabu) {}
    };
    descend(&mut tour, VNS_1, &mut Tabu::default());
    let tabu = Tabu::new(if size < 75 { 20 } else { size / 4 });
    let bridges = if size < 251 { 1 } else { 2 + (size - 251) / 500 };
    let mut perturbation = Perturbation { tabu, random, last: None };
    let (mut best, mut iteration, mut diversified) = (tour.clone(), 0, false);
    for _ in (0..passes.unwrap_or(u64::MAX)).take_while(|_| !requests.is_late()) {
        if !perturbation.bridge(&mut tour, bridges) {
            perturbation.shake(&mut tour, SHAKES[0]);
            perturbation.bridge(&mut tour, bridges);
        }
        // The descent only improves, so it covers lines 12 to 16 of the figure.
        descend(&mut tour, VNS_2, &mut perturbation.tabu);
        if tour.cost() < best.cost() {
            (best, iteration) = (tour.clone(), 0);
        } else if !is_acceptable(&tour, &best, iteration) {
            tour = best.clone();
        }
        if iteration == PATIENCE {
            if diversified && passes.is_none() {
                break;
            }
            (iteration, diversified) = (0, true);
            perturbation.shake(&mut tour, SHAKES[1]);
            perturbation.bridge(&mut tour, bridges + 1);
        }
        iteration += 1;
    }
    best
}

/// Section 4.2, in the user's unit of cost.
fn is_acceptable(tour: &Tour<'_>, best: &Tour<'_>, iteration: u64) -> bool {
    let alpha = tour.end() as u64 * iteration * iteration;
    let excess = tour.requests.distances.to_cost(tour.cost() - best.cost());
    excess * tour.distance(best) as f64 <= alpha as f64
}

struct Perturbation<'a> {
    tabu: Tabu,
    random: &'a mut Random,
    /// Those of the last double bridge.
    last: Option<Breakpoints>,
}

impl Perturbation<'_> {
    /// Tries the double bridge so many times, and says whether it ever worked.
    fn bridge(&mut self, tour: &mut Tour<'_>, times: usize) -> bool {
        let mut crossed = false;
        for _ in 0..times {
            let chosen = double_bridge::choose(tour, self.random);
            if let Some(breakpoints) = chosen.filter(|_| chosen != self.last) {
                (*tour, self.last, crossed) =
                    (double_bridge::cross(tour, breakpoints), chosen, true);
            }
        }
        crossed
    }

    fn shake(&mut self, tour: &mut Tour<'_>, times: usize) {
        for _ in 0..times {
            if let Some(step) = random_move(tour, self.random) {
                self.tabu.make(tour, step);
            }
        }
    }
}

/// A shake (section 3.3.2), unless the operator and the block that it draws allow no move.
pub fn random_move(tour: &Tour<'_>, random: &mut Random) -> Option<Move> {
    let blocks = tour.blocks();
    let &one @ [a, b] = blocks.choose(random)?;
    let others = blocks.into_iter().filter(|&other| other != one);
    Some(match random.random_range(0..4) {
        0 => Move::ExchangeCouples(one, others.choose(random)?),
        1 => {
            let other = others.filter(|&[c, d]| d < a || b < c).choose(random)?;
            Move::ExchangeBlocks(one.min(other), one.max(other))
        }
        2 => Move::RelocateBlock(one, (0..a - 1).chain(b + 1..tour.end()).choose(random)?),
        _ => {
            let (requests, rest) = (tour.requests, without(tour.nodes(), [tour[a], tour[b]]));
            let slots = &rest[random.random_range(0..rest.len() - 1)..rest.len() - 1];
            let depths = slots[1..].iter().scan(0, |depth: &mut usize, &node| {
                *depth = depth.checked_add_signed(if requests.is_pickup[node] { 1 } else { -1 })?;
                Some((*depth, node))
            });
            let run_ends = depths.filter_map(|(depth, node)| (depth == 0).then_some(node));
            Move::RelocateCouple(one, Slots([slots[0], run_ends.chain([slots[0]]).choose(random)?]))
        }
    })
}
