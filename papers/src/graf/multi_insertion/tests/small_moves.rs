//! The operators of the descent against enumeration.

use std::ops::Range;

use super::super::descent::{Operator, descend};
use super::super::moves::{Move, Moves};
use super::*;

/// Each string of customers of a tour, with the empty ones.
fn strings(tour: &[usize]) -> impl Iterator<Item = Range<usize>> + use<> {
    let end = tour.len();
    (1..end).flat_map(move |first| (first..end).map(move |after| first..after))
}

/// Whether any feasible move of the operator on these two tours saves.
fn can_save(fleet: &UnitFleet<'_>, all: &[Tour], operator: Operator, [a, b]: [usize; 2]) -> bool {
    let saves = |candidate: Move| {
        let mut changed = all.to_vec();
        candidate.apply(&mut changed);
        fits(fleet, &changed) && fleet.cost(&changed) < fleet.cost(all)
    };
    if a == b {
        let reversed = |nodes| saves(Move::Reverse { tour: a, nodes });
        return operator == Operator::TwoOpt && strings(&all[a]).any(reversed);
    }
    let mut pairs = strings(&all[a]).flat_map(|x| strings(&all[b]).map(move |y| [x.clone(), y]));
    pairs.any(|strings| {
        let trade = |flip| saves(Move::Trade { tours: [a, b], strings: strings.clone(), flip });
        match (operator, strings[0].len(), strings[1].len()) {
            (Operator::Relocate, 1, 0) | (Operator::Relocate, 0, 1) => trade(false),
            (Operator::StringSwap, 1.., 1..) => {
                trade(false) || fleet.distances.is_symmetric() && trade(true)
            }
            _ => false,
        }
    })
}

/// Each operator with each pair of tours.
fn searches(count: usize) -> impl Iterator<Item = (Operator, [usize; 2])> {
    let pairs = (0..count).flat_map(move |a| (a..count).map(move |b| [a, b]));
    pairs.flat_map(|pair| Operator::ALL.map(|operator| (operator, pair)))
}

#[test]
fn each_operator_finds_a_saving_if_there_is_one_and_predicts_it() {
    let mut applied = [0; 3];
    for_cases(300, 14, |fleet, mut tours, _| {
        for (operator, [a, b]) in searches(tours.len()) {
            loop {
                let found =
                    operator.find(Moves { fleet, tours: &tours, deadline: Deadline::NEVER }, a, b);
                assert_eq!(found.is_some(), can_save(fleet, &tours, operator, [a, b]));
                let Some((change, found)) = found else { break };
                let before = fleet.cost(&tours);
                found.apply(&mut tours);
                assert!(change < 0);
                assert_eq!(checked_cost(fleet, &tours), before + change, "{operator:?}");
                applied[operator as usize] += 1;
            }
        }
    });
    assert!(applied.iter().all(|&count| count > 100), "{applied:?}");
}

#[test]
fn the_descent_ends_in_a_local_optimum_though_it_skips_unchanged_tours() {
    let settings = Settings { descent: true, ..Settings::MIN_SA };
    for_cases(200, 20, |fleet, mut tours, random| {
        let predicted = fleet.cost(&tours) + descend(fleet, &mut tours, &[], Deadline::NEVER);
        assert_eq!(checked_cost(fleet, &tours), predicted);
        for _ in 0..4 {
            tours.extend(fleet.vehicles.is_none().then(|| fleet.empty_tour()));
            for (operator, pair) in searches(tours.len()) {
                assert!(!can_save(fleet, &tours, operator, pair), "{operator:?} {tours:?}");
            }
            tours.retain(|tour| load(tour) > 0);
            tours = settings.neighbour(fleet, &tours, Deadline::NEVER, random).unwrap().1;
        }
    });
}
