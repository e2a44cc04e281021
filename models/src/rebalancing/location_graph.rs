//! The default formulation: x counts the trips between two locations, y the visits to one.
//!
//! Degrees and capacity cuts make it a relaxation. An integer point is a solution if some Euler
//! tour of it can be loaded. `docs/rebalancing.md` has the proofs.

use std::collections::BTreeMap;

use haulcut_engine::{
    Bound, Column, ColumnSet, Deadline, Frequency, Incumbent, KnownSolution, Model, Plugins, Point,
    Range, Round, Schedule, Verdict,
};
use haulcut_problems::{Distances, Instance, Problem, Rebalancing, Reduction, Stop};
use haulcut_proof::{Conflict, Form, Witness};
use haulcut_separators::{self as separators, Comb, NodeSet, Support};

use super::conflict::{conflict, refutation};
use super::fleet::{max_travel, overlong_trips};
use super::loading::{Loading, Multigraph};
use super::zero_half::ZeroHalfRow;
use super::{Search, multistar};
use crate::crossings::{Crossings, expand_set};
use crate::guide::Guide;
use crate::incumbent;
use crate::pairs::Pairs;
use crate::proof::{comb_witness, nodes, set};
use crate::task::RouteModel;

/// Fleets have `multistars` too.
pub(crate) const CUT_FAMILIES: [&str; 8] = [
    "components",
    "subtours",
    "fractional-capacity",
    "rounded-capacity",
    "exact-capacity",
    "blossoms",
    "combs",
    "zero-half",
];

/// The first LP holds each node's trips to this many nearest nodes.
const NEAREST: usize = 7;
/// The slower separators run only while a round has found fewer cuts than this.
const FEW_CUTS: usize = 5;
/// The exact separation of capacity cuts is skipped if its tables would be larger.
const MAX_CELLS: usize = 1_000_000;
/// Gaussian elimination takes cubic time.
const MAX_ZERO_HALF_NODES: usize = 500;
/// The number of sets offered for branching.
const BRANCHING_SETS: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Row {
    /// `x(δ(i)) = 2 y_i`, with edges.
    Degree(usize),
    /// `x(δ⁺(i)) = y_i`, with arcs.
    Leaving(usize),
    /// `x(δ⁻(i)) = y_i`, with arcs.
    Entering(usize),
    /// `c(S) ≥ r(S)`, with r(S).
    Capacity(NodeSet, i64),
    /// A comb, with its left and right sides.
    Comb(Comb, Crossings, i64),
    /// `Q c(S) − Σ w_j x(S : j) ≥ d(S)`, with d(S).
    Multistar(NodeSet, i64),
    /// Half of a sum of the others, rounded up.
    ZeroHalf(Box<ZeroHalfRow>),
}

pub(super) struct LocationGraph<'a> {
    instance: &'a Instance,
    problem: &'a Rebalancing,
    min_visits: &'a [i64],
    distances: &'a Distances<'a>,
    pairs: Pairs,
    heuristic: Guide<Box<dyn Search + 'a>>,
    /// The columns of the first route.
    seeded: Vec<usize>,
}

impl<'a> LocationGraph<'a> {
    pub fn new(
        instance: &'a Instance,
        Reduction { problem, min_visits }: &'a Reduction<'a>,
        distances: &'a Distances<'a>,
        heuristic: Option<Box<dyn Search + 'a>>,
        first_route: Option<&[Stop]>,
    ) -> Self {
        let pairs = Pairs::new(distances.node_count(), !distances.is_symmetric());
        let legs = first_route.unwrap_or_default().windows(2);
        let seeded = legs.map(|leg| pairs.column(leg[0].node, leg[1].node)).collect();
        let heuristic = Guide::new(heuristic);
        Self { instance, problem, min_visits, distances, pairs, heuristic, seeded }
    }

