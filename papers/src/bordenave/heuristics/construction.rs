//! Algorithm 1: assignment, patching, matching and an Euler tour.

use std::collections::BTreeMap;

use haulcut_control::Deadline;
use haulcut_problems::{ShortestPaths, Stop, Swapping};

use super::euler::Unwalked;
use super::patching::{matching, spanning_tree};
use haulcut_heuristics::assignment::assign_nodes;

/// A tour from depot to depot with no drop. It lists no node that is only passed on a shortest path.
pub(super) fn construct(
    problem: &Swapping,
    depot: usize,
    paths: &ShortestPaths<'_>,
    deadline: Deadline,
) -> Vec<Stop> {
    let next = assignments(problem, depot, paths, deadline);
    let mut edges = spanning_tree(&next, depot, paths, deadline);
    edges.extend(matching(&edges, paths, deadline));

    let assigned = next.iter().enumerate().filter(|&(from, &to)| from != to);
    let mut arcs: Vec<_> = assigned.map(|(from, &to)| ([from, to], problem.supply[from])).collect();
    let mut undirected = Unwalked::new(next.len(), edges.iter().copied(), false);
    for &[start, _] in &edges {
        for (edge, from) in undirected.circuit(start) {
            let [one, other] = edges[edge];
            arcs.push(([from, if from == one { other } else { one }], 0));
        }
    }

    let circuit = Unwalked::new(next.len(), arcs.iter().map(|arc| arc.0), true).circuit(depot);
    let mut tour: Vec<_> =
        circuit.into_iter().map(|(arc, node)| Stop::new(node, arcs[arc].1)).collect();
    // The first stop is never shortcut, so it had better be one with work.
    let count = tour.len();
    let has_work = |at: usize| tour[at].load != tour[(at + count - 1) % count].load;
    let start = (0..count).find(|&at| tour[at].node == depot && has_work(at));
    tour.rotate_left(start.unwrap_or(0));
    tour.push(Stop::new(depot, 0));
    tour
}

/// Step 1: for each node, where its supply goes, the null object too. A transshipment vertex other
/// than the depot takes no part, and is its own successor.
pub(super) fn assignments(
    problem: &Swapping,
    depot: usize,
    paths: &ShortestPaths<'_>,
    deadline: Deadline,
) -> Vec<usize> {
    let mut types: BTreeMap<i64, [Vec<usize>; 2]> = BTreeMap::new();
    for (node, (&supply, &demand)) in problem.supply.iter().zip(&problem.demand).enumerate() {
        if supply != demand || node == depot {
            types.entry(supply).or_default()[0].push(node);
            types.entry(demand).or_default()[1].push(node);
        }
    }
    let mut next: Vec<usize> = (0..paths.node_count()).collect();
    for [suppliers, demanders] in types.values() {
        let columns = assign_nodes(paths, suppliers, demanders, &|| deadline.passed()).columns;
        for (&supplier, column) in suppliers.iter().zip(columns) {
            next[supplier] = demanders[column];
        }
    }
    next
}
