//! Rows on one block of arcs that no separator finds: a base row, and single arcs for branching.

use haulcut_engine::Range;
use haulcut_problems::Instance;
use haulcut_proof::Witness;
use haulcut_separators::{ArcBlock, NodeSet};

use super::{ArcFamily, ArcModel};
use crate::row_family::Separator;
use crate::tours::arc_sum::ArcSum;
use crate::tours::order::Order;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Block {
    name: &'static str,
    sum: ArcSum,
}

impl Block {
    /// Exactly one of the depot's two edges leads to a pickup.
    pub(in crate::tours) fn start(order: &Order) -> Self {
        let from = NodeSet::new(order.node_count, [order.depot]);
        let to = NodeSet::new(order.node_count, order.pairs.iter().map(|pair| pair.0));
        Self { name: "start", sum: ArcSum::new(vec![ArcBlock { from, to }], Range::exactly(1)) }
    }

    /// An arc is used at most once.
    pub(in crate::tours) fn arc(arc: ArcBlock) -> Self {
        Self { name: "arc", sum: ArcSum::new(vec![arc], Range::at_most(1)) }
    }
}

impl ArcFamily for Block {
    fn separators<M: ArcModel>(_: &Instance) -> Vec<Separator<M>> {
        Vec::new()
    }

    fn sum(&self) -> &ArcSum {
        &self.sum
    }

    fn row_name(&self) -> &'static str {
        self.name
    }

    fn arc_witness(&self, _: &Order) -> Option<Witness> {
        self.sum.block_witness()
    }
}
