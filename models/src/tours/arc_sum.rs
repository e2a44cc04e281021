//! Rows on the plain arcs of a tour, whichever columns stand for those.

use haulcut_engine::Range;
use haulcut_proof::Witness;
use haulcut_separators::{ArcBlock, NodeSet};

use crate::proof::set;

/// `Σ x(from : to)` over some blocks of arcs, and its range.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ArcSum {
    pub blocks: Vec<ArcBlock>,
    pub range: Range,
}

impl ArcSum {
    pub fn new(blocks: Vec<ArcBlock>, range: Range) -> Self {
        Self { blocks, range }
    }

    /// The sets are entered at least `min_crossings` times in all. Each is entered |S| − x(E(S)) times, which
    /// is sparsest on its smaller side.
    pub fn crossings(sets: impl IntoIterator<Item = NodeSet>, min_crossings: i64) -> Self {
        let sides = sets.into_iter().map(NodeSet::smaller_side);
        let blocks = Vec::from_iter(sides.map(|set| ArcBlock { from: set.clone(), to: set }));
        let nodes: usize = blocks.iter().map(|block| block.from.len()).sum();
        Self::new(blocks, Range::at_most(nodes as i64 - min_crossings))
    }

    /// `x(from : to) ≥ 1`, in the sparsest of the three forms that the degrees of arcs make equal.
    pub fn at_least_one(ArcBlock { from, to }: ArcBlock) -> Self {
        let forms = [
            (Range::at_most(from.len() as i64 - 1), from.clone(), to.complement()),
            (Range::at_most(to.len() as i64 - 1), from.complement(), to.clone()),
            (Range::at_least(1), from, to),
        ];
        let sparser = |a: (Range, NodeSet, NodeSet), b: (Range, NodeSet, NodeSet)| {
            if b.1.len() * b.2.len() < a.1.len() * a.2.len() { b } else { a }
        };
        let [first, second, third] = forms;
        let (range, from, to) = sparser(sparser(first, second), third);
        Self::new(vec![ArcBlock { from, to }], range)
    }

    /// The proof witness of a sum with one block.
    pub fn block_witness(&self) -> Option<Witness> {
        let [block] = &self.blocks[..] else { return None };
        Some(Witness::Passage(set(&block.from), set(&block.to)))
    }

    #[inline]
    pub fn coefficient(&self, from: usize, to: usize) -> i64 {
        self.blocks.iter().map(|block| i64::from(block.holds(from, to))).sum()
    }

    /// The number of steps of [`ArcSum::for_each`].
    pub fn size(&self) -> usize {
        self.blocks.iter().map(|block| block.from.len() * block.to.len()).sum()
    }

    /// Whether it counts each arc as it does the opposite one.
    pub fn is_symmetric(&self) -> bool {
        self.blocks.iter().all(|block| block.from == block.to)
    }

    /// Calls `found(from, to, coefficient)` once for each arc that it holds.
    #[inline]
    pub fn for_each(&self, mut found: impl FnMut(usize, usize, i64)) {
        for (index, block) in self.blocks.iter().enumerate() {
            let (earlier, later) = (&self.blocks[..index], &self.blocks[index + 1..]);
            let heads: Vec<usize> = block.to.iter().collect();
            for from in block.from.iter() {
                for &to in heads.iter().filter(|&&to| to != from) {
                    if !earlier.iter().any(|other| other.holds(from, to)) {
                        let more = later.iter().filter(|other| other.holds(from, to)).count();
                        found(from, to, 1 + more as i64);
                    }
                }
            }
        }
    }
}
