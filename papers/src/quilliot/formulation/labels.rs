//! The labels of the links, as flows: a strengthening that the paper's program lacks.
//!
//! Only the ranks tell that program which request is on an arc from one reload to another, so its LP
//! delivers any load to any destination. Here w^k splits each such arc by request, and what is set
//! down at a reload is what is taken up there.

use haulcut_engine::{Column, Point, Range};
use haulcut_problems::ObjectType;

use super::Role;
use haulcut_models::arc_program::program::{Arc, Program, difference};

pub(super) struct Labels {
    /// The arcs from one reload to another, in ascending order.
    relays: Vec<usize>,
    /// The column of the first request on the first of them.
    first: usize,
    requests: usize,
}

impl Labels {
    pub fn new(program: &mut Program, roles: &[Role], layers: &[ObjectType]) -> Self {
        let is_relay = |&arc: &usize| {
            [program.arcs[arc].tail, program.arcs[arc].head].map(|end| roles[end])
                == [Role::TakeUp, Role::SetDown]
        };
        let relays = (0..program.arcs.len()).filter(is_relay).collect();
        let labels = Self { relays, first: program.columns.len(), requests: layers.len() - 1 };
        for &arc in &labels.relays {
            let ends = program.ends(arc);
            let label = |kind: &ObjectType| {
                program.add_priced_column(
                    format!("w_{}_{ends}", kind.id),
                    Column { cost: 0, lower: 0, upper: 1 },
                )
            };
            let columns: Vec<usize> = layers[1..].iter().map(label).collect();
            program.require(format!("label_{ends}"), difference([arc], columns), Range::exactly(0));
        }
        for reload in (0..roles.len()).filter(|&vertex| roles[vertex] == Role::SetDown) {
            for (k, kind) in layers.iter().enumerate().skip(1) {
                let carrying = |arcs: &[usize]| -> Vec<usize> {
                    arcs.iter()
                        .filter_map(|&arc| {
                            labels.column(arc, k).or((program.arcs[arc].load == k).then_some(arc))
                        })
                        .collect()
                };
                let terms = difference(
                    carrying(&program.entering[reload]),
                    carrying(&program.leaving[reload + 1]),
                );
                program.require(
                    format!("keep_{}_{}", kind.id, program.vertices[reload].name),
                    terms,
                    Range::exactly(0),
                );
            }
        }
        labels
    }

    /// The column of layer k on an arc, if that needs a label.
    pub fn column(&self, arc: usize, k: usize) -> Option<usize> {
        self.relays.binary_search(&arc).ok().map(|at| self.first + at * self.requests + k - 1)
    }

    /// The labelled arcs of a point, with their values.
    pub fn support_arcs(
        &self,
        program: &Program,
        point: &Point,
    ) -> impl Iterator<Item = (Arc, f64)> {
        point.entries().filter_map(|(column, value)| {
            let at = column.checked_sub(self.first)?;
            Some((
                Arc {
                    load: at % self.requests + 1,
                    ..program.arcs[self.relays[at / self.requests]]
                },
                value,
            ))
        })
    }
}
