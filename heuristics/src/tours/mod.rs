//! Tours that visit each node once: the TSP, the SOP, and the PDTSP with or without LIFO loading.

mod blocks;
mod candidates;
mod construction;
mod descent;
mod kicks;
mod reinsertion;
mod rules;
mod search;
#[cfg(test)]
mod tests;
mod tour;

use haulcut_control::{Budget, Deadline};
use haulcut_problems::{Distances, Instance, Stop};
use rand::{Rng, SeedableRng};

use self::candidates::CandidateGraph;
use self::construction::nearest_neighbour;
use self::rules::{Family, Rules};
use self::search::{Length, Search};
use crate::annealing::{Schedule, typical_leg};
use crate::anytime::best_of_runs;
use crate::search_costs::SearchCosts;
use crate::{Limits, Random};

/// Up to this many nodes, requests get a start by insertion, which takes quadratic time.
const MAX_INSERTED: usize = 10_000;
/// A guided run on a TSP does this many times less work than its budget allows.
const GUIDED_WORK_DIVISOR: u64 = 5;

/// The heuristics for one instance. The same seed gives the same routes, unless time runs out.
/// Every route is feasible, even if the deadline has passed.
pub struct Heuristic<'a> {
    instance: &'a Instance,
    graph: CandidateGraph<'a>,
    random: Random,
}

impl<'a> Heuristic<'a> {
    /// Prepares for an instance of a `tsp`, `sop` or `pdtsp`.
    pub fn new(instance: &'a Instance, distances: &'a Distances<'a>, seed: u64) -> Self {
        let graph = CandidateGraph::new(SearchCosts::new(distances), Rules::new(instance));
        Self { instance, graph, random: Random::seed_from_u64(seed) }
    }

    /// The best route that the limits allow.
    pub fn best_route(&mut self, limits: &Limits) -> Vec<Stop> {
        let first = self.construct(limits.deadline);
        let best = best_of_runs(limits, 0, |effort, deadline| {
            let route = self.search(first.clone(), effort, deadline);
            Some((self.graph.search_costs.distances.cost_of(&route), route))
        });
        best.unwrap_or_else(|| self.route(&first))
    }

    /// A route that is guided by the arcs (from, to, value) of a fractional point; with symmetric
    /// costs their direction does not matter. The search starts along the arcs or from the
    /// feasible route `best`, and may return a worse route.
    pub fn guided_route(
        &mut self,
        arcs: &[(usize, usize, f64)],
        best: Option<&[Stop]>,
        deadline: Deadline,
    ) -> Vec<Stop> {
        let start = best.filter(|_| self.random.random());
        self.guided_search(arcs, start, [Length::Moves(self.moves() / 14); 2], deadline)
    }

    /// The route of one run that starts from the feasible route `best`, within the budget. For the TSP
    /// the run is guided by the `arcs` of a fractional point, which hold most edges of an optimal tour.
    pub fn improved_route(
        &mut self,
        arcs: &[(usize, usize, f64)],
        best: Option<&[Stop]>,
        budget: Budget,
    ) -> Vec<Stop> {
        if self.graph.rules.family == Family::Tsp && !arcs.is_empty() {
            // A guided run gains little by more length, and more by a later point.
            let work = budget.work / GUIDED_WORK_DIVISOR;
            let lengths = [work / 8 * 7, work / 8].map(Length::Work);
            return self.guided_search(arcs, best, lengths, budget.deadline);
        }
        let start = best.map_or_else(|| self.construct(budget.deadline), nodes);
        let order = self.anneal(start, Length::Work(budget.work), 1.0, budget.deadline);
        self.route(&order)
    }

    /// Anneals with the `arcs` discounted and then with the true costs, in runs of these lengths.
    /// Without a `start`, it begins along the arcs.
    fn guided_search(
        &mut self,
        arcs: &[(usize, usize, f64)],
        start: Option<&[Stop]>,
        [guided_length, final_length]: [Length; 2],
        deadline: Deadline,
    ) -> Vec<Stop> {
        self.graph.discount_arcs(arcs);
        let start =
            start.map_or_else(|| nearest_neighbour(&self.graph, &mut self.random, deadline), nodes);
        let guided = self.anneal(start, guided_length, 0.5, deadline.share(0.5));
        self.graph.discount_arcs(&[]);
        let polished = self.anneal(guided, final_length, 0.3, deadline);
        self.route(&polished)
    }

    /// A local optimum, unless time runs out.
    fn construct(&mut self, deadline: Deadline) -> Vec<usize> {
        let order = nearest_neighbour(&self.graph, &mut self.random, deadline);
        if order.len() < 4 || deadline.passed() {
            return order;
        }
        let inserts = self.graph.rules.has_requests() && order.len() <= MAX_INSERTED;
        let mut search = Search::new(order, &self.graph, &mut self.random, deadline);
        if inserts {
            search.rebuild();
        }
        search.descend();
        search.best.1
    }

    fn search(&mut self, first: Vec<usize>, effort: f64, deadline: Deadline) -> Vec<Stop> {
        let length = Length::Moves((effort * self.moves() as f64) as u64);
        let best = self.anneal(first, length, 1.0, deadline);
        self.route(&best)
    }

    /// The length of a first search.
    fn moves(&self) -> u64 {
        let count = self.instance.node_count() as u64;
        let moves = match self.graph.rules.family {
            Family::Tsp => (count * count).min(50 * count),
            Family::Sop => (5 * count * count).min(300 * count),
            Family::Pdtsp => 5 * count * count,
            Family::Lifo => count.min(100).pow(3) / 4,
        };
        moves.min(if self.graph.rules.has_requests() { 30_000_000 } else { 500_000_000 } / count)
    }

    /// Cools from `temperature_factor` times a typical leg.
    fn anneal(
        &mut self,
        order: Vec<usize>,
        length: Length,
        temperature_factor: f64,
        deadline: Deadline,
    ) -> Vec<usize> {
        if order.len() < 4 || deadline.passed() {
            return order;
        }
        let mut search = Search::new(order, &self.graph, &mut self.random, deadline);
        search.descend();
        let distances = self.graph.search_costs.distances;
        let leg =
            typical_leg(search.tour.order.windows(2).map(|leg| distances.get(leg[0], leg[1])));
        let (Length::Moves(units) | Length::Work(units)) = length;
        let schedule = Schedule {
            moves: units.max(1),
            first_temperature: temperature_factor * leg,
            last_temperature: 0.1 * leg,
            deadline,
        };
        search.anneal(schedule, length);
        search.best.1
    }

    fn route(&self, order: &[usize]) -> Vec<Stop> {
        self.instance.tour(&order[..order.len() - 1])
    }
}

fn nodes(route: &[Stop]) -> Vec<usize> {
    route.iter().map(|stop| stop.node).collect()
}
