//! The cover's bound when the shortest paths are not at hand.
//!
//! Rounded distances can make a leg cheaper by passing through other nodes, and then the duals of
//! the direct arcs prove nothing. Two ways repair that.

use haulcut_problems::Distances;

use super::cover::CycleCover;
use super::work::Work;
use crate::kd_tree::{ABSENT, KdTree, Query};

impl CycleCover {
    /// No route costs less, whatever nodes it passes. With no time to find out more, that is 0.
    pub fn bound_with_passing(&self, work: &Work<'_>, interrupt: &dyn Fn() -> bool) -> i64 {
        let distances = work.paths.direct;
        let mut tree = KdTree::new(distances.plane(), (0..distances.node_count()).collect());
        let hop = shortest_hop(distances, &tree, interrupt).unwrap_or(0);
        let unit = i128::from(distances.units(1.0));
        let layer_bound = |layer: usize| {
            let (tails, heads) = (&work.tails[layer], &work.heads[layer]);
            let leaving: i64 = tails.iter().map(|&tail| self.leaving[tail]).sum();
            let duals = leaving + heads.iter().map(|&head| self.arriving[head]).sum::<i64>();
            // Rounding moves a length by less than 1. So a path of arcs that each cost at least h is
            // shorter than (h + 1) / h times its cost, and the direct arc costs at most 1 more.
            let lengths = i128::from(duals) - tails.len() as i128 * unit;
            let scaled =
                (lengths * i128::from(hop) / (i128::from(hop) + unit.max(1))).max(0) as i64;
            let starts = tails.iter().map(|&tail| (work.events[tail].node, -self.leaving[tail]));
            let labelled = labels(distances, &mut tree, starts, interrupt).map(|labels| {
                leaving + heads.iter().map(|&head| labels[work.events[head].node]).sum::<i64>()
            });
            labelled.unwrap_or(0).max(scaled).max(0)
        };
        (0..work.layers.len()).map(layer_bound).sum()
    }
}

/// The cost of the cheapest arc between two different points.
fn shortest_hop(
    distances: &Distances<'_>,
    tree: &KdTree<'_>,
    interrupt: &dyn Fn() -> bool,
) -> Option<i64> {
    let (points, mut below) = (distances.points()?, -ABSENT);
    for node in 0..points.len() {
        if node % 256 == 0 && interrupt() {
            return None;
        }
        let cost = |to: usize| (points[to] != points[node]).then(|| distances.get(node, to));
        let near = tree.search(Query { anchors: &[node], cost, count: 1, below });
        below = near.first().map_or(below, |near| near.cost);
    }
    Some(below)
}

/// For each node the shortest path from a start, (node, cost), by Bellman and Ford's method.
fn labels(
    distances: &Distances<'_>,
    tree: &mut KdTree<'_>,
    starts: impl Iterator<Item = (usize, i64)>,
    interrupt: &dyn Fn() -> bool,
) -> Option<Vec<i64>> {
    if interrupt() {
        return None;
    }
    let mut labels = vec![-ABSENT; distances.node_count()];
    starts.for_each(|(node, cost)| labels[node] = labels[node].min(cost));
    // Only a label that has just fallen can lower another.
    let mut fallen = Vec::from_iter(labels.iter().map(|label| -label));
    while fallen.iter().any(|&weight| weight > ABSENT) {
        tree.weigh(std::mem::replace(&mut fallen, vec![ABSENT; labels.len()]));
        for (node, label) in labels.iter_mut().enumerate() {
            if node % 64 == 0 && interrupt() {
                return None;
            }
            let cost = |from| Some(distances.get(from, node));
            if let Some(near) =
                tree.search(Query { anchors: &[node], cost, count: 1, below: *label }).pop()
            {
                (*label, fallen[node]) = (near.value, -near.value);
            }
        }
    }
    Some(labels)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use haulcut_problems::{Rounding, ShortestPaths, generators};

    use super::{CycleCover, Work};

    #[test]
    fn the_bound_is_at_most_that_of_the_shortest_paths_whenever_it_stops() {
        let roundings = [Rounding::Nearest, Rounding::Down];
        for (seed, rounding) in (0..20).zip(roundings.into_iter().cycle()) {
            let mut instance = generators::swapping(20 + 9 * seed as usize, 3, 0, seed).unwrap();
            instance.costs.rounding = rounding;
            let (distances, types) =
                (instance.distances(), instance.problem.object_types().unwrap());
            let [direct, shortest] =
                [true, false].map(|stop| ShortestPaths::new(&distances, || stop));
            let [work, exact] =
                [&direct, &shortest].map(|paths| Work::new(paths, 0, types.clone()));
            let max = CycleCover::cheapest(&exact, &|| false).bound();
            for patience in [1, 10, usize::MAX] {
                let left = Cell::new(patience);
                let interrupt = || left.replace(left.get().saturating_sub(1)) == 0;
                let bound =
                    CycleCover::cheapest(&work, &|| false).bound_with_passing(&work, &interrupt);
                assert!(bound <= max);
                assert!(patience < usize::MAX || bound as f64 > 0.9 * max as f64);
            }
        }
    }
}