    fn support(&self, point: &Point) -> Support {
        let demands = (0..self.pairs.node_count).map(|node| self.problem.demand(node));
        Support::new(demands.collect(), self.problem.capacity, self.pairs.trips(point))
    }

    fn multigraph(&self, point: &Point) -> Multigraph {
        let legs = self.pairs.trips(point).flat_map(|(i, j, times)| vec![[i, j]; times as usize]);
        Multigraph::new(self.problem, self.instance.depot, self.pairs.directed, legs.collect())
    }

    /// The most trips from one node to another, or between them with edges.
    fn max_trips(&self, i: usize, j: usize) -> i64 {
        let (visits_i, visits_j) = (self.problem.max_visits[i], self.problem.max_visits[j]);
        let by_degree = visits_i.min(visits_j) * if self.pairs.directed { 1 } else { 2 };
        if self.pairs.node_count == 2 {
            return by_degree;
        }
        // The capacity cut of the two nodes.
        let demand = (self.problem.demand(i) + self.problem.demand(j)).unsigned_abs();
        let trips = (demand.div_ceil(self.problem.capacity as u64) as i64).max(1);
        by_degree.min(visits_i + visits_j - trips)
    }
}

fn capacity_rows(graph: &Support, sets: Vec<NodeSet>) -> impl Iterator<Item = Row> {
    sets.into_iter().map(|set| {
        let least = graph.requirement(&set);
        Row::Capacity(set, least)
    })
}

fn comb_rows(graph: &Support, combs: Vec<Comb>) -> impl Iterator<Item = Row> {
    combs.into_iter().filter_map(|comb| {
        let crossings = Crossings::new(graph.node_count(), comb.sets())?;
        let least = comb.least(|set| graph.requirement(set));
        Some(Row::Comb(comb, crossings, least))
    })
}

