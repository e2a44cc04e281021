//! Variable-depth search in the manner of Lin and Kernighan, through feasible tours only.
//!
//! A chain removes one edge, and then moves the free end of the path by 2-opt and 3-opt steps that
//! fit the vehicle. It ends as soon as the path closes to a tour that is cheap enough.

use rand::Rng;

use super::path::{Path, Shape, Step};
use super::window::{FIXED, Window};
use crate::Random;

/// The maximum number of steps in a chain.
const MAX_STEPS: usize = 10;
/// The work of a step for each item of the path, and for each pair of new edges that it tries.
const ITEM_WORK: u64 = 5;
const TRIAL_WORK: u64 = 12;

#[derive(Default)]
pub(super) struct Chain {
    pub path: Path,
    /// The edges that the chain has added, and does not remove again.
    added: Vec<[u32; 2]>,
    /// The work so far, in the units of a budget.
    pub work: u64,
}

/// A step, with the gain of the chain after it and the edges that it adds.
#[derive(Clone, Copy)]
struct Candidate {
    step: Step,
    gain: i64,
    added: [[u32; 2]; 2],
}

/// The search for the next step. A gain is the allowance, plus the cost of the removed edges, minus
/// that of the added ones.
struct Choice<'a> {
    window: &'a Window,
    path: &'a Path,
    random: &'a mut Random,
    allowance: i64,
    /// The gain before the step.
    gain: i64,
    /// The cost of the edge from each item to the start of the path.
    closing_costs: &'a [i64],
    /// A random one of the steps to a tour with a positive gain, and their number. Always taking
    /// the best would undo most uphill moves at once.
    closing: Option<Candidate>,
    closing_count: u32,
    /// The step to the cheapest path, and the gain that another has to beat.
    open: Option<Candidate>,
    open_gain: i64,
    trials: u64,
}

impl Chain {
    /// Seeks a tour that lacks the edge between the ends of the path, and costs less than
    /// `allowance` more. If there is one, the path gets its order and the change in cost is returned.
    pub fn run(&mut self, window: &Window, allowance: i64, random: &mut Random) -> Option<i64> {
        let (start, last) = (self.path.order[0], window.len() - 1);
        let mut gain = allowance + window.cost(start, self.path.order[last]);
        self.added.clear();
        for _ in 0..MAX_STEPS {
            window.nearer_than(self.path.order[last], gain).next()?;
            self.path.refresh(window);
            for edge in &self.added {
                let [from, to] = edge.map(|item| self.path.positions[item as usize]);
                self.path.cuts[from.max(to) as usize].cost = FIXED;
            }
            let mut choice = Choice {
                window,
                path: &self.path,
                random,
                allowance,
                gain,
                closing_costs: window.costs_from(start),
                closing: None,
                closing_count: 0,
                open: None,
                open_gain: 0,
                trials: 0,
            };
            choice.try_steps();
            let Choice { closing, open, trials, .. } = choice;
            self.work += ITEM_WORK * window.len() as u64 + TRIAL_WORK * trials;
            let chosen = closing.or(open)?;
            chosen.step.apply(&mut self.path.order);
            if closing.is_some() {
                return Some(allowance - chosen.gain);
            }
            self.added.extend(chosen.added);
            gain = chosen.gain;
        }
        None
    }
}

impl Choice<'_> {
    /// Tries the steps whose partial gains all stay positive.
    fn try_steps(&mut self) {
        let (window, Path { order, positions, cuts }) = (self.window, self.path);
        let (count, head) = (order.len(), order[order.len() - 1]);
        for (cost, near) in window.nearer_than(head, self.gain) {
            let (at, edge) = (positions[near as usize] as usize, [head, near]);
            if at == 0 || at + 2 == count {
                continue;
            }
            // Removing the edge after `near` leaves a path.
            let cut = at + 1;
            let (end, gain) = (order[cut], self.gain - cost + cuts[cut].cost);
            self.offer(Shape::SwapTurningEnd, [cut, cut], cut, gain, [edge; 2]);
            for (cost, next) in window.nearer_than(end, gain) {
                let (other, added) = (positions[next as usize] as usize, [edge, [end, next]]);
                self.trials += 1;
                if other < at {
                    let gain = gain - cost + cuts[other + 1].cost;
                    self.offer(Shape::SwapTurningMiddle, [other + 1, cut], other + 1, gain, added);
                } else if other > cut + 1 {
                    let gain = gain - cost + cuts[other].cost;
                    self.offer(Shape::SwapTurningEnd, [cut, other], other - 1, gain, added);
                }
            }
            // Removing the edge before it leaves a cycle, which the next edge has to open.
            let (end, gain) = (order[at - 1], self.gain - cost + cuts[at].cost);
            for (cost, next) in window.nearer_than(end, gain) {
                let (other, added) = (positions[next as usize] as usize, [edge, [end, next]]);
                self.trials += 1;
                if other > at {
                    let [before, after] = [other, other + 1].map(|it| gain - cost + cuts[it].cost);
                    self.offer(Shape::Swap, [at, other], other - 1, before, added);
                    if other + 1 < count {
                        self.offer(Shape::TurnBoth, [at, other + 1], other + 1, after, added);
                    }
                }
            }
        }
    }

    /// Considers a step after which the item at position `end` is the free end. Steps that leave the
    /// cost as it was are passed over, since most of them only exchange two visits to one node.
    #[inline(always)]
    fn offer(
        &mut self,
        shape: Shape,
        [first, second]: [usize; 2],
        end: usize,
        gain: i64,
        added: [[u32; 2]; 2],
    ) {
        let step = Step { shape, first, second };
        let closed = gain - self.closing_costs[self.path.order[end] as usize];
        let is_wanted = gain > self.open_gain || (closed > 0 && gain > 0);
        if !is_wanted || !self.path.allows(step, self.window.capacity) || closed == self.allowance {
            return;
        }
        if closed > 0 {
            (self.closing_count, self.open_gain) = (self.closing_count + 1, i64::MAX);
            if self.random.random_ratio(1, self.closing_count) {
                self.closing = Some(Candidate { step, gain: closed, added });
            }
        } else if gain != self.gain {
            (self.open, self.open_gain) = (Some(Candidate { step, gain, added }), gain);
        }
    }
}
