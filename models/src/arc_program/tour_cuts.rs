//! The families that hold for any tour through the required vertices of a program.

use std::rc::Rc;

use haulcut_engine::{Deadline, Point, Round};
use haulcut_separators::{self as separators, ArcBlock, Digraph, NodeSet, Precedences};

use super::cut::Cut;
use super::program::Program;
use crate::projection::{Projection, holders};

/// A program's vertices, as the separators need them.
pub struct TourCuts {
    holders: Vec<usize>,
    precedences: Precedences,
}

/// One point, from which each family gives its violated cuts.
pub struct Separation<'a> {
    cuts: &'a TourCuts,
    program: &'a Program,
    graph: Rc<Digraph>,
    deadline: Deadline,
}

impl TourCuts {
    /// `cost` is between two nodes. The (earlier, later) `pairs` are transitively closed.
    pub fn new(
        program: &Program,
        cost: impl Fn(usize, usize) -> i64,
        pairs: impl IntoIterator<Item = (usize, usize)>,
    ) -> Self {
        let vertices = &program.vertices;
        let required: Vec<bool> = vertices.iter().map(|vertex| vertex.required).collect();
        Self {
            holders: holders(
                vertices.len(),
                |at| required[at],
                |i, j| cost(vertices[i].node, vertices[j].node),
            ),
            precedences: Precedences::new(0, required, pairs),
        }
    }

    /// Prepares to separate a point.
    pub fn at<'a>(
        &'a self,
        program: &'a Program,
        point: &Point,
        deadline: Deadline,
    ) -> Separation<'a> {
        Separation { cuts: self, program, graph: Rc::new(program.digraph(point)), deadline }
    }

    /// Prepares to separate the point of a round, whose separators share the support graph.
    pub fn in_round<'a, R>(&'a self, program: &'a Program, round: &Round<'_, R>) -> Separation<'a> {
        let graph = round.shared(|| program.digraph(round.point));
        Separation { cuts: self, program, graph, deadline: round.deadline }
    }
}

impl Separation<'_> {
    /// The point on the required vertices.
    pub fn projection(&self) -> Projection {
        let is_required = |vertex: usize| self.program.vertices[vertex].required;
        Projection::new(&self.cuts.holders, is_required, &self.graph.arcs, |_| 0, 1)
    }

    /// `x(δ⁺(U)) ≥ 1` where both sides have a required vertex: exactly, by a flow to each.
    pub fn subtours(&self) -> Vec<Cut> {
        let vertices = &self.program.vertices;
        let required: Vec<_> =
            (0..vertices.len()).filter(|&vertex| vertices[vertex].required).collect();
        let sets = separators::connectivity(&self.graph, 0, &required, &|| self.deadline.passed());
        sets.into_iter()
            .filter_map(|set| Cut::crossings("subtour", self.program, [set], 1))
            .collect()
    }

    /// See [`combs`].
    pub fn combs(&self) -> Vec<Cut> {
        combs(self.program, &self.projection(), self.deadline)
    }

    /// The predecessor (π) inequalities.
    pub fn pi(&self) -> Vec<Cut> {
        self.passages("pi", self.cuts.precedences.pi(&self.graph, &|| self.deadline.passed()))
    }

    /// The successor (σ) inequalities.
    pub fn sigma(&self) -> Vec<Cut> {
        self.passages("sigma", self.cuts.precedences.sigma(&self.graph, &|| self.deadline.passed()))
    }

    /// The generalized order inequalities.
    pub fn generalized_order(&self) -> Vec<Cut> {
        let found =
            self.cuts.precedences.generalized_order(&self.graph, &|| self.deadline.passed());
        let cut = |sets: [NodeSet; 2]| Cut::crossings("generalized_order", self.program, sets, 3);
        found.into_iter().filter_map(cut).collect()
    }

    fn passages(&self, family: &'static str, found: Vec<ArcBlock>) -> Vec<Cut> {
        found
            .into_iter()
            .map(|passage| Cut::passages(family, self.program, &[passage], 1))
            .collect()
    }
}

/// Combs with a required vertex in both parts of each tooth: blossoms, or else larger ones.
pub fn combs(program: &Program, projection: &Projection, deadline: Deadline) -> Vec<Cut> {
    let (graph, interrupt) = (&projection.graph, &|| deadline.passed());
    let mut found = separators::blossoms(graph, interrupt);
    if found.is_empty() {
        found = separators::combs(graph, 0, interrupt);
    }
    let lifted = found.iter().map(|comb| projection.lift_comb(comb));
    lifted.filter_map(|(comb, min)| Cut::crossings("comb", program, comb.sets(), min)).collect()
}
