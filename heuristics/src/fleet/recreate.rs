//! Puts the absent deliveries back where they cost least, whole or in parts.

use std::cmp::Reverse;

use rand::Rng;
use rand::seq::SliceRandom;

use super::Heuristic;
use super::plan::{Delivery, Plan, Route};

/// One in so many better places is overlooked.
const BLINK: u32 = 100;

/// The best place for a customer in one route.
#[derive(Clone, Copy)]
struct Offer {
    route: usize,
    position: usize,
    /// Whether it takes a visit of its own.
    is_new: bool,
    cost: i64,
    room: i64,
}

impl Heuristic<'_> {
    /// `visits` counts those that each node has.
    pub(super) fn recreate(&mut self, plan: &mut Plan, visits: &mut [i64]) {
        let mut absent = std::mem::take(&mut plan.absent);
        let away = |it: &Delivery| self.terrain.distances.get(self.depot, it.node);
        match self.random.random_range(0..11) {
            0..4 => absent.shuffle(&mut self.random),
            4..8 => absent.sort_by_key(|it| Reverse(it.amount)),
            8..10 => absent.sort_by_key(|it| Reverse(away(it))),
            _ => absent.sort_by_key(away),
        }
        let mut offers = Vec::new();
        for (&delivery, to_come) in absent.iter().zip((1..=absent.len()).rev()) {
            let node = delivery.node;
            self.gather_offers(plan, delivery, visits[node] > 0, to_come, &mut offers);
            let visits_left = self.visit_limits[node] - visits[node];
            let mut parts = self.choose(&mut offers, delivery, visits_left);
            if parts.is_empty() {
                if self.fleet.split {
                    self.gather_offers(plan, delivery, visits[node] > 0, to_come, &mut offers);
                    parts = self.as_much_as_fits(&mut offers, delivery, visits_left);
                }
                let amount = delivery.amount - parts.iter().map(|part| part.1).sum::<i64>();
                plan.absent
                    .extend((amount > 0 || parts.is_empty()).then_some(Delivery { node, amount }));
            }
            for (offer, amount) in parts {
                let route = plan.open(offer.route);
                if offer.is_new {
                    route.visits.insert(offer.position, Delivery { node, amount: 0 });
                    visits[node] += 1;
                }
                route.visits[offer.position].amount += amount;
                (route.load, route.cost) = (route.load + amount, route.cost + offer.cost);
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
        offers: &mut Vec<Offer>,
    ) {
        let (fleet, is_symmetric) = (self.fleet, self.terrain.distances.is_symmetric());
        let idle = plan.routes.iter().filter(|route| route.visits.is_empty()).count();
        let only_idle = fleet.vehicles.least() > 0 && idle >= to_come;
        let mut wanted = if fleet.split { (amount / fleet.capacity) as usize + 1 } else { 1 };
        let size = plan.routes.len() + wanted.saturating_sub(idle);
        let most = fleet.vehicles.most().map_or(size, |most| most as usize);
        plan.routes.resize(size.min(most), Route::default());
        offers.clear();
        for (index, route) in plan.routes.iter().enumerate() {
            let room = fleet.capacity - route.load;
            if room < if fleet.split { amount.min(1) } else { amount } {
                continue;
            } else if route.visits.is_empty() && wanted > 0 {
                wanted -= 1;
            } else if route.visits.is_empty() || only_idle {
                continue;
            }
            let offer =
                |position, is_new, cost| Offer { route: index, position, is_new, cost, room };
            let own = is_visited.then(|| route.visits.iter().position(|visit| visit.node == node));
            if let Some(position) = own.flatten() {
                offers.push(offer(position, false, 0));
                continue;
            }
            let (mut best, mut from) = ((i64::MAX, 0), self.depot);
            let mut there = self.terrain.cost(from, node);
            for position in 0..=route.visits.len() {
                let to = route.visits.get(position).map_or(self.depot, |visit| visit.node);
                let onward = self.terrain.cost(node, to);
                let cost = there + onward - self.terrain.cost(from, to);
                there = if is_symmetric { onward } else { self.terrain.cost(to, node) };
                if cost < best.0 && (from == to || !self.random.random_ratio(1, BLINK)) {
                    best = (cost, position);
                }
                from = to;
            }
            if best.0 < i64::MAX && !self.is_overlong(route.cost + best.0, route.visits.len() + 1) {
                offers.push(offer(best.1, true, best.0));
            }
        }
    }

    /// The roomiest offers. With a tight fleet, what is left absent then shows how near a plan is to feasible.
    fn as_much_as_fits(
        &self,
        offers: &mut [Offer],
        delivery: Delivery,
        mut visits_left: i64,
    ) -> Vec<(Offer, i64)> {
        let (least, mut rest) = (self.fleet.min_amount(delivery.node).max(1), delivery.amount);
        offers.sort_by_key(|offer| (offer.is_new, Reverse(offer.room)));
        let mut parts = Vec::new();
        for &offer in offers.iter() {
            let amount = offer.room.min(rest);
            if if offer.is_new { amount >= least && visits_left > 0 } else { amount > 0 } {
                parts.push((offer, amount));
                (rest, visits_left) = (rest - amount, visits_left - i64::from(offer.is_new));
            }
        }
        parts
    }

    /// The offers to take, with their amounts. Parts go where a unit costs least, and after each of
    /// them the rest is tried whole.
    fn choose(
        &self,
        offers: &mut Vec<Offer>,
        delivery: Delivery,
        mut visits_left: i64,
    ) -> Vec<(Offer, i64)> {
        let (least, mut rest) = (self.fleet.min_amount(delivery.node), delivery.amount);
        let (mut parts, mut spent) = (Vec::new(), 0);
        // Its cost, how many of the parts it takes, and its last one.
        let mut best: Option<(i64, usize, (Offer, i64))> = None;
        loop {
            offers.retain(|offer| !offer.is_new || visits_left > 0);
            let whole = offers.iter().filter(|it| it.room >= rest && (!it.is_new || rest >= least));
            if let Some(&offer) = whole.min_by_key(|offer| offer.cost)
                && best.is_none_or(|(cost, ..)| spent + offer.cost < cost)
            {
                best = Some((spent + offer.cost, parts.len(), (offer, rest)));
            }
            let amount = |offer: &Offer| offer.room.min(rest - least.max(1));
            let is_possible = |offer: &Offer| {
                let further = visits_left - i64::from(offer.is_new);
                amount(offer) >= if offer.is_new { least.max(1) } else { 1 }
                    && offer.room < rest
                    && (!offer.is_new || rest - amount(offer) <= further * self.fleet.capacity)
            };
            let rate = |at: &usize| offers[*at].cost as f64 / amount(&offers[*at]) as f64;
            let possible = (0..offers.len()).filter(|&at| is_possible(&offers[at]));
            let Some(at) = possible.min_by(|a, b| rate(a).total_cmp(&rate(b))) else { break };
            let offer = offers.swap_remove(at);
            parts.push((offer, amount(&offer)));
            (rest, spent) = (rest - amount(&offer), spent + offer.cost);
            visits_left -= i64::from(offer.is_new);
            if best.is_some_and(|(cost, ..)| spent >= cost) {
                break;
            }
        }
        parts.truncate(best.map_or(0, |best| best.1));
        parts.extend(best.map(|best| best.2));
        parts
    }
}
