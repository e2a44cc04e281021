//! Rounded capacity, c(S) ≥ ⌈d(S) / Q⌉, exactly by dynamic programming.
//!
//! The nodes are put inside or outside one by one. All that matters of the earlier ones is their demand
//! inside, and the sides of those that still have a neighbour to come: the *front*. A support graph is
//! sparse and nearly planar, so a good order keeps the front small.

use crate::node_set::distinct_cuts;
use crate::{MIN_VIOLATION, NodeSet, Support};

/// One crossing, in the tables' fixed point. They saturate at 16.
const ONE: f64 = 2048.0;
/// The orders that are tried.
const ORDERS: usize = 4;
/// The maximum number of sets for each number of trips.
const SETS_PER_COUNT: usize = 3;

/// The choice of a side for one node.
struct Step {
    node: usize,
    /// By 2 · (sides of the front) + own side: the sides of the next front, and the crossings added.
    ways: Vec<(usize, i16)>,
    /// The minimum crossings before the step, by the front's sides and then by demand from `min_demand`.
    table: Vec<i16>,
    min_demand: i64,
    span: usize,
}

/// An order from `first` that greedily keeps the front small, and the size of its tables.
fn order_from(graph: &Support, first: usize) -> (f64, Vec<usize>) {
    let count = graph.node_count();
    let mut to_come = Vec::from_iter((0..count).map(|node| graph.neighbours(node).len()));
    let (mut placed, mut order) = (vec![false; count], Vec::new());
    let (mut next, mut front, mut span, mut cells) = (Some(first), 0, 1.0, 0.0);
    let growth = |node: usize, to_come: &[usize], placed: &[bool]| {
        let leaves = |other: &&(usize, f64)| placed[other.0] && to_come[other.0] == 1;
        i32::from(to_come[node] > 0) - graph.neighbours(node).iter().filter(leaves).count() as i32
    };
    while let Some(node) = next {
        front += growth(node, &to_come, &placed);
        span += graph.demand(node).abs() as f64;
        cells += span * 2f64.powi(front);
        placed[node] = true;
        order.push(node);
        graph.neighbours(node).iter().for_each(|&(other, _)| to_come[other] -= 1);
        next = (0..count).filter(|&node| !placed[node]).min_by_key(|&node| {
            let met = graph.neighbours(node).len() - to_come[node];
            (met == 0, growth(node, &to_come, &placed), to_come[node])
        });
    }
    (cells, order)
}

/// The steps, and the minimum crossings for each demand from the sum of the negative ones.
fn tabulate(graph: &Support, order: &[usize]) -> (Vec<Step>, Vec<i16>) {
    let mut to_come = Vec::from_iter((0..order.len()).map(|node| graph.neighbours(node).len()));
    let (mut steps, mut front) = (Vec::new(), Vec::new());
    let (mut table, mut min_demand, mut span) = (vec![0_i16], 0, 1);
    for &node in order {
        graph.neighbours(node).iter().for_each(|&(other, _)| to_come[other] -= 1);
        front.insert(0, node);
        let edges = graph.neighbours(node).iter().filter_map(|&(other, weight)| {
            Some((front.iter().position(|&it| it == other)?, (weight * ONE / 2.0).round() as i16))
        });
        let edges = Vec::from_iter(edges);
        let kept = Vec::from_iter((0..front.len()).filter(|&at| to_come[front[at]] > 0));
        let way = |sides: usize| {
            let cut = edges.iter().filter(|&&(at, _)| (sides >> at ^ sides) & 1 == 1);
            let next = kept.iter().rev().fold(0, |next, at| 2 * next + (sides >> at & 1));
            (next, cut.fold(0, |sum: i16, edge| sum.saturating_add(edge.1)))
        };
        let ways = Vec::from_iter((0..1 << front.len()).map(way));
        let demand = graph.demand(node);
        let wider = span + demand.unsigned_abs() as usize;
        let mut after = vec![i16::MAX; wider << kept.len()];
        for (sides, &(next, added)) in ways.iter().enumerate() {
            let shift = (demand * (sides & 1) as i64 - demand.min(0)) as usize;
            let (from, to) =
                (&table[sides / 2 * span..][..span], &mut after[next * wider + shift..]);
            to.iter_mut()
                .zip(from)
                .for_each(|(to, from)| *to = from.saturating_add(added).min(*to));
        }
        steps.push(Step {
            node,
            ways,
            table: std::mem::replace(&mut table, after),
            min_demand,
            span,
        });
        (min_demand, span) = (min_demand + demand.min(0), wider);
        front.retain(|&other| to_come[other] > 0);
    }
    (steps, table)
}

/// A set with this demand and these crossings.
fn trace(graph: &Support, steps: &[Step], mut demand: i64, mut crossings: i16) -> Option<NodeSet> {
    let (mut members, mut front) = (Vec::new(), 0);
    for step in steps.iter().rev() {
        let before = |sides: usize| demand - graph.demand(step.node) * (sides & 1) as i64;
        let (sides, &(_, added)) =
            step.ways.iter().enumerate().find(|&(sides, &(next, added))| {
                let at = (before(sides) - step.min_demand) as usize;
                next == front
                    && at < step.span
                    && step.table[sides / 2 * step.span + at] == crossings - added
            })?;
        members.extend((sides & 1 == 1).then_some(step.node));
        (front, demand, crossings) = (sides / 2, before(sides), crossings - added);
    }
    Some(NodeSet::new(graph.node_count(), members))
}

/// For each number of trips up to 15, the sets with demand that fall furthest short of it, to within
/// a rounding error of 0.01 or so. None if the tables would pass `max_cells`.
pub fn exact_capacity(graph: &Support, max_cells: usize) -> Vec<NodeSet> {
    let count = graph.node_count();
    if !graph.has_demands() || ORDERS * count * count > max_cells {
        return Vec::new();
    }
    let orders = (0..ORDERS).map(|at| order_from(graph, at * count / ORDERS));
    let best = orders.min_by(|a, b| a.0.total_cmp(&b.0));
    let Some((_, order)) = best.filter(|best| best.0 <= max_cells as f64) else {
        return Vec::new();
    };
    let (steps, table) = tabulate(graph, &order);
    // The demands sum to 0, so the positive sums are the upper half.
    let mut sums = Vec::from_iter(table[table.len() / 2 + 1..].iter().copied().zip(1..));
    sums.retain(|&(crossings, demand)| {
        crossings < i16::MAX
            && f64::from(crossings) < (graph.min_trips(demand) as f64 - 0.005) * ONE
    });
    sums.sort_by_key(|&(crossings, demand)| (graph.min_trips(demand), crossings));
    let counts = sums.chunk_by(|a, b| graph.min_trips(a.1) == graph.min_trips(b.1));
    let chosen = counts.flat_map(|same| same.iter().take(SETS_PER_COUNT));
    let sets = chosen.filter_map(|&(crossings, demand)| trace(graph, &steps, demand, crossings));
    distinct_cuts(sets.filter(|set| graph.violation(set) > MIN_VIOLATION))
}
