//! Degree equations: a tour visits each node once.

use haulcut_engine::{ColumnSet, Range};
use haulcut_problems::Instance;
use haulcut_proof::Witness;

use super::ArcGraph;
use crate::row_family::{RowFamily, Separator};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Degree {
    /// `x(δ⁺(i)) = 1`, or `x(δ(i)) = 2` with edges.
    Leaving(usize),
    /// `x(δ⁻(i)) = 1`.
    Entering(usize),
}

impl<'a> RowFamily<ArcGraph<'a>> for Degree {
    fn separators(_: &Instance) -> Vec<Separator<ArcGraph<'a>>> {
        Vec::new()
    }

    fn range(&self, model: &ArcGraph<'_>) -> Range {
        Range::exactly(model.degree())
    }

    fn expand(&self, model: &ArcGraph<'_>, columns: &ColumnSet, mut entry: impl FnMut(usize, i64)) {
        for other in 0..model.tours.order.node_count {
            let column = match *self {
                Self::Leaving(node) => model.between(node, other),
                Self::Entering(node) => model.between(other, node),
            };
            if let Some(position) = column.and_then(|column| columns.position(column)) {
                entry(position, 1);
            }
        }
    }

    fn name(&self, model: &ArcGraph<'_>) -> String {
        match self {
            Self::Leaving(node) if !model.directed => format!("degree_{node}"),
            Self::Leaving(node) => format!("leaving_{node}"),
            Self::Entering(node) => format!("entering_{node}"),
        }
    }

    fn witness(&self, _: &ArcGraph<'_>) -> Option<Witness> {
        Some(match *self {
            Self::Leaving(node) => Witness::Leaving(node),
            Self::Entering(node) => Witness::Entering(node),
        })
    }
}
