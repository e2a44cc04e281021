//! Degree equations, which tie the edges or arcs at a node to its visits.

use haulcut_engine::{ColumnSet, Range};
use haulcut_problems::Instance;
use haulcut_proof::Witness;

use super::LocationGraph;
use crate::row_family::{RowFamily, Separator};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Degree {
    /// `x(δ(i)) = 2 y_i`, with edges.
    Edges(usize),
    /// `x(δ⁺(i)) = y_i`, with arcs.
    Leaving(usize),
    /// `x(δ⁻(i)) = y_i`, with arcs.
    Entering(usize),
}

impl Degree {
    #[inline]
    pub fn coefficient(&self, from: usize, to: usize) -> i64 {
        let (holds, per_visit) = match *self {
            Self::Edges(node) => (from == node || to == node, 2),
            Self::Leaving(node) => (from == node, 1),
            Self::Entering(node) => (to == node, 1),
        };
        i64::from(holds) * if from == to { -per_visit } else { 1 }
    }
}

impl<'a> RowFamily<LocationGraph<'a>> for Degree {
    fn separators(_: &Instance) -> Vec<Separator<LocationGraph<'a>>> {
        Vec::new()
    }

    fn range(&self, _: &LocationGraph<'_>) -> Range {
        Range::exactly(0)
    }

    fn expand(
        &self,
        model: &LocationGraph<'_>,
        columns: &ColumnSet,
        mut entry: impl FnMut(usize, i64),
    ) {
        let (node, outward, per_visit) = match *self {
            Self::Edges(node) => (node, true, 2),
            Self::Leaving(node) => (node, true, 1),
            Self::Entering(node) => (node, false, 1),
        };
        let pairs = &model.pairs;
        for other in 0..pairs.node_count {
            let column =
                if outward { pairs.column(node, other) } else { pairs.column(other, node) };
            if let Some(position) = columns.position(column) {
                entry(position, if other == node { -per_visit } else { 1 });
            }
        }
    }

    fn name(&self, _: &LocationGraph<'_>) -> String {
        match self {
            Self::Edges(node) => format!("degree_{node}"),
            Self::Leaving(node) => format!("leaving_{node}"),
            Self::Entering(node) => format!("entering_{node}"),
        }
    }

    fn witness(&self, _: &LocationGraph<'_>) -> Option<Witness> {
        Some(match *self {
            Self::Edges(node) | Self::Leaving(node) => Witness::Leaving(node),
            Self::Entering(node) => Witness::Entering(node),
        })
    }
}
