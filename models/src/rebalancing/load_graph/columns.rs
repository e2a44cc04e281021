//! The columns: the visits to each node, and then a *leg* for each edge and load.

use std::ops::Range;

use haulcut_engine::{ColumnSet, Point};
use haulcut_problems::Rebalancing;

use super::ports::Ports;
use crate::pairs::Pairs;

/// One end of a leg.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct End {
    pub node: usize,
    pub port: usize,
}

pub(super) struct Columns {
    pub ports: Ports,
    /// For each column of the location graph, its first leg and that leg's load.
    first_legs: Vec<(u32, u8)>,
    /// The tail, head and load of each column. The visits to a node have that node twice.
    table: Vec<(u16, u16, u8)>,
}

/// The loads with which the vehicle can arrive at a node, and those with which it can leave.
fn loads(problem: &Rebalancing, node: usize) -> [Range<usize>; 2] {
    let (capacity, demand) = (problem.capacity, problem.demand(node));
    let amount = if problem.max_visits[node] == 1 { demand.clamp(-capacity, capacity) } else { 0 };
    [amount, -amount].map(|it| it.max(0) as usize..(capacity + 1 + it.min(0)) as usize)
}

fn common(leaving: &Range<usize>, arriving: &Range<usize>) -> Range<usize> {
    leaving.start.max(arriving.start)..leaving.end.min(arriving.end)
}

impl Columns {
    /// The number of legs that [`Columns::new`] would make, nearly.
    pub fn size(problem: &Rebalancing, directed: bool) -> usize {
        let loads = Vec::from_iter((0..problem.max_visits.len()).map(|node| loads(problem, node)));
        let pairs = |load: usize| {
            let count = |side: usize| loads.iter().filter(|it| it[side].contains(&load)).count();
            count(0) * count(1)
        };
        (0..=problem.capacity as usize).map(pairs).sum::<usize>() / if directed { 1 } else { 2 }
    }

    pub fn new(problem: &Rebalancing, pairs: &Pairs) -> Self {
        let ports = Ports { capacity: problem.capacity as usize, directed: pairs.directed };
        let nodes = 0..pairs.node_count;
        let mut table = Vec::from_iter(nodes.clone().map(|node| (node as u16, node as u16, 0)));
        let loads = Vec::from_iter(nodes.map(|node| loads(problem, node)));
        let mut first_legs = Vec::new();
        for (from, to) in (0..pairs.column_count()).map(|pair| pairs.ends(pair)) {
            let loads = if from == to { 0..0 } else { common(&loads[from][1], &loads[to][0]) };
            first_legs.push((table.len() as u32, loads.start as u8));
            table.extend(loads.map(|load| (from as u16, to as u16, load as u8)));
        }
        first_legs.push((table.len() as u32, 0));
        Self { ports, first_legs, table }
    }

    pub fn count(&self) -> usize {
        self.table.len()
    }

    /// The nodes of a leg, or twice the node of its visits.
    #[inline]
    pub fn nodes(&self, column: usize) -> (usize, usize) {
        let (from, to, _) = self.table[column];
        (from.into(), to.into())
    }

    /// The tail and the head of a leg. An edge runs from its higher node to its lower one.
    #[inline]
    pub fn ends(&self, column: usize) -> Option<[End; 2]> {
        let ((from, to), load) = (self.nodes(column), usize::from(self.table[column].2));
        let tail = End { node: from, port: self.ports.out(load) };
        (from != to).then_some([tail, End { node: to, port: load }])
    }

    /// The legs of a point, with their values.
    pub fn legs_of(&self, point: &Point) -> impl Iterator<Item = ([End; 2], f64)> {
        point.entries().filter_map(|(column, value)| Some((self.ends(column)?, value)))
    }

    /// The legs of a column of the location graph.
    #[inline]
    pub fn legs(&self, pair: usize) -> Range<usize> {
        self.first_legs[pair].0 as usize..self.first_legs[pair + 1].0 as usize
    }

    /// The leg between a port and another node, if the loads at both nodes allow it.
    #[inline]
    pub fn leg(&self, pairs: &Pairs, End { node, port }: End, other: usize) -> Option<usize> {
        let is_tail = if pairs.directed { port > self.ports.capacity } else { node > other };
        let (pair, load) = match is_tail {
            true => (pairs.column(node, other), self.ports.out(port)),
            false => (pairs.column(other, node), port),
        };
        let (legs, first_load) = (self.legs(pair), self.first_legs[pair].1);
        let leg = legs.start + load.checked_sub(first_load.into())?;
        (leg < legs.end).then_some(leg)
    }

    /// Calls `found(position, column)` for the members of `columns` that are legs at a port.
    #[inline]
    pub fn legs_at(
        &self,
        pairs: &Pairs,
        end: End,
        columns: &ColumnSet,
        mut found: impl FnMut(usize, usize),
    ) {
        for leg in (0..pairs.node_count).filter_map(|other| self.leg(pairs, end, other)) {
            if let Some(position) = columns.position(leg) {
                found(position, leg);
            }
        }
    }

    /// Calls `entry(position, coefficient)` for the legs in `columns` whose coefficient is not 0.
    #[inline]
    pub fn scan(
        &self,
        columns: &ColumnSet,
        coefficient: impl Fn([End; 2]) -> i64,
        mut entry: impl FnMut(usize, i64),
    ) {
        for (position, &column) in columns.members().iter().enumerate() {
            match self.ends(column).map_or(0, &coefficient) {
                0 => {}
                coefficient => entry(position, coefficient),
            }
        }
    }
}
