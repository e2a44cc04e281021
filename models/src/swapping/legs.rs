//! Reduced-cost fixing along whole legs.
//!
//! Some optimal route is made of legs, each in one layer from a pickup, a delivery or the depot to
//! the next, with no trip twice. So a trip is of no use if the least penalty of a leg through it is too high.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use haulcut_heuristics::swapping::Work;

use super::states::States;

/// The columns on no leg whose penalties sum to at most `room`.
pub(super) fn off_all_legs(
    work: &Work<'_>,
    states: &States,
    penalties: &[(usize, i128)],
    room: i128,
) -> Vec<usize> {
    let mut weights = vec![room + 1; states.arcs.len()];
    penalties.iter().for_each(|&(column, penalty)| weights[column] = penalty);
    // Dijkstra's algorithm, forward from where legs begin and backward from where they end.
    let [before, after] = [0, 1].map(|side| {
        let ends = (0..work.layers.len()).flat_map(|layer| {
            let nodes = std::mem::take(&mut work.ends(layer)[side]);
            nodes.into_iter().filter_map(move |node| states.number(layer, node))
        });
        let mut open: BinaryHeap<_> = ends.map(|state| Reverse((0, state))).collect();
        let mut least = vec![room + 1; states.states.len()];
        open.iter().for_each(|&Reverse((_, state))| least[state] = 0);
        while let Some(Reverse((length, state))) = open.pop() {
            if length > least[state] {
                continue;
            }
            let relax = |column: usize| {
                let next = if side == 0 { states.ends(column).1 } else { states.ends(column).0 };
                if length + weights[column] < least[next] {
                    least[next] = length + weights[column];
                    open.push(Reverse((least[next], next)));
                }
            };
            if side == 0 {
                states.leaving(state).for_each(relax)
            } else {
                states.entering(state).for_each(relax)
            }
        }
        least
    });
    let too_dear = |&&(column, penalty): &&(usize, i128)| {
        let (tail, head) = states.ends(column);
        before[tail] + penalty + after[head] > room
    };
    penalties.iter().filter(too_dear).map(|&(column, _)| column).collect()
}