impl Model for LocationGraph<'_> {
    type Row = Row;
    type Solution = Vec<Stop>;

    fn max_cost(&self) -> Option<i64> {
        max_travel(self.instance, self.distances)
    }

    fn column_count(&self) -> usize {
        self.pairs.column_count()
    }

    fn column(&self, column: usize) -> Column {
        match self.pairs.ends(column) {
            (i, j) if i == j => {
                Column { cost: 0, lower: self.min_visits[i], upper: self.problem.max_visits[i] }
            }
            (i, j) => {
                Column { cost: self.distances.get(i, j), lower: 0, upper: self.max_trips(i, j) }
            }
        }
    }

    fn starting_columns(&self) -> Vec<usize> {
        [self.pairs.nearest(self.distances, NEAREST), self.seeded.clone()].concat()
    }

    fn base_rows(&self) -> Vec<Row> {
        let nodes = 0..self.pairs.node_count;
        match self.pairs.directed {
            true => nodes.flat_map(|node| [Row::Leaving(node), Row::Entering(node)]).collect(),
            false => nodes.map(Row::Degree).collect(),
        }
    }

    fn range(&self, row: &Row) -> Range {
        match *row {
            Row::Degree(_) | Row::Leaving(_) | Row::Entering(_) => Range::exactly(0),
            Row::Capacity(_, least) | Row::Comb(_, _, least) | Row::Multistar(_, least) => {
                Range::at_least(least)
            }
            Row::ZeroHalf(ref cut) => Range::at_least(cut.least),
        }
    }

    fn row_name(&self, row: &Row) -> String {
        match row {
            Row::Degree(node) => format!("degree_{node}"),
            Row::Leaving(node) => format!("leaving_{node}"),
            Row::Entering(node) => format!("entering_{node}"),
            Row::Capacity(..) => "capacity".into(),
            Row::Comb(..) => "comb".into(),
            Row::Multistar(..) => "multistar".into(),
            Row::ZeroHalf(_) => "zero_half".into(),
        }
    }

    fn expand(&self, row: &Row, columns: &ColumnSet, mut entry: impl FnMut(usize, i64)) {
        let (node, outward, per_visit) = match row {
            Row::Capacity(set, _) => return expand_set(&self.pairs, set, columns, entry),
            Row::Comb(_, crossings, _) => return crossings.expand(&self.pairs, columns, entry),
            Row::Multistar(set, _) => {
                return multistar::expand(self.problem, &self.pairs, set, columns, entry);
            }
            Row::ZeroHalf(cut) => return cut.expand(&self.pairs, columns, entry),
            Row::Degree(node) => (*node, true, 2),
            Row::Leaving(node) => (*node, true, 1),
            Row::Entering(node) => (*node, false, 1),
        };
        for other in 0..self.pairs.node_count {
            let column = if outward {
                self.pairs.column(node, other)
            } else {
                self.pairs.column(other, node)
            };
            if let Some(position) = columns.position(column) {
                entry(position, if other == node { -per_visit } else { 1 });
            }
        }
    }

    fn evaluator(&self, point: &Point) -> impl Fn(&Row) -> f64 {
        let graph = self.support(point);
        move |row| match row {
            Row::Capacity(set, _) => graph.crossings(set),
            _ => point.activity(self, row),
        }
    }

    fn plugins(&self) -> Plugins<'_, Row, Vec<Stop>> {
        let support = |round: &Round<'_, Row>| round.shared(|| self.support(round.point));
        let if_few = |stage| Schedule::stage(stage).if_fewer_than(FEW_CUTS);
        let is_fleet = matches!(self.instance.problem, Problem::Fleet(_));
        let is_small = self.pairs.node_count <= MAX_ZERO_HALF_NODES;
        let zero_half = Schedule::stage(7).if_fewer_than(2 * FEW_CUTS).only_if(is_small);
        Plugins::default()
            .separator_fn("components", Schedule::stage(0), move |round| {
                let graph = &support(round);
                capacity_rows(graph, separators::components(graph)).collect()
            })
            .separator_fn("subtours", Schedule::stage(1).if_none_found(), move |round| {
                let (graph, interrupt) = (&support(round), &|| round.deadline.passed());
                capacity_rows(graph, separators::subtours(graph, interrupt)).collect()
            })
            .separator_fn("fractional-capacity", Schedule::stage(2), move |round| {
                let graph = &support(round);
                capacity_rows(graph, separators::fractional_capacity(graph)).collect()
            })
            .separator_fn("rounded-capacity", Schedule::stage(2), move |round| {
                let (graph, interrupt) = (&support(round), &|| round.deadline.passed());
                capacity_rows(graph, separators::rounded_capacity(graph, interrupt)).collect()
            })
            .separator_fn("exact-capacity", if_few(3), move |round| {
                let graph = &support(round);
                capacity_rows(graph, separators::exact_capacity(graph, MAX_CELLS)).collect()
            })
            .separator_fn("multistars", if_few(4).only_if(is_fleet), move |round| {
                multistar::separate(self.problem, &support(round))
            })
            .separator_fn("blossoms", if_few(5), move |round| {
                let (graph, interrupt) = (&support(round), &|| round.deadline.passed());
                comb_rows(graph, separators::blossoms(graph, interrupt)).collect()
            })
            .separator_fn("combs", if_few(6).at(Frequency::Root), move |round| {
                let (graph, interrupt) = (&support(round), &|| round.deadline.passed());
                comb_rows(graph, separators::combs(graph, round.number, interrupt)).collect()
            })
            .separator_fn("zero-half", zero_half, move |round| {
                let (graph, visits) = (&support(round), &self.problem.max_visits);
                let sets = round.cuts.iter().filter_map(|row| match row {
                    Row::Capacity(set, _) => Some(set),
                    _ => None,
                });
                let cuts = separators::zero_half(graph, visits, sets).into_iter();
                cuts.map(|cut| Row::ZeroHalf(Box::new(ZeroHalfRow::new(cut, graph, visits))))
                    .collect()
            })
            .branching_rule(|point: &Point| self.branching_rows(point))
            .heuristic(|point: &Point, best: Option<&_>, deadline| {
                self.improve(point, best, deadline)
            })
    }

    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Row, Vec<Stop>> {
        let graph = self.support(point);
        let sets =
            [separators::components(&graph), separators::fractional_capacity(&graph)].concat();
        if !sets.is_empty() {
            return Verdict::Violated(capacity_rows(&graph, sets).collect());
        }
        let whole = self.multigraph(point);
        match whole.load(usize::MAX, deadline) {
            Loading::Route(route) => overlong_trips(self.instance, &route, &self.pairs)
                .map_or(Verdict::Feasible(route), Verdict::Conflict),
            Loading::Impossible(_) => Verdict::Conflict(conflict(&whole, &self.pairs, deadline)),
            Loading::Undecided => Verdict::Undecided,
        }
    }
}

