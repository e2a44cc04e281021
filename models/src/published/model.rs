//! A paper's program, cuts and branching rule, as a model for the engine.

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

/// The first LP holds so many of the cheapest arcs with each load, out of each vertex and into it.
const NEAREST: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Row {
    /// A constraint of the program, by its number.
    Base(usize),
    Cut(Box<Cut>),
}

pub(super) fn rows(cuts: Vec<Cut>) -> Vec<Row> {
    cuts.into_iter().map(|cut| Row::Cut(Box::new(cut))).collect()
}

/// What one paper does with its program. The methods are those of [`RouteModel`].
pub(super) trait PublishedFormulation: Sync {
    fn program(&self) -> &Program;
    fn legend(&self) -> &'static str;
    fn lazy(&self) -> Option<&'static str>;
    fn arc_name(&self, arc: usize) -> String;
    fn separators(&self) -> Plugins<'_, Row, Vec<Stop>>;
    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Row, Vec<Stop>>;
    fn columns_of(&self, route: &[Stop]) -> Option<KnownSolution>;
    fn improve(
        &self,
        point: &Point,
        best: Option<&[Stop]>,
        deadline: Deadline,
    ) -> Option<Incumbent<Vec<Stop>>>;

    /// The point on the required vertices, whose sets can be branched on.
    fn projection(&self, point: &Point) -> Projection;
}

pub(super) struct Published<P> {
    paper: P,
    rule: Branching,
    /// The columns of the first route.
    seeded: Vec<usize>,
}

impl<P: PublishedFormulation> Published<P> {
    pub fn new(paper: P, rule: Branching, first_route: Option<&[Stop]>) -> Self {
        let first = first_route.and_then(|route| paper.columns_of(route));
        let seeded =
            first.into_iter().flat_map(|first| first.0).map(|(column, _)| column).collect();
        Self { paper, rule, seeded }
    }
}

impl<P: PublishedFormulation> Model for Published<P> {
    type Row = Row;
    type Solution = Vec<Stop>;

    fn column_count(&self) -> usize {
        self.paper.program().columns.len()
    }

    fn column(&self, column: usize) -> Column {
        self.paper.program().columns[column]
    }

    fn starting_columns(&self) -> Vec<usize> {
        let program = self.paper.program();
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
        let program = self.paper.program();
        (0..program.constraints.len())
            .filter(|number| !program.deferred.contains(number))
            .map(Row::Base)
            .collect()
    }

    fn range(&self, row: &Row) -> Range {
        match row {
            &Row::Base(number) => self.paper.program().constraints[number].range,
            Row::Cut(cut) => cut.range,
        }
    }

    fn row_name(&self, row: &Row) -> String {
        match row {
            &Row::Base(number) => self.paper.program().constraints[number].name.clone(),
            Row::Cut(cut) => cut.family.into(),
        }
    }

    fn expand(&self, row: &Row, columns: &ColumnSet, entry: impl FnMut(usize, i64)) {
        let program = self.paper.program();
        match row {
            &Row::Base(number) => expand_terms(&program.constraints[number].terms, columns, entry),
            Row::Cut(cut) => cut.expand(program, columns, entry),
        }
    }

    fn plugins(&self) -> Plugins<'_, Row, Vec<Stop>> {
        let improve = |point: &Point, best: Option<&Incumbent<Vec<Stop>>>, deadline| {
            self.paper.improve(point, best.map(|best| &best.solution[..]), deadline)
        };
        self.paper.separators().branching_rule(self).heuristic(improve)
    }

    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Row, Vec<Stop>> {
        match self.paper.check(point, deadline) {
            // A separator that is interrupted may find nothing.
            Verdict::Violated(rows) if rows.is_empty() => Verdict::Undecided,
            verdict => verdict,
        }
    }
}

impl<P: PublishedFormulation> BranchingRule<Row> for &Published<P> {
    fn rows(&self, point: &Point) -> Vec<Row> {
        rows(branching::rows(self.rule, self.paper.program(), || self.paper.projection(point)))
    }

    fn columns(&self, point: &Point, rows: usize) -> Option<Vec<usize>> {
        Some(branching::columns(self.rule, self.paper.program(), point, rows))
    }
}

impl<P: PublishedFormulation> RouteModel for Published<P> {
    fn legend(&self) -> &'static str {
        self.paper.legend()
    }

    fn lazy(&self) -> Option<&'static str> {
        self.paper.lazy()
    }

    fn columns_of(&self, route: &[Stop]) -> Option<KnownSolution> {
        self.paper.columns_of(route)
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
        let (Witness::Entries(set), program) = (witness, self.paper.program()) else { return None };
        let cut = Cut::crossings("subtour", program, [nodes(set, program.vertices.len())?], 0)?;
        Some(Row::Cut(Box::new(cut)))
    }

    fn column_name(&self, column: usize) -> String {
        let program = self.paper.program();
        if column < program.arcs.len() {
            self.paper.arc_name(column)
        } else {
            program.name(column).into()
        }
    }
}
