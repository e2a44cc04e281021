//! Extended capacity cuts. Each pass through a proper set crosses two legs whose levels, as the set sees
//! them, add up to Q plus what it delivers. There is at least one pass, and together they deliver d(S).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::loads::Loads;
use crate::models::crossings::is_proper;
use crate::models::{Column, Row, at_least};
use crate::{Checked, Set, ensure};

const MAX_DEMAND: i64 = 1000;

/// The least weight of such passes, by Dijkstra's algorithm. They can be ordered so that
/// their running sum stays within Q of the range from 0 to the demand.
fn minimum(weights: &[i64], demand: i64) -> i64 {
    let capacity = weights.len() as i64 - 1;
    let mut passes = vec![i64::MAX; 2 * weights.len() - 1];
    for (a, b) in (0..weights.len()).flat_map(|a| (0..=a).map(move |b| (a, b))) {
        passes[a + b] = passes[a + b].min(weights[a] + weights[b]);
    }
    let first = demand.min(0) - capacity;
    let mut least = vec![i64::MAX; (demand.abs() + 2 * capacity + 1) as usize];
    let mut open = BinaryHeap::from([Reverse((0, 0))]);
    while let Some(Reverse((weight, sum))) = open.pop() {
        for (next, pass) in (sum - capacity..).zip(&passes) {
            let known = usize::try_from(next - first).ok().and_then(|at| least.get_mut(at));
            if let Some(known) = known.filter(|known| weight + pass < **known) {
                *known = weight + pass;
                open.push(Reverse((*known, next)));
            }
        }
    }
    least[(demand - first) as usize]
}

pub(super) fn row<'a>(model: &'a Loads<'_>, set: &Set, weights: &[u8]) -> Checked<Row<'a>> {
    let (set, ports) = (set.within(model.locations.count)?, model.ports);
    ensure(is_proper(&set), "the set must hold some nodes, but not all")?;
    ensure(weights.len() as i64 == ports.capacity + 1, "each level needs one weight")?;
    let demand: i64 = set.ones().map(|node| model.locations.problem.demand(node)).sum();
    ensure(demand.abs() <= MAX_DEMAND, "the set's demand is too large")?;
    let weights = Vec::from_iter(weights.iter().map(|&weight| i64::from(weight)));
    let (range, members) = (at_least(minimum(&weights, demand)), Vec::from_iter(set.ones()));
    let coefficient = move |column: &Column| match model.ends(column) {
        Some([(a, port), (b, _)] | [(b, _), (a, port)]) if set[a] && !set[b] => {
            weights[ports.level(port) as usize]
        }
        _ => 0,
    };
    Ok(Row::new(range, coefficient).near(members))
}
