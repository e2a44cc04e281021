//! The cooling schedule of simulated annealing.

use std::time::Instant;

use haulcut_control::Deadline;
use rand::Rng;

use crate::Random;

/// How long and how hot a run is. Temperatures are in units of cost.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    /// The number of moves to try.
    pub moves: u64,
    /// The temperature at the start.
    pub first_temperature: f64,
    /// The temperature at the end.
    pub last_temperature: f64,
    /// When the run ends at the latest.
    pub deadline: Deadline,
}

impl Schedule {
    /// The share of the run that is over after `done` moves, if it began at `start`; `None` at its end.
    /// The clock sets the pace only if the moves would not fit in the time.
    pub fn progress(&self, done: u64, start: Instant) -> Option<f64> {
        if self.deadline.interrupted() {
            return None;
        }
        let by_clock = self.deadline.end().map_or(0.0, |end| {
            let whole = end.saturating_duration_since(start).as_secs_f64().max(1e-9);
            1.1 * start.elapsed().as_secs_f64() / whole - 0.1
        });
        Some((done as f64 / self.moves as f64).max(by_clock)).filter(|&progress| progress < 1.0)
    }

    /// The temperature once this share of the run is done.
    pub fn temperature(&self, progress: f64) -> f64 {
        self.first_temperature * (self.last_temperature / self.first_temperature).powf(progress)
    }
}

/// The worsening that the next move may bring.
#[inline]
pub fn allowance(temperature: f64, random: &mut Random) -> f64 {
    -temperature * f64::from((1.0 - random.random::<f32>()).ln())
}

/// The median of the legs that cost anything: the unit of temperatures.
pub fn typical_leg(legs: impl Iterator<Item = i64>) -> f64 {
    let mut legs: Vec<i64> = legs.filter(|&cost| cost > 0).collect();
    legs.sort_unstable();
    legs.get(legs.len() / 2).map_or(1.0, |&cost| cost as f64)
}
