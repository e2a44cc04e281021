//! Joins two near customers by reversing a part of their route, or by exchanging strings of their routes.
//!
//! Removing and inserting single visits seldom reaches such a plan if routes are long.

use rand::Rng;

use super::Heuristic;
use super::plan::{Delivery, Plan};

/// The share of the exchanges that are of strings, where the others exchange the routes' tails (2-opt*).
const STRINGS: f64 = 0.7;

impl Heuristic<'_> {
    /// Makes the visits at two (route, position) neighbours. What then does not fit becomes absent.
    pub(super) fn cross(&mut self, plan: &mut Plan, [(a, i), (b, j)]: [(usize, usize); 2]) {
        if a == b {
            let shift = usize::from(self.random.random::<bool>());
            plan.open(a).visits[i.min(j) + shift..i.max(j) + shift].reverse();
        } else {
            let [mut first, mut second] =
                [a, b].map(|it| std::mem::take(&mut plan.open(it).visits));
            let [i, j] = [(&mut first, i), (&mut second, j)].map(|(visits, at)| {
                let is_turned = self.search_costs.distances.is_symmetric() && self.random.random();
                if is_turned {
                    visits.reverse();
                }
                if is_turned { visits.len() - 1 - at } else { at }
            });
            let [k, m] = match self.random.random_bool(STRINGS) {
                true => self.cheapest_ends([&first, &second], [i + 1, j]),
                false => None,
            }
            .unwrap_or([first.len(), second.len()]);
            let string = Vec::from_iter(second.splice(j..m, first[i + 1..k].iter().copied()));
            first.splice(i + 1..k, string);
            (plan.routes[a].visits, plan.routes[b].visits) = (first, second);
        }
        for index in [a, b] {
            let route = &mut plan.routes[index];
            route.load = route.visits.iter().map(|visit| visit.amount).sum();
            let mut at = self.random.random_range(0..route.visits.len().max(1));
            while route.load > self.fleet.capacity {
                at = at.min(route.visits.len() - 1);
                let removed = route.visits.remove(at);
                route.load -= removed.amount;
                plan.absent.push(removed);
            }
            route.cost = self.cost_of(&route.visits);
        }
    }

    /// Where two strings that begin at `starts` should end, so that both routes have the capacity for their
    /// exchange and it costs least. The second has a visit at least.
    fn cheapest_ends(&self, routes: [&[Delivery]; 2], starts: [usize; 2]) -> Option<[usize; 2]> {
        let ([first, second], [i, j]) = (routes, starts);
        let node = |route: &[Delivery], at: usize| route.get(at).map_or(self.depot, |it| it.node);
        let cost = |from, to| self.search_costs.cost(from, to);
        let free_capacity =
            routes.map(|it| self.fleet.capacity - it.iter().map(|it| it.amount).sum::<i64>());
        let before = node(second, j.wrapping_sub(1));
        let (mut best, mut given) = (None, 0);
        // The shortest second string that frees enough capacity for the first, and its load.
        let (mut shortest, mut min) = (j + 1, second[j].amount);
        for k in i..=first.len() {
            let (last, next) = (node(first, k - 1), node(first, k));
            while given - min > free_capacity[1] && shortest < second.len() {
                (shortest, min) = (shortest + 1, min + second[shortest].amount);
            }
            let (mut m, mut taken) = (shortest, min);
            while (-free_capacity[1]..=free_capacity[0]).contains(&(taken - given)) {
                let (end, after) = (second[m - 1].node, node(second, m));
                let filling = match k == i {
                    true => cost(before, after),
                    false => cost(before, first[i].node) + cost(last, after) - cost(last, next),
                };
                let change = filling + cost(end, next) - cost(end, after);
                best = Some(best.unwrap_or((change, [k, m])).min((change, [k, m])));
                let Some(visit) = second.get(m) else { break };
                (m, taken) = (m + 1, taken + visit.amount);
            }
            given += first.get(k).map_or(0, |visit| visit.amount);
        }
        best.map(|(_, ends)| ends)
    }
}
