//! How demands are cut into the nodes of a 1-PDTSP: sections 5.1.2 and 5.1.3.

use std::cmp::Reverse;

use haulcut_problems::Stop;

use super::map::Map;

/// A part of a node's demand that is served at once. Pieces of one node in a row make one visit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Piece {
    pub node: usize,
    /// What the vehicle picks up; negative for a delivery.
    pub amount: i64,
}

/// A way to cut demands into pieces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Strategy 0: they are not cut.
    Whole,
    /// Strategy 1: into 1, 2, 4, ... and a rest, so that the pieces add up to any smaller amount.
    Powers,
    /// Strategy 2: into the visits of a first route, and each of those into halves.
    Halves,
}

impl Strategy {
    /// The pieces of all demands, in lots that a construction keeps together. Each piece is a lot
    /// if its node has visits enough. If not, the node has the fewest lots that fit in the vehicle.
    pub(super) fn lots(self, map: &Map<'_>) -> Vec<Vec<Piece>> {
        let (problem, mut all) = (map.problem, Vec::new());
        let unit = common_unit(map, map.nodes().map(|node| problem.demand(node)));
        for node in map.nodes() {
            let whole = Piece { node, amount: -problem.demand(node) };
            let mut pieces = self.cut(map, whole, unit);
            pieces.sort_by_key(|piece| Reverse(piece.amount.abs()));
            let may_scatter = pieces.len() as i64 <= problem.max_visits[node];
            let count = if may_scatter { pieces.len() } else { problem.min_visits(node) as usize };
            let mut lots = vec![Vec::new(); count];
            for piece in pieces {
                if let Some(lightest) = lots.iter_mut().min_by_key(|lot| total(lot).abs()) {
                    lightest.push(piece);
                }
            }
            if lots.iter().any(|lot| total(lot).abs() > problem.capacity) {
                let shares = shares(whole, problem.min_visits(node), unit);
                lots = shares.map(|share| self.cut(map, share, unit)).collect();
            }
            all.extend(lots);
        }
        all
    }

    /// The pieces of these visits, in the same order.
    pub(super) fn cut_all(self, map: &Map<'_>, visits: &[Piece]) -> Vec<Piece> {
        let unit = common_unit(map, visits.iter().map(|visit| visit.amount));
        visits.iter().flat_map(|&visit| self.cut(map, visit, unit)).collect()
    }

    /// `unit` divides the amount. A node with one visit stays whole, as its pieces could never part.
    fn cut(self, map: &Map<'_>, whole: Piece, unit: i64) -> Vec<Piece> {
        match self {
            _ if map.problem.max_visits[whole.node] == 1 => vec![whole],
            Self::Powers if whole.amount != 0 => {
                let count = (whole.amount.abs() / unit).ilog2();
                let power = |exponent| whole.amount.signum() * (unit << exponent);
                let mut pieces: Vec<_> =
                    (0..count).map(|at| Piece { amount: power(at), ..whole }).collect();
                pieces.push(Piece { amount: whole.amount - total(&pieces), ..whole });
                pieces
            }
            Self::Halves if whole.amount.abs() > 1 => shares(whole, 2, 1).collect(),
            _ => vec![whole],
        }
    }
}

/// `count` multiples of `unit` that are as equal as can be, the largest first.
fn shares(whole: Piece, count: i64, unit: i64) -> impl Iterator<Item = Piece> {
    let (units, step) = (whole.amount.abs() / unit, whole.amount.signum() * unit);
    (0..count).rev().map(move |at| Piece { amount: (units + at) / count * step, ..whole })
}

/// The greatest common divisor of the capacity and `amounts`.
fn common_unit(map: &Map<'_>, amounts: impl Iterator<Item = i64>) -> i64 {
    amounts.fold(map.problem.capacity, |mut divisor, mut rest| {
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        divisor.abs()
    })
}

pub(super) fn total(pieces: &[Piece]) -> i64 {
    pieces.iter().map(|piece| piece.amount).sum()
}

/// One piece for each visit of a route.
pub(super) fn visits_of(route: &[Stop]) -> Vec<Piece> {
    let Some((end, visits)) = route.split_last() else { return Vec::new() };
    let with_previous = visits.iter().zip(std::iter::once(end).chain(visits));
    with_previous
        .map(|(stop, last)| Piece { node: stop.node, amount: stop.load - last.load })
        .collect()
}
