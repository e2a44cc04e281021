//! The base rows, which make each layer a union of cycles and give each request one parent.

use haulcut_engine::{ColumnSet, Range};
use haulcut_problems::Instance;
use haulcut_proof::Witness;

use super::LayeredGraph;
use crate::row_family::{RowFamily, Separator};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Degree {
    /// Layer k leaves k once.
    Opening(usize),
    /// Request j is entered once as a child.
    Child(usize),
    /// The layer leaves the request as often as it enters it.
    Flow { layer: usize, request: usize },
}

impl<'a> RowFamily<LayeredGraph<'a>> for Degree {
    fn separators(_: &Instance) -> Vec<Separator<LayeredGraph<'a>>> {
        Vec::new()
    }

    fn range(&self, _: &LayeredGraph<'_>) -> Range {
        match self {
            Self::Opening(_) | Self::Child(_) => Range::exactly(1),
            Self::Flow { .. } => Range::exactly(0),
        }
    }

    fn expand(&self, model: &LayeredGraph<'_>, columns: &ColumnSet, entry: impl FnMut(usize, i64)) {
        let (layers, mut put) = (&model.layers, model.by_column(columns, entry));
        let others = |request: usize| (0..layers.count).filter(move |&other| other != request);
        match *self {
            Self::Opening(k) => (0..layers.count).for_each(|j| put(layers.column(k, k, j), 1)),
            Self::Child(j) => {
                others(j).for_each(|i| others(j).for_each(|k| put(layers.column(k, i, j), 1)))
            }
            Self::Flow { layer, request } => others(request).for_each(|other| {
                put(layers.column(layer, request, other), 1);
                put(layers.column(layer, other, request), -1);
            }),
        }
    }

    fn name(&self, _: &LayeredGraph<'_>) -> String {
        match self {
            Self::Opening(layer) => format!("opening_{layer}"),
            Self::Child(request) => format!("child_{request}"),
            Self::Flow { layer, request } => format!("flow_{layer}_{request}"),
        }
    }

    fn witness(&self, _: &LayeredGraph<'_>) -> Option<Witness> {
        Some(match *self {
            Self::Opening(layer) => Witness::Opening(layer),
            Self::Child(request) => Witness::Child(request),
            Self::Flow { layer, request } => Witness::Flow(layer, request),
        })
    }
}
