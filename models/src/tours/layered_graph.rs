//! The default formulation with LIFO loading: one layer for each request that is on top of the stack.
//! `docs/tours.md` has the proofs.

use haulcut_engine::{
    Column, ColumnSet, Deadline, Incumbent, KnownSolution, Model, Plugins, Point, Range, Schedule,
    Verdict,
};
use haulcut_problems::Stop;
use haulcut_proof::{Form, Witness};
use haulcut_separators::{self as separators, ArcBlock, Descent, LayerSubtour, NodeSet};

use super::Tours;
use super::arc_cuts::{ArcCuts, rows};
use super::arc_sum::ArcSum;
use super::layers::Layers;
use crate::proof::set;
use crate::task::RouteModel;

/// The first LP has the arcs to this many nearest nodes.
const STARTING_NEIGHBOURS: usize = 4;
/// Branching tries this many sets, as many parents and as many arcs.
const CANDIDATES: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Row {
    /// Layer k leaves k once.
    Opening(usize),
    /// Request j is entered once as a child.
    Child(usize),
    /// Layer k leaves v as often as it enters v.
    Flow {
        layer: usize,
        request: usize,
    },
    /// Whether k is the parent of v: 0 or 1.
    Parent {
        layer: usize,
        request: usize,
    },
    Sum(ArcSum),
    Subtour(LayerSubtour),
    Descent(Descent),
}

impl From<ArcSum> for Row {
    fn from(sum: ArcSum) -> Self {
        Self::Sum(sum)
    }
}

pub(super) struct LayeredGraph<'a> {
    tours: Tours<'a>,
    cuts: ArcCuts<'a>,
    layers: Layers,
    /// The columns of the first route.
    seeded: Vec<usize>,
}

impl<'a> LayeredGraph<'a> {
    pub fn new(tours: Tours<'a>, first_route: Option<&[Stop]>) -> Self {
        let layers = Layers::new(tours.order);
        let seeded = layers.of_route(first_route.unwrap_or_default());
        Self { cuts: ArcCuts::new(&tours, true), tours, layers, seeded }
    }

    fn subtours(&self, point: &Point, deadline: Deadline) -> Vec<Row> {
        let found = separators::layer_subtours(&self.layers.split(point), &|| deadline.passed());
        found.into_iter().map(Row::Subtour).collect()
    }

    fn descents(&self, point: &Point, deadline: Deadline) -> Vec<Row> {
        let found = separators::descents(&self.layers.split(point), &|| deadline.passed());
        found.into_iter().map(Row::Descent).collect()
    }
}

/// The `count` subjects whose values are nearest to a half.
fn most_fractional<T>(values: impl Iterator<Item = (T, f64)>, count: usize) -> Vec<T> {
    let mut values: Vec<_> =
        values.map(|(subject, value)| (subject, (value - 0.5).abs())).collect();
    values.sort_by(|a, b| a.1.total_cmp(&b.1));
    values.into_iter().take(count).map(|(subject, _)| subject).collect()
}

