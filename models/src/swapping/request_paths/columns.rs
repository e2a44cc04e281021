//! Paths and empty arcs as columns: their rows, coefficients and costs.

use haulcut_engine::{ColumnStore, GeneratedColumn};
use haulcut_heuristics::swapping::Work;
use haulcut_separators::NodeSet;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Row {
    /// The empty arcs out of this node, less those into it.
    Balance(usize),
    /// The request of this layer takes one path.
    Request(usize),
    /// This set is entered empty, or with a request whose origin is outside it.
    Entries(NodeSet),
}

/// A column: one empty arc in layer 0, or a request's path from its origin to its destination.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct PathColumn {
    pub layer: usize,
    pub nodes: Vec<usize>,
}

impl PathColumn {
    pub fn empty(from: usize, to: usize) -> Self {
        Self { layer: 0, nodes: vec![from, to] }
    }

    /// Stores the column with its cost, and returns its number.
    pub fn store_in(self, store: &ColumnStore<Self>, work: &Work<'_>) -> usize {
        let cost = self.nodes.windows(2).map(|arc| work.paths.get(arc[0], arc[1])).sum();
        store.insert(self, cost)
    }

    /// Its coefficient in the cut of `set`.
    pub fn entries(&self, set: &NodeSet) -> i64 {
        let enters = |arc: &&[usize]| !set.contains(arc[0]) && set.contains(arc[1]);
        if set.contains(self.nodes[0]) {
            0
        } else {
            self.nodes.windows(2).filter(enters).count() as i64
        }
    }
}

impl GeneratedColumn for PathColumn {
    type Row = Row;

    fn base_entries(&self) -> Vec<(Row, i64)> {
        match self.layer {
            0 => vec![(Row::Balance(self.nodes[0]), 1), (Row::Balance(self.nodes[1]), -1)],
            layer => vec![(Row::Request(layer), 1)],
        }
    }
}
