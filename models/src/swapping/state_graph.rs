//! The default formulation: x counts the trips between two nodes with one load.
//!
//! `docs/swapping.md` shows why its optimum is the problem's.

use std::collections::BTreeMap;

use haulcut_engine::{
    Column, ColumnSet, Deadline, Incumbent, KnownSolution, Model, Plugins, Point, Range, Round,
    Schedule, Verdict,
};
use haulcut_heuristics::swapping::{Heuristic, Trip, Work};
use haulcut_problems::Stop;
use haulcut_proof::{Form, Witness};
use haulcut_separators::{self as separators, Comb, NodeSet};

use super::legs::off_all_legs;

use super::reach::Reach;
use super::states::{State, States};
use crate::crossings::Crossings;
use crate::guide::Guide;
use crate::incumbent;
use crate::projection::{Projection, holders};
use crate::proof::{comb_witness, nodes, set};
use crate::task::RouteModel;

pub(crate) const CUT_FAMILIES: [&str; 3] = ["connectivity", "blossoms", "combs"];

/// The first LP holds this many trips from and to each state with work, and one for the others.
const LIKELY_TRIPS: usize = 5;
/// The number of sets offered for branching.
const BRANCHING_SETS: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Row {
    /// Out − in at a state, with its value: what is picked up there less what is delivered.
    Balance(usize, i64),
    /// A type that is not droppable comes at most once to a node that holds and wants it.
    Once(usize),
    /// `x(δ⁻(W)) ≥ 1` for a set of states.
    Reach(NodeSet),
    /// The entries into a set of nodes with work on both sides, whatever the load.
    Entries(Crossings),
    /// A comb on the nodes, with its left and right sides.
    Comb(Comb, Crossings, i64),
}

pub(super) struct StateGraph<'a> {
    work: &'a Work<'a>,
    states: States,
    heuristic: Guide<Heuristic<'a>>,
    /// The columns of the first LP.
    likely: Vec<usize>,
    holders: Vec<usize>,
}

impl<'a> StateGraph<'a> {
    pub fn new(
        work: &'a Work<'a>,
        states: States,
        heuristic: Option<Heuristic<'a>>,
        first_trips: &[Trip],
    ) -> Self {
        let mut likely: Vec<usize> =
            first_trips.iter().filter_map(|&trip| states.column(trip)).collect();
        for (state, &State { layer, node }) in states.states.iter().enumerate() {
            let kind = &work.layers[layer];
            let ends = [kind.is_supplied_at(node), kind.is_demanded_at(node)];
            for (mut columns, is_end) in
                [Vec::from_iter(states.leaving(state)), states.entering(state).collect()]
                    .into_iter()
                    .zip(ends)
            {
                let count = if layer == 0 || is_end { LIKELY_TRIPS } else { 1 };
                // Of equals, a trip to or from a node with this type comes first.
                let far = |column: usize| {
                    let trip = states.trip(column);
                    !(kind.is_supplied_at(trip.from) && trip.to == node
                        || kind.is_demanded_at(trip.to) && trip.from == node)
                };
                if columns.len() > count {
                    columns.select_nth_unstable_by(count, |&a, &b| {
                        states.arcs[a]
                            .penalty
                            .total_cmp(&states.arcs[b].penalty)
                            .then_with(|| far(a).cmp(&far(b)))
                    });
                }
                likely.extend(columns.into_iter().take(count));
            }
        }
        likely.sort_unstable();
        likely.dedup();
        let holders = holders(
            work.paths.node_count(),
            |node| work.is_required(node),
            |i, j| work.paths.get(i, j),
        );
        Self { work, states, heuristic: Guide::new(heuristic), likely, holders }
    }

    fn trips(&self, point: &Point) -> impl Iterator<Item = (Trip, f64)> {
        point.entries().map(|(column, value)| (self.states.trip(column), value))
    }

    fn projection(&self, point: &Point) -> Projection {
        let trips = self.trips(point).map(|(trip, value)| (trip.from, trip.to, value));
        Projection::new(
            &self.holders,
            |node| self.work.is_required(node),
            &Vec::from_iter(trips),
            |_| 0,
            1,
        )
    }

    fn connectivity_rows(&self, point: &Point, deadline: Deadline) -> Vec<Row> {
        let reach = Reach::new(self.work, &self.states, point, &self.likely);
        reach.cuts(&|| deadline.passed()).into_iter().map(Row::Reach).collect()
    }

