//! Flow conservation: the arcs out of a state, less those into it, equal the objects that are picked
//! up there less those that are delivered.

use haulcut_engine::{ColumnSet, Range};
use haulcut_proof::Witness;

use super::{Row, StateGraph};
use crate::row_family::{RowFamily, Separator};
use crate::swapping::states::State;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Balance {
    state: usize,
    surplus: i64,
}

/// The rows of all states that have an arc or a surplus.
pub(super) fn rows(model: &StateGraph<'_>) -> Vec<Row> {
    let states = &model.states;
    let mut surpluses = vec![0; states.states.len()];
    for (state, &State { layer, node }) in states.states.iter().enumerate() {
        let surplus = model.work.layers[layer].surplus(node);
        surpluses[state] += surplus;
        // The empty state of a node has the number of that node.
        surpluses[node] -= surplus;
    }
    let has_arcs = |state| states.leaving(state).len() + states.entering(state).len() > 0;
    let needed = surpluses
        .into_iter()
        .enumerate()
        .filter(|&(state, surplus)| surplus != 0 || has_arcs(state));
    needed.map(|(state, surplus)| Balance { state, surplus }.into()).collect()
}

impl<'a> RowFamily<StateGraph<'a>> for Balance {
    fn separators(_: &()) -> Vec<Separator<StateGraph<'a>>> {
        Vec::new()
    }

    fn range(&self, _: &StateGraph<'_>) -> Range {
        Range::exactly(self.surplus)
    }

    fn expand(
        &self,
        model: &StateGraph<'_>,
        columns: &ColumnSet,
        mut entry: impl FnMut(usize, i64),
    ) {
        let mut put = |column, coefficient| {
            if let Some(position) = columns.position(column) {
                entry(position, coefficient);
            }
        };
        model.states.leaving(self.state).for_each(|column| put(column, 1));
        model.states.entering(self.state).for_each(|column| put(column, -1));
    }

    fn name(&self, model: &StateGraph<'_>) -> String {
        model.name_at("balance", self.state)
    }

    fn witness(&self, model: &StateGraph<'_>) -> Option<Witness> {
        let State { layer, node } = model.states.states[self.state];
        Some(Witness::Balance(layer, node))
    }
}
