//! The default: ruin and recreate inside simulated annealing, on deliveries and installations together.

mod calendar;
mod objective;
mod plan;
mod recreate;
mod ruin;
mod undo;

use std::time::Instant;

use haulcut_control::Deadline;
use haulcut_problems::verolog::Schedule;
use rand::distr::weighted::WeightedIndex;
use rand::{Rng, SeedableRng};

use self::objective::Objective;
use self::plan::{Plan, Stops};
use self::recreate::{Supply, TechnicianChoice};
use self::ruin::{RUINS, Ruin};
use super::Map;
use crate::annealing::{self, allowance};
use crate::anytime::best_of_runs;
use crate::{Limits, Random};

/// The moves for each request in the shortest run.
const MOVES: f64 = 20.0;
/// The number of moves between two checks of the deadline.
const STAGE: u64 = 64;
/// The first and the last temperature for moves on the trucks and on the technicians, as shares of that
/// half's cost for one request.
const TEMPERATURES: [[f64; 2]; 2] = [[0.07, 0.005], [3.0, 0.03]];
/// From the first of these shares of a run, the guiding terms shrink. From the second, only improvements are accepted.
const FADE: f64 = 0.6;
const QUENCH: f64 = 0.96;
/// The share of the moves that rate a new tour below its cost.
const HOPEFUL: f64 = 0.3;

/// The best schedule that the limits allow, if one is found. Each request has to be servable on its own.
pub fn best_schedule(map: &Map<'_>, limits: &Limits) -> Option<Schedule> {
    let count = map.orders.len();
    if count == 0 {
        return Some(Schedule::default());
    }
    let objective = Objective::new(map.problem);
    let mut search = Search {
        map,
        objective: &objective,
        plan: Plan::new(map, &objective),
        absent: Vec::new(),
        random: Random::seed_from_u64(limits.seed),
        guidance: 1.0,
        temperature: 0.0,
        near: vec![Default::default(); count],
        removed: Vec::new(),
        moved: Stops::new(),
        supply: Supply::default(),
        optimism: 1.0,
    };
    best_of_runs(limits, 0, |effort, deadline| {
        search.construct();
        search.anneal((effort * MOVES * count.max(10) as f64) as u64, deadline)
    })
}

struct Search<'a> {
    map: &'a Map<'a>,
    objective: &'a Objective<'a>,
    plan: Plan<'a>,
    /// The requests for which no technician has capacity.
    absent: Vec<usize>,
    random: Random,
    /// The weight of the objective's guiding terms.
    guidance: f64,
    temperature: f64,
    /// For each request, the related ones for technicians and for trucks, once they are asked for.
    near: Vec<[Vec<u16>; 2]>,
    /// The requests that the present move has taken out, and those of a trip that it has moved.
    removed: Vec<usize>,
    moved: Stops,
    supply: Supply,
    /// The share of its cost at which the present move rates a new tour, since others may join it.
    optimism: f64,
}

