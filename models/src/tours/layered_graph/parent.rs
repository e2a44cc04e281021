//! Whether a request lies directly on top of the request of a layer: 0 or 1. It is branched on.

use haulcut_engine::{ColumnSet, Range};
use haulcut_problems::Instance;
use haulcut_proof::Witness;

use super::LayeredGraph;
use crate::row_family::{RowFamily, Separator};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Parent {
    pub layer: usize,
    pub request: usize,
}

impl<'a> RowFamily<LayeredGraph<'a>> for Parent {
    fn separators(_: &Instance) -> Vec<Separator<LayeredGraph<'a>>> {
        Vec::new()
    }

    fn range(&self, _: &LayeredGraph<'_>) -> Range {
        Range::at_least(0)
    }

    fn expand(&self, model: &LayeredGraph<'_>, columns: &ColumnSet, entry: impl FnMut(usize, i64)) {
        let (layers, mut put) = (&model.layers, model.by_column(columns, entry));
        for other in (0..layers.count).filter(|&other| other != self.request) {
            put(layers.column(self.layer, other, self.request), 1);
        }
    }

    fn name(&self, _: &LayeredGraph<'_>) -> String {
        "parent".into()
    }

    fn witness(&self, _: &LayeredGraph<'_>) -> Option<Witness> {
        Some(Witness::Parent(self.layer, self.request))
    }
}
