use haulcut_control::Deadline;
use haulcut_problems::{Instance, Problem, Sop};
use rand::{Rng, SeedableRng};

use super::descent::Descent;
use super::kicks::kick;
use super::reinsertion::Reinsertion;
use super::rules::Family;
use super::tour::Tour;
use super::{Heuristic, blocks, nearest_neighbour};
use crate::{Limits, Random, trials};

/// The seeds go through the TSP, the SOP, the PDTSP and LIFO.
fn instance(seed: u64) -> Instance {
    let mut instance = trials::pdtsp(2 + seed as usize / 4 % 12, seed % 4 == 3, seed);
    let pairs = instance.precedences();
    let chained = pairs.windows(2).step_by(2).map(|two| (two[0].1, two[1].0));
    match seed % 4 {
        0 => instance.problem = Problem::Tsp,
        1 => {
            let precedences =
                pairs.iter().copied().chain(chained).map(<[usize; 2]>::from).collect();
            instance.problem = Problem::Sop(Sop { precedences });
        }
        _ => {}
    }
    instance
}

#[test]
fn each_move_keeps_the_rules_and_knows_its_cost() {
    let mut changes = [0; 4];
    for seed in 0..200 {
        let instance = instance(seed);
        let (distances, mut random) = (instance.distances(), Random::seed_from_u64(seed));
        let graph = &Heuristic::new(&instance, &distances, seed).graph;
        let mut tour =
            Tour::new(nearest_neighbour(graph, &mut random, Deadline::NEVER), &graph.search_costs);
        let (mut reinsertion, mut pieces) = (Reinsertion::default(), Vec::new());
        for _ in 0..200 {
            let (kind, before) = (random.random_range(0..4), tour.order.clone());
            match (kind, graph.rules.family == Family::Lifo) {
                (0, false) => kick(&mut tour, graph, &mut random),
                (1, false) => {
                    let mut descent = Descent::new(tour.len());
                    tour.order.iter().for_each(|&node| descent.wake(node));
                    descent.run(&mut tour, graph, Deadline::NEVER);
                }
                (2, true) => {
                    blocks::propose(&tour, graph, &mut random, &mut pieces);
                    if pieces.len() > 1 {
                        tour.apply(&pieces, tour.change(&pieces, &graph.search_costs));
                    }
                }
                (3, _) if graph.rules.has_requests() => {
                    let limit = tour.cost + random.random_range(0..60);
                    reinsertion.ruin(&tour, graph, &mut random);
                    reinsertion.recreate(&mut tour, graph, limit, &mut random, Deadline::NEVER);
                    assert!(tour.cost <= limit);
                }
                _ => {}
            }
            let route = instance.tour(&tour.order[..tour.len()]);
            assert_eq!(instance.check(&route), Ok(tour.cost as f64), "{kind} on {instance:?}");
            changes[kind] += usize::from(tour.order != before);
            if random.random() {
                tour.commit();
            } else {
                tour.roll_back();
                assert_eq!(tour.order, before);
            }
        }
    }
    assert!(changes.iter().all(|&count| count > 300), "{changes:?}");
}

#[test]
fn a_seed_and_a_count_of_runs_fix_the_route() {
    for seed in 0..40 {
        let instance = instance(seed);
        let limits =
            Limits { seed, deadline: Deadline::NEVER, iterations: Some(2), ..Limits::default() };
        let route = || Heuristic::new(&instance, &instance.distances(), seed).best_route(&limits);
        assert_eq!(route(), route());
    }
}