impl Search<'_> {
    /// The requests with the least choice come first.
    fn construct(&mut self) {
        (self.plan, self.guidance, self.optimism) = (Plan::new(self.map, self.objective), 1.0, 1.0);
        let mut requests = Vec::from_iter(0..self.map.orders.len());
        self.order(&mut requests);
        requests.sort_by_key(|&request| self.map.able[request].len().min(4));
        requests.retain(|&request| !self.insert(request, TechnicianChoice::Anyone));
        self.absent = requests;
        self.plan.settle(true);
    }

    /// The best schedule met while cooling, and its cost.
    fn anneal(&mut self, moves: u64, deadline: Deadline) -> Option<(i64, Schedule)> {
        let count = self.map.orders.len();
        let schedule =
            annealing::Schedule { moves, first_temperature: 1.0, last_temperature: 1.0, deadline };
        let (mut best, start, mut done) = (None, Instant::now(), 0);
        self.remember(&mut best);
        let ruins = RUINS.map(|half| {
            WeightedIndex::new(half.iter().map(|it| it.1)).expect("the weights are positive")
        });
        while let Some(progress) = schedule.progress(done, start) {
            let trucks = self.plan.truck_cost() as f64;
            let costs = [trucks, self.plan.value.cost as f64 - trucks].map(|cost| cost.max(1.0));
            let quenched = ((1.0 - progress) / (1.0 - QUENCH)).min(1.0).powi(3);
            let temperatures = [0, 1].map(|half| {
                let [first, last] = TEMPERATURES[half];
                quenched * first * (last / first).powf(progress) * costs[half] / count as f64
            });
            // The more expensive half gets more moves.
            let by_trucks = 1.0 / (1.0 + (costs[1] / (0.3 * costs[0])).powf(0.7));
            self.guidance = ((QUENCH - progress) / (QUENCH - FADE)).clamp(0.0, 1.0);
            for step in 0..STAGE {
                let half = usize::from(!self.random.random_bool(by_trucks));
                self.temperature = temperatures[half];
                let ruin = RUINS[half][self.random.sample(&ruins[half])].0;
                self.try_move(ruin);
                // Writing a schedule down takes as long as a move for each 100 requests.
                if (done + step) % (1 + count as u64 / 30) == 0 {
                    self.remember(&mut best);
                }
            }
            done += STAGE;
        }
        self.remember(&mut best);
        best
    }

    fn remember(&self, best: &mut Option<(i64, Schedule)>) {
        let cost = self.plan.value.cost;
        if self.absent.is_empty() && best.as_ref().is_none_or(|best| cost < best.0) {
            *best = Some((cost, self.plan.schedule()));
        }
    }

    /// Ruins and recreates, and keeps the result if fewer requests are absent, or as many and the
    /// temperature allows its cost.
    fn try_move(&mut self, ruin: Ruin) {
        let (count, prices) = (self.map.orders.len(), self.map.problem.prices);
        let max =
            self.plan.value.energy(self.guidance) + allowance(self.temperature, &mut self.random);
        let seed = match self.absent.len() {
            absent @ 1.. if self.random.random() => {
                self.absent[self.random.random_range(0..absent)]
            }
            _ => self.random.random_range(0..count),
        };
        let was_absent = self.plan.services[seed].installation == 0;
        self.moved.clear();
        let mut technician_choice = self.ruin(ruin, seed);
        let mut requests = std::mem::take(&mut self.removed);
        requests.extend(was_absent.then_some(seed));
        let fixed = usize::from(matches!(technician_choice, TechnicianChoice::NewTour(_)));
        self.order(&mut requests[fixed..]);

        // No insertion lowers the energy, so only a repacking can save a move that has passed `max`.
        let repacks = (prices.truck_day + prices.truck / 4) as f64 > 0.3 * self.temperature;
        let hopeless = max + if repacks { prices.truck_day as f64 } else { 0.0 };
        let mut failed = None;
        let mut is_viable = true;
        let hope =
            if self.random.random_bool(HOPEFUL) { self.random.random_range(0.1..1.0) } else { 1.0 };
        for (at, &request) in requests.iter().enumerate() {
            self.optimism = if 2 * at < requests.len() { hope } else { 1.0 };
            if !self.insert(request, technician_choice) {
                is_viable = was_absent && failed.replace(request).is_none();
            }
            technician_choice = if let TechnicianChoice::NewTour(_) = technician_choice {
                TechnicianChoice::Anyone
            } else {
                technician_choice
            };
            is_viable &= was_absent || self.plan.value.energy(self.guidance) <= hopeless;
            if !is_viable {
                break;
            }
        }
        for at in (0..self.plan.trips.changed().len()).filter(|_| repacks && is_viable) {
            self.plan.repack(self.plan.trips.changed()[at]);
        }
        let keep = is_viable && (was_absent || self.plan.value.energy(self.guidance) <= max);
        if keep && was_absent {
            self.absent.retain(|&request| request != seed);
            self.absent.extend(failed);
        }
        self.plan.settle(keep);
        requests.clear();
        self.removed = requests;
    }
}