    fn expand_entries(
        &self,
        crossings: &Crossings,
        columns: &ColumnSet,
        mut entry: impl FnMut(usize, i64),
    ) {
        for (position, &column) in columns.members().iter().enumerate() {
            let trip = self.states.trip(column);
            let count = crossings.entered(trip.from, trip.to);
            if count > 0 {
                entry(position, count);
            }
        }
    }
}

fn comb_rows(
    projection: &Projection,
    node_count: usize,
    combs: Vec<Comb>,
) -> impl Iterator<Item = Row> {
    combs.into_iter().filter_map(move |comb| {
        let (comb, least) = projection.lift_comb(&comb);
        let crossings = Crossings::new(node_count, comb.sets())?;
        Some(Row::Comb(comb, crossings, least))
    })
}

impl Model for StateGraph<'_> {
    type Row = Row;
    type Solution = Vec<Stop>;

    fn column_count(&self) -> usize {
        self.states.arcs.len()
    }

    fn column(&self, column: usize) -> Column {
        let trip = self.states.trip(column);
        Column {
            cost: self.work.paths.get(trip.from, trip.to),
            lower: 0,
            upper: self.states.arcs[column].most.into(),
        }
    }

    fn starting_columns(&self) -> Vec<usize> {
        self.likely.clone()
    }

    fn base_rows(&self) -> Vec<Row> {
        let (mut balances, mut rows) = (vec![0; self.states.states.len()], Vec::new());
        for (state, &State { layer, node }) in self.states.states.iter().enumerate() {
            let kind = &self.work.layers[layer];
            balances[state] += kind.surplus(node);
            balances[node] -= kind.surplus(node);
            if !kind.droppable && kind.is_supplied_at(node) && kind.is_demanded_at(node) {
                rows.push(Row::Once(state));
            }
        }
        let balances = balances.into_iter().enumerate();
        let touched =
            |state| self.states.leaving(state).len() + self.states.entering(state).len() > 0;
        let needed = balances.filter(|&(state, balance)| balance != 0 || touched(state));
        needed.map(|(state, balance)| Row::Balance(state, balance)).chain(rows).collect()
    }

    fn range(&self, row: &Row) -> Range {
        match *row {
            Row::Balance(_, balance) => Range::exactly(balance),
            Row::Once(_) => Range::at_most(1),
            Row::Reach(_) | Row::Entries(_) => Range::at_least(1),
            Row::Comb(_, _, least) => Range::at_least(least),
        }
    }

    fn row_name(&self, row: &Row) -> String {
        let at = |family: &str, state: usize| {
            let State { layer, node } = self.states.states[state];
            format!("{family}_{}_{node}", self.work.layers[layer].id)
        };
        match *row {
            Row::Balance(state, _) => at("balance", state),
            Row::Once(state) => at("once", state),
            Row::Reach(_) | Row::Entries(_) => "connectivity".into(),
            Row::Comb(..) => "comb".into(),
        }
    }

    fn expand(&self, row: &Row, columns: &ColumnSet, mut entry: impl FnMut(usize, i64)) {
        let mut report = |column, value| {
            columns.position(column).into_iter().for_each(|position| entry(position, value))
        };
        match row {
            &Row::Balance(state, _) => {
                self.states.leaving(state).for_each(|column| report(column, 1));
                self.states.entering(state).for_each(|column| report(column, -1));
            }
            &Row::Once(state) => self.states.entering(state).for_each(|column| report(column, 1)),
            Row::Reach(set) => self.states.expand_cut(set, columns, entry),
            Row::Entries(crossings) | Row::Comb(_, crossings, _) => {
                self.expand_entries(crossings, columns, entry)
            }
        }
    }

    fn plugins(&self) -> Plugins<'_, Row, Vec<Stop>> {
        let projection = |round: &Round<'_, Row>| round.shared(|| self.projection(round.point));
        let (count, if_connected) = (self.holders.len(), Schedule::stage(1).if_none_found());
        Plugins::default()
            .separator_fn("connectivity", Schedule::stage(0), |round| {
                self.connectivity_rows(round.point, round.deadline)
            })
            .separator_fn("blossoms", if_connected, move |round| {
                let (projection, interrupt) = (&projection(round), &|| round.deadline.passed());
                let combs = separators::blossoms(&projection.graph, interrupt);
                Vec::from_iter(comb_rows(projection, count, combs))
            })
            .separator_fn("combs", if_connected, move |round| {
                let (projection, interrupt) = (&projection(round), &|| round.deadline.passed());
                let combs = separators::combs(&projection.graph, round.number, interrupt);
                Vec::from_iter(comb_rows(projection, count, combs))
            })
            .branching_rule(|point: &Point| self.branching_rows(point))
            .heuristic(|point: &Point, best: Option<&_>, deadline| {
                self.improve(point, best, deadline)
            })
    }

    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Row, Vec<Stop>> {
        let trips: Vec<Trip> =
            self.trips(point).flat_map(|(trip, times)| vec![trip; times as usize]).collect();
        if let Some(route) = self.work.route(&trips) {
            return Verdict::Feasible(route);
        }
        let rows = self.connectivity_rows(point, deadline);
        if rows.is_empty() { Verdict::Undecided } else { Verdict::Violated(rows) }
    }

    fn fix_by_reduced_cost(
        &self,
        penalties: impl FnOnce() -> Vec<(usize, i128)>,
        room: i128,
    ) -> Vec<usize> {
        off_all_legs(self.work, &self.states, &penalties(), room)
    }
}

