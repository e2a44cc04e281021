//! Simulated annealing over tours that may overload the vehicle, with an adaptive penalty.

use std::time::Instant;

use haulcut_problems::Rebalancing;
use rand::Rng;
use rand::seq::IteratorRandom;

use super::tour::{Tour, Visit};
use crate::Random;
use crate::annealing::{Schedule, allowance};
use crate::search_costs::SearchCosts;

/// The penalty for violation rises if the tour was feasible for less than this share of a stage.
const FEASIBLE_SHARE: f64 = 0.5;
/// The penalty can change by a factor of e in about 2 / this of a run.
const ADAPTATION: f64 = 80.0;
/// After this many moves per visit with no feasible tour, the search goes back to its best one.
const PATIENCE: u64 = 200;

pub(super) struct Search<'a, 't> {
    pub problem: &'a Rebalancing,
    pub search_costs: &'a mut SearchCosts<'t>,
    pub random: &'a mut Random,
    pub tour: Tour,
    /// The cost of one unit of violation.
    pub penalty: f64,
    /// The maximum increase in cost at which the current move is accepted.
    pub allowance: f64,
    pub scratch: Vec<Visit>,
}

impl Search<'_, '_> {
    /// Anneals, and returns the cheapest feasible tour met, with its discounted cost.
    pub fn run(&mut self, schedule: Schedule) -> Option<(i64, Vec<Visit>)> {
        let mut best =
            (self.tour.violation() == 0).then(|| (self.tour.cost, self.tour.visits.clone()));
        // A move takes up to linear time, so the longer the tour, the sooner the clock is read.
        let stage = (200_000 / self.tour.len() as u64).clamp(1, 200);
        let (min, max) = (self.penalty / 1e3, self.penalty * 1e6);
        let splits = self.problem.max_visits.iter().any(|&visits| visits > 1);
        let patience = PATIENCE * self.tour.len() as u64;
        let (start, mut done, mut feasible_at, mut reheat) = (Instant::now(), 0, 0, 1.0);
        let mut before = 0.0;
        while let Some(progress) = schedule.progress(done, start) {
            let temperature = schedule.temperature(progress);
            let mut feasible = 0;
            for _ in 0..stage {
                self.allowance = allowance(temperature * reheat, self.random);
                self.step(splits);
                if self.tour.violation() == 0 {
                    feasible += 1;
                    if best.as_ref().is_none_or(|best| self.tour.cost < best.0) {
                        best = Some((self.tour.cost, self.tour.visits.clone()));
                    }
                }
            }
            done += stage;
            if feasible > 0 {
                (feasible_at, reheat) = (done, 1.0);
            } else if done - feasible_at > patience {
                // The last units of violation can be out of reach of all cheap moves.
                feasible_at = done;
                match &best {
                    Some((_, visits)) => {
                        self.tour = Tour::new(visits.clone(), self.tour.capacity, self.search_costs)
                    }
                    None => reheat = (reheat * 1.5_f64).min(1e6),
                }
            }
            let surplus = f64::from(feasible) / stage as f64 - FEASIBLE_SHARE;
            let step = ADAPTATION * (progress - std::mem::replace(&mut before, progress));
            self.penalty = (self.penalty * (-surplus * step.min(0.2)).exp()).clamp(min, max);
        }
        best
    }

    /// Tries one random move, and says whether it was made.
    pub fn step(&mut self, splits: bool) -> bool {
        let at = self.random.random_range(0..self.tour.len());
        let made = match self.random.random_range(0..if splits { 16u32 } else { 13 }) {
            0..3 => self.turn(at),
            3..6 => self.relocate(at),
            6..11 => self.three_opt(at),
            11..13 => self.exchange(at),
            13 => self.split(at),
            _ => self.shift(at),
        };
        if made {
            self.tour.refresh(self.search_costs);
        }
        made
    }

    /// The position of a visit to a node near that at `at`.
    #[inline]
    pub fn near(&mut self, at: usize) -> usize {
        let node = self.search_costs.neighbour(self.tour.node(at), self.random);
        let mut positions = self.tour.positions(node);
        match positions.clone().nth(1) {
            None => positions.next(),
            Some(_) => positions.choose(self.random),
        }
        .unwrap_or(at)
    }

    /// The maximum violation that a move with this change of cost may leave, if it can pass at all.
    #[inline]
    pub fn max_violation(&self, change: i64) -> Option<i64> {
        let max = self.tour.violation() as f64 + (self.allowance - change as f64) / self.penalty;
        (max >= 0.0).then_some(max as i64)
    }
}
