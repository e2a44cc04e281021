//! The plain formulation: a binary x for each arc that the order allows, or for each edge.

use haulcut_engine::{
    Column, ColumnSet, Deadline, Incumbent, KnownSolution, Model, Plugins, Point, Range, Verdict,
};
use haulcut_problems::Stop;
use haulcut_proof::{Form, Witness};
use haulcut_separators::{ArcBlock, NodeSet};

use super::Tours;
use super::arc_cuts::{ArcCuts, Trip, rows};
use super::arc_sum::ArcSum;
use crate::task::RouteModel;

/// The first LP holds this many of the cheapest trips out of each node, and into it.
const NEAREST: usize = 6;
/// The number of sets offered for branching.
const BRANCHING_SETS: usize = 15;
const NO_COLUMN: u32 = u32::MAX;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Row {
    /// `x(δ⁺(i)) = 1`, or `x(δ(i)) = 2` with edges.
    Leaving(usize),
    /// `x(δ⁻(i)) = 1`.
    Entering(usize),
    Sum(ArcSum),
}

impl From<ArcSum> for Row {
    fn from(sum: ArcSum) -> Self {
        Self::Sum(sum)
    }
}

pub(super) struct ArcGraph<'a> {
    tours: Tours<'a>,
    cuts: ArcCuts<'a>,
    directed: bool,
    ends: Vec<(u32, u32)>,
    /// The column of each trip, by rows.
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
        let legs = first_route.unwrap_or_default().windows(2);
        graph.seeded = legs.filter_map(|leg| graph.between(leg[0].node, leg[1].node)).collect();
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

    fn trips(&self, point: &Point) -> Vec<Trip> {
        let trip = |(column, value)| (self.ends(column).0, self.ends(column).1, value);
        point.entries().map(trip).collect()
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
            // An edge counts as whichever of its directions strains the row less.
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
        let mut rows: Vec<Row> = (0..count).map(Row::Leaving).collect();
        if self.directed {
            rows.extend((0..count).map(Row::Entering));
        } else if !order.pairs.is_empty() {
            // One of the depot's two edges leads to a pickup.
            let [from, to] = [vec![order.depot], order.pairs.iter().map(|pair| pair.0).collect()]
                .map(|nodes| NodeSet::new(count, nodes));
            let (blocks, range) = (vec![ArcBlock { from, to }], Range::exactly(1));
            rows.push(Row::Sum(ArcSum::new("start", blocks, range)));
        }
        rows
    }

    fn range(&self, row: &Row) -> Range {
        match row {
            Row::Leaving(_) | Row::Entering(_) => Range::exactly(2 - i64::from(self.directed)),
            Row::Sum(sum) => sum.range,
        }
    }

    fn row_name(&self, row: &Row) -> String {
        match row {
            Row::Leaving(node) if !self.directed => format!("degree_{node}"),
            Row::Leaving(node) => format!("leaving_{node}"),
            Row::Entering(node) => format!("entering_{node}"),
            Row::Sum(sum) => sum.family.into(),
        }
    }

    fn expand(&self, row: &Row, columns: &ColumnSet, mut entry: impl FnMut(usize, i64)) {
        let (node, outward) = match row {
            Row::Sum(sum) => return self.expand_sum(sum, columns, entry),
            Row::Leaving(node) => (*node, true),
            Row::Entering(node) => (*node, false),
        };
        for other in 0..self.tours.order.node_count {
            let column =
                if outward { self.between(node, other) } else { self.between(other, node) };
            if let Some(position) = column.and_then(|column| columns.position(column)) {
                entry(position, 1);
            }
        }
    }

    fn plugins(&self) -> Plugins<'_, Row, Vec<Stop>> {
        self.cuts
            .separators(|point| self.trips(point))
            .branching_rule(|point: &Point| self.branching_rows(point))
            .heuristic(|point: &Point, best: Option<&_>, deadline| {
                self.improve(point, best, deadline)
            })
    }

    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Row, Vec<Stop>> {
        let trips = self.trips(point);
        match self.tours.route(&trips, self.directed) {
            Some(route) => Verdict::Feasible(route),
            None => Verdict::Violated(rows(self.cuts.at(trips, deadline).lazy())),
        }
    }
}

impl ArcGraph<'_> {
    fn branching_rows(&self, point: &Point) -> Vec<Row> {
        let trips = self.trips(point);
        rows(self.cuts.at(trips, Deadline::default()).branching_sets(BRANCHING_SETS))
    }

    fn improve(
        &self,
        point: &Point,
        best: Option<&Incumbent<Vec<Stop>>>,
        deadline: Deadline,
    ) -> Option<Incumbent<Vec<Stop>>> {
        let trips = self.trips(point);
        self.tours.improve(&trips, best, deadline)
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
        let legs = route.windows(2).map(|leg| Some((self.between(leg[0].node, leg[1].node)?, 1)));
        Some(KnownSolution(legs.collect::<Option<_>>()?))
    }

    fn form(&self) -> Option<Form> {
        Some(if self.directed { Form::Arcs } else { Form::Edges })
    }

    fn witness(&self, row: &Row) -> Option<Witness> {
        match row {
            &Row::Leaving(node) => Some(Witness::Leaving(node)),
            &Row::Entering(node) => Some(Witness::Entering(node)),
            Row::Sum(sum) => sum.witness(self.tours.order),
        }
    }

    fn branching_row(&self, witness: &Witness) -> Option<Row> {
        ArcSum::branched_on(witness, self.tours.order.node_count).map(Row::Sum)
    }

    fn column_name(&self, column: usize) -> String {
        format!("x_{}_{}", self.ends[column].0, self.ends[column].1)
    }
}
