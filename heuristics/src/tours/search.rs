//! Iterated local search, which accepts a worse tour as simulated annealing does.

use std::time::Instant;

use haulcut_control::Deadline;
use rand::Rng;

use super::blocks;
use super::candidates::CandidateGraph;
use super::descent::Descent;
use super::kicks::kick;
use super::reinsertion::Reinsertion;
use super::rules::Family;
use super::tour::{Piece, Tour};
use crate::Random;
use crate::annealing::{Schedule, allowance};

/// In the PDTSP, the share of moves that are kicks, and of reinsertions that a descent follows.
const KICKS: f64 = 0.05;
const DESCENTS: f64 = 0.3;
/// With LIFO, the block moves after each reinsertion, and their share of its temperature.
const BLOCK_MOVES: usize = 30;
const BLOCK_WARMTH: f64 = 0.5;

/// The typical work of a move and of a step of its descent, in the units of a [`Budget`](haulcut_control::Budget).
const MOVE_WORK: u64 = 12_000;
const STEP_WORK: u64 = 30;

/// The length of a run.
#[derive(Clone, Copy)]
pub(super) enum Length {
    Moves(u64),
    /// A move with a long descent counts for more, as happens among clusters and dense precedences.
    Work(u64),
}

pub(super) struct Search<'a> {
    pub tour: Tour,
    graph: &'a CandidateGraph<'a>,
    random: &'a mut Random,
    deadline: Deadline,
    descent: Descent,
    reinsertion: Reinsertion,
    pieces: Vec<Piece>,
    /// The cheapest order so far, with its cost.
    pub best: (i64, Vec<usize>),
}

impl<'a> Search<'a> {
    pub fn new(
        order: Vec<usize>,
        graph: &'a CandidateGraph<'a>,
        random: &'a mut Random,
        deadline: Deadline,
    ) -> Self {
        let tour = Tour::new(order, &graph.search_costs);

        let (descent, best) = (Descent::new(tour.len()), (tour.cost, tour.order.clone()));
        let (reinsertion, pieces) = Default::default();
        Self { tour, graph, random, deadline, descent, reinsertion, pieces, best }
    }

    /// Builds the tour anew by cheapest insertion of the requests in random order.
    pub fn rebuild(&mut self) {
        self.reinsertion.ruin_all(&self.tour, self.graph);
        self.reinsertion.recreate(&mut self.tour, self.graph, i64::MAX, self.random, self.deadline);
        self.keep();
    }

    /// Descends from every node.
    pub fn descend(&mut self) {
        if self.graph.rules.family != Family::Lifo {
            self.tour.order.iter().for_each(|&node| self.descent.wake(node));
            self.descent.run(&mut self.tour, self.graph, self.deadline);
            self.keep();
        }
    }

    /// Makes the moves of a schedule, whose length is in the units of `length`.
    pub fn anneal(&mut self, schedule: Schedule, length: Length) {
        let (start, mut done) = (Instant::now(), 0);
        while let Some(progress) = schedule.progress(done, start) {
            self.descent.steps = 0;
            self.step(schedule.temperature(progress));
            done += match length {
                Length::Moves(_) => 1,
                Length::Work(_) => MOVE_WORK.max(STEP_WORK * self.descent.steps),
            };
        }
    }

    /// One move of the schedule.
    pub fn step(&mut self, temperature: f64) {
        let (family, before) = (self.graph.rules.family, self.tour.cost);
        let limit = before.saturating_add(allowance(temperature, self.random) as i64);
        if family == Family::Lifo {
            self.reinsert(limit);
            self.keep();
            return self.move_blocks(temperature);
        }
        if family == Family::Pdtsp && self.random.random::<f64>() >= KICKS {
            if !self.reinsert(limit)
                || self.tour.cost == before
                || self.random.random::<f64>() >= DESCENTS
            {
                return self.keep();
            }
        } else {
            kick(&mut self.tour, self.graph, self.random);
        }
        self.tour.loose_ends().for_each(|node| self.descent.wake(node));
        self.descent.run(&mut self.tour, self.graph, self.deadline);
        if self.tour.cost <= limit { self.keep() } else { self.tour.roll_back() }
    }

    fn reinsert(&mut self, limit: i64) -> bool {
        self.reinsertion.ruin(&self.tour, self.graph, self.random);
        self.reinsertion.recreate(&mut self.tour, self.graph, limit, self.random, self.deadline)
    }

    fn move_blocks(&mut self, temperature: f64) {
        for _ in 0..BLOCK_MOVES {
            blocks::propose(&self.tour, self.graph, self.random, &mut self.pieces);
            if self.pieces.len() > 1 {
                let change = self.tour.change(&self.pieces, &self.graph.search_costs);
                if change as f64 <= allowance(temperature * BLOCK_WARMTH, self.random) {
                    self.tour.apply(&self.pieces, change);
                    self.keep();
                }
            }
        }
    }

    fn keep(&mut self) {
        self.tour.commit();
        if self.tour.cost < self.best.0 {
            self.best.0 = self.tour.cost;
            self.best.1.clone_from(&self.tour.order);
        }
    }
}
