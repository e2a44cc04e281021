//! A first tour: nearest neighbour among the nodes that the vehicle can serve, with a bias toward large demands.

use std::collections::VecDeque;

use haulcut_control::Deadline;
use haulcut_problems::{Distances, Rebalancing};

use super::loads::Loads;
use super::tour::Visit;

/// The parameters of the greedy construction.
#[derive(Clone, Copy, Debug)]
pub(super) struct GreedyRule {
    /// A full vehicle load counts as e^bias times nearer than none. Small demands are the easy
    /// ones to place, so a high bias keeps them for the end.
    pub bias: f64,
    /// How many of the nodes left are compared at each step.
    pub window: usize,
}

/// The window when time is up, and the maximum by which one widens if nothing in it fits.
const HURRIED_WINDOW: usize = 24;
const WIDENING: usize = 256;

/// Visits that serve all nodes within their limits. They may overload the vehicle.
pub(super) fn construct(
    problem: &Rebalancing,
    distances: &Distances<'_>,
    order: &[usize],
    rule: GreedyRule,
    deadline: Deadline,
) -> Vec<Visit> {
    let capacity = problem.capacity;
    // (node, what it has yet to give, visits left).
    let mut open: VecDeque<(usize, i64, i64)> =
        order.iter().map(|&node| (node, -problem.demand(node), problem.max_visits[node])).collect();
    let weights: [f64; 65] = std::array::from_fn(|share| (-rule.bias * share as f64 / 64.0).exp());
    let (mut visits, mut loads) = (Vec::<Visit>::new(), Loads::visit(0, capacity));
    let mut window = rule.window;
    while !open.is_empty() {
        if visits.len() % 64 == 0 && deadline.passed() {
            window = window.min(HURRIED_WINDOW);
        }
        let here = visits.last().map_or(order[0], |visit| visit.node);
        let (free_capacity, on_board) =
            (capacity - loads.min - loads.shift, loads.max + loads.shift);
        let mut best = ((i64::MAX, f64::MAX), 0, 0);
        for (index, &(node, surplus, left)) in open.iter().enumerate().take(window + WIDENING) {
            if index >= window && best.0.0 == 0 {
                break;
            }
            let fits = surplus.abs().min(if surplus > 0 { free_capacity } else { on_board });
            let amount = fits.max(surplus.abs() - (left - 1) * capacity).max(surplus.abs().min(1));
            // A part of a demand leaves a second visit to pay for.
            let detour =
                if amount < surplus.abs() && surplus.abs() <= capacity { 3.0 } else { 1.0 };
            let weight = weights[(64 * amount.min(capacity) / capacity) as usize];
            let score = (amount - fits, (distances.get(here, node) + 1) as f64 * weight * detour);
            if score < best.0 {
                best = (score, index, amount * surplus.signum());
            }
        }
        let (_, index, pickup) = best;
        let (node, surplus, left) = open[index];
        visits.push(Visit { node, pickup });
        loads = loads.then(Loads::visit(pickup, capacity));
        open[index] = (node, surplus - pickup, left - 1);
        if surplus == pickup {
            open.remove(index);
        }
    }
    visits
}
