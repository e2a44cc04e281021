//! A minimum-cost flow in which only the supplies have costs.
//!
//! An optimal potential of each vertex is one of the terminals' profits, and bisection finds it with one
//! maximum flow for each halving. These use push-relabel. A route is one long path, on which the blocking
//! flows of the separators would take a phase for each distance between a supply and a demand.

use std::collections::{BinaryHeap, VecDeque};
use std::ops::RangeInclusive;

/// The label of a vertex from which no deficit can be reached.
const UNREACHABLE: usize = usize::MAX;

/// A place where flow may enter or leave the network.
pub(super) struct Terminal {
    pub vertex: usize,
    /// The flow that may enter. A negative amount leaves.
    pub supply: RangeInclusive<i64>,
    /// The profit of each unit that enters.
    pub profit: i64,
}

/// Arcs with bounds on their flow, and terminals whose total profit is to be maximised.
pub(super) struct FlowProblem {
    /// Arc k is residual arc 2k, and its reverse is 2k + 1.
    heads: Vec<usize>,
    residuals: Vec<i64>,
    /// The flow on each arc.
    flows: Vec<i64>,
    /// The residual arcs out of each vertex.
    leaving: Vec<Vec<usize>>,
    /// The inflow of each vertex less its outflow.
    excess: Vec<i64>,
    terminals: Vec<Terminal>,
}

impl FlowProblem {
    pub fn new(vertex_count: usize) -> Self {
        Self {
            heads: Vec::new(),
            residuals: Vec::new(),
            flows: Vec::new(),
            leaving: vec![Vec::new(); vertex_count],
            excess: vec![0; vertex_count],
            terminals: Vec::new(),
        }
    }

    pub fn add_vertex(&mut self) -> usize {
        self.leaving.push(Vec::new());
        self.excess.push(0);
        self.excess.len() - 1
    }

    /// Adds an arc whose `bounds` are not empty, and returns its number.
    pub fn add_arc(&mut self, tail: usize, head: usize, bounds: RangeInclusive<i64>) -> usize {
        let (lower, upper) = bounds.into_inner();
        let flow = 0.clamp(lower, upper);
        for (from, to, residual) in [(tail, head, upper - flow), (head, tail, flow - lower)] {
            self.leaving[from].push(self.heads.len());
            self.heads.push(to);
            self.residuals.push(residual);
        }
        self.excess[tail] -= flow;
        self.excess[head] += flow;
        self.flows.push(flow);
        self.flows.len() - 1
    }

    pub fn add_terminal(&mut self, terminal: Terminal) {
        self.terminals.push(terminal);
    }

    /// The flow on each arc in an optimal solution, or `None` if the bounds allow no flow.
    pub fn solve(mut self) -> Option<Vec<i64>> {
        let terminals = std::mem::take(&mut self.terminals);
        let mut profits = Vec::from_iter(terminals.iter().map(|terminal| terminal.profit));
        profits.sort_unstable();
        profits.dedup();
        // The potential of each vertex lies between these two positions in `profits`.
        let mut ranges = vec![[0, profits.len().saturating_sub(1)]; self.excess.len()];
        let middle = |[low, high]: [usize; 2]| (low + high) / 2;
        let mut supplies = vec![0; terminals.len()];
        while ranges.iter().any(|[low, high]| low < high) {
            for (terminal, supply) in terminals.iter().zip(&mut supplies) {
                let pays = terminal.profit > profits[middle(ranges[terminal.vertex])];
                let wanted = if pays { *terminal.supply.end() } else { *terminal.supply.start() };
                self.excess[terminal.vertex] += wanted - std::mem::replace(supply, wanted);
            }
            // Where excess cannot drain, the potential is above the middle.
            for (range, label) in ranges.iter_mut().zip(self.drain()) {
                let ([low, high], middle) = (*range, middle(*range));
                if low < high {
                    *range = if label == UNREACHABLE { [middle + 1, high] } else { [low, middle] };
                }
            }
            // An arc between different potentials is at a bound, where complementary slackness keeps it.
            for arc in 0..self.heads.len() {
                if ranges[self.heads[arc]] != ranges[self.heads[arc ^ 1]] {
                    self.residuals[arc] = 0;
                }
            }
        }
        let outside = self.add_vertex();
        for (terminal, supply) in terminals.iter().zip(supplies) {
            let (lower, upper) = (*terminal.supply.start(), *terminal.supply.end());
            let potential = profits[ranges[terminal.vertex][0]];
            let bounds = match terminal.profit.cmp(&potential) {
                std::cmp::Ordering::Less => lower..=lower,
                std::cmp::Ordering::Equal => lower..=upper,
                std::cmp::Ordering::Greater => upper..=upper,
            };
            self.excess[terminal.vertex] -= supply;
            self.add_arc(outside, terminal.vertex, bounds);
        }
        self.drain();
        self.excess.iter().all(|&excess| excess == 0).then_some(self.flows)
    }