impl StateGraph<'_> {
    fn branching_rows(&self, point: &Point) -> Vec<Row> {
        let projection = self.projection(point);
        let sets = separators::branching_sets(&projection.graph, BRANCHING_SETS);
        let entries = |set: &NodeSet| {
            Crossings::new(self.holders.len(), std::iter::once(projection.lift(set)))
        };
        sets.iter().filter_map(entries).map(Row::Entries).collect()
    }

    fn improve(
        &self,
        point: &Point,
        _: Option<&Incumbent<Vec<Stop>>>,
        deadline: Deadline,
    ) -> Option<Incumbent<Vec<Stop>>> {
        let point: Vec<_> = self.trips(point).collect();
        let trips = self.heuristic.run(|it| Some(it.guided_trips(&point, deadline.share(0.5))))?;
        Some(incumbent(self.work.route(&trips)?, self.work.paths.direct))
    }
}

impl RouteModel for StateGraph<'_> {
    fn legend(&self) -> &'static str {
        "The state graph: x_k_i_j counts the trips from i to j with load k, at the cost of the shortest path; 0 is no load."
    }

    fn lazy(&self) -> Option<&'static str> {
        Some("the other connectivity cuts")
    }

    /// It has one trip from each change of load to the next.
    fn columns_of(&self, route: &[Stop]) -> Option<KnownSolution> {
        let (mut values, mut last) = (BTreeMap::new(), Stop::new(self.work.depot, 0));
        for (at, &stop) in route.iter().enumerate() {
            if stop.load != last.load || at + 1 == route.len() {
                let layer = self.work.layers.iter().position(|kind| kind.id == last.load)?;
                if stop.node != last.node {
                    *values
                        .entry(self.states.column(Trip {
                            layer,
                            from: last.node,
                            to: stop.node,
                        })?)
                        .or_default() += 1;
                }
                last = stop;
            }
        }
        Some(KnownSolution(values.into_iter().collect()))
    }

    fn form(&self) -> Option<Form> {
        Some(Form::States(self.states.room))
    }

    fn witness(&self, row: &Row) -> Option<Witness> {
        let at = |state: usize| self.states.states[state];
        Some(match row {
            &Row::Balance(state, _) => Witness::Balance(at(state).layer, at(state).node),
            &Row::Once(state) => Witness::Once(at(state).layer, at(state).node),
            Row::Reach(states) => Witness::Reach(set(states)),
            Row::Entries(crossings) => Witness::Entries(crossings.first_set().collect()),
            Row::Comb(comb, ..) => comb_witness(comb),
        })
    }

    fn branching_row(&self, witness: &Witness) -> Option<Row> {
        let (Witness::Entries(set), count) = (witness, self.holders.len()) else { return None };
        Crossings::new(count, std::iter::once(nodes(set, count)?)).map(Row::Entries)
    }

    fn column_name(&self, column: usize) -> String {
        let Trip { layer, from, to } = self.states.trip(column);
        format!("x_{}_{from}_{to}", self.work.layers[layer].id)
    }
}
