//! No-return cuts: from a node that is visited once, the route reaches every other node before it returns.
//!
//! A *state* is an arrival at a node by some port, with the departure that has to follow. A node with
//! several visits has one state for all of its ports. With edges the route runs through the states in
//! both directions. Let W be a set of states with none at the *source* and none at some other node. The
//! legs from the source into W are at most those from W to the states outside that are not the source's.

use haulcut_engine::{ColumnSet, Range, Schedule};
use haulcut_problems::Instance;
use haulcut_proof::Witness;

use super::columns::End;
use super::state_graph::StateGraph;
use super::{LoadGraph, Row};
use crate::row_family::{RowFamily, Separator};

/// The ports of one node whose arrivals are in W, and those whose departures are, as masks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Masks {
    pub arrivals: u64,
    pub departures: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NoReturn {
    pub(super) source: usize,
    /// The nodes with a state in W, in ascending order.
    pub(super) members: Vec<(usize, Masks)>,
}

#[inline]
fn holds(mask: u64, port: usize) -> bool {
    mask >> port & 1 == 1
}

/// A cut with its masks by node.
struct Coefficients {
    source: usize,
    directed: bool,
    masks: Vec<Masks>,
}

impl Coefficients {
    #[inline]
    fn of_arc(&self, tail: End, head: End) -> i64 {
        let stays = holds(self.masks[head.node].arrivals, head.port);
        if tail.node == self.source {
            return -i64::from(stays);
        }
        i64::from(
            holds(self.masks[tail.node].departures, tail.port)
                & !stays
                & (head.node != self.source),
        )
    }

    #[inline]
    fn of_leg(&self, [tail, head]: [End; 2]) -> i64 {
        self.of_arc(tail, head) + if self.directed { 0 } else { self.of_arc(head, tail) }
    }
}

impl NoReturn {
    fn coefficients(&self, model: &LoadGraph<'_>) -> Coefficients {
        let mut masks = vec![Masks::default(); model.locations.pairs.node_count];
        self.members.iter().for_each(|&(node, own)| masks[node] = own);
        Coefficients { source: self.source, directed: model.columns.ports.directed, masks }
    }
}

impl<'a> RowFamily<LoadGraph<'a>> for NoReturn {
    fn separators(_: &Instance) -> Vec<Separator<LoadGraph<'a>>> {
        vec![Separator::new("cycle-elimination", Schedule::stage(2), |model, round| {
            let cuts = StateGraph::new(model, round.point).no_return_cuts(round.deadline);
            cuts.into_iter().map(Row::from).collect()
        })]
    }

    fn range(&self, _: &LoadGraph<'a>) -> Range {
        Range::at_least(0)
    }

    fn expand(
        &self,
        model: &LoadGraph<'a>,
        columns: &ColumnSet,
        mut entry: impl FnMut(usize, i64),
    ) {
        let (all, pairs, cut) = (&model.columns, &model.locations.pairs, self.coefficients(model));
        // A leg with a coefficient departs from W, or arrives in W from the source.
        let departures = self.members.iter().map(|it| it.1.departures.count_ones() as usize);
        if departures.sum::<usize>() * pairs.node_count > columns.members().len() {
            return all.scan(columns, |ends| cut.of_leg(ends), entry);
        }
        let mut report = |position: usize, coefficient: i64| {
            if coefficient != 0 {
                entry(position, coefficient);
            }
        };
        let departs = |end: End| holds(cut.masks[end.node].departures, end.port);
        for &(node, masks) in &self.members {
            for end in (0..all.ports.count()).map(|port| End { node, port }) {
                if departs(end) {
                    all.legs_at(pairs, end, columns, |position, leg| {
                        let Some(ends) = all.ends(leg) else { return };
                        if ends[0] == end || !departs(ends[0]) {
                            report(position, cut.of_leg(ends));
                        }
                    });
                } else if holds(masks.arrivals, end.port)
                    && let Some(position) =
                        all.leg(pairs, end, self.source).and_then(|leg| columns.position(leg))
                {
                    report(position, -1);
                }
            }
        }
    }

    fn name(&self, _: &LoadGraph<'a>) -> String {
        "no_return".into()
    }

    fn witness(&self, _: &LoadGraph<'a>) -> Option<Witness> {
        let members = self.members.iter().map(|&(node, masks)| (node, masks.arrivals));
        Some(Witness::NoReturn(self.source, members.collect()))
    }
}
