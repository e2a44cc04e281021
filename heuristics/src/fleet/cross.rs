//! Joins two near customers by turning a part of their route round, or by exchanging the ends of their routes.
//!
//! Removing and inserting single visits seldom reaches such a plan if routes are long.

use rand::Rng;

use super::Heuristic;
use super::plan::Plan;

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
                let is_turned = self.terrain.distances.is_symmetric() && self.random.random();
                if is_turned {
                    visits.reverse();
                }
                if is_turned { visits.len() - 1 - at } else { at }
            });
            let tail = first.split_off(i + 1);
            first.extend(second.splice(j.., tail));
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
}
