//! Steps 1 and 3 of Algorithm 2: shortcutting, and the use of drops.

use std::collections::{HashMap, HashSet};

use haulcut_problems::{ShortestPaths, Stop};

/// Replaces two arcs in a row with the same load by one, until there are none. Where the costs are
/// not those of shortest paths, a detour that saves something stays.
pub(super) fn shortcut(tour: &mut Vec<Stop>, paths: &ShortestPaths<'_>) {
    let cost = |from: Stop, to: Stop| paths.get(from.node, to.node);
    for next in std::mem::take(tour) {
        while let [.., before, stop] = tour[..]
            && before.load == stop.load
            && cost(before, next) <= cost(before, stop) + cost(stop, next)
        {
            tour.pop();
        }
        tour.push(next);
    }
}

/// Where the vehicle brings a droppable object to a circuit of deadheadings, it carries the object
/// round the circuit, and drops it wherever it leaves that for other work. The cost stays the same,
/// but the first stop on the circuit can then be shortcut.
pub(super) fn use_drops(tour: &mut [Stop], droppable: &[i64]) {
    let droppable: HashSet<i64> = droppable.iter().copied().collect();
    let (mut later, mut returns) = (HashMap::new(), vec![None; tour.len()]);
    for (at, stop) in tour.iter().enumerate().rev() {
        returns[at] = later.insert(stop.node, at);
    }
    for at in 1..tour.len() {
        let load = tour[at - 1].load;
        if droppable.contains(&load) {
            for arc in deadheadings(tour, &returns, at).unwrap_or_default() {
                tour[arc].load = load;
            }
        }
    }
}

/// The stops from which the vehicle drives a circuit of deadheadings, from `start` to its next stop
/// at the same node. `returns` has that next stop for each.
fn deadheadings(tour: &[Stop], returns: &[Option<usize>], start: usize) -> Option<Vec<usize>> {
    let end = returns[start].filter(|_| tour[start].load == 0)?;
    let (mut circuit, mut arrival) = (vec![start], start + 1);
    while arrival < end {
        let mut stops = std::iter::successors(Some(arrival), |&at| returns[at]);
        let departure = stops.find(|&at| tour[at].load == 0).filter(|&at| at < end)?;
        circuit.push(departure);
        arrival = departure + 1;
    }
    Some(circuit)
}
