//! A bound for the preemptive crane whose state graph is too large: each request takes one path,
//! and paths are generated as they are needed. `docs/swapping.md` has the proof.
//!
//! The empty trips balance at each node. A set S of nodes with work and without the depot is first
//! entered empty, or with a request whose origin is not in S.

mod pricing;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use haulcut_engine::{Deadline, Error, Master, Range};
use haulcut_heuristics::swapping::{Trip, Work};
use haulcut_separators::{Digraph, NodeSet, connectivity};

use self::pricing::Duals;

/// Pricing keeps a matrix.
const MAX_NODES: usize = 2_500;
/// The first LP has this many empty trips out of each node and into it.
const NEAREST: usize = 5;
/// The most rounds of cuts before columns are priced.
const CUT_ROUNDS: usize = 3;
/// A cut leaves the LP when it has had no dual in this many solves.
const LIFETIME: u32 = 6;

/// A column: one empty trip in layer 0, or a request's way from its origin to its destination.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct PathColumn {
    layer: usize,
    nodes: Vec<usize>,
}

impl PathColumn {
    /// Its coefficient in the cut of `set`.
    fn entries(&self, set: &NodeSet) -> i64 {
        let enters = |trip: &&[usize]| !set.contains(trip[0]) && set.contains(trip[1]);
        if set.contains(self.nodes[0]) {
            0
        } else {
            self.nodes.windows(2).filter(enters).count() as i64
        }
    }
}

/// Whether each layer is one droppable object, and the nodes are few enough.
pub(super) fn applies(work: &Work<'_>) -> bool {
    work.paths.node_count() <= MAX_NODES
        && work.layers[1..].iter().all(|kind| kind.droppable && kind.suppliers.len() == 1)
}

/// No route costs less. The `trips` of a route help to start.
pub(super) fn bound(work: &Work<'_>, trips: &[Trip], deadline: Deadline) -> Result<i64, Error> {
    let mut program = Program::new(work, trips, deadline)?;
    let (mut best, mut rounds) = (0, 0);
    while let Some([values, duals]) = program.master.solve(deadline)? {
        let cuts =
            if rounds < CUT_ROUNDS { program.separate(&values, deadline) } else { Vec::new() };
        if !cuts.is_empty() {
            program.retire_cuts(&duals)?;
            program.add_cuts(cuts)?;
            rounds += 1;
            continue;
        }
        let duals = Duals::new(&program, &duals);
        let (bound, mut ways) = duals.price(deadline);
        log::debug!(
            "{bound:?} with {} ways, {} cuts, {} new",
            program.ways.len(),
            program.cuts.len(),
            ways.len()
        );
        best = best.max(bound.unwrap_or(0));
        ways.retain(|way| !program.known.contains(way));
        if ways.is_empty() && rounds < CUT_ROUNDS || deadline.passed() {
            break;
        }
        // Cuts resume once the empty trips are priced out, since only then is there a bound.
        if bound.is_some() || ways.is_empty() {
            rounds = 0;
        }
        program.add_ways(ways)?;
    }
    Ok(best)
}

/// The LP. Its rows are a balance for each node, one for each request, and then the cuts.
struct Program<'a> {
    work: &'a Work<'a>,
    master: Master,
    /// The cost that counts as 1 in the LP.
    unit: f64,
    /// For each node, the empty trips out of it less those into it.
    balances: Vec<i64>,
    ways: Vec<PathColumn>,
    known: HashSet<PathColumn>,
    /// Each with the number of solves since it had a dual.
    cuts: Vec<(NodeSet, u32)>,
}

