//! Connectivity cuts: `x(δ⁻(W)) ≥ 1` for a set W of states that the vehicle has to reach.

use haulcut_engine::{ColumnSet, Deadline, Point, Range, Schedule};
use haulcut_proof::Witness;
use haulcut_separators::NodeSet;

use super::{Row, StateGraph};
use crate::proof::set;
use crate::row_family::{RowFamily, Separator};
use crate::swapping::reach::Reach;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Connectivity {
    states: NodeSet,
}

pub(super) fn separate(model: &StateGraph<'_>, point: &Point, deadline: Deadline) -> Vec<Row> {
    let reach = Reach::new(model.work, &model.states, point, &model.likely);
    let sets = reach.cuts(&|| deadline.passed());
    sets.into_iter().map(|states| Connectivity { states }.into()).collect()
}

impl<'a> RowFamily<StateGraph<'a>> for Connectivity {
    fn separators(_: &()) -> Vec<Separator<StateGraph<'a>>> {
        vec![Separator::new("connectivity", Schedule::stage(0), |model, round| {
            separate(model, round.point, round.deadline)
        })]
    }

    fn range(&self, _: &StateGraph<'a>) -> Range {
        Range::at_least(1)
    }

    fn expand(&self, model: &StateGraph<'a>, columns: &ColumnSet, entry: impl FnMut(usize, i64)) {
        model.states.expand_cut(&self.states, columns, entry);
    }

    fn name(&self, _: &StateGraph<'a>) -> String {
        "connectivity".into()
    }

    fn witness(&self, _: &StateGraph<'a>) -> Option<Witness> {
        Some(Witness::Reach(set(&self.states)))
    }
}
