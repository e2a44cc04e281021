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

    /// `x(from : to) + Σ (c(A) − 1) ≥ 1` over the `sets` A. By the degrees of arcs, the block is written by the
    /// other arcs out of its tails, or into its heads if those are fewer.
    pub fn conditional(ArcBlock { from, to }: ArcBlock, sets: Vec<NodeSet>) -> Self {
        let (other_tails, other_heads) = (from.complement(), to.complement());
        let (degree, block) = if from.len() * other_heads.len() <= other_tails.len() * to.len() {
            (from.len(), ArcBlock { from, to: other_heads })
        } else {
            (to.len(), ArcBlock { from: other_tails, to })
        };
        let min_crossings = sets.len() as i64 + 1 - degree as i64;
        let mut sum = Self::crossings(sets, min_crossings);
        sum.blocks.insert(0, block);
        sum
    }

    /// The proof witness of a sum with one block.
    pub fn block_witness(&self) -> Option<Witness> {
        let [block] = &self.blocks[..] else { return None };
        Some(Witness::Passage(set(&block.from), set(&block.to)))
    }

    /// Prepares the look-up of coefficients, on `node_count` nodes.
    pub fn coefficients(&self, node_count: usize) -> Coefficients {
        let masks = |blocks: &[ArcBlock]| {
            let mut masks = vec![[0; 2]; node_count];
            for (index, block) in blocks.iter().enumerate() {
                block.from.iter().for_each(|node| masks[node][0] |= 1 << index);
                block.to.iter().for_each(|node| masks[node][1] |= 1 << index);
            }
            masks
        };
        let (first, further) = self.blocks.split_at(self.blocks.len().min(64));
        Coefficients { first: masks(first), further: further.chunks(64).map(masks).collect() }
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
    pub fn for_each(&self, node_count: usize, mut found: impl FnMut(usize, usize, i64)) {
        let coefficients = self.coefficients(node_count);
        let mut heads = Vec::new();
        for (index, block) in self.blocks.iter().enumerate() {
            heads.clear();
            heads.extend(block.to.iter());
            for from in block.from.iter() {
                for &to in heads.iter().filter(|&&to| to != from) {
                    match coefficients.get(from, to) {
                        1 => found(from, to, 1),
                        // An arc that lies in several blocks is reported with the first.
                        _ if self.blocks[..index].iter().any(|other| other.holds(from, to)) => {}
                        coefficient => found(from, to, coefficient),
                    }
                }
            }
        }
    }
}

/// The coefficients of an [`ArcSum`]. For each 64 blocks, a node has a mask of those that have it as a tail,
/// and one of those that have it as a head.
pub(super) struct Coefficients {
    first: Vec<[u64; 2]>,
    further: Vec<Vec<[u64; 2]>>,
}

impl Coefficients {
    /// The number of blocks that hold an arc.
    #[inline]
    pub fn get(&self, from: usize, to: usize) -> i64 {
        let count = |masks: &Vec<[u64; 2]>| match masks[from][0] & masks[to][1] {
            shared if shared & shared.wrapping_sub(1) == 0 => i64::from(shared != 0),
            shared => shared.count_ones().into(),
        };
        self.further.iter().fold(count(&self.first), |sum, masks| sum + count(masks))
    }
}
