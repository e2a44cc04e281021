//! The base rows that conserve the load at each node.

use haulcut_engine::{ColumnSet, Range};
use haulcut_problems::Instance;
use haulcut_proof::Witness;

use super::LoadGraph;
use super::columns::End;
use crate::row_family::{RowFamily, Separator};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Conservation {
    /// At a node that is visited once, a port has as many legs as its mate.
    Port(usize, usize),
    /// At any other node, `Σ (2 level − Q) z = 2 d`.
    Node(usize),
}

/// The rows of one node.
pub(super) fn rows(model: &LoadGraph<'_>, node: usize) -> Vec<Conservation> {
    if !model.is_visited_once(node) {
        return vec![Conservation::Node(node)];
    }
    let lower = (0..model.columns.ports.count())
        .filter(|&port| model.mate(End { node, port }) > Some(port));
    lower.map(|port| Conservation::Port(node, port)).collect()
}

impl<'a> RowFamily<LoadGraph<'a>> for Conservation {
    fn separators(_: &Instance) -> Vec<Separator<LoadGraph<'a>>> {
        Vec::new()
    }

    fn range(&self, model: &LoadGraph<'a>) -> Range {
        Range::exactly(match *self {
            Self::Port(..) => 0,
            Self::Node(node) => 2 * model.locations.problem.demand(node),
        })
    }

    fn expand(
        &self,
        model: &LoadGraph<'a>,
        columns: &ColumnSet,
        mut entry: impl FnMut(usize, i64),
    ) {
        let (Self::Port(node, _) | Self::Node(node)) = *self;
        let (all, ports) = (&model.columns, model.columns.ports);
        let mut legs = |port: usize, coefficient: i64| {
            if coefficient != 0 {
                let pairs = &model.locations.pairs;
                all.legs_at(pairs, End { node, port }, columns, |at, _| entry(at, coefficient));
            }
        };
        match *self {
            Self::Port(_, port) => {
                legs(port, 1);
                model.mate(End { node, port }).inspect(|&mate| legs(mate, -1));
            }
            Self::Node(_) => (0..ports.count())
                .for_each(|port| legs(port, 2 * ports.level(port) as i64 - ports.capacity as i64)),
        }
    }

    fn name(&self, _: &LoadGraph<'a>) -> String {
        match self {
            Self::Port(node, port) => format!("port_{node}_{port}"),
            Self::Node(node) => format!("loads_{node}"),
        }
    }

    fn witness(&self, _: &LoadGraph<'a>) -> Option<Witness> {
        Some(match *self {
            Self::Port(node, port) => Witness::Port(node, port as u8),
            Self::Node(node) => Witness::Loads(node),
        })
    }
}
