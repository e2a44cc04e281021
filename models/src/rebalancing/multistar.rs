//! The multistars of a fleet: `Q c(S) − Σ w_j x(S : j) ≥ d(S)`, where w_j is what j surely receives at a visit.

use haulcut_engine::ColumnSet;
use haulcut_problems::Rebalancing;
use haulcut_separators::{NodeSet, Support, multistars};

use super::location_graph::Row;
use crate::pairs::Pairs;

/// The capacity is a coefficient, which the LP does not scale.
const MAX_CAPACITY: i64 = 100_000;

pub(super) fn separate(problem: &Rebalancing, graph: &Support) -> Vec<Row> {
    if problem.capacity > MAX_CAPACITY {
        return Vec::new();
    }
    let sure = Vec::from_iter((0..graph.node_count()).map(|node| problem.sure_delivery(node)));
    let row = |set: NodeSet| {
        let demand = set.iter().map(|node| problem.demand(node)).sum();
        Row::Multistar(set, demand)
    };
    multistars(graph, &sure).into_iter().map(row).collect()
}

pub(super) fn expand(
    problem: &Rebalancing,
    pairs: &Pairs,
    set: &NodeSet,
    columns: &ColumnSet,
    mut entry: impl FnMut(usize, i64),
) {
    for (position, &column) in columns.members().iter().enumerate() {
        let (i, j) = pairs.ends(column);
        let coefficient = match (set.contains(i), set.contains(j)) {
            (true, true) => problem.capacity * if i == j { 1 } else { -1 },
            (true, false) => -problem.sure_delivery(j),
            (false, true) => -problem.sure_delivery(i),
            (false, false) => 0,
        };
        if coefficient != 0 {
            entry(position, coefficient);
        }
    }
}
