//! The first route of Strategy 2, section 5.1.3: a nearest-neighbour tour serves what it can, the
//! next one goes through the nodes that are left, and so on. The tours are merged.

use std::cmp::Reverse;

use haulcut_control::Deadline;
use rand::seq::IndexedRandom;

use super::map::Map;
use super::pieces::{Piece, total};
use super::tour::Span;
use crate::Random;

/// The visits of a route that may overload the vehicle; `None` if time ends. The thesis has a
/// `breadth` of 1.
pub(super) fn construct(
    map: &Map<'_>,
    breadth: usize,
    random: &mut Random,
    deadline: Deadline,
) -> Option<Vec<Piece>> {
    let mut left: Vec<i64> = map.nodes().map(|node| -map.problem.demand(node)).collect();
    let mut route = Vec::new();
    for number in 1.. {
        let open: Vec<bool> = left.iter().map(|&amount| number == 1 || amount != 0).collect();
        let nodes: Vec<usize> = map.nodes().filter(|&node| open[node]).collect();
        let Some(&drawn) = nodes.choose(random) else { break };
        let start = if number == 1 { map.depot } else { drawn };
        let tour =
            Round { map, left: &left, number, breadth }.tour(open, [start, drawn], deadline)?;
        tour.iter().for_each(|visit| left[visit.node] -= visit.amount);
        merge(&mut route, tour);
    }
    // A visit that serves nothing is of no use if there is another.
    let mut position = 0;
    route.retain(|visit| {
        position += 1;
        position == 1 || visit.amount != 0 || map.problem.demand(visit.node) == 0
    });
    Some(route)
}

struct Round<'a> {
    map: &'a Map<'a>,
    /// What is yet to be picked up at each node.
    left: &'a [i64],
    /// Counted from 1.
    number: i64,
    /// Above 1, the next node is the one with the most due, of this many of the nearest where every
    /// allowed amount fits.
    breadth: usize,
}

impl Round<'_> {
    /// The least and the most that this round picks up at a node: what cannot wait for later rounds,
    /// and what the vehicle holds.
    fn bounds(&self, node: usize) -> [i64; 2] {
        let (problem, left) = (self.map.problem, self.left[node]);
        let later = (problem.max_visits[node] - self.number) * problem.capacity;
        let (due, full) = ((left.abs() - later).max(0), left.abs().min(problem.capacity));
        if left > 0 { [due, full] } else { [-full, -due] }
    }

    /// A tour through the `open` nodes that begins with `first` and, if it can, `second`. It goes on
    /// to the nearest node where it can serve an allowed amount.
    fn tour(
        &self,
        mut open: Vec<bool>,
        [first, second]: [usize; 2],
        deadline: Deadline,
    ) -> Option<Vec<Piece>> {
        // A tour closes with the load that it began with. So 0 has to stay between the least and the
        // most that it can still come to have picked up.
        let bounds = self.map.nodes().filter(|&node| open[node]).map(|node| self.bounds(node));
        let mut reach = bounds.fold([0; 2], |sum, bounds| [sum[0] + bounds[0], sum[1] + bounds[1]]);
        let allowed = |node: usize, [low, high]: [i64; 2]| {
            let [min, max] = self.bounds(node);
            [max - high, min - low].map(|amount| amount.clamp(min, max))
        };
        let capacity = self.map.problem.capacity;
        // Whole vehicle loads tend to be left for last, and they need a vehicle that is full or empty.
        let mut load = if self.left[first] < 0 { capacity } else { 0 };
        let (mut tour, mut next) = (Vec::new(), Some(first));
        while let Some(node) = next {
            if deadline.passed() {
                return None;
            }
            let ([min, max], bounds) = (allowed(node, reach), self.bounds(node));
            let amount = if max > 0 { capacity - load } else { -load }.clamp(min, max);
            tour.push(Piece { node, amount });
            (open[node], load) = (false, load + amount);
            reach = [0, 1].map(|end| reach[end] + amount - bounds[end]);
            let drawn = (node == first).then_some(second);
            let around = || drawn.into_iter().chain(self.map.nearest(node)).filter(|&to| open[to]);
            let fits =
                |to| allowed(to, reach).map(|amount| (0..=capacity).contains(&(load + amount)));
            let due = |&to: &usize| allowed(to, reach).map(i64::abs).into_iter().min();
            let candidates = around().filter(|&to| fits(to) == [true; 2]).take(self.breadth);
            let most_due =
                if self.breadth > 1 { candidates.min_by_key(|to| Reverse(due(to))) } else { None };
            next = most_due
                .or_else(|| around().find(|&to| fits(to) != [false; 2]))
                .or_else(|| around().next());
        }
        Some(tour)
    }
}

/// Puts `tour` into `route` at the node that the two serve most, and shares that node's amount anew
/// so that the loads of both stay within the vehicle, if they can.
fn merge(route: &mut Vec<Piece>, mut tour: Vec<Piece>) {
    let mut places = vec![None; tour.iter().map(|visit| visit.node + 1).max().unwrap_or(0)];
    tour.iter().enumerate().for_each(|(place, visit)| places[visit.node] = Some(place));
    let shared = route.iter().enumerate().filter_map(|(at, visit)| {
        let place = (*places.get(visit.node)?)?;
        Some((at, place, visit.amount + tour[place].amount))
    });
    let Some((at, place, both)) = shared.max_by_key(|&(.., both)| both.abs()) else {
        return route.extend(tour);
    };
    tour.rotate_left(place + 1);
    let last = tour.len() - 1;
    let wanted = lowest(route) - lowest(&tour[..last]) - total(&route[..at]);
    route[at].amount = wanted.clamp(both.min(0), both.max(0));
    tour[last].amount = both - route[at].amount;
    route.splice(at + 1..at + 1, tour);
}

/// The minimum load of a vehicle that starts empty.
fn lowest(visits: &[Piece]) -> i64 {
    let step = |(load, span): (i64, Span), visit: &Piece| {
        (load + visit.amount, span.with(load + visit.amount))
    };
    visits.iter().fold((0, Span::of(0)), step).1.min
}
