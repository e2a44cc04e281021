//! A formulation that lists its columns and constraints, as a model for the engine.

use haulcut_engine::{
    BranchingRule, Column, ColumnSet, Deadline, Incumbent, KnownSolution, Model, Plugins, Point,
    Range, Verdict,
};
use haulcut_problems::Stop;
use haulcut_proof::{Form, Witness};

use super::branching;
use super::cut::{Cut, expand_terms};
use super::program::Program;
use crate::Branching;
use crate::projection::Projection;
use crate::proof::nodes;
use crate::task::RouteModel;

/// The first LP holds this many of the cheapest arcs with each load, out of each vertex and into it.
const NEAREST: usize = 6;

/// A row of an [`ArcFormulation`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Row {
    /// A constraint of the program, by its number.
    Base(usize),
    /// A cut or a lazy constraint.
    Cut(Box<Cut>),
}

/// Turns cuts into rows.
pub fn rows(cuts: Vec<Cut>) -> Vec<Row> {
    cuts.into_iter().map(|cut| Row::Cut(Box::new(cut))).collect()
}

/// An integer program on arcs, with the routines that the engine needs beside it.
pub trait ArcFormulation: Sync {
    /// The columns and the listed constraints.
    fn program(&self) -> &Program;
    /// Explains the names of the columns in an exported model.
    fn legend(&self) -> &'static str;
    /// Describes the constraints that an exported model lacks, if there are any.
    fn lazy(&self) -> Option<&'static str>;
    /// The name of an arc's column in an exported model.
    fn arc_name(&self, arc: usize) -> String;
    /// Registers the separators of its cut families.
    fn separators(&self) -> Plugins<'_, Row, Vec<Stop>>;
    /// Returns the route of an integer point, or the rows or bounds that exclude the point.
    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Row, Vec<Stop>>;
    /// The values of the columns for a route, if the program can express it.
    fn columns_of(&self, route: &[Stop]) -> Option<KnownSolution>;
    /// The primal heuristic: a route that is guided by `point` and the incumbent `best`.
    fn improve(
        &self,
        point: &Point,
        best: Option<&[Stop]>,
        deadline: Deadline,
    ) -> Option<Incumbent<Vec<Stop>>>;

    /// The point on the required vertices, whose sets can be branched on.
    fn projection(&self, point: &Point) -> Projection;
}

pub(super) struct ProgramModel<P> {
    formulation: P,
    rule: Branching,
    /// The columns of the first route.
    seeded: Vec<usize>,
}

impl<P: ArcFormulation> ProgramModel<P> {
    pub fn new(formulation: P, rule: Branching, first_route: Option<&[Stop]>) -> Self {
        let first = first_route.and_then(|route| formulation.columns_of(route));
        let seeded =
            first.into_iter().flat_map(|first| first.0).map(|(column, _)| column).collect();
        Self { formulation, rule, seeded }
    }
}

impl<P: ArcFormulation> Model for ProgramModel<P> {
    type Row = Row;
    type Solution = Vec<Stop>;

    fn column_count(&self) -> usize {
        self.formulation.program().columns.len()
    }

    fn column(&self, column: usize) -> Column {
        self.formulation.program().columns[column]
    }

    fn starting_columns(&self) -> Vec<usize> {
        let program = self.formulation.program();
        let mut columns = [&program.starting[..], &self.seeded].concat();
        for arcs in program.leaving.iter().chain(&program.entering) {
            let mut arcs = arcs.clone();
            arcs.sort_unstable_by_key(|&arc| {
                (program.arcs[arc].load, program.columns[arc].cost, arc)
            });
            let loads = arcs.chunk_by(|&a, &b| program.arcs[a].load == program.arcs[b].load);
            columns.extend(loads.flat_map(|arcs| arcs.iter().take(NEAREST)));
        }
        columns
    }

    fn base_rows(&self) -> Vec<Row> {
        let program = self.formulation.program();
        (0..program.constraints.len())
            .filter(|number| !program.deferred.contains(number))
            .map(Row::Base)
            .collect()
    }

    fn is_network(&self) -> bool {
        true
    }

    fn range(&self, row: &Row) -> Range {
        match row {
            &Row::Base(number) => self.formulation.program().constraints[number].range,
            Row::Cut(cut) => cut.range,
        }
    }

    fn row_name(&self, row: &Row) -> String {
        match row {
            &Row::Base(number) => self.formulation.program().constraints[number].name.clone(),
            Row::Cut(cut) => cut.family.into(),
        }
    }

    fn expand(&self, row: &Row, columns: &ColumnSet, entry: impl FnMut(usize, i64)) {
        let program = self.formulation.program();
        match row {
            &Row::Base(number) => expand_terms(&program.constraints[number].terms, columns, entry),
            Row::Cut(cut) => cut.expand(program, columns, entry),
        }
    }

    fn plugins(&self) -> Plugins<'_, Row, Vec<Stop>> {
        let improve = |point: &Point, best: Option<&Incumbent<Vec<Stop>>>, deadline| {
            self.formulation.improve(point, best.map(|best| &best.solution[..]), deadline)
        };
        self.formulation.separators().branching_rule(self).heuristic(improve)
    }

    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Row, Vec<Stop>> {
        match self.formulation.check(point, deadline) {
            // A separator that is interrupted may find nothing.
            Verdict::Violated(rows) if rows.is_empty() => Verdict::Undecided,
            verdict => verdict,
        }
    }
}

impl<P: ArcFormulation> BranchingRule<Row> for &ProgramModel<P> {
    fn rows(&self, point: &Point) -> Vec<Row> {
        rows(branching::rows(self.rule, self.formulation.program(), || {
            self.formulation.projection(point)
        }))
    }

    fn columns(&self, point: &Point, rows: usize) -> Option<Vec<usize>> {
        Some(branching::columns(self.rule, self.formulation.program(), point, rows))
    }
}

impl<P: ArcFormulation> RouteModel for ProgramModel<P> {
    fn legend(&self) -> &'static str {
        self.formulation.legend()
    }

    fn lazy(&self) -> Option<&'static str> {
        self.formulation.lazy()
    }

    fn columns_of(&self, route: &[Stop]) -> Option<KnownSolution> {
        self.formulation.columns_of(route)
    }

    fn form(&self) -> Option<Form> {
        None
    }

    /// Only the crossings of a set of vertices are branched on.
    fn witness(&self, row: &Row) -> Option<Witness> {
        let Row::Cut(cut) = row else { return None };
        Some(Witness::Entries(cut.first_set().collect()))
    }

    fn branching_row(&self, witness: &Witness) -> Option<Row> {
        let (Witness::Entries(set), program) = (witness, self.formulation.program()) else {
            return None;
        };
        let cut = Cut::crossings("subtour", program, [nodes(set, program.vertices.len())?], 0)?;
        Some(Row::Cut(Box::new(cut)))
    }

    fn column_name(&self, column: usize) -> String {
        let program = self.formulation.program();
        if column < program.arcs.len() {
            self.formulation.arc_name(column)
        } else {
            program.name(column).into()
        }
    }
}
