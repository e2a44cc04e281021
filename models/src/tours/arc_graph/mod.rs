//! The plain formulation: a binary x for each arc that the order allows, or for each edge.

mod degree;

use haulcut_engine::{
    Column, ColumnSet, Deadline, Incumbent, KnownSolution, Model, Plugins, Point, Range, Verdict,
};
use haulcut_problems::{Instance, Stop};
use haulcut_proof::{Form, Witness};

use self::degree::Degree;
use super::arc_cuts::{ArcCut, ArcCuts, ArcModel, Block};
use super::arc_sum::ArcSum;
use super::{ArcValue, Tours};
use crate::row_family::{FamilyModel, RowFamily, row_families, separator_plugins};
use crate::task::RouteModel;

/// The first LP holds this many of the cheapest arcs out of each node, and into it.
const NEAREST: usize = 6;
/// The number of sets offered for branching.
const BRANCHING_SETS: usize = 15;
const NO_COLUMN: u32 = u32::MAX;

row_families! {
    pub(super) enum Row for ArcGraph<'a> {
        Degree(degree::Degree),
        Arcs(ArcCut),
    }
}

pub(super) struct ArcGraph<'a> {
    tours: Tours<'a>,
    cuts: ArcCuts<'a>,
    directed: bool,
    ends: Vec<(u32, u32)>,
    /// The column of each arc, by rows.
    columns: Vec<u32>,
    /// The columns of the first route.
    seeded: Vec<usize>,
}

impl<'a> ArcGraph<'a> {
    pub fn new(tours: Tours<'a>, directed: bool, first_route: Option<&[Stop]>) -> Self {
        let (order, count) = (tours.order, tours.order.node_count);
        let (mut ends, mut columns) = (Vec::new(), vec![NO_COLUMN; count * count]);
        for (from, to) in (0..count).flat_map(|from| (0..count).map(move |to| (from, to))) {
            if order.allows(from, to) && columns[from * count + to] == NO_COLUMN {
                columns[from * count + to] = ends.len() as u32;
                if !directed {
                    columns[to * count + from] = ends.len() as u32;
                }
                ends.push((from as u32, to as u32));
            }
        }
        let cuts = ArcCuts::new(&tours, directed);
        let mut graph = Self { tours, cuts, directed, ends, columns, seeded: Vec::new() };
        let arcs = first_route.unwrap_or_default().windows(2);
        graph.seeded = arcs.filter_map(|arc| graph.between(arc[0].node, arc[1].node)).collect();
        graph
    }

    #[inline]
    fn between(&self, from: usize, to: usize) -> Option<usize> {
        let column = self.columns[from * self.tours.order.node_count + to];
        (column != NO_COLUMN).then_some(column as usize)
    }

    #[inline]
    fn ends(&self, column: usize) -> (usize, usize) {
        (self.ends[column].0 as usize, self.ends[column].1 as usize)
    }
}

impl FamilyModel for ArcGraph<'_> {
    type Scope = Instance;
}

impl ArcModel for ArcGraph<'_> {
    fn arc_cuts(&self) -> &ArcCuts<'_> {
        &self.cuts
    }

    fn arcs(&self, point: &Point) -> Vec<ArcValue> {
        let arc = |(column, value)| (self.ends(column).0, self.ends(column).1, value);
        point.entries().map(arc).collect()
    }

    fn expand_sum(&self, sum: &ArcSum, columns: &ColumnSet, mut entry: impl FnMut(usize, i64)) {
        let plain = self.directed || sum.is_symmetric();
        if plain && sum.size() < columns.members().len() {
            return sum.for_each(|from, to, coefficient| {
                let column = self.between(from, to).filter(|_| self.directed || from < to);
                if let Some(position) = column.and_then(|column| columns.position(column)) {
                    entry(position, coefficient);
                }
            });
        }
        for (position, &column) in columns.members().iter().enumerate() {
            let (from, to) = self.ends(column);
            let mut coefficient = sum.coefficient(from, to);
            // An edge takes the coefficient of the direction that makes the row weaker, so that the row is
            // valid whichever way the edge is used.
            if !plain && self.tours.order.allows(to, from) {
                let pick = if sum.range.lower.is_some() { i64::max } else { i64::min };
                coefficient = pick(coefficient, sum.coefficient(to, from));
            }
            if coefficient != 0 {
                entry(position, coefficient);
            }
        }
    }
}

