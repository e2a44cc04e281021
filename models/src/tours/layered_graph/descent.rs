//! Descents: the path from the depot down to a set of requests enters that set in some other layer.

use haulcut_engine::{ColumnSet, Deadline, Point, Range, Schedule};
use haulcut_problems::Instance;
use haulcut_proof::Witness;
use haulcut_separators as separators;

use super::{LayeredGraph, Row};
use crate::proof::set;
use crate::row_family::{RowFamily, Separator};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Descent(separators::Descent);

pub(super) fn separate(model: &LayeredGraph<'_>, point: &Point, deadline: Deadline) -> Vec<Row> {
    let cuts = separators::descents(&model.layers.split(point), &|| deadline.passed());
    cuts.into_iter().map(|cut| Descent(cut).into()).collect()
}

impl<'a> RowFamily<LayeredGraph<'a>> for Descent {
    fn separators(_: &Instance) -> Vec<Separator<LayeredGraph<'a>>> {
        vec![Separator::new("descents", Schedule::stage(0), |model, round| {
            separate(model, round.point, round.deadline)
        })]
    }

    fn range(&self, _: &LayeredGraph<'a>) -> Range {
        Range::at_least(1)
    }

    fn expand(
        &self,
        model: &LayeredGraph<'a>,
        columns: &ColumnSet,
        mut entry: impl FnMut(usize, i64),
    ) {
        let (separators::Descent { goal, wider }, layers) = (&self.0, &model.layers);
        let mut sets =
            Vec::from_iter((0..layers.count).map(|k| (!goal.contains(k)).then_some(goal)));
        wider.iter().for_each(|(k, set)| sets[*k] = Some(set));
        for (position, &column) in columns.members().iter().enumerate() {
            let [k, i, j] = layers.indices(column);
            if sets[k].is_some_and(|set| set.contains(j) && !set.contains(i)) {
                entry(position, 1);
            }
        }
    }

    fn name(&self, _: &LayeredGraph<'a>) -> String {
        "descent".into()
    }

    fn witness(&self, _: &LayeredGraph<'a>) -> Option<Witness> {
        let wider = self.0.wider.iter().map(|(layer, nodes)| (*layer, set(nodes)));
        Some(Witness::Descent(set(&self.0.goal), wider.collect()))
    }
}
