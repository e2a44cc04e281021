use haulcut_control::Deadline;
use haulcut_problems::{Instance, Pdtsp, Problem};
use rand::SeedableRng;

use super::construction::Start;
use super::couples::{Slots, without};
use super::moves::{Move, Tabu};
use super::operators::Operator;
use super::search::{VND, random_move};
use super::tour::{Requests, Tour};
use super::{METHODS, double_bridge};
use crate::trials;
use crate::{Limits, Random};

/// Calls `check` on shaken tours of up to 12 requests.
fn on_tours(mut check: impl FnMut(&Instance, Tour<'_>, &mut Random)) {
    for seed in 0..130 {
        let instance = trials::pdtsp(seed as usize % 13, true, seed);
        let (distances, mut random) = (instance.distances(), Random::seed_from_u64(seed));
        let requests = Requests::new(&instance, &distances, Deadline::NEVER).unwrap();
        let mut tour = Start::RanNn.build(&requests, &mut random);
        for _ in 0..40 {
            tour = random_move(&tour, &mut random).map_or(tour.clone(), |step| step.apply(&tour));
        }
        assert_eq!(checked(&instance, &tour), Some(tour.cost()));
        check(&instance, tour, &mut random);
    }
}

/// The cost of a tour, if the checker accepts it.
fn checked(instance: &Instance, tour: &Tour<'_>) -> Option<i64> {
    instance.check(&instance.tour(&tour.nodes()[..tour.end()])).ok().map(|cost| cost as i64)
}

/// Every move of an operator, and for a couple the infeasible ones too.
fn all_moves(tour: &Tour<'_>, operator: Operator) -> Vec<Move> {
    let mut moves = Vec::new();
    for one @ [a, b] in tour.blocks() {
        let others = tour.blocks().into_iter();
        let outside = (0..a - 1).chain(b + 1..tour.end());
        match operator {
            Operator::CoupleExchange => {
                moves.extend(others.map(|other| Move::ExchangeCouples(one, other)))
            }
            Operator::BlockExchange => {
                moves.extend(
                    others
                        .filter(|other| other[0] > b)
                        .map(|other| Move::ExchangeBlocks(one, other)),
                );
            }
            Operator::RelocateBlock => {
                moves.extend(outside.map(|after| Move::RelocateBlock(one, after)))
            }
            Operator::RelocateCouple | Operator::MultiRelocate => {
                let rest = without(&tour.nodes()[..tour.end()], [tour[a], tour[b]]);
                for (at, &first) in rest.iter().enumerate() {
                    moves.extend(
                        rest[at..]
                            .iter()
                            .map(|&last| Move::RelocateCouple(one, Slots([first, last]))),
                    );
                }
            }
            Operator::TwoOptL => {
                let reaches = |&after: &usize| tour.block_end(after).unwrap_or(after + 1) + 1 == a;
                for after in (1..a).filter(reaches) {
                    moves.extend(
                        tour.run(a).map(|[_, last]| Move::Reverse { run: [a, last], after }),
                    );
                }
            }
        }
    }
    moves
}

#[test]
fn each_operator_makes_its_best_move_and_gains_what_it_predicts() {
    for operator in VND.into_iter().chain([Operator::TwoOptL, Operator::MultiRelocate]) {
        let (mut improved, mut several) = (0, 0);
        on_tours(|instance, mut tour, _| {
            let (before, moves) = (tour.cost(), all_moves(&tour, operator));
            let tours = moves.into_iter().map(|step| step.apply(&tour));
            let better = tours.filter(|other| other.cost() < before);
            let best = better.filter_map(|other| checked(instance, &other)).min().unwrap_or(before);
            let gain = operator.improve(&mut tour, &mut Tabu::default());
            assert_eq!(checked(instance, &tour), Some(before - gain), "{operator:?}");
            assert!(tour.cost() <= best, "{operator:?}");
            improved += usize::from(gain > 0);
            several += usize::from(tour.cost() < best);
        });
        assert!(improved > 50, "{operator:?}");
        assert_eq!(several > 0, operator == Operator::MultiRelocate);
    }
}

#[test]
fn the_double_bridge_stays_feasible_and_changes_four_arcs() {
    let mut crossed = 0;
    on_tours(|instance, mut tour, random| {
        for _ in 0..30 {
            let Some(breakpoints) = double_bridge::choose(&tour, random) else { continue };
            let next = double_bridge::cross(&tour, breakpoints);
            assert_eq!(checked(instance, &next), Some(next.cost()));
            assert_eq!(next.distance(&tour), 4);
            (tour, crossed) = (next, crossed + 1);
        }
    });
    assert!(crossed > 500);
}

#[test]
fn a_tabu_move_cannot_be_undone_by_its_operator() {
    let mut undoings = 0;
    for operator in VND {
        on_tours(|instance, tour, _| {
            let moves = all_moves(&tour, operator).into_iter().rev();
            let is_real = |step: &Move| {
                let next = step.apply(&tour);
                next.nodes() != tour.nodes() && checked(instance, &next).is_some()
            };
            let Some(step) = moves.take(40).find(is_real) else { return };
            let (mut moved, mut tabu) = (tour.clone(), Tabu::new(1));
            tabu.make(&mut moved, step);
            let mut forbidden = all_moves(&moved, operator);
            forbidden.retain(|&step| !tabu.allows(&moved, step));
            assert!(!forbidden.is_empty(), "{operator:?}");
            assert!(forbidden.iter().all(|step| step.apply(&moved).nodes() == tour.nodes()));
            undoings += 1;
        });
    }
    assert!(undoings > 200);
}

#[test]
fn the_searches_improve_on_their_start() {
    let instance = trials::pdtsp(20, true, 1);
    let cost = |name: &str, iterations| {
        let method = METHODS.iter().find(|method| method.name == name).unwrap();
        trials::checked_cost(method, &instance, &Limits { iterations, ..Limits::default() })
    };
    assert!(cost("carrabs-vnd", None) < cost("carrabs-ran-nn", None));
    assert!(cost("carrabs-vns", None) < cost("carrabs-vns", Some(0)));
}

#[test]
fn the_methods_are_feasible_repeatable_and_punctual() {
    trials::assert_feasible_and_repeatable(METHODS, |size, seed| trials::pdtsp(size, true, seed));
    trials::assert_punctual(METHODS, |requests| Problem::Pdtsp(Pdtsp { requests, lifo: true }));
}

#[test]
fn an_instance_without_lifo_is_refused() {
    trials::assert_refused(METHODS, &trials::pdtsp(2, false, 0), "LIFO");
    trials::assert_refused(METHODS, &trials::crane(2, true, 0), "pdtsp");
}
