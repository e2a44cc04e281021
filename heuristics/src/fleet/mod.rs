//! Fleets: ruin and recreate inside simulated annealing (Christiaens and Vanden Berghe, "Slack induction by
//! string removals for vehicle routing problems"), with deliveries that may be split.

mod cross;
mod plan;
mod recreate;
mod ruin;

use std::time::Instant;

use haulcut_control::{Budget, Deadline};
use haulcut_problems::{Distances, Fleet, Stop};
use rand::SeedableRng;

use self::plan::{Delivery, Plan, Route};
use crate::annealing::{Schedule, allowance, typical_leg};
use crate::anytime::best_of_runs;
use crate::search_costs::{SearchCosts, sweep};
use crate::{Limits, Random};

/// Past this many nodes the first plan is not built by cheapest insertion, which takes quadratic time.
const MAX_INSERTED: usize = 2_000;
/// The time for each of several starts is at least this many seconds times the square of the nodes.
const START_SECONDS: f64 = 4e-5;
const MAX_STARTS: f64 = 10.0;
/// The typical work of a move, in the units of a [`Budget`].
const MOVE_WORK: u64 = 7_000;

/// The heuristic for one instance. The same seed gives the same routes, unless time runs out.
pub struct Heuristic<'a> {
    fleet: &'a Fleet,
    depot: usize,
    visit_limits: Vec<i64>,
    search_costs: SearchCosts<'a>,
    random: Random,
}

impl<'a> Heuristic<'a> {
    /// Prepares for an instance with a customer.
    pub fn new(fleet: &'a Fleet, depot: usize, distances: &'a Distances<'a>, seed: u64) -> Self {
        let (search_costs, random) = (SearchCosts::new(distances), Random::seed_from_u64(seed));
        Self { fleet, depot, visit_limits: fleet.visit_limits(), search_costs, random }
    }

    /// The best route that the limits allow, if one is found.
    pub fn best_route(&mut self, limits: &Limits) -> Option<Vec<Stop>> {
        let (first, count) = (self.construct(), self.visit_limits.len() as f64);
        best_of_runs(limits, 0, |effort, deadline| {
            let moves = (effort * 20.0 * count * count.clamp(20.0, 100.0)) as u64;
            let plan = match effort.is_finite() {
                true => self.anneal(first.clone(), moves, 1.0, deadline),
                false => self.fill_the_time(&first, deadline),
            };
            let route = plan.route(self.depot)?;
            Some((self.search_costs.distances.cost_of(&route), route))
        })
    }

    /// The layout of the routes freezes early and by chance, and a longer run does not improve it. So if time
    /// allows, several runs share the first part of it, and the best of them is annealed again from a lower temperature.
    fn fill_the_time(&mut self, first: &Plan, deadline: Deadline) -> Plan {
        let seconds = deadline.remaining().unwrap_or_default().as_secs_f64();
        let starts = (seconds / (START_SECONDS * (self.visit_limits.len() as f64).powi(2)))
            .min(MAX_STARTS) as u32;
        if starts < 2 {
            return self.anneal(first.clone(), u64::MAX, 1.0, deadline);
        }
        let early = deadline.share(0.7);
        let run = |left: u32| {
            self.anneal(first.clone(), u64::MAX, 1.0, early.share(1.0 / f64::from(left)))
        };
        let plans = Vec::from_iter((1..=starts).rev().map(run));
        let best = plans.iter().min_by_key(|plan| self.judge(plan)).unwrap_or(first).clone();
        self.anneal(best, u64::MAX, 0.25, deadline)
    }

    /// A route that is guided by the arcs (from, to, value) of a fractional point. The search starts
    /// from `best`, and may return a worse route.
    pub fn guided_route(
        &mut self,
        arcs: &[(usize, usize, f64)],
        best: Option<&[Stop]>,
        deadline: Deadline,
    ) -> Option<Vec<Stop>> {
        let start = best.map_or_else(|| self.construct(), Plan::of);
        let moves = 40 * self.visit_limits.len() as u64;
        // A discount would hide that a route is too long.
        self.search_costs.discount_arcs(if self.fleet.max_length.is_none() { arcs } else { &[] });
        let guided = self.anneal(start, moves, 0.5, deadline);
        self.search_costs.discount_arcs(&[]);
        self.anneal(guided, moves, 0.1, deadline).route(self.depot)
    }

    /// The route after a run that uses up the budget. It is hot enough to change the layout of the
    /// routes, and the better of its plan and `best` is then annealed again from a lower temperature.
    pub fn improved_route(&mut self, best: Option<&[Stop]>, budget: Budget) -> Option<Vec<Stop>> {
        let start = best.map_or_else(|| self.construct(), Plan::of);
        let hot = budget.share(0.7);
        let plan = self.anneal(start, hot.moves(MOVE_WORK), 1.0, hot.deadline);
        let moves = budget.share(0.3).moves(MOVE_WORK);
        self.anneal(plan, moves, 0.25, budget.deadline).route(self.depot)
    }

