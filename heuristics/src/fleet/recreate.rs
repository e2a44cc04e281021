//! Puts the absent deliveries back at their cheapest positions, split or unsplit.

use std::cmp::Reverse;

use rand::Rng;
use rand::seq::SliceRandom;

use super::Heuristic;
use super::plan::{Delivery, Plan, Route};

/// One in this many better positions is skipped: the blinks of Christiaens and Vanden Berghe.
const BLINK: u32 = 100;

/// The cheapest insertion of a customer into one route.
#[derive(Clone, Copy)]
struct Insertion {
    route: usize,
    position: usize,
    /// Whether it takes a visit of its own.
    is_new: bool,
    cost: i64,
    free_capacity: i64,
}

impl Heuristic<'_> {
    /// `visits` counts those that each node has.
    pub(super) fn recreate(&mut self, plan: &mut Plan, visits: &mut [i64]) {
        let mut absent = std::mem::take(&mut plan.absent);
        let away = |it: &Delivery| self.search_costs.distances.get(self.depot, it.node);
        match self.random.random_range(0..11) {
            0..4 => absent.shuffle(&mut self.random),
            4..8 => absent.sort_by_key(|it| Reverse(it.amount)),
            8..10 => absent.sort_by_key(|it| Reverse(away(it))),
            _ => absent.sort_by_key(away),
        }
        let mut insertions = Vec::new();
        for (&delivery, to_come) in absent.iter().zip((1..=absent.len()).rev()) {
            let node = delivery.node;
            self.gather_offers(plan, delivery, visits[node] > 0, to_come, &mut insertions);
            let visits_left = self.visit_limits[node] - visits[node];
            let mut parts = self.choose(&mut insertions, delivery, visits_left);
            if parts.is_empty() {
                if self.fleet.split {
                    self.gather_offers(plan, delivery, visits[node] > 0, to_come, &mut insertions);
                    parts = self.as_much_as_fits(&mut insertions, delivery, visits_left);
                }
                let amount = delivery.amount - parts.iter().map(|part| part.1).sum::<i64>();
                plan.absent
                    .extend((amount > 0 || parts.is_empty()).then_some(Delivery { node, amount }));
            }
            for (insertion, amount) in parts {
                let route = plan.open(insertion.route);
                if insertion.is_new {
                    route.visits.insert(insertion.position, Delivery { node, amount: 0 });
                    visits[node] += 1;
                }
                route.visits[insertion.position].amount += amount;
                (route.load, route.cost) = (route.load + amount, route.cost + insertion.cost);
            }
        }
    }

    /// Vehicles that have to leave get the last of the deliveries `to_come`.
    fn gather_offers(
        &mut self,
        plan: &mut Plan,
        Delivery { node, amount }: Delivery,
        is_visited: bool,
        to_come: usize,
        insertions: &mut Vec<Insertion>,
    ) {
        let (fleet, is_symmetric) = (self.fleet, self.search_costs.distances.is_symmetric());
        let idle = plan.routes.iter().filter(|route| route.visits.is_empty()).count();
        let only_idle = fleet.vehicles.least() > 0 && idle >= to_come;
        let mut wanted = if fleet.split { (amount / fleet.capacity) as usize + 1 } else { 1 };
        let size = plan.routes.len() + wanted.saturating_sub(idle);
        let max = fleet.vehicles.most().map_or(size, |max| max as usize);
        plan.routes.resize(size.min(max), Route::default());
        insertions.clear();
        for (index, route) in plan.routes.iter().enumerate() {
            let free_capacity = fleet.capacity - route.load;
            if free_capacity < if fleet.split { amount.min(1) } else { amount } {
                continue;
            } else if route.visits.is_empty() && wanted > 0 {
                wanted -= 1;
            } else if route.visits.is_empty() || only_idle {
                continue;
            }
            let insertion = |position, is_new, cost| Insertion {
                route: index,
                position,
                is_new,
                cost,
                free_capacity,
            };
            let own = is_visited.then(|| route.visits.iter().position(|visit| visit.node == node));
            if let Some(position) = own.flatten() {
                insertions.push(insertion(position, false, 0));
                continue;
            }
            let (mut best, mut from) = ((i64::MAX, 0), self.depot);
            let mut there = self.search_costs.cost(from, node);
            for position in 0..=route.visits.len() {
                let to = route.visits.get(position).map_or(self.depot, |visit| visit.node);
                let onward = self.search_costs.cost(node, to);
                let cost = there + onward - self.search_costs.cost(from, to);
                there = if is_symmetric { onward } else { self.search_costs.cost(to, node) };
                if cost < best.0 && (from == to || !self.random.random_ratio(1, BLINK)) {
                    best = (cost, position);
                }
                from = to;
            }
            if best.0 < i64::MAX && !self.is_overlong(route.cost + best.0, route.visits.len() + 1) {
                insertions.push(insertion(best.1, true, best.0));
            }
        }
    }

    /// The insertions with the most free capacity. With a tight fleet, what is left absent then shows how near a plan is to feasible.
    fn as_much_as_fits(
        &self,
        insertions: &mut [Insertion],
        delivery: Delivery,
        mut visits_left: i64,
    ) -> Vec<(Insertion, i64)> {
        let (min, mut rest) = (self.fleet.min_amount(delivery.node).max(1), delivery.amount);
        insertions.sort_by_key(|insertion| (insertion.is_new, Reverse(insertion.free_capacity)));
        let mut parts = Vec::new();
        for &insertion in insertions.iter() {
            let amount = insertion.free_capacity.min(rest);
            if if insertion.is_new { amount >= min && visits_left > 0 } else { amount > 0 } {
                parts.push((insertion, amount));
                (rest, visits_left) = (rest - amount, visits_left - i64::from(insertion.is_new));
            }
        }
        parts
    }

    /// The insertions to make, with their amounts. Parts go where a unit costs least, and after each of
    /// them the rest is tried unsplit.
    fn choose(
        &self,
        insertions: &mut Vec<Insertion>,
        delivery: Delivery,
        mut visits_left: i64,
    ) -> Vec<(Insertion, i64)> {
        let (min, mut rest) = (self.fleet.min_amount(delivery.node), delivery.amount);
        let (mut parts, mut spent) = (Vec::new(), 0);
        // Its cost, how many of the parts it takes, and its last one.
        let mut best: Option<(i64, usize, (Insertion, i64))> = None;
        loop {
            insertions.retain(|insertion| !insertion.is_new || visits_left > 0);
            let unsplit = insertions
                .iter()
                .filter(|it| it.free_capacity >= rest && (!it.is_new || rest >= min));
            if let Some(&insertion) = unsplit.min_by_key(|insertion| insertion.cost)
                && best.is_none_or(|(cost, ..)| spent + insertion.cost < cost)
            {
                best = Some((spent + insertion.cost, parts.len(), (insertion, rest)));
            }
            let amount = |insertion: &Insertion| insertion.free_capacity.min(rest - min.max(1));
            let is_possible = |insertion: &Insertion| {
                let further = visits_left - i64::from(insertion.is_new);
                amount(insertion) >= if insertion.is_new { min.max(1) } else { 1 }
                    && insertion.free_capacity < rest
                    && (!insertion.is_new
                        || rest - amount(insertion) <= further * self.fleet.capacity)
            };
            let rate = |at: &usize| insertions[*at].cost as f64 / amount(&insertions[*at]) as f64;
            let possible = (0..insertions.len()).filter(|&at| is_possible(&insertions[at]));
            let Some(at) = possible.min_by(|a, b| rate(a).total_cmp(&rate(b))) else { break };
            let insertion = insertions.swap_remove(at);
            parts.push((insertion, amount(&insertion)));
            (rest, spent) = (rest - amount(&insertion), spent + insertion.cost);
            visits_left -= i64::from(insertion.is_new);
            if best.is_some_and(|(cost, ..)| spent >= cost) {
                break;
            }
        }
        parts.truncate(best.map_or(0, |best| best.1));
        parts.extend(best.map(|best| best.2));
        parts
    }
}
