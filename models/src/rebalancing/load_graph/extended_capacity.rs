//! Extended capacity cuts, `Σ weight(level) z ≥ minimum` over the legs that cross a set, as it sees them.

use haulcut_engine::{ColumnSet, Range, Round, Schedule};
use haulcut_problems::Instance;
use haulcut_proof::Witness;
use haulcut_separators::{self as separators, LevelCut, LevelEdge};

use super::columns::End;
use super::projected::Projected;
use super::{LoadGraph, Row};
use crate::proof::set;
use crate::rebalancing::location_graph;
use crate::row_family::{RowFamily, Separator};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ExtendedCapacity(pub LevelCut);

fn separate(model: &LoadGraph<'_>, round: &Round<'_, Row>) -> Vec<Row> {
    let legs = model.columns.legs_of(round.point);
    let edges = legs.map(|([tail, head], value)| LevelEdge {
        from: tail.node,
        to: head.node,
        load: head.port,
        value,
    });
    let problem = model.locations.problem;
    let demands = Vec::from_iter((0..problem.max_visits.len()).map(|node| problem.demand(node)));
    let sets = round.cuts.iter().filter_map(|row| match row {
        Row::Projected(Projected(location_graph::Row::Capacity(row))) => Some(&row.set),
        _ => None,
    });
    let known = round.cuts.iter().filter_map(|row| match row {
        Row::ExtendedCapacity(row) => Some(&row.0),
        _ => None,
    });
    let capacity = model.columns.ports.capacity;
    let cuts = separators::extended_capacity((&demands, capacity), edges, sets, known, &|| {
        round.deadline.passed()
    });
    cuts.into_iter().map(|cut| ExtendedCapacity(cut).into()).collect()
}

impl ExtendedCapacity {
    #[inline]
    pub(super) fn weight(&self, model: &LoadGraph<'_>, end: End) -> i64 {
        self.0.weights[model.columns.ports.level(end.port)]
    }
}

impl<'a> RowFamily<LoadGraph<'a>> for ExtendedCapacity {
    fn separators(_: &Instance) -> Vec<Separator<LoadGraph<'a>>> {
        vec![Separator::new("extended-capacity", Schedule::stage(3), separate)]
    }

    fn range(&self, _: &LoadGraph<'a>) -> Range {
        Range::at_least(self.0.minimum)
    }

    fn expand(&self, model: &LoadGraph<'a>, columns: &ColumnSet, entry: impl FnMut(usize, i64)) {
        let coefficient = |ends: [End; 2]| match ends.map(|end| self.0.set.contains(end.node)) {
            [true, false] => self.weight(model, ends[0]),
            [false, true] => self.weight(model, ends[1]),
            _ => 0,
        };
        model.columns.scan(columns, coefficient, entry);
    }

    fn name(&self, _: &LoadGraph<'a>) -> String {
        "extended_capacity".into()
    }

    fn witness(&self, _: &LoadGraph<'a>) -> Option<Witness> {
        let weights = self.0.weights.iter().map(|&weight| weight as u8);
        Some(Witness::ExtendedCapacity(set(&self.0.set), weights.collect()))
    }
}