impl LocationGraph<'_> {
    fn branching_rows(&self, point: &Point) -> Vec<Row> {
        let graph = self.support(point);
        let sets = separators::branching_sets(&graph, BRANCHING_SETS);
        capacity_rows(&graph, sets).collect()
    }

    fn improve(
        &self,
        point: &Point,
        best: Option<&Incumbent<Vec<Stop>>>,
        deadline: Deadline,
    ) -> Option<Incumbent<Vec<Stop>>> {
        let trips: Vec<_> = self.pairs.trips(point).collect();
        let best = best.map(|best| &best.solution[..]);
        let route = self.heuristic.run(|it| it.guided(&trips, best, deadline.share(0.5)))?;
        Some(incumbent(route, self.distances))
    }
}

impl RouteModel for LocationGraph<'_> {
    fn legend(&self) -> &'static str {
        "Rebalancing on the location graph: y_i counts the visits to i, x_i_j the trips from i to j (between them, if costs are symmetric)."
    }

    fn lazy(&self) -> Option<&'static str> {
        Some("the other capacity cuts, and that some Euler tour of the point can be loaded")
    }

    fn columns_of(&self, route: &[Stop]) -> Option<KnownSolution> {
        let mut values = BTreeMap::new();
        for leg in route.windows(2) {
            for column in [leg[0].node, self.pairs.column(leg[0].node, leg[1].node)] {
                *values.entry(column).or_default() += 1;
            }
        }
        Some(KnownSolution(values.into_iter().collect()))
    }

    fn form(&self) -> Option<Form> {
        Some(Form::Locations)
    }

    fn witness(&self, row: &Row) -> Option<Witness> {
        Some(match row {
            &Row::Degree(node) | &Row::Leaving(node) => Witness::Leaving(node),
            &Row::Entering(node) => Witness::Entering(node),
            Row::Capacity(nodes, _) => Witness::Entries(set(nodes)),
            Row::Comb(comb, ..) => comb_witness(comb),
            Row::Multistar(nodes, _) => Witness::Multistar(set(nodes)),
            Row::ZeroHalf(cut) => cut.witness(),
        })
    }

    fn branching_row(&self, witness: &Witness) -> Option<Row> {
        let Witness::Entries(set) = witness else { return None };
        let set = nodes(set, self.pairs.node_count)?;
        let demands = (0..self.pairs.node_count).map(|node| self.problem.demand(node));
        let graph = Support::new(demands.collect(), self.problem.capacity, std::iter::empty());
        capacity_rows(&graph, vec![set]).next()
    }

    fn refutation(&self, point: &Point, bounds: &[Bound]) -> Option<Conflict> {
        refutation(self.multigraph(point), bounds)
    }

    fn column_name(&self, column: usize) -> String {
        match self.pairs.ends(column) {
            (i, j) if i == j => format!("y_{i}"),
            (i, j) => format!("x_{i}_{j}"),
        }
    }
}
