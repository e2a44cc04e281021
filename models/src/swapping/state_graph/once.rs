//! A type that is not droppable comes at most once to a node that both holds and wants it.

use haulcut_engine::{ColumnSet, Range};
use haulcut_proof::Witness;

use super::{Row, StateGraph};
use crate::row_family::{RowFamily, Separator};
use crate::swapping::states::State;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Once {
    state: usize,
}

/// The rows of all such states.
pub(super) fn rows(model: &StateGraph<'_>) -> Vec<Row> {
    let applies = |&state: &usize| {
        let State { layer, node } = model.states.states[state];
        let kind = &model.work.layers[layer];
        !kind.droppable && kind.is_supplied_at(node) && kind.is_demanded_at(node)
    };
    (0..model.states.states.len()).filter(applies).map(|state| Once { state }.into()).collect()
}

impl<'a> RowFamily<StateGraph<'a>> for Once {
    fn separators(_: &()) -> Vec<Separator<StateGraph<'a>>> {
        Vec::new()
    }

    fn range(&self, _: &StateGraph<'_>) -> Range {
        Range::at_most(1)
    }

    fn expand(
        &self,
        model: &StateGraph<'_>,
        columns: &ColumnSet,
        mut entry: impl FnMut(usize, i64),
    ) {
        let arcs = model.states.entering(self.state);
        arcs.filter_map(|column| columns.position(column)).for_each(|position| entry(position, 1));
    }

    fn name(&self, model: &StateGraph<'_>) -> String {
        model.name_at("once", self.state)
    }

    fn witness(&self, model: &StateGraph<'_>) -> Option<Witness> {
        let State { layer, node } = model.states.states[self.state];
        Some(Witness::Once(layer, node))
    }
}
