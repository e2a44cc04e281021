//! The blossoms and combs of the TSP, on the projection of a point onto the required nodes.

use haulcut_engine::{ColumnSet, Range, Round, Schedule};
use haulcut_proof::Witness;
use haulcut_separators::{self as separators, Support};

use super::{Row, StateGraph};
use crate::crossings::Crossings;
use crate::proof::comb_witness;
use crate::row_family::{RowFamily, Separator};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Comb {
    comb: separators::Comb,
    /// The left side.
    crossings: Crossings,
    min_crossings: i64,
}

/// Lifts the combs that `find` gives for the projection to rows on all nodes.
fn separate(
    model: &StateGraph<'_>,
    round: &Round<'_, Row>,
    find: impl FnOnce(&Support) -> Vec<separators::Comb>,
) -> Vec<Row> {
    let projection = round.shared(|| model.projection(round.point));
    let row = |comb| {
        let (comb, min_crossings) = projection.lift_comb(comb);
        let crossings = Crossings::new(model.holders.len(), comb.sets())?;
        Some(Comb { comb, crossings, min_crossings }.into())
    };
    find(&projection.graph).iter().filter_map(row).collect()
}

impl<'a> RowFamily<StateGraph<'a>> for Comb {
    fn separators(_: &()) -> Vec<Separator<StateGraph<'a>>> {
        let if_connected = Schedule::stage(1).if_none_found();
        vec![
            Separator::new("blossoms", if_connected, |model, round| {
                separate(model, round, |graph| {
                    separators::blossoms(graph, &|| round.deadline.passed())
                })
            }),
            Separator::new("combs", if_connected, |model, round| {
                let interrupt = &|| round.deadline.passed();
                separate(model, round, |graph| separators::combs(graph, round.number, interrupt))
            }),
        ]
    }

    fn range(&self, _: &StateGraph<'a>) -> Range {
        Range::at_least(self.min_crossings)
    }

    fn expand(&self, model: &StateGraph<'a>, columns: &ColumnSet, entry: impl FnMut(usize, i64)) {
        model.expand_entries(&self.crossings, columns, entry);
    }

    fn name(&self, _: &StateGraph<'a>) -> String {
        "comb".into()
    }

    fn witness(&self, _: &StateGraph<'a>) -> Option<Witness> {
        Some(comb_witness(&self.comb))
    }
}