impl Model for ArcGraph<'_> {
    type Row = Row;
    type Solution = Vec<Stop>;

    fn column_count(&self) -> usize {
        self.ends.len()
    }

    fn column(&self, column: usize) -> Column {
        let (from, to) = self.ends(column);
        Column { cost: self.tours.distances.get(from, to), lower: 0, upper: 1 }
    }

    fn starting_columns(&self) -> Vec<usize> {
        let near = self.tours.nearest(NEAREST).into_iter();
        near.filter_map(|(from, to)| self.between(from, to)).chain(self.seeded.clone()).collect()
    }

    fn base_rows(&self) -> Vec<Row> {
        let (order, count) = (self.tours.order, self.tours.order.node_count);
        let mut rows: Vec<Row> = (0..count).map(|node| Degree::Leaving(node).into()).collect();
        if self.directed {
            rows.extend((0..count).map(|node| Row::Degree(Degree::Entering(node))));
        } else if !order.pairs.is_empty() {
            rows.push(Row::Arcs(Block::start(order).into()));
        }
        rows
    }

    fn range(&self, row: &Row) -> Range {
        row.range(self)
    }

    fn row_name(&self, row: &Row) -> String {
        row.name(self)
    }

    fn expand(&self, row: &Row, columns: &ColumnSet, entry: impl FnMut(usize, i64)) {
        row.expand(self, columns, entry);
    }

    fn plugins(&self) -> Plugins<'_, Row, Vec<Stop>> {
        separator_plugins(self, self.tours.instance)
            .branching_rule(|point: &Point| self.branching_rows(point))
            .heuristic(|point: &Point, best: Option<&_>, deadline| {
                self.improve(point, best, deadline)
            })
            .improvement(|_: &Point, best: Option<&_>, budget| self.tours.search(best, budget))
    }

    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Row, Vec<Stop>> {
        let arcs = self.arcs(point);
        match self.tours.route(&arcs, self.directed) {
            Some(route) => Verdict::Feasible(route),
            None => Verdict::Violated(self.cuts.at(arcs, deadline).lazy()),
        }
    }
}

impl ArcGraph<'_> {
    fn branching_rows(&self, point: &Point) -> Vec<Row> {
        let arcs = self.arcs(point);
        self.cuts.at(arcs, Deadline::default()).branching_sets(BRANCHING_SETS)
    }

    fn improve(
        &self,
        point: &Point,
        best: Option<&Incumbent<Vec<Stop>>>,
        deadline: Deadline,
    ) -> Option<Incumbent<Vec<Stop>>> {
        let arcs = self.arcs(point);
        self.tours.improve(&arcs, best, deadline)
    }
}

impl RouteModel for ArcGraph<'_> {
    fn legend(&self) -> &'static str {
        match self.directed {
            true => "A tour on arcs: x_i_j says that j follows i.",
            false => "A tour on edges: x_i_j says that i and j are neighbours.",
        }
    }

    fn lazy(&self) -> Option<&'static str> {
        Some(match (self.tours.order.pairs.is_empty(), self.tours.order.lifo) {
            (true, _) => "the other subtour constraints",
            (false, false) => "the other subtour and precedence constraints",
            (false, true) => "the other subtour, precedence and LIFO constraints",
        })
    }

    fn columns_of(&self, route: &[Stop]) -> Option<KnownSolution> {
        let arcs = route.windows(2).map(|arc| Some((self.between(arc[0].node, arc[1].node)?, 1)));
        Some(KnownSolution(arcs.collect::<Option<_>>()?))
    }

    fn form(&self) -> Option<Form> {
        Some(if self.directed { Form::Arcs } else { Form::Edges })
    }

    fn witness(&self, row: &Row) -> Option<Witness> {
        row.witness(self)
    }

    fn branching_row(&self, witness: &Witness) -> Option<Row> {
        ArcCut::branched_on(witness, self.tours.order.node_count).map(Row::Arcs)
    }

    fn column_name(&self, column: usize) -> String {
        format!("x_{}_{}", self.ends[column].0, self.ends[column].1)
    }
}
