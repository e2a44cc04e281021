//! Ruin and recreate for requests, with or without LIFO loading.
//!
//! Strings of stops near each other are removed, and insertion skips a position now and then
//! (Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing
//! problems").

use haulcut_control::Deadline;
use rand::Rng;
use rand::seq::SliceRandom;

use super::candidates::CandidateGraph;
use super::tour::Tour;
use crate::Random;

/// The maximum number of requests that one ruin removes, and the maximum number of stops in one string.
const MAX_REMOVED: usize = 20;
const LONGEST_STRING: usize = 10;
/// The chance, out of 256, that a position is skipped.
const BLINK: u8 = 5;
/// Above any cost, yet small enough that adding one does not overflow.
const NEVER: i64 = i64::MAX / 2;

/// A tour of some of the requests.
#[derive(Default)]
pub(super) struct Reinsertion {
    order: Vec<usize>,
    legs: Vec<i64>,
    cost: i64,
    /// The pickups of the other requests, and whether each node belongs to one of them.
    removed: Vec<usize>,
    is_removed: Vec<bool>,
    /// For each height of the stack, the cheapest detour to the pickup on a leg of that height
    /// since the stack was last lower.
    detours: Vec<i64>,
}

impl Reinsertion {
    /// Removes a few related requests.
    pub fn ruin(&mut self, tour: &Tour, graph: &CandidateGraph<'_>, random: &mut Random) {
        let count = tour.len();
        let wanted = random.random_range(1..=(MAX_REMOVED).min(count / 2));
        let longest = random.random_range(1..=LONGEST_STRING);
        self.clear(count);
        let mut node = random.random_range(0..count);
        for _ in 0..2 * wanted {
            let length = random.random_range(1..=longest);
            let start = tour.position[node].saturating_sub(random.random_range(0..length));
            for &stop in &tour.order[start..count.min(start + length)] {
                if self.removed.len() < wanted {
                    self.remove(stop, graph);
                }
            }
            if self.removed.len() == wanted {
                break;
            }
            node = match random.random_range(0..8) {
                0 => random.random_range(0..count),
                1 | 2 => graph.neighbour(graph.rules.partner[node], random.random(), random),
                _ => graph.neighbour(node, random.random(), random),
            };
        }
        self.keep_rest(tour, graph);
    }

    /// Removes every request.
    pub fn ruin_all(&mut self, tour: &Tour, graph: &CandidateGraph<'_>) {
        self.clear(tour.len());
        tour.order.iter().for_each(|&node| self.remove(node, graph));
        self.keep_rest(tour, graph);
    }

    /// Inserts the removed requests in random order, and makes the result the tour. Gives up, with
    /// false, when the cost passes `limit` or time is up.
    pub fn recreate(
        &mut self,
        tour: &mut Tour,
        graph: &CandidateGraph<'_>,
        limit: i64,
        random: &mut Random,
        deadline: Deadline,
    ) -> bool {
        self.removed.shuffle(random);
        while let Some(pickup) = self.removed.pop() {
            self.insert(pickup, graph, random);
            if self.cost > limit || deadline.passed() {
                return false;
            }
        }
        tour.rewrite(1, &self.order[1..tour.len()], self.cost);
        true
    }

    fn clear(&mut self, count: usize) {
        self.removed.clear();
        self.is_removed.clear();
        self.is_removed.resize(count, false);
        self.detours.resize(count + 1, NEVER);
    }

    fn remove(&mut self, node: usize, graph: &CandidateGraph<'_>) {
        let partner = graph.rules.partner[node];
        if partner != node && !self.is_removed[node] {
            (self.is_removed[node], self.is_removed[partner]) = (true, true);
            self.removed.push(if graph.rules.later[node].is_empty() { partner } else { node });
        }
    }

    fn keep_rest(&mut self, tour: &Tour, graph: &CandidateGraph<'_>) {
        self.order.clear();
        self.order.extend(tour.order.iter().filter(|&&node| !self.is_removed[node]));
        self.legs.clear();
        self.legs.extend(self.order.windows(2).map(|leg| graph.search_costs.cost(leg[0], leg[1])));
        self.cost = self.legs.iter().sum();
    }

    /// Inserts a request at its cheapest pair of legs, in linear time. Under LIFO the stack must be
    /// as high on both, and never lower between them.
    fn insert(&mut self, pickup: usize, graph: &CandidateGraph<'_>, random: &mut Random) {
        let (delivery, rise) = (graph.rules.partner[pickup], &graph.rules.rise[..]);
        let rows = [pickup, delivery].map(|node| [graph.row(node, false), graph.row(node, true)]);
        let [[to_pickup, from_pickup], [to_delivery, from_delivery]] =
            rows.each_ref().map(|rows| rows.each_ref().map(|row| &row[..rise.len()]));
        let (direct, detours) = (from_pickup[delivery], &mut self.detours[..]);
        let (mut height, mut best, mut second, mut first_detour) = (0_usize, NEVER, 0, NEVER);
        detours[0] = NEVER;
        for (leg, (ends, &cost)) in self.order.windows(2).zip(&self.legs).enumerate() {
            let (from, to) = (ends[0], ends[1]);
            height = height.wrapping_add_signed(rise[from]);
            detours[height + 1] = NEVER;
            let (detour, approach) = (detours[height], to_pickup[from] - cost);
            let (apart, together) = (detour + to_delivery[from] - cost, approach + direct);
            let added = apart.min(together) + from_delivery[to];
            if added < best && (leg == 0 || random.random::<u8>() >= BLINK) {
                (best, second) = (added, leg);
                first_detour = if apart < together { detour } else { NEVER };
            }
            detours[height] = detour.min(approach + from_pickup[to]);
        }
        let mut first = second;
        if first_detour != NEVER {
            let mut above = 0;
            loop {
                above -= rise[self.order[first]];
                first -= 1;
                let (from, to) = (self.order[first], self.order[first + 1]);
                if above == 0
                    && to_pickup[from] + from_pickup[to] - self.legs[first] == first_detour
                {
                    break;
                }
            }
        }
        self.split(second, delivery, to_delivery, from_delivery);
        self.split(first, pickup, to_pickup, from_pickup);
        self.cost += best;
    }

    fn split(&mut self, leg: usize, node: usize, to_node: &[i64], from_node: &[i64]) {
        self.legs[leg] = to_node[self.order[leg]];
        self.legs.insert(leg + 1, from_node[self.order[leg + 1]]);
        self.order.insert(leg + 1, node);
    }
}
