//! The reduced costs of all columns at once.
//!
//! Most rows give all legs of an edge, or all legs at a port, the same coefficient. Their multipliers
//! are summed by edge and by port, and each leg is then visited once.

use haulcut_engine::{ColumnSet, Deadline, Model};

use super::columns::End;
use super::{LoadGraph, Row};

impl LoadGraph<'_> {
    /// Subtracts the rows times their multipliers from `reduced`, or returns false if time is up.
    pub(super) fn subtract_by_edge(
        &self,
        multipliers: &[(&Row, i128)],
        columns: &ColumnSet,
        reduced: &mut [i128],
        deadline: Deadline,
    ) -> bool {
        let (all, pairs, ports) = (&self.columns, &self.locations.pairs, self.columns.ports);
        let mut edges = ColumnSet::new(pairs.column_count());
        columns.members().iter().for_each(|&column| edges.insert(self.pair(column)));
        let mut by_edge = vec![0; edges.members().len()];
        let mut by_port = vec![0; pairs.node_count * ports.count()];
        let index = |end: End| end.node * ports.count() + end.port;
        for &(row, y) in multipliers {
            if deadline.passed() {
                return false;
            }
            match row {
                Row::Projected(row) => {
                    self.locations.expand(&row.0, &edges, |at, a| by_edge[at] += y * i128::from(a))
                }
                // The legs within the set are charged at both ports, and then refunded.
                Row::ExtendedCapacity(row)
                    if row.0.set.len().pow(2) * 2 < columns.members().len() =>
                {
                    for node in row.0.set.iter() {
                        for end in (0..ports.count()).map(|port| End { node, port }) {
                            by_port[index(end)] += y * i128::from(row.weight(self, end));
                        }
                        let others =
                            row.0.set.iter().filter(|&other| other < node || pairs.directed);
                        for leg in others.flat_map(|other| all.legs(pairs.column(node, other))) {
                            if let (Some(at), Some([tail, head])) =
                                (columns.position(leg), all.ends(leg))
                            {
                                reduced[at] +=
                                    y * i128::from(row.weight(self, tail) + row.weight(self, head));
                            }
                        }
                    }
                }
                _ => self.expand(row, columns, |at, a| reduced[at] -= y * i128::from(a)),
            }
        }
        for (&column, reduced) in columns.members().iter().zip(reduced) {
            if let Some(at) = edges.position(self.pair(column)) {
                *reduced -= by_edge[at];
            }
            if let Some([tail, head]) = all.ends(column) {
                *reduced -= by_port[index(tail)] + by_port[index(head)];
            }
        }
        true
    }
}
