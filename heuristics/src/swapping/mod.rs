//! Swapping and the stacker crane: assignment, patching and local search, then an Euler tour.

mod cover;
pub mod crane;
mod euler;
mod guided;
mod merging;
mod nearby;
mod passing;
mod patching;
mod plan;
mod search;
#[cfg(test)]
mod tests;
mod work;

use std::time::Duration;

use haulcut_control::{Budget, Deadline};
use rand::SeedableRng;

pub use self::cover::CycleCover;
use self::nearby::Nearby;
use self::patching::{Patcher, Tabu};
use self::plan::Plan;
pub use self::work::{LayerArc, Work};
use crate::annealing::Schedule;
use crate::anytime::best_of_runs;
use crate::{Limits, Random};

/// A crane of up to this many nodes gets a second start, in this share of the time.
const MAX_CRANE_NODES: usize = 2_500;
const CRANE_SHARE: f64 = 0.3;
/// The typical work of a move, and that of the crane's second start for each pair of nodes, in the
/// units of a [`Budget`].
const MOVE_WORK: u64 = 10_000;
const CRANE_WORK: u64 = 1_000;

/// The heuristics for one instance. The same seed gives the same routes, unless time runs out.
pub struct Heuristic<'a> {
    patcher: Patcher<'a>,
    random: Random,
    /// The plan that the turns of [`Self::improved_arcs`] start from.
    best: Option<Plan>,
    has_tried_crane: bool,
}

impl<'a> Heuristic<'a> {
    /// Solves the assignments, as far as time allows.
    pub fn new(work: &'a Work<'a>, seed: u64, deadline: Deadline) -> Self {
        let cover = CycleCover::cheapest(work, &|| deadline.passed());
        Self {
            patcher: Patcher::new(work, Nearby::new(work, cover)),
            random: Random::seed_from_u64(seed),
            best: None,
            has_tried_crane: false,
        }
    }

    /// The cheapest cycle cover.
    pub fn cover(&self) -> &CycleCover {
        &self.patcher.nearby.cover
    }

    /// The arcs of a route from scratch.
    pub fn first_arcs(&mut self, deadline: Deadline) -> Vec<LayerArc> {
        let plan = self.patched_cover(deadline);
        self.improve(plan, 1.0, 0.2, deadline).arcs(self.patcher.work)
    }

    /// The arcs of the best route that the limits allow.
    pub fn best_arcs(&mut self, limits: &Limits) -> Vec<LayerArc> {
        let (mut first, work) = (self.patched_cover(limits.deadline), self.patcher.work);
        if limits.iterations != Some(1) && first.cost > limits.target_cost.max(self.cover().bound())
        {
            let other = self.crane_plan(limits.deadline.share(CRANE_SHARE));
            first = other.filter(|other| other.cost < first.cost).unwrap_or(first);
        }
        let best = best_of_runs(limits, self.cover().bound(), |effort, deadline| {
            let plan = self.improve(first.clone(), effort, 0.2, deadline);
            Some((plan.cost, plan))
        });
        self.best.insert(best.unwrap_or(first)).arcs(work)
    }

    /// The arcs of the best route after one more run, which uses up the budget.
    pub fn improved_arcs(&mut self, budget: Budget) -> Vec<LayerArc> {
        let (work, deadline) = (self.patcher.work, budget.deadline);
        let mut plan = self.best.take().unwrap_or_else(|| self.patched_cover(deadline));
        let pairs = work.paths.node_count().pow(2) as u64;
        if !self.has_tried_crane && budget.moves(CRANE_WORK) >= pairs {
            self.has_tried_crane = true;
            let other = self.crane_plan(deadline.share(CRANE_SHARE));
            plan = other.filter(|other| other.cost < plan.cost).unwrap_or(plan);
        }
        let effort = budget.moves(MOVE_WORK) as f64 / self.full_moves(&plan);
        let plan = self.improve(plan, effort, 0.2, deadline);
        self.best.insert(plan).arcs(work)
    }

    /// Graf's construction joins clusters of short requests better than patching from the depot does.
    fn crane_plan(&mut self, deadline: Deadline) -> Option<Plan> {
        let work = Some(self.patcher.work).filter(|work| {
            work.paths.node_count() <= MAX_CRANE_NODES && work.layers.len() <= MAX_CRANE_NODES
        })?;
        let point =
            Vec::from_iter(crane::best_arcs(work, deadline)?.into_iter().map(|arc| (arc, 1.0)));
        let deadline = deadline.extended(Duration::from_millis(50));
        let mut plan = guided::follow(work, &point, || deadline.passed());
        self.patcher.connect(&mut plan, Tabu::Nothing, i64::MAX, deadline);
        Some(plan)
    }

    fn patched_cover(&mut self, deadline: Deadline) -> Plan {
        let mut plan = Plan::new(self.patcher.work, self.cover().next.clone());
        merging::merge(self.patcher.work, &mut self.patcher.nearby, &mut plan, deadline);
        self.patcher.connect(&mut plan, Tabu::Nothing, i64::MAX, deadline);
        plan
    }

    /// The arcs of a route that is guided by a fractional point.
    pub fn guided_arcs(&mut self, point: &[(LayerArc, f64)], deadline: Deadline) -> Vec<LayerArc> {
        let mut plan = guided::follow(self.patcher.work, point, || deadline.passed());
        self.patcher.connect(&mut plan, Tabu::Nothing, i64::MAX, deadline);
        self.improve(plan, 0.1, 0.1, deadline).arcs(self.patcher.work)
    }

    /// The moves of a run with the full effort.
    fn full_moves(&self, plan: &Plan) -> f64 {
        // The further the cover is from a route, the more there is to find.
        let gap = 1.0 - self.cover().bound() as f64 / plan.cost.max(1) as f64;
        (3000.0 * gap).clamp(40.0, 800.0) * plan.next.len() as f64
    }

    /// Anneals a connected plan with this share of the full effort. The first temperature is
    /// `temperature_factor` times what a patch costs on average.
    fn improve(
        &mut self,
        plan: Plan,
        effort: f64,
        temperature_factor: f64,
        deadline: Deadline,
    ) -> Plan {
        let cover = self.cover();
        let changed = (0..plan.next.len())
            .filter(|&tail| plan.next[tail] != cover.next[tail] || !plan.detours[tail].is_empty());
        let patch =
            ((plan.cost - cover.bound()) as f64 / (changed.count() as f64 / 2.0).max(1.0)).max(1.0);
        let schedule = Schedule {
            moves: (effort * self.full_moves(&plan)) as u64,
            first_temperature: temperature_factor * patch,
            last_temperature: temperature_factor * patch / 8.0,
            deadline,
        };
        search::anneal(&mut self.patcher, plan, schedule, &mut self.random)
    }
}
