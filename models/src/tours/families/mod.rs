//! A bound for LIFO loading where the layers are too large: each request takes one *family*, the row of its
//! children, and families are generated as they are needed. `docs/tours.md` has the proof.
//!
//! Requests count from 1, and 0 is the depot. Each request is a child once. In a tree, at most |S| − 1
//! members of a set S have their parent in S.

mod pricing;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use haulcut_engine::{Deadline, Error, Master, Range};
use haulcut_problems::Distances;
use haulcut_separators::{Digraph, NodeSet, connectivity};

use self::pricing::{Prices, Trips};

/// Pricing keeps a matrix, and takes cubic time at worst.
pub(super) const MAX_REQUESTS: usize = 1_500;
/// The first LP has this many only children for each request.
const NEAREST: usize = 4;
/// A cut leaves the LP when it has had no dual in this many solves.
const LIFETIME: u32 = 8;

/// A column.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Family {
    parent: usize,
    children: Vec<usize>,
}

impl Family {
    /// Its coefficient in the cut of `set`.
    fn within(&self, set: &NodeSet) -> i64 {
        let inside = || self.children.iter().filter(|&&child| set.contains(child)).count() as i64;
        if set.contains(self.parent) { inside() } else { 0 }
    }
}

/// No tour with LIFO loading costs less. Each better bound is also given to `post`.
pub(super) fn bound(
    distances: &Distances<'_>,
    depot: usize,
    requests: &[[usize; 2]],
    deadline: Deadline,
    post: impl Fn(i64),
) -> Result<i64, Error> {
    let trips = Trips::new(distances, depot, requests);
    let (mut program, mut best) = (Program::new(&trips, deadline)?, 0);
    while let Some([values, duals]) = program.master.solve(deadline)? {
        let Some((bound, mut families)) = program.prices(&duals).price(deadline) else { break };
        best = best.max(bound);
        post(best);
        let cuts = program.separate(&values, deadline);
        families.retain(|family| !program.known.contains(family));
        log::debug!(
            "{bound} with {} families and {} cuts; {} and {} new",
            program.families.len(),
            program.cuts.len(),
            families.len(),
            cuts.len()
        );
        if (families.is_empty() && cuts.is_empty()) || deadline.passed() {
            break;
        }
        // Rows leave only while columns come, so the loop ends.
        if !families.is_empty() {
            program.retire_cuts(&duals)?;
        }
        program.add_cuts(cuts)?;
        program.add_families(families)?;
    }
    Ok(best)
}

/// The LP. Its rows are one for each parent, one for each child, and then the cuts. Its first columns
/// are *strays*: each makes a child at the least cost of a trip from a sibling, which keeps the pricing
/// free of negative trips.
struct Program<'a> {
    trips: &'a Trips<'a>,
    master: Master,
    /// The cost that counts as 1 in the LP.
    unit: f64,
    families: Vec<Family>,
    known: HashSet<Family>,
    /// Each with the number of solves since it had a dual.
    cuts: Vec<(NodeSet, u32)>,
}

impl<'a> Program<'a> {
    fn new(trips: &'a Trips<'a>, deadline: Deadline) -> Result<Self, Error> {
        let (count, unit) =
            (trips.count(), ((trips.dearest >> 12) as u64).next_power_of_two() as f64);
        let mut master = Master::new(deadline)?;
        master.add_rows(vec![(Range::exactly(1), Vec::new()); 2 * count - 1])?;
        let stray = |child| (trips.min_into[child] as f64 / unit, vec![(count + child - 1, 1)]);
        master.add_columns((1..count).map(stray).collect())?;
        let (families, known, cuts) = Default::default();
        let mut program = Self { trips, master, unit, families, known, cuts };
        // With every request a child of the depot, each LP has a solution.
        let mut first = vec![Family { parent: 0, children: (1..count).collect() }];
        for parent in 1..count {
            let only = |child| Family { parent, children: vec![child] };
            let mut near = Vec::from_iter((1..count).filter(|&child| child != parent).map(only));
            near.sort_by_cached_key(|family| trips.cost(family));
            first.extend(
                near.into_iter().take(NEAREST).chain([Family { parent, children: Vec::new() }]),
            );
        }
        program.add_families(first)?;
        Ok(program)
    }