impl Model for LayeredGraph<'_> {
    type Row = Row;
    type Solution = Vec<Stop>;

    fn column_count(&self) -> usize {
        self.layers.count.pow(3)
    }

    fn column(&self, column: usize) -> Column {
        let ((from, to), exists) = (self.layers.arc(column), self.layers.exists(column));
        let cost = if exists { self.tours.distances.get(from, to) } else { 0 };
        Column { cost, lower: 0, upper: exists.into() }
    }

    fn starting_columns(&self) -> Vec<usize> {
        let mut columns = self.seeded.clone();
        columns.extend((1..self.layers.count).map(|k| self.layers.column(k, k, k)));
        for (from, to) in self.tours.nearest(STARTING_NEIGHBOURS) {
            self.layers.for_each_of_arc(from, to, |column| {
                let [k, i, j] = self.layers.indices(column);
                columns.extend([0, i, j].contains(&k).then_some(column));
            });
        }
        columns
    }

    fn base_rows(&self) -> Vec<Row> {
        let (layers, requests) = (0..self.layers.count, 1..self.layers.count);
        let flows = layers.clone().flat_map(|layer| {
            let children = requests.clone().filter(move |&request| request != layer);
            children.map(move |request| Row::Flow { layer, request })
        });
        layers.map(Row::Opening).chain(requests.clone().map(Row::Child)).chain(flows).collect()
    }

    fn range(&self, row: &Row) -> Range {
        match row {
            Row::Opening(_) | Row::Child(_) => Range::exactly(1),
            Row::Flow { .. } => Range::exactly(0),
            Row::Parent { .. } | Row::Subtour(_) => Range::at_least(0),
            Row::Sum(sum) => sum.range,
            Row::Descent(_) => Range::at_least(1),
        }
    }

    fn row_name(&self, row: &Row) -> String {
        match row {
            Row::Opening(layer) => format!("opening_{layer}"),
            Row::Child(request) => format!("child_{request}"),
            Row::Flow { layer, request } => format!("flow_{layer}_{request}"),
            Row::Parent { .. } => "parent".into(),
            Row::Sum(sum) => sum.family.into(),
            Row::Subtour(_) => "layer_subtour".into(),
            Row::Descent(_) => "descent".into(),
        }
    }

    fn expand(&self, row: &Row, columns: &ColumnSet, mut entry: impl FnMut(usize, i64)) {
        let (layers, count) = (&self.layers, self.layers.count);
        let members = columns.members().iter().copied().enumerate();
        match row {
            Row::Sum(sum) if sum.size() * (1 + count / 4) > members.len() => {
                for (position, column) in members {
                    let (from, to) = layers.arc(column);
                    let coefficient = sum.coefficient(from, to);
                    if coefficient != 0 && layers.exists(column) {
                        entry(position, coefficient);
                    }
                }
                return;
            }
            Row::Descent(Descent { goal, wider }) => {
                let mut sets =
                    Vec::from_iter((0..count).map(|k| (!goal.contains(k)).then_some(goal)));
                wider.iter().for_each(|(k, set)| sets[*k] = Some(set));
                for (position, column) in members {
                    let [k, i, j] = layers.indices(column);
                    if sets[k].is_some_and(|set| set.contains(j) && !set.contains(i)) {
                        entry(position, 1);
                    }
                }
                return;
            }
            _ => {}
        }
        let mut put = |column: usize, coefficient: i64| {
            if let Some(position) = columns.position(column).filter(|_| layers.exists(column)) {
                entry(position, coefficient);
            }
        };
        let others = |request: usize| (0..count).filter(move |&other| other != request);
        match *row {
            Row::Opening(k) => (0..count).for_each(|j| put(layers.column(k, k, j), 1)),
            Row::Child(j) => {
                others(j).for_each(|i| others(j).for_each(|k| put(layers.column(k, i, j), 1)))
            }
            Row::Flow { layer: k, request: v } => others(v).for_each(|other| {
                put(layers.column(k, v, other), 1);
                put(layers.column(k, other, v), -1);
            }),
            Row::Parent { layer: k, request: v } => {
                others(v).for_each(|i| put(layers.column(k, i, v), 1))
            }
            Row::Sum(ref sum) => sum.for_each(|from, to, coefficient| {
                layers.for_each_of_arc(from, to, |column| put(column, coefficient));
            }),
            // The arcs into the member from outside are on both sides, and cancel.
            Row::Subtour(LayerSubtour { layer: k, ref set, member }) => {
                for j in set.iter().filter(|&j| j != member) {
                    put(layers.column(k, j, member), -1);
                    let outside = (0..count).filter(|&i| !set.contains(i));
                    outside.for_each(|i| put(layers.column(k, i, j), 1));
                }
            }
            Row::Descent(_) => {}
        }
    }

    fn plugins(&self) -> Plugins<'_, Row, Vec<Stop>> {
        self.cuts
            .separators(|point| self.layers.trips(point))
            .separator_fn("descents", Schedule::stage(0), |round| {
                self.descents(round.point, round.deadline)
            })
            .separator_fn("layer-subtours", Schedule::stage(0), |round| {
                self.subtours(round.point, round.deadline)
            })
            .branching_rule(|point: &Point| self.branching_rows(point))
            .heuristic(|point: &Point, best: Option<&_>, deadline| {
                self.improve(point, best, deadline)
            })
    }

    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Row, Vec<Stop>> {
        let trips = self.layers.trips(point);
        if let Some(route) = self.tours.route(&trips, true) {
            return Verdict::Feasible(route);
        }
        let plain = rows(self.cuts.at(trips, deadline).lazy());
        Verdict::Violated([plain, self.descents(point, deadline)].concat())
    }
}

