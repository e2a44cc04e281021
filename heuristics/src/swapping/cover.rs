//! The cheapest cycle cover: one assignment for each layer, and the bounds that its duals give.

use super::work::Work;
use crate::assignment::{Assignment, assign, assign_nodes};

/// A successor for each event, such that each leg stays in its layer.
#[derive(Clone, Debug)]
pub struct CycleCover {
    pub(super) next: Vec<usize>,
    /// For each event, the duals of the leg out of it and of the leg into it.
    pub(super) leaving: Vec<i64>,
    pub(super) arriving: Vec<i64>,
}

impl CycleCover {
    /// Solves for the cheapest cover. If it is interrupted, it returns some cover.
    pub(super) fn cheapest(work: &Work<'_>, interrupt: &dyn Fn() -> bool) -> Self {
        Self::by_layer(work, |layer| {
            let [tails, heads] = work.ends(layer);
            assign_nodes(work.paths, &tails, &heads, interrupt)
        })
    }

    /// The same under `cost(tail, head)`, in cubic time.
    pub(super) fn cheapest_under(
        work: &Work<'_>,
        cost: impl Fn(usize, usize) -> i64,
        interrupt: impl Fn() -> bool,
    ) -> Self {
        Self::by_layer(work, |layer| {
            let (tails, heads) = (&work.tails[layer], &work.heads[layer]);
            assign(tails.len(), |row, column| cost(tails[row], heads[column]), &interrupt)
        })
    }

    fn by_layer(work: &Work<'_>, solve: impl Fn(usize) -> Assignment) -> Self {
        let count = work.events.len();
        let mut cover =
            Self { next: vec![0; count], leaving: vec![0; count], arriving: vec![0; count] };
        // The empty layer is the largest, so it is the one to go short of time.
        for (layer, (tails, heads)) in work.tails.iter().zip(&work.heads).enumerate().rev() {
            let found = solve(layer);
            for (index, &tail) in tails.iter().enumerate() {
                cover.next[tail] = heads[found.columns[index]];
                cover.leaving[tail] = found.row_duals[index];
                cover.arriving[heads[index]] = found.column_duals[index];
            }
        }
        cover
    }

    /// No route costs less, if the shortest paths are complete: its legs form a cover.
    pub fn bound(&self) -> i64 {
        self.leaving.iter().zip(&self.arriving).map(|(leaving, arriving)| leaving + arriving).sum()
    }

    /// For each layer, the duals of its legs' first ends and of their last ends, in the order of the nodes.
    pub fn duals(&self, work: &Work<'_>) -> Vec<[Vec<i64>; 2]> {
        let by_node = |events: &[usize], duals: &[i64]| {
            let mut events = events.to_vec();
            events.sort_by_key(|&event| work.events[event].node);
            events.into_iter().map(|event| duals[event]).collect()
        };
        let ends = work.tails.iter().zip(&work.heads);
        ends.map(|(tails, heads)| [by_node(tails, &self.leaving), by_node(heads, &self.arriving)])
            .collect()
    }

    /// The reduced cost of a direct leg.
    #[inline]
    pub(super) fn reduced_cost(&self, work: &Work<'_>, tail: usize, head: usize) -> i64 {
        work.cost(tail, head) - self.leaving[tail] - self.arriving[head]
    }

    /// Two terms for a node, such that a route with an arc from i to j in `layer` costs at least the
    /// bound, the first term of i, the arc and the second term of j. That arc is on a leg, which
    /// comes to i from some event and goes on from j to another.
    pub fn potentials(&self, work: &Work<'_>, layer: usize, node: usize) -> [i64; 2] {
        let before = work.tails[layer]
            .iter()
            .map(|&tail| work.paths.get(work.events[tail].node, node) - self.leaving[tail]);
        let after = work.heads[layer]
            .iter()
            .map(|&head| work.paths.get(node, work.events[head].node) - self.arriving[head]);
        [before.min().unwrap_or(0), after.min().unwrap_or(0)]
    }
}
