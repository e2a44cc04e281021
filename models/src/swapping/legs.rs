//! Reduced-cost fixing along whole legs.
//!
//! Some optimal route is made of legs, each in one layer from a pickup, a delivery or the depot to
//! the next, with no arc twice. So an arc is of no use if the minimum penalty of a leg through it is too high.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use haulcut_heuristics::swapping::Work;

use super::states::States;

/// The columns on no leg whose penalties sum to at most `gap`.
pub(super) fn off_all_legs(
    work: &Work<'_>,
    states: &States,
    penalties: &[(usize, i128)],
    gap: i128,
) -> Vec<usize> {
    let mut weights = vec![gap + 1; states.arcs.len()];
    penalties.iter().for_each(|&(column, penalty)| weights[column] = penalty);
    // Dijkstra's algorithm, forward from where legs begin and backward from where they end.
    let [before, after] = [0, 1].map(|side| {
        let ends = (0..work.layers.len()).flat_map(|layer| {
            let nodes = std::mem::take(&mut work.ends(layer)[side]);
            nodes.into_iter().filter_map(move |node| states.number(layer, node))
        });
        let mut open: BinaryHeap<_> = ends.map(|state| Reverse((0, state))).collect();
        let mut distances = vec![gap + 1; states.states.len()];
        open.iter().for_each(|&Reverse((_, state))| distances[state] = 0);
        while let Some(Reverse((length, state))) = open.pop() {
            if length > distances[state] {
                continue;
            }
            let relax = |column: usize| {
                let next = if side == 0 { states.ends(column).1 } else { states.ends(column).0 };
                if length + weights[column] < distances[next] {
                    distances[next] = length + weights[column];
                    open.push(Reverse((distances[next], next)));
                }
            };
            if side == 0 {
                states.leaving(state).for_each(relax)
            } else {
                states.entering(state).for_each(relax)
            }
        }
        distances
    });
    let is_too_expensive = |&&(column, penalty): &&(usize, i128)| {
        let (tail, head) = states.ends(column);
        before[tail] + penalty + after[head] > gap
    };
    penalties.iter().filter(is_too_expensive).map(|&(column, _)| column).collect()
}