impl<'a> Program<'a> {
    fn new(work: &'a Work<'a>, trips: &[Trip], deadline: Deadline) -> Result<Self, Error> {
        let (count, paths) = (work.paths.node_count(), work.paths);
        let (mut balances, mut ways) = (vec![0; count], Vec::new());
        let empty = |from, to| PathColumn { layer: 0, nodes: vec![from, to] };
        for (layer, kind) in work.layers.iter().enumerate().skip(1) {
            let (origin, destination) = (kind.suppliers[0], kind.demanders[0]);
            balances[origin] -= 1;
            balances[destination] += 1;
            ways.push(PathColumn { layer, nodes: vec![origin, destination] });
        }
        ways.extend(
            trips.iter().filter(|trip| trip.layer == 0).map(|trip| empty(trip.from, trip.to)),
        );
        for node in 0..count {
            let mut others = Vec::from_iter((0..count).filter(|&other| other != node));
            others.sort_by_cached_key(|&other| paths.get(node, other));
            // With the trips to and from the depot, every LP has a solution.
            let near =
                others.into_iter().take(NEAREST).chain((node != work.depot).then_some(work.depot));
            ways.extend(near.flat_map(|other| [empty(node, other), empty(other, node)]));
        }
        // No trip costs more than twice this.
        let far = |node| paths.get(work.depot, node).max(paths.get(node, work.depot));
        let dearest = (0..count).map(far).max().unwrap_or(0);
        let unit = ((dearest >> 12) as u64).next_power_of_two() as f64;
        let mut master = Master::new(deadline)?;
        let sides = balances.iter().copied().chain(work.layers[1..].iter().map(|_| 1));
        master.add_rows(sides.map(|side| (Range::exactly(side), Vec::new())).collect())?;
        let (known, cuts) = Default::default();
        let mut program = Self { work, master, unit, balances, ways: Vec::new(), known, cuts };
        program.add_ways(ways)?;
        Ok(program)
    }

    fn first_cut_row(&self) -> usize {
        self.balances.len() + self.work.layers.len() - 1
    }

    fn add_ways(&mut self, mut ways: Vec<PathColumn>) -> Result<(), Error> {
        ways.retain(|way| self.known.insert(way.clone()));
        let column = |way: &PathColumn| {
            let mut entries = match way.layer {
                0 => vec![(way.nodes[0], 1), (way.nodes[1], -1)],
                layer => vec![(self.balances.len() + layer - 1, 1)],
            };
            let cuts =
                (self.first_cut_row()..).zip(self.cuts.iter().map(|cut| way.entries(&cut.0)));
            entries.extend(cuts.filter(|entry| entry.1 > 0));
            let trips = way.nodes.windows(2).map(|trip| self.work.paths.get(trip[0], trip[1]));
            (trips.sum::<i64>() as f64 / self.unit, entries)
        };
        self.master.add_columns(ways.iter().map(column).collect())?;
        self.ways.append(&mut ways);
        Ok(())
    }

    fn add_cuts(&mut self, sets: Vec<NodeSet>) -> Result<(), Error> {
        let row = |set: &NodeSet| {
            let entries = self.ways.iter().map(|way| way.entries(set)).enumerate();
            (Range::at_least(1), entries.filter(|entry| entry.1 > 0).collect())
        };
        self.master.add_rows(sets.iter().map(row).collect())?;
        self.cuts.extend(sets.into_iter().map(|set| (set, 0)));
        Ok(())
    }

    fn retire_cuts(&mut self, duals: &[f64]) -> Result<(), Error> {
        let (first, mut old) = (self.first_cut_row(), Vec::new());
        for (row, (_, age)) in (first..).zip(&mut self.cuts) {
            *age = if duals[row] > 0.0 { 0 } else { *age + 1 };
            old.extend((*age > LIFETIME).then_some(row));
        }
        self.cuts.retain(|cut| cut.1 <= LIFETIME);
        if old.is_empty() { Ok(()) } else { self.master.delete_rows(&old) }
    }

    /// Violated sets, from flows in which each path leads from its origin to all of its nodes.
    fn separate(&self, values: &[f64], deadline: Deadline) -> Vec<NodeSet> {
        let count = self.balances.len();
        let used = Vec::from_iter(self.ways.iter().zip(values).filter(|(_, value)| **value > 1e-6));
        let mut graph = Digraph { node_count: count, ..Digraph::default() };
        for &(way, &value) in &used {
            if let [from, to] = way.nodes[..] {
                graph.arcs.push((from, to, value));
            } else {
                graph.arcs.push((way.nodes[0], graph.node_count, value));
                graph.free_arcs.extend(way.nodes[1..].iter().map(|&node| (graph.node_count, node)));
                graph.node_count += 1;
            }
        }
        let terminals = Vec::from_iter((0..count).filter(|&node| self.work.is_required(node)));
        let sets = connectivity(&graph, self.work.depot, &terminals, &|| deadline.passed());
        let sets =
            sets.iter().map(|set| NodeSet::new(count, set.iter().filter(|&node| node < count)));
        let entered = |set: &NodeSet| -> f64 {
            used.iter().map(|&(way, value)| way.entries(set) as f64 * value).sum()
        };
        let mut sets = Vec::from_iter(sets.filter(|set| entered(set) < 0.99));
        sets.sort_unstable();
        sets.dedup();
        sets
    }
}