    fn construct(&mut self) -> Plan {
        let customers =
            sweep(self.search_costs.distances).into_iter().filter(|&it| it != self.depot);
        let demands = &self.fleet.demands;
        let mut plan = Plan::default();
        plan.routes.resize(self.fleet.vehicles.least() as usize, Route::default());
        plan.absent.extend(customers.map(|node| Delivery { node, amount: demands[node] }));
        if demands.len() > MAX_INSERTED {
            self.fill_in_turn(&mut plan);
        } else {
            self.recreate(&mut plan, &mut vec![0; demands.len()]);
        }
        plan
    }

    /// Gives the absent deliveries to one vehicle after another, as far as they fit unsplit.
    fn fill_in_turn(&self, plan: &mut Plan) {
        let (mut at, mut left) = (0, Vec::new());
        for delivery in std::mem::take(&mut plan.absent) {
            let fits = |plan: &mut Plan, index: usize| {
                if self.fleet.vehicles.most().is_some_and(|max| index as i64 >= max) {
                    return false;
                }
                plan.routes.resize(plan.routes.len().max(index + 1), Route::default());
                let route = &mut plan.routes[index];
                let last = route.visits.last().map_or(self.depot, |visit| visit.node);
                let cost = route.cost + self.detour(last, delivery.node, self.depot);
                let fits = route.load + delivery.amount <= self.fleet.capacity
                    && !self.is_overlong(cost, route.visits.len() + 1);
                if fits {
                    route.visits.push(delivery);
                    (route.load, route.cost) = (route.load + delivery.amount, cost);
                }
                fits
            };
            match [at, at + 1].into_iter().find(|&index| fits(plan, index)) {
                Some(index) => at = index,
                None => left.push(delivery),
            }
        }
        plan.absent = left;
    }

    #[inline]
    fn detour(&self, from: usize, via: usize, to: usize) -> i64 {
        self.search_costs.cost(from, via) + self.search_costs.cost(via, to)
            - self.search_costs.cost(from, to)
    }

    fn cost_of(&self, visits: &[Delivery]) -> i64 {
        let nodes = || visits.iter().map(|visit| visit.node);
        let legs = [self.depot].into_iter().chain(nodes()).zip(nodes().chain([self.depot]));
        legs.map(|(from, to)| self.search_costs.cost(from, to)).sum()
    }

    #[inline]
    fn is_overlong(&self, cost: i64, customers: usize) -> bool {
        // Real costs were rounded down, arc by arc.
        let distances = self.search_costs.distances;
        let max = || cost + if distances.is_exact() { 0 } else { customers as i64 + 1 };
        self.fleet.max_length.is_some()
            && self.fleet.overlong(distances.to_cost(max()), customers).is_some()
    }

    /// How far a plan is from feasible, and its cost.
    fn judge(&self, plan: &Plan) -> (i64, i64) {
        let absent: i64 = plan.absent.iter().map(|delivery| 1 + delivery.amount).sum();
        let faults = plan.routes.iter().filter(|route| match route.visits.len() {
            0 => self.fleet.vehicles.least() > 0,
            customers => self.is_overlong(route.cost, customers),
        });
        (absent + faults.count() as i64, plan.routes.iter().map(|route| route.cost).sum())
    }

    /// The best plan met while cooling from `temperature_factor` times a typical leg.
    fn anneal(
        &mut self,
        mut plan: Plan,
        moves: u64,
        temperature_factor: f64,
        deadline: Deadline,
    ) -> Plan {
        plan.routes.iter_mut().for_each(|route| route.cost = self.cost_of(&route.visits));
        let legs = plan.routes.iter().flat_map(|route| route.visits.windows(2));
        let leg =
            typical_leg(legs.map(|leg| self.search_costs.distances.get(leg[0].node, leg[1].node)));
        let schedule = Schedule {
            moves: moves.max(1),
            first_temperature: temperature_factor * leg,
            last_temperature: 0.015 * leg,
            deadline,
        };
        plan.keep();
        let mut now = self.judge(&plan);
        let (mut best, start, mut done) = ((now, plan.clone()), Instant::now(), 0);
        let stage = (10_000 / (self.visit_limits.len() + plan.routes.len().pow(2) / 100) as u64)
            .clamp(1, 50);
        while let Some(progress) = schedule.progress(done, start) {
            let temperature = schedule.temperature(progress);
            for _ in 0..stage {
                let mut visits = self.ruin(&mut plan);
                self.recreate(&mut plan, &mut visits);
                let next = self.judge(&plan);
                let allowed = allowance(temperature, &mut self.random) as i64;
                if next <= (now.0, if now.0 > 0 { i64::MAX } else { now.1 + allowed }) {
                    now = next;
                    plan.keep();
                } else {
                    plan.undo();
                }
                if now < best.0 {
                    best = (now, plan.clone());
                }
            }
            done += stage;
        }
        best.1.faulty = best.0.0 > 0;
        best.1
    }
}