impl LayeredGraph<'_> {
    fn branching_rows(&self, point: &Point) -> Vec<Row> {
        let (trips, count) = (self.layers.trips(point), self.layers.count);
        let node = |node| NodeSet::new(self.tours.order.node_count, [node]);
        let siblings = trips.iter().filter(|trip| {
            let mut columns = 0;
            self.layers.for_each_of_arc(trip.0, trip.1, |_| columns += 1);
            columns > 1
        });
        let arcs =
            most_fractional(siblings.map(|&(from, to, value)| ((from, to), value)), CANDIDATES);
        let arc = |(from, to)| {
            Row::Sum(ArcSum::at_most("arc", vec![ArcBlock { from: node(from), to: node(to) }], 1))
        };
        let mut parents = vec![0.0; count * count];
        for (column, value) in point.entries() {
            let [k, _, j] = self.layers.indices(column);
            parents[k * count + j] += if j == k { 0.0 } else { value };
        }
        let parents = most_fractional(parents.into_iter().enumerate(), CANDIDATES).into_iter();
        let parents = parents.map(|at| Row::Parent { layer: at / count, request: at % count });
        let sets = rows(self.cuts.at(trips, Deadline::default()).branching_sets(CANDIDATES));
        sets.into_iter().chain(parents).chain(arcs.into_iter().map(arc)).collect()
    }

    fn improve(
        &self,
        point: &Point,
        best: Option<&Incumbent<Vec<Stop>>>,
        deadline: Deadline,
    ) -> Option<Incumbent<Vec<Stop>>> {
        self.tours.improve(&self.layers.trips(point), best, deadline)
    }
}

impl RouteModel for LayeredGraph<'_> {
    fn legend(&self) -> &'static str {
        "LIFO loading in layers: x_k_i_j says that request j follows request i directly on top of request k. Each is named by its pickup, or the depot; k for i or j is its own pickup or delivery."
    }

    fn lazy(&self) -> Option<&'static str> {
        Some("the other subtour constraints, within layers and across them")
    }

    fn columns_of(&self, route: &[Stop]) -> Option<KnownSolution> {
        let columns = self.layers.of_route(route).into_iter();
        Some(KnownSolution(columns.map(|column| (column, 1)).collect()))
    }

    fn form(&self) -> Option<Form> {
        Some(Form::Layers)
    }

    fn witness(&self, row: &Row) -> Option<Witness> {
        Some(match *row {
            Row::Opening(layer) => Witness::Opening(layer),
            Row::Child(request) => Witness::Child(request),
            Row::Flow { layer, request } => Witness::Flow(layer, request),
            Row::Parent { layer, request } => Witness::Parent(layer, request),
            Row::Sum(ref sum) => sum.witness(self.tours.order)?,
            Row::Subtour(ref cut) => Witness::LayerSubtour(cut.layer, set(&cut.set), cut.member),
            Row::Descent(Descent { ref goal, ref wider }) => Witness::Descent(
                set(goal),
                wider.iter().map(|(layer, it)| (*layer, set(it))).collect(),
            ),
        })
    }

    fn branching_row(&self, witness: &Witness) -> Option<Row> {
        match *witness {
            Witness::Parent(layer, request) => {
                (layer.max(request) < self.layers.count).then_some(Row::Parent { layer, request })
            }
            _ => ArcSum::branched_on(witness, self.tours.order.node_count).map(Row::Sum),
        }
    }

    fn column_name(&self, column: usize) -> String {
        let [k, i, j] = self.layers.indices(column).map(|request| self.layers.requests[request].0);
        format!("x_{k}_{i}_{j}")
    }
}
