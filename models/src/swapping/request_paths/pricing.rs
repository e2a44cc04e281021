//! The Lagrangian bound of some duals, in integers, and the columns that they price in.

use std::collections::BinaryHeap;

use haulcut_engine::Deadline;
use haulcut_separators::NodeSet;

use super::{PathColumn, Program};

/// The empty trips out of one node that enter in a round.
const NEW_TRIPS: usize = 3;
/// A reduced cost counts as negative below this many of the LP's units.
const TOLERANCE: f64 = 1e-5;

/// Duals in fixed point. Any values give a valid bound.
pub(super) struct Duals<'a> {
    program: &'a Program<'a>,
    /// The parts into which a unit of cost is split.
    parts: i64,
    tolerance: i64,
    potentials: Vec<i64>,
    /// For each request, the LP's dual, which only says what is worth adding.
    requests: Vec<i64>,
    /// The sets with positive duals.
    rewards: Vec<(&'a NodeSet, i64)>,
}

impl<'a> Duals<'a> {
    pub fn new(program: &'a Program<'a>, duals: &[f64]) -> Self {
        // Costs in parts stay below about 2⁴⁴, and duals below 2⁴⁸.
        let parts = (f64::from(1u32 << 30) / program.unit).max(1.0) as i64;
        let scale = program.unit * parts as f64;
        let most = 2f64.powi(48);
        let fixed = |dual: &f64| (dual * scale).clamp(-most, most).round() as i64;
        let (count, first) = (program.balances.len(), program.first_cut_row());
        let rewards = program.cuts.iter().map(|cut| &cut.0).zip(duals[first..].iter().map(fixed));
        Self {
            program,
            parts,
            tolerance: (TOLERANCE * scale) as i64,
            potentials: duals[..count].iter().map(fixed).collect(),
            requests: duals[count..first].iter().map(fixed).collect(),
            rewards: rewards.filter(|reward| reward.1 > 0).collect(),
        }
    }

    /// The ways of negative reduced cost, and the bound if no empty trip is among them.
    pub fn price(&self, deadline: Deadline) -> (Option<i64>, Vec<PathColumn>) {
        let work = self.program.work;
        let (mut ways, mut deficit) = (Vec::new(), 0);
        let mut exits = self.reduced_costs();
        for (from, exits) in exits.iter_mut().enumerate() {
            exits.sort_unstable();
            let new = exits.iter().take(NEW_TRIPS).take_while(|exit| exit.0 < -self.tolerance);
            ways.extend(new.map(|&(_, to)| PathColumn { layer: 0, nodes: vec![from, to] }));
            for exit in exits.iter_mut().take_while(|exit| exit.0 < 0) {
                deficit += i128::from(std::mem::take(&mut exit.0));
            }
        }
        ways.retain(|way| !self.program.known.contains(way));
        if !ways.is_empty() {
            return (None, ways);
        }
        // Each leg of some optimal route makes a trip at most once.
        let legs = 2 * work.layers.len() as i128 - 1;
        let mut value =
            legs * deficit + self.rewards.iter().map(|it| i128::from(it.1)).sum::<i128>();
        // The potentials of the balances and of the paths' ends cancel.
        for (layer, kind) in work.layers.iter().enumerate().skip(1) {
            if deadline.passed() {
                return (None, ways);
            }
            let (origin, destination) = (kind.suppliers[0], kind.demanders[0]);
            let (length, nodes) = self.shortest_path(&exits, origin, destination);
            value += i128::from(length);
            let cost = length + self.potentials[origin] - self.potentials[destination];
            if cost < self.requests[layer - 1] - self.tolerance {
                ways.push(PathColumn { layer, nodes });
            }
        }
        let parts = i128::from(self.parts);
        (Some((value + parts - 1).div_euclid(parts).max(0) as i64), ways)
    }

    /// For each node, (reduced cost, head) of the empty trips out of it.
    fn reduced_costs(&self) -> Vec<Vec<(i64, usize)>> {
        let (paths, count) = (self.program.work.paths, self.potentials.len());
        let members =
            Vec::from_iter(self.rewards.iter().map(|reward| Vec::from_iter(reward.0.iter())));
        let mut arriving = self.potentials.clone();
        for (nodes, reward) in members.iter().zip(&self.rewards) {
            nodes.iter().for_each(|&node| arriving[node] -= reward.1);
        }
        let row = |from: usize| {
            let cost = |to| paths.get(from, to) * self.parts - self.potentials[from] + arriving[to];
            let mut row = Vec::from_iter((0..count).map(|to| (cost(to), to)));
            // A trip within a set does not enter it.
            for (nodes, reward) in
                members.iter().zip(&self.rewards).filter(|it| it.1.0.contains(from))
            {
                nodes.iter().for_each(|&to| row[to].0 += reward.1);
            }
            row.swap_remove(from);
            row
        };
        (0..count).map(row).collect()
    }

    /// Dijkstra's algorithm for a request, which gets no reward from the sets that hold its origin.
    /// The `exits` are sorted, and none is negative.
    fn shortest_path(
        &self,
        exits: &[Vec<(i64, usize)>],
        origin: usize,
        destination: usize,
    ) -> (i64, Vec<usize>) {
        let own = Vec::from_iter(self.rewards.iter().filter(|reward| reward.0.contains(origin)));
        let (mut lengths, mut previous) = (vec![i64::MAX; exits.len()], vec![origin; exits.len()]);
        lengths[origin] = 0;
        let mut open = BinaryHeap::from([(0, origin)]);
        let mut left = own.clone();
        let direct = exits[origin].iter().find(|exit| exit.1 == destination);
        lengths[destination] = direct.map_or(0, |exit| exit.0);
        while let Some((length, from)) =
            open.pop().map(|(negated, node): (i64, _)| (-negated, node))
        {
            if length >= lengths[destination] {
                break;
            } else if length > lengths[from] {
                continue;
            }
            left.clear();
            left.extend(own.iter().copied().filter(|reward| !reward.0.contains(from)));
            for &(cost, to) in &exits[from] {
                if length + cost >= lengths[destination] {
                    break;
                } else if length + cost < lengths[to] {
                    let entered = left.iter().filter(|reward| reward.0.contains(to));
                    let through = length + cost + entered.map(|reward| reward.1).sum::<i64>();
                    if through < lengths[to] {
                        (lengths[to], previous[to]) = (through, from);
                        open.push((-through, to));
                    }
                }
            }
        }
        let back = |&node: &usize| (node != origin).then(|| previous[node]);
        let mut nodes = Vec::from_iter(std::iter::successors(Some(destination), back));
        nodes.reverse();
        (lengths[destination], nodes)
    }
}
