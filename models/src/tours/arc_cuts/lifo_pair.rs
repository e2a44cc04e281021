//! The inequalities on two requests under LIFO loading: incompatible successors, incompatible
//! predecessors and hamburgers. Each is a set of arcs of which a tour uses at most one.

use haulcut_engine::{Range, Schedule};
use haulcut_problems::Instance;
use haulcut_proof::Witness;
use haulcut_separators as separators;

use super::{ArcFamily, ArcModel, FEW_CUTS, Separation};
use crate::row_family::Separator;
use crate::tours::arc_sum::ArcSum;
use crate::tours::order::{Order, has_lifo};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LifoPair(ArcSum);

fn separate(at: &Separation<'_>) -> Vec<LifoPair> {
    let order = at.cuts.order;
    let found = separators::lifo_pairs(&at.graph, order.depot, &order.pairs);
    found.into_iter().map(|blocks| LifoPair(ArcSum::new(blocks, Range::at_most(1)))).collect()
}

impl ArcFamily for LifoPair {
    fn separators<M: ArcModel>(instance: &Instance) -> Vec<Separator<M>> {
        if !has_lifo(instance) {
            return Vec::new();
        }
        let schedule = Schedule::stage(2).if_fewer_than(FEW_CUTS);
        vec![Separator::new("lifo-pairs", schedule, |model: &M, round| {
            model.separate(round, separate)
        })]
    }

    fn sum(&self) -> &ArcSum {
        &self.0
    }

    fn row_name(&self) -> &'static str {
        "lifo_pair"
    }

    fn arc_witness(&self, order: &Order) -> Option<Witness> {
        // The first block is the single arc that identifies the inequality.
        let first = self.0.blocks.first()?;
        let (from, to) = (first.from.iter().next()?, first.to.iter().next()?);
        Some(if order.pairs.iter().any(|request| request.1 == from) {
            Witness::Predecessors(from, to)
        } else if self.0.blocks.len() == 2 {
            Witness::Successors(from, to)
        } else {
            Witness::Hamburger(from, to)
        })
    }
}
