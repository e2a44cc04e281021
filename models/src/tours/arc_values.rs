//! Evaluates many sums of arcs at one point, each in the time that its own tails take.

use super::ArcValue;
use super::arc_sum::ArcSum;

/// The arcs of a point, by their tails.
pub(super) struct ArcValues {
    /// The (head, value) of the arcs out of node v are at `starts[v]..starts[v + 1]`.
    starts: Vec<usize>,
    heads: Vec<(usize, f64)>,
}

impl ArcValues {
    pub fn new(node_count: usize, arcs: &[ArcValue]) -> Self {
        let mut starts = vec![0; node_count + 1];
        arcs.iter().for_each(|arc| starts[arc.0] += 1);
        (1..=node_count).for_each(|node| starts[node] += starts[node - 1]);
        let mut heads = vec![(0, 0.0); arcs.len()];
        for &(from, to, value) in arcs {
            starts[from] -= 1;
            heads[starts[from]] = (to, value);
        }
        Self { starts, heads }
    }

    /// The value of `sum`. If the arcs stand for edges, it has to be symmetric.
    pub fn value(&self, sum: &ArcSum) -> f64 {
        let mut total = 0.0;
        for block in &sum.blocks {
            for from in block.from.iter() {
                let heads = self.heads[self.starts[from]..self.starts[from + 1]].iter();
                total +=
                    heads.fold(0.0, |out, &(to, x)| out + x * f64::from(block.to.contains(to)));
            }
        }
        total
    }
}
