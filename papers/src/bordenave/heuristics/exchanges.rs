//! Step 2 of Algorithm 2: exchanges among three or four arcs with the same load.
//!
//! An arc is named by the position of its tail. The thesis tries every tuple. Here a tuple is tried
//! only from an arc at which its first step gains, which every improving tuple has.

use std::collections::BTreeSet;

use haulcut_control::Deadline;
use haulcut_problems::{ShortestPaths, Stop};

use crate::Limits;

/// A kind of exchange. Each has one way to reconnect the tour that reverses no arc.
#[derive(Clone, Copy, Debug)]
pub(super) enum Exchange {
    ThreeOpt,
    FourOpt,
}

/// The arcs of an exchange in ascending order; 3-opt has its middle one twice.
pub(super) type Cuts = [usize; 4];

/// Runs each kind of exchange to its local optimum in turn, until none improves. An iteration is a
/// sweep over all arcs.
pub(super) fn descend(
    tour: &mut [Stop],
    exchanges: &[Exchange],
    paths: &ShortestPaths<'_>,
    limits: &Limits,
) {
    let (mut turn, mut failures) = (0, 0);
    for _ in 0..limits.iterations.unwrap_or(u64::MAX) {
        if failures == exchanges.len() {
            break;
        } else if sweep(tour, exchanges[turn], paths, limits.deadline) {
            failures = 0;
        } else {
            (turn, failures) = ((turn + 1) % exchanges.len(), failures + 1);
        }
    }
}

/// Makes the first improving exchange from each arc, type by type. Says whether there was one.
fn sweep(
    tour: &mut [Stop],
    exchange: Exchange,
    paths: &ShortestPaths<'_>,
    deadline: Deadline,
) -> bool {
    let (loads, mut improved) = (BTreeSet::from_iter(tour.iter().map(|stop| stop.load)), false);
    for load in loads.into_iter().take_while(|_| !deadline.passed()) {
        let mut arcs = carrying(tour, load);
        for _ in (0..arcs.len()).take_while(|_| !deadline.passed()) {
            if let Some((cuts, _)) = exchange.find(tour, &arcs, paths, deadline) {
                reconnect(tour, cuts);
                let first = arcs[0];
                arcs = carrying(tour, load);
                let resume = arcs.partition_point(|&arc| arc < first);
                arcs.rotate_left(resume);
                improved = true;
            }
            arcs.rotate_left(1);
        }
    }
    improved
}

/// The arcs with this load.
pub(super) fn carrying(tour: &[Stop], load: i64) -> Vec<usize> {
    (0..tour.len() - 1).filter(|&arc| tour[arc].load == load).collect()
}

/// Lets the stretches after the first cut and before the last change places.
pub(super) fn reconnect(tour: &mut [Stop], [a, b, c, d]: Cuts) {
    let stretches = [&tour[c + 1..=d], &tour[b + 1..=c], &tour[a + 1..=b]].concat();
    tour[a + 1..=d].copy_from_slice(&stretches);
}

impl Exchange {
    /// An improving exchange of the first of `arcs` with others, and its change of cost. They have
    /// one load, and are in cyclic order.
    pub fn find(
        self,
        tour: &[Stop],
        arcs: &[usize],
        paths: &ShortestPaths<'_>,
        deadline: Deadline,
    ) -> Option<(Cuts, i64)> {
        let cost = |tail: usize, head: usize| paths.get(tour[tail].node, tour[head + 1].node);
        // What it costs to lead one arc to the head of another.
        let divert = |arc: usize, other: usize| cost(arc, other) - cost(arc, arc);
        let swap = |arc: usize, other: usize| divert(arc, other) + divert(other, arc);
        let (&first, others) = arcs.split_first()?;
        others.iter().enumerate().find_map(|(at, &partner)| {
            let (before, after) = (&others[..at], &others[at + 1..]);
            match self {
                Self::ThreeOpt => {
                    let opening = divert(first, partner);
                    if opening >= 0 || deadline.passed() {
                        return None;
                    }
                    after.iter().find_map(|&last| {
                        let change = opening + divert(partner, last) + divert(last, first);
                        let [a, b, c] = (change < 0).then(|| sorted([first, partner, last]))?;
                        Some(([a, b, b, c], change))
                    })
                }
                // One swap of heads splits the tour in two, and the other joins it again.
                Self::FourOpt => {
                    let split = Some(swap(first, partner)).filter(|&split| split < 0)?;
                    before.iter().take_while(|_| !deadline.passed()).find_map(|&inner| {
                        after.iter().find_map(|&outer| {
                            let change = split + swap(inner, outer);
                            (change < 0).then(|| (sorted([first, inner, partner, outer]), change))
                        })
                    })
                }
            }
        })
    }
}

fn sorted<const COUNT: usize>(mut arcs: [usize; COUNT]) -> [usize; COUNT] {
    arcs.sort_unstable();
    arcs
}
