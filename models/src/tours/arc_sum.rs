//! Rows on the plain arcs of a tour, whichever columns stand for those.

use haulcut_engine::Range;
use haulcut_proof::Witness;
use haulcut_separators::{ArcBlock, Comb, NodeSet};

use super::order::Order;
use crate::proof::{comb_witness, nodes, set};

/// `Σ x(from : to)` over some blocks of arcs, and its range.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ArcSum {
    pub family: &'static str,
    pub blocks: Vec<ArcBlock>,
    pub range: Range,
    /// The comb that it comes from, if any.
    pub comb: Option<Box<Comb>>,
}

impl ArcSum {
    pub fn new(family: &'static str, blocks: Vec<ArcBlock>, range: Range) -> Self {
        Self { family, blocks, range, comb: None }
    }

    pub fn at_most(family: &'static str, blocks: Vec<ArcBlock>, most: i64) -> Self {
        Self::new(family, blocks, Range::at_most(most))
    }

    /// The sets are entered at least `least` times in all. Each is entered |S| − x(E(S)) times, which
    /// is sparsest on its smaller side.
    pub fn crossings(
        family: &'static str,
        sets: impl IntoIterator<Item = NodeSet>,
        least: i64,
    ) -> Self {
        let sides = sets.into_iter().map(NodeSet::smaller_side);
        let blocks = Vec::from_iter(sides.map(|set| ArcBlock { from: set.clone(), to: set }));
        let nodes: usize = blocks.iter().map(|block| block.from.len()).sum();
        Self::at_most(family, blocks, nodes as i64 - least)
    }

    /// `x(from : to) ≥ 1`, in the sparsest of the three forms that the degrees of arcs make equal.
    pub fn passage(family: &'static str, ArcBlock { from, to }: ArcBlock) -> Self {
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
        Self::new(family, vec![ArcBlock { from, to }], range)
    }

    /// What fixes it in a proof.
    pub fn witness(&self, order: &Order) -> Option<Witness> {
        let first = self.blocks.first()?;
        Some(match self.family {
            "subtour" => Witness::Entries(set(&first.from)),
            "comb" => comb_witness(self.comb.as_ref()?),
            "generalized_order" => {
                Witness::OrderCycle(self.blocks.iter().map(|block| set(&block.from)).collect())
            }
            // Each begins with the one trip that names it.
            "lifo_pair" => {
                let (from, to) = (first.from.iter().next()?, first.to.iter().next()?);
                match order.pairs.iter().any(|request| request.1 == from) {
                    true => Witness::Predecessors(from, to),
                    false if self.blocks.len() == 2 => Witness::Successors(from, to),
                    false => Witness::Hamburger(from, to),
                }
            }
            _ => Witness::Passage(set(&first.from), set(&first.to)),
        })
    }

    /// The entries into a set of `count` nodes, or a single arc: the sums that are branched on.
    pub fn branched_on(witness: &Witness, count: usize) -> Option<Self> {
        match witness {
            Witness::Entries(set) => Some(Self::crossings("subtour", [nodes(set, count)?], 1)),
            Witness::Passage(from, to) => {
                let (from, to) = (nodes(from, count)?, nodes(to, count)?);
                (from.len() == 1).then(|| Self::at_most("arc", vec![ArcBlock { from, to }], 1))
            }
            _ => None,
        }
    }

    #[inline]
    pub fn coefficient(&self, from: usize, to: usize) -> i64 {
        self.blocks.iter().map(|block| i64::from(block.holds(from, to))).sum()
    }

    /// The work of [`ArcSum::for_each`].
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
