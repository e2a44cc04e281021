//! The variable neighbourhood descent, as section 2.2.1 defines it: each neighbourhood in turn is
//! exhausted, until none has a move that saves.

use haulcut_control::Deadline;

use super::fleet::{Tour, UnitFleet, load};
use super::moves::{Move, Moves};

/// The neighbourhoods, in the order of section 3.5.3.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    TwoOpt,
    Relocate,
    StringSwap,
}

impl Operator {
    pub const ALL: [Self; 3] = [Self::TwoOpt, Self::Relocate, Self::StringSwap];

    /// A move that saves between two tours, or within one if they are the same.
    pub fn find(self, moves: Moves<'_>, a: usize, b: usize) -> Option<(i64, Move)> {
        match self {
            Self::TwoOpt if a == b => moves.two_opt(a),
            Self::Relocate if a != b => moves.relocate([a, b]).or_else(|| moves.relocate([b, a])),
            Self::StringSwap if a != b => moves.string_swap([a, b]),
            _ => None,
        }
    }
}

/// Descends to a local optimum, or until the deadline, and gives the change of cost. `optimum` is an
/// earlier local optimum, or nothing; the tours that are as they were there need no search among
/// themselves. Tours may be left empty, if the fleet is free.
pub(super) fn descend(
    fleet: &UnitFleet<'_>,
    tours: &mut Vec<Tour>,
    optimum: &[Tour],
    deadline: Deadline,
) -> i64 {
    // For each tour, whether each operator has yet to search it.
    let mut due = Vec::from_iter(
        (tours.iter().enumerate().filter(|(_, tour)| load(tour) > 0))
            .map(|(index, tour)| [optimum.get(index) != Some(tour); Operator::ALL.len()]),
    );
    tours.retain(|tour| load(tour) > 0);
    if fleet.vehicles.is_none() {
        tours.push(fleet.empty_tour());
        due.push([false; Operator::ALL.len()]);
    }
    let mut total = 0;
    while due.as_flattened().contains(&true) {
        for (rank, operator) in Operator::ALL.into_iter().enumerate() {
            while let Some(a) = due.iter().position(|due| due[rank]) {
                if deadline.passed() {
                    return total;
                }
                due[a][rank] = false;
                for b in 0..tours.len() {
                    // A tour that is due will come to this pair itself.
                    if due[b][rank] {
                        continue;
                    }
                    while let Some((change, found)) =
                        operator.find(Moves { fleet, tours, deadline }, a, b)
                    {
                        found.apply(tours);
                        total += change;
                        due[a].fill(true);
                        due[b].fill(true);
                        if deadline.passed() {
                            return total;
                        }
                    }
                }
                if fleet.vehicles.is_none() && tours.iter().all(|tour| load(tour) > 0) {
                    tours.push(fleet.empty_tour());
                    due.push([true; Operator::ALL.len()]);
                }
            }
        }
    }
    total
}
