//! The entries into a set of nodes with work on both sides, whatever the load. They are branched on.

use haulcut_engine::{ColumnSet, Range};
use haulcut_proof::Witness;
use haulcut_separators::NodeSet;

use super::{Row, StateGraph};
use crate::crossings::Crossings;
use crate::row_family::{RowFamily, Separator};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Entries(Crossings);

pub(super) fn row(model: &StateGraph<'_>, set: NodeSet) -> Option<Row> {
    Some(Entries(Crossings::new(model.holders.len(), std::iter::once(set))?).into())
}

impl<'a> RowFamily<StateGraph<'a>> for Entries {
    fn separators(_: &()) -> Vec<Separator<StateGraph<'a>>> {
        Vec::new()
    }

    fn range(&self, _: &StateGraph<'_>) -> Range {
        Range::at_least(1)
    }

    fn expand(&self, model: &StateGraph<'_>, columns: &ColumnSet, entry: impl FnMut(usize, i64)) {
        model.expand_entries(&self.0, columns, entry);
    }

    fn name(&self, _: &StateGraph<'_>) -> String {
        "connectivity".into()
    }

    fn witness(&self, _: &StateGraph<'_>) -> Option<Witness> {
        Some(Witness::Entries(self.0.first_set().collect()))
    }
}
