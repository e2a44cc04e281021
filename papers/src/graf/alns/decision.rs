//! A random choice that learns from the improvements it leads to (section 5.6.1).

use rand::Rng;

use crate::Random;

/// The share of the draws that are made blindly, so that no outcome dies out.
const BLIND: f64 = 0.1;

#[derive(Clone)]
pub(super) struct Decision {
    weights: Vec<f64>,
    scores: Vec<f64>,
    aging: f64,
    /// The outcome in this iteration, if it was drawn.
    drawn: Option<usize>,
}

impl Decision {
    pub fn new(outcomes: usize, aging: f64) -> Self {
        Self { weights: vec![0.0; outcomes], scores: vec![0.0; outcomes], aging, drawn: None }
    }

    pub fn draw(&mut self, random: &mut Random) -> usize {
        let all: f64 = self.weights.iter().sum();
        let mut left =
            if random.random_bool(BLIND) { f64::INFINITY } else { all * random.random::<f64>() };
        let weighted = self.weights.iter().position(|weight| {
            left -= weight;
            left < 0.0
        });
        *self.drawn.insert(weighted.unwrap_or_else(|| random.random_range(0..self.weights.len())))
    }

    /// Ends an iteration, and perhaps a segment: ω ← θ φ + (1 − θ) ω.
    pub fn score(&mut self, improvement: i64, ends_segment: bool) {
        self.drawn.take().into_iter().for_each(|drawn| self.scores[drawn] += improvement as f64);
        for (weight, score) in
            self.weights.iter_mut().zip(&mut self.scores).filter(|_| ends_segment)
        {
            *weight = self.aging * std::mem::take(score) + (1.0 - self.aging) * *weight;
        }
    }
}
