//! Removes a string of visits from each of some routes that pass near one customer.

use rand::Rng;

use super::Heuristic;
use super::plan::{Delivery, Plan};

/// The mean number of visits removed, and the maximum from one route.
const REMOVED: f64 = 15.0;
const LONGEST: f64 = 6.0;
/// The chance that a gap in a string stops growing.
const GAP_ENDS: f64 = 0.1;
/// The customers near the first that are looked at.
const NEAR: usize = 64;
/// The share of the moves that are cross exchanges rather than removals, and the near customers that they try.
const CROSSING: f64 = 0.5;
const PARTNERS: usize = 10;

impl Heuristic<'_> {
    /// Gives the number of visits that each node has left.
    pub(super) fn ruin(&mut self, plan: &mut Plan) -> Vec<i64> {
        let count = self.visit_limits.len();
        // One visit of each node, at random, as (route, position).
        let (mut visits, mut places) = (vec![0; count], vec![(0, 0); count]);
        let (mut used, mut all) = (0, 0);
        for (index, route) in plan.routes.iter().enumerate() {
            (used, all) = (used + usize::from(!route.visits.is_empty()), all + route.visits.len());
            for (at, &Delivery { node, .. }) in route.visits.iter().enumerate() {
                visits[node] += 1;
                if visits[node] == 1 || self.random.random_range(0..visits[node]) == 0 {
                    places[node] = (index as u32, at as u32);
                }
            }
        }
        let longest = LONGEST.min(all as f64 / used.max(1) as f64).max(1.0);
        let mut strings = self.random.random_range(1.0..4.0 * REMOVED / (1.0 + longest)) as usize;
        let seed = (self.depot + self.random.random_range(1..count)) % count;
        if !self.fleet.split && count > 2 && self.random.random_bool(CROSSING) {
            let rank = self.random.random_range(0..PARTNERS.min(count - 1));
            let pair = [seed, self.search_costs.ranked(seed, rank, NEAR)];
            if pair.iter().all(|&node| visits[node] > 0) {
                self.cross(
                    plan,
                    pair.map(|node| (places[node].0 as usize, places[node].1 as usize)),
                );
                plan.absent.iter().for_each(|absent| visits[absent.node] = 0);
                return visits;
            }
        }
        for rank in 0..=NEAR.min(count - 1) {
            let node =
                if rank == 0 { seed } else { self.search_costs.ranked(seed, rank - 1, NEAR) };
            let (index, at) = (places[node].0 as usize, places[node].1 as usize);
            if visits[node] == 0 || plan.has_changed(index) {
                continue;
            }
            for removed in self.remove_string(plan, index, at, longest) {
                visits[removed.node] -= 1;
                match plan.absent.iter_mut().find(|other| other.node == removed.node) {
                    Some(other) => other.amount += removed.amount,
                    None => plan.absent.push(removed),
                }
            }
            strings -= 1;
            if strings == 0 {
                break;
            }
        }
        visits
    }

    /// Takes out a string around position `at`. Half of the time a gap within it stays.
    fn remove_string(
        &mut self,
        plan: &mut Plan,
        index: usize,
        at: usize,
        longest: f64,
    ) -> Vec<Delivery> {
        let (route, random) = (plan.open(index), &mut self.random);
        let size = route.visits.len();
        let length = (random.random_range(1.0..longest.min(size as f64) + 1.0) as usize).min(size);
        let mut gap = usize::from(1 < length && length < size && random.random());
        while gap > 0 && length + gap < size && !random.random_bool(GAP_ENDS) {
            gap += 1;
        }
        let span = length + gap;
        let first = random.random_range((at + 1).saturating_sub(span)..=at.min(size - span));
        let before = if gap > 0 { random.random_range(1..length) } else { 0 };
        let mut removed = Vec::from_iter(route.visits.drain(first + before + gap..first + span));
        removed.extend(route.visits.drain(first..first + before));
        route.load -= removed.iter().map(|visit| visit.amount).sum::<i64>();
        route.cost = self.cost_of(&route.visits);
        removed
    }
}
