//! Rebalancing: greedy construction, then simulated annealing, plain or guided by an LP's point.

mod construction;
mod loads;
mod quantities;
mod reorder;
mod search;
#[cfg(test)]
mod tests;
mod tour;

use haulcut_control::{Budget, Deadline};
use haulcut_problems::{Distances, Rebalancing, Stop};
use rand::SeedableRng;

use self::construction::{GreedyRule, construct};
use self::search::Search;
use self::tour::{Tour, Visit, from_route, to_route};
use crate::annealing::{Schedule, typical_leg};
use crate::anytime::best_of_runs;
use crate::search_costs::{SearchCosts, sweep};
use crate::{Limits, Random};

/// The maximum number of pairs of nodes that one construction compares.
const CONSTRUCTION_WORK: usize = 20_000_000;
/// The typical work of a move, in the units of a [`Budget`].
const MOVE_WORK: u64 = 80;

/// The heuristics for one instance. The same seed gives the same routes, unless time runs out.
pub struct Heuristic<'a> {
    problem: &'a Rebalancing,
    depot: usize,
    search_costs: SearchCosts<'a>,
    random: Random,
    /// The last tour of the last search, feasible or not.
    last: Vec<Visit>,
}

impl<'a> Heuristic<'a> {
    /// Prepares for an instance in which each node has visits enough for its demand.
    pub fn new(
        problem: &'a Rebalancing,
        depot: usize,
        distances: &'a Distances<'a>,
        seed: u64,
    ) -> Self {
        let (search_costs, random) = (SearchCosts::new(distances), Random::seed_from_u64(seed));
        Self { problem, depot, search_costs, random, last: Vec::new() }
    }

    /// A route from scratch, if one is found.
    pub fn first_route(&mut self, deadline: Deadline) -> Option<Vec<Stop>> {
        let first = self.construct(deadline);
        self.search(first, 1.0, deadline)
    }

    /// The best route that the limits allow, if one is found.
    pub fn best_route(&mut self, limits: &Limits) -> Option<Vec<Stop>> {
        let first = self.construct(limits.deadline);
        best_of_runs(limits, 0, |effort, deadline| {
            let route = self.search(first.clone(), effort, deadline)?;
            Some((self.search_costs.distances.cost_of(&route), route))
        })
    }

    fn search(&mut self, first: Vec<Visit>, effort: f64, deadline: Deadline) -> Option<Vec<Stop>> {
        let size = first.len() as f64;
        let moves = (effort * size * (100.0 * size).min(20_000.0)) as u64;
        let best = self.anneal(first, moves, [0.4, 0.06], deadline)?;
        Some(to_route(best, self.depot))
    }

    /// A route that is guided by the arcs (from, to, value) of a fractional point. The search
    /// starts from `best`, and may return a worse route.
    pub fn guided_route(
        &mut self,
        arcs: &[(usize, usize, f64)],
        best: Option<&[Stop]>,
        deadline: Deadline,
    ) -> Option<Vec<Stop>> {
        let start = match best {
            Some(route) => from_route(route),
            None if self.last.is_empty() => self.construct(deadline),
            None => self.last.clone(),
        };
        let moves = 300 * start.len() as u64;
        self.search_costs.discount_arcs(arcs);
        let guided = self.anneal(start, moves, [0.3, 0.05], deadline);
        self.search_costs.discount_arcs(&[]);
        let guided = guided.unwrap_or_else(|| self.last.clone());
        Some(to_route(self.anneal(guided, moves / 2, [0.06, 0.02], deadline)?, self.depot))
    }

    /// The route of a search like that of [`Self::guided_route`], which uses up the budget.
    pub fn improved_route(
        &mut self,
        arcs: &[(usize, usize, f64)],
        best: Option<&[Stop]>,
        budget: Budget,
    ) -> Option<Vec<Stop>> {
        let start = best.map_or_else(|| self.construct(budget.deadline), from_route);
        let half = budget.share(0.5);
        let moves = half.moves(MOVE_WORK);
        self.search_costs.discount_arcs(arcs);
        let guided = self.anneal(start, moves, [0.4, 0.1], half.deadline);
        self.search_costs.discount_arcs(&[]);
        let guided = guided.unwrap_or_else(|| self.last.clone());
        Some(to_route(self.anneal(guided, moves, [0.15, 0.05], budget.deadline)?, self.depot))
    }

    /// The best of several constructions: first one that is quick and seldom overloads.
    fn construct(&self, deadline: Deadline) -> Vec<Visit> {
        let distances = self.search_costs.distances;
        let (order, wide) =
            (sweep(distances), (CONSTRUCTION_WORK / distances.node_count()).max(64));
        let greeds = [(60.0, 64), (12.0, wide), (4.0, wide), (1.0, wide)].into_iter().enumerate();
        let tours = greeds.take_while(|&(index, _)| index == 0 || !deadline.passed()).map(
            |(_, (bias, window))| {
                let visits = construct(
                    self.problem,
                    distances,
                    &order,
                    GreedyRule { bias, window },
                    deadline,
                );
                Tour::new(visits, self.problem.capacity, &self.search_costs)
            },
        );
        tours
            .min_by_key(|tour| (tour.violation(), tour.cost))
            .map_or(Vec::new(), |tour| tour.visits)
    }

    /// Anneals between two temperatures, given as shares of a typical leg's cost.
    fn anneal(
        &mut self,
        visits: Vec<Visit>,
        moves: u64,
        temperature_factors: [f64; 2],
        deadline: Deadline,
    ) -> Option<Vec<Visit>> {
        let tour = Tour::new(visits, self.problem.capacity, &self.search_costs);
        if tour.len() < 2 {
            return Some(tour.visits);
        }
        let legs = (0..tour.len())
            .map(|at| self.search_costs.distances.get(tour.node(at), tour.node(at + 1)));
        let leg = typical_leg(legs);
        let mut search = Search {
            problem: self.problem,
            search_costs: &mut self.search_costs,
            random: &mut self.random,
            // A long tour is seldom feasible everywhere at once, unless violation is expensive.
            penalty: 6.0 * leg / self.problem.capacity as f64
                * (tour.len() as f64 / 100.0).max(1.0).powi(2),
            allowance: 0.0,
            scratch: Vec::new(),
            tour,
        };
        let [first_temperature, last_temperature] = temperature_factors.map(|share| share * leg);
        let best = search.run(Schedule { moves, first_temperature, last_temperature, deadline });
        self.last = search.tour.visits;
        best.map(|(_, visits)| visits)
    }
}
