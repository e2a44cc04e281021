//! LIFO constraints: the nodes between a pickup and its delivery cannot hold just one end of a request.

use haulcut_engine::Schedule;
use haulcut_problems::Instance;
use haulcut_proof::Witness;
use haulcut_separators as separators;

use super::{ArcFamily, ArcModel, Separation};
use crate::row_family::Separator;
use crate::tours::arc_sum::ArcSum;
use crate::tours::order::{Order, has_lifo};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Lifo(ArcSum);

pub(super) fn separate(at: &Separation<'_>) -> Vec<Lifo> {
    let (order, interrupt) = (at.cuts.order, &|| at.deadline.passed());
    let blocks = separators::lifo_constraints(&at.graph, order.depot, &order.pairs, interrupt);
    blocks.into_iter().map(|block| Lifo(at.at_least_one(block))).collect()
}

impl ArcFamily for Lifo {
    fn separators<M: ArcModel>(instance: &Instance) -> Vec<Separator<M>> {
        if !has_lifo(instance) {
            return Vec::new();
        }
        let schedule = Schedule::stage(4).if_none_found().with_back_off();
        vec![Separator::new("lifo", schedule, |model: &M, round| model.separate(round, separate))]
    }

    fn sum(&self) -> &ArcSum {
        &self.0
    }

    fn row_name(&self) -> &'static str {
        "lifo"
    }

    fn arc_witness(&self, _: &Order) -> Option<Witness> {
        self.0.block_witness()
    }
}
