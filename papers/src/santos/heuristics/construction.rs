//! The constructive procedure of section 5.1.1, which the thesis takes from Zhao et al.

use std::cmp::Reverse;

use haulcut_control::Deadline;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::map::Map;
use super::pieces::{Piece, total};
use super::tour::Span;
use crate::Random;

/// The largest demand is sought among so many of the closest lots.
const CLOSEST: usize = 20;
/// If none of them fits, the nearest that does is taken with this probability, and else any.
const NEAREST_CHANCE: f64 = 0.9;

/// The pieces of all `lots` in an order that may overload the vehicle; `None` if time ends. The
/// thesis has a `breadth` of 1.
pub(super) fn construct(
    map: &Map<'_>,
    lots: &[Vec<Piece>],
    breadth: usize,
    random: &mut Random,
    deadline: Deadline,
) -> Option<Vec<Piece>> {
    let amounts: Vec<i64> = lots.iter().map(|lot| total(lot)).collect();
    let mut lots_at = vec![Vec::new(); map.nodes().len()];
    lots.iter().enumerate().for_each(|(index, lot)| lots_at[lot[0].node].push(index));
    let (mut open, mut order) = (vec![true; lots.len()], Vec::new());
    let (mut last, mut load, mut span) = (lots_at[map.depot][0], 0, Span::of(0));
    while !deadline.passed() {
        let is_first = order.is_empty();
        order.extend(&lots[last]);
        open[last] = false;
        load += amounts[last];
        span = span.with(load);

        let around = || {
            let all = map.nearest(lots[last][0].node).flat_map(|node| &lots_at[node]);
            all.copied().filter(|&lot| lot != last)
        };
        let fits = |&lot: &usize| {
            open[lot] && span.with(load + amounts[lot]).width() <= map.problem.capacity
        };
        let chosen = if is_first {
            None
        } else {
            let closest = around().take(CLOSEST * breadth).filter(fits);
            let largest = closest.min_by_key(|&lot| Reverse(amounts[lot].abs()));
            largest.or_else(|| random.random_bool(NEAREST_CHANCE).then(|| around().find(fits))?)
        };
        let mut any = |lots: Vec<usize>| lots.choose(random).copied();
        let chosen = chosen
            .or_else(|| any((0..lots.len()).filter(fits).collect()))
            .or_else(|| any((0..lots.len()).filter(|&lot| open[lot]).collect()));
        let Some(next) = chosen else { return Some(order) };
        last = next;
    }
    None
}
