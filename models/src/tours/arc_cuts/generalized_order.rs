//! Generalized order constraints: if precedences lead from each of k disjoint sets to the next, in a cycle,
//! then a tour enters those sets at least k + 1 times in all.

use haulcut_engine::Schedule;
use haulcut_problems::{Instance, Problem};
use haulcut_proof::Witness;
use haulcut_separators::{self as separators, Digraph, NodeSet};

use super::{ArcFamily, ArcModel, Separation};
use crate::proof::set;
use crate::row_family::Separator;
use crate::tours::arc_sum::ArcSum;
use crate::tours::order::Order;

/// The separation takes a flow for each two pairs, so it looks at all pairs only up to this number.
const MAX_PAIRS: usize = 60;
/// Of more pairs, it looks at this many in a round.
const WINDOW_PAIRS: usize = 30;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct GeneralizedOrder(ArcSum);

fn separate(at: &Separation<'_>, round_number: usize) -> Vec<GeneralizedOrder> {
    let (order, interrupt) = (at.cuts.order, &|| at.deadline.passed());
    let windows =
        if order.pairs.len() <= MAX_PAIRS { 1 } else { order.pairs.len().div_ceil(WINDOW_PAIRS) };
    let pairs = order.pairs.iter().copied().skip(round_number % windows).step_by(windows);
    // Half of each edge either way gives the same crossings, on arcs and on edges.
    let edges = at.support.edges().iter();
    let arcs = edges.flat_map(|&(i, j, value)| [(i, j, value / 2.0), (j, i, value / 2.0)]);
    let graph = Digraph { arcs: arcs.collect(), ..Digraph::clone(&at.graph) };
    let row = |sets: Vec<NodeSet>| {
        let min_crossings = sets.len() as i64 + 1;
        GeneralizedOrder(ArcSum::crossings(sets, min_crossings))
    };
    let cycles = separators::order_cycles(&graph, order.depot, &Vec::from_iter(pairs), interrupt);
    cycles.into_iter().map(row).collect()
}

impl ArcFamily for GeneralizedOrder {
    fn separators<M: ArcModel>(instance: &Instance) -> Vec<Separator<M>> {
        if instance.problem == Problem::Tsp {
            return Vec::new();
        }
        let schedule = Schedule::stage(5).if_none_found().with_back_off();
        let schedule = schedule.only_if(instance.precedences().len() > 1);
        vec![Separator::new("generalized-order", schedule, |model: &M, round| {
            // The conditional inequalities include these, and their search is much faster.
            if round.depth > 0 && model.arc_cuts().has_conditional_cuts {
                return Vec::new();
            }
            model.separate(round, |at| separate(at, round.number))
        })]
    }

    fn sum(&self) -> &ArcSum {
        &self.0
    }

    fn row_name(&self) -> &'static str {
        "generalized_order"
    }

    fn arc_witness(&self, _: &Order) -> Option<Witness> {
        Some(Witness::OrderCycle(self.0.blocks.iter().map(|block| set(&block.from)).collect()))
    }
}