    fn first_cut_row(&self) -> usize {
        2 * self.trips.count() - 1
    }

    fn add_families(&mut self, mut families: Vec<Family>) -> Result<(), Error> {
        families.retain(|family| self.known.insert(family.clone()));
        let column = |family: &Family| {
            let children = family.children.iter().map(|child| self.trips.count() + child - 1);
            let mut entries = Vec::from_iter(children.chain([family.parent]).map(|row| (row, 1)));
            let cuts =
                (self.first_cut_row()..).zip(self.cuts.iter().map(|cut| family.within(&cut.0)));
            entries.extend(cuts.filter(|entry| entry.1 > 0));
            (self.trips.cost(family) as f64 / self.unit, entries)
        };
        self.master.add_columns(families.iter().map(column).collect())?;
        self.families.append(&mut families);
        Ok(())
    }

    fn add_cuts(&mut self, sets: Vec<NodeSet>) -> Result<(), Error> {
        let row = |set: &NodeSet| {
            let entries =
                (self.trips.count() - 1..).zip(self.families.iter().map(|it| it.within(set)));
            (Range::at_most(set.len() as i64 - 1), entries.filter(|entry| entry.1 > 0).collect())
        };
        self.master.add_rows(sets.iter().map(row).collect())?;
        self.cuts.extend(sets.into_iter().map(|set| (set, 0)));
        Ok(())
    }

    fn retire_cuts(&mut self, duals: &[f64]) -> Result<(), Error> {
        let mut old = Vec::new();
        for (row, (_, age)) in (self.first_cut_row()..).zip(&mut self.cuts) {
            *age = if duals[row] < 0.0 { 0 } else { *age + 1 };
            old.extend((*age > LIFETIME).then_some(row));
        }
        self.cuts.retain(|cut| cut.1 <= LIFETIME);
        if old.is_empty() { Ok(()) } else { self.master.delete_rows(&old) }
    }

    fn prices(&self, duals: &[f64]) -> Prices<'_> {
        let (parents, rest) = duals.split_at(self.trips.count());
        let (children, cuts) = rest.split_at(self.trips.count() - 1);
        let costs = |duals: &[f64], sign: f64| {
            Vec::from_iter(duals.iter().map(|dual| sign * dual * self.unit))
        };
        let cuts = self.cuts.iter().map(|cut| &cut.0).zip(costs(cuts, -1.0));
        Prices::new(self.trips, &costs(parents, 1.0), &costs(children, -1.0), cuts)
    }

    /// Violated sets, from flows from the depot along the arcs from parent to child.
    fn separate(&self, values: &[f64], deadline: Deadline) -> Vec<NodeSet> {
        let count = self.trips.count();
        let (strays, values) = values.split_at(count - 1);
        let mut arcs =
            Vec::from_iter(strays.iter().zip(1..).map(|(&value, child)| (0, child, value)));
        for (family, &value) in self.families.iter().zip(values) {
            arcs.extend(family.children.iter().map(|&child| (family.parent, child, value)));
        }
        arcs.retain(|arc| arc.2 > 1e-6);
        let graph = Digraph { node_count: count, arcs, free_arcs: Vec::new() };
        let mut sets = connectivity(&graph, 0, &Vec::from_iter(1..count), &|| deadline.passed());
        let entered = |set: &NodeSet| -> f64 {
            graph
                .arcs
                .iter()
                .filter(|arc| !set.contains(arc.0) && set.contains(arc.1))
                .map(|arc| arc.2)
                .sum()
        };
        sets.retain(|set| entered(set) < 0.99);
        sets.sort_unstable();
        sets.dedup();
        sets
    }
}