    /// Moves as much excess to deficits as the arcs allow. Returns the distances to the deficits that are left.
    fn drain(&mut self) -> Vec<usize> {
        let count = self.excess.len();
        loop {
            let mut labels = self.distances_to_deficits();
            let is_active = |&vertex: &usize| self.excess[vertex] > 0 && labels[vertex] < count;
            let mut active = Vec::from_iter((0..count).filter(is_active));
            if active.is_empty() {
                return labels;
            }
            // The labels are computed anew once the passes have done as much work as that takes.
            let mut work = 0;
            while !active.is_empty() && work <= self.heads.len() {
                work += self.pass(&mut active, &mut labels);
            }
        }
    }

    /// Discharges the `active` vertices, highest label first, so that excess gathers as it moves along a path.
    /// A vertex that is relabelled waits in `active` for the next pass. Returns the number of arcs scanned.
    fn pass(&mut self, active: &mut Vec<usize>, labels: &mut [usize]) -> usize {
        let mut queue = BinaryHeap::from_iter(active.drain(..).map(|it| (labels[it], it)));
        let mut scanned = 0;
        while let Some((label, vertex)) = queue.pop() {
            let mut lowest = UNREACHABLE;
            for position in 0..self.leaving[vertex].len() {
                let arc = self.leaving[vertex][position];
                let head = self.heads[arc];
                scanned += 1;
                if self.residuals[arc] == 0 {
                    continue;
                } else if labels[head] >= label {
                    lowest = lowest.min(labels[head]);
                    continue;
                }
                let was_active = self.excess[head] > 0;
                self.push(arc, self.excess[vertex].min(self.residuals[arc]));
                if !was_active && self.excess[head] > 0 {
                    queue.push((labels[head], head));
                }
                if self.excess[vertex] == 0 {
                    break;
                }
            }
            if self.excess[vertex] > 0 {
                labels[vertex] = lowest.saturating_add(1);
                active.extend((labels[vertex] < labels.len()).then_some(vertex));
            }
        }
        scanned
    }

    fn push(&mut self, arc: usize, amount: i64) {
        self.residuals[arc] -= amount;
        self.residuals[arc ^ 1] += amount;
        self.excess[self.heads[arc ^ 1]] -= amount;
        self.excess[self.heads[arc]] += amount;
        self.flows[arc / 2] += if arc.is_multiple_of(2) { amount } else { -amount };
    }

    /// For each vertex, the fewest residual arcs that lead to a deficit.
    fn distances_to_deficits(&self) -> Vec<usize> {
        let mut distances = vec![UNREACHABLE; self.excess.len()];
        let mut queue = VecDeque::from_iter((0..distances.len()).filter(|&it| self.excess[it] < 0));
        queue.iter().for_each(|&vertex| distances[vertex] = 0);
        while let Some(vertex) = queue.pop_front() {
            for &arc in &self.leaving[vertex] {
                let tail = self.heads[arc];
                if self.residuals[arc ^ 1] > 0 && distances[tail] == UNREACHABLE {
                    distances[tail] = distances[vertex] + 1;
                    queue.push_back(tail);
                }
            }
        }
        distances
    }
}
