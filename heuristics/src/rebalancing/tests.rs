use haulcut_control::Deadline;
use haulcut_problems::{Instance, Problem, Rebalancing};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use super::Heuristic;
use super::search::Search;
use super::tour::{Tour, to_route};
use crate::{Limits, Random, trials};

fn instance(seed: u64) -> (Instance, Rebalancing) {
    let mut random = Random::seed_from_u64(seed);
    let count = random.random_range(4..14);
    let initial: Vec<i64> = (0..count).map(|_| random.random_range(0..7)).collect();
    let mut target = initial.clone();
    target.shuffle(&mut random);
    let problem = Rebalancing {
        storage: random.random_bool(0.5).then(|| vec![7; count]),
        capacity: random.random_range(6..10),
        max_visits: (0..count).map(|_| random.random_range(1..4)).collect(),
        preemptive: random.random(),
        variants: Default::default(),
        initial,
        target,
    };
    let (costs, depot) = (trials::costs(count, &mut random), random.random_range(0..count));
    (trials::finish(costs, depot, Problem::Rebalancing(problem.clone())), problem)
}

/// A move may overload the vehicle, but says so, and stays within its allowance.
#[test]
fn each_move_knows_its_cost_and_its_overload() {
    let mut made = [0; 6];
    for seed in 0..200 {
        let (instance, problem) = instance(seed);
        let distances = instance.distances();
        let mut heuristic = Heuristic::new(&problem, instance.depot, &distances, seed);
        let mut search = Search {
            tour: Tour::new(
                heuristic.construct(Deadline::NEVER),
                problem.capacity,
                &heuristic.search_costs,
            ),
            problem: &problem,
            search_costs: &mut heuristic.search_costs,
            random: &mut heuristic.random,
            penalty: 20.0,
            allowance: 25.0,
            scratch: Vec::new(),
        };
        let price = |tour: &Tour| tour.cost + 20 * tour.violation();
        for kind in (0..6).cycle().take(600) {
            let (at, before) =
                (search.random.random_range(0..search.tour.len()), price(&search.tour));
            let moves = [
                Search::turn,
                Search::relocate,
                Search::three_opt,
                Search::exchange,
                Search::split,
                Search::shift,
            ];
            if moves[kind](&mut search, at) {
                made[kind] += 1;
                search.tour.refresh(search.search_costs);
            }
            let route = to_route(search.tour.visits.clone(), instance.depot);
            assert_eq!(distances.cost_of(&route), search.tour.cost, "{kind} on {instance:?}");
            assert_eq!(
                instance.check(&route).is_ok(),
                search.tour.violation() == 0,
                "{instance:?}"
            );
            assert!(price(&search.tour) <= before + 25, "{kind} on {instance:?}");
        }
    }
    assert!(made.iter().all(|&count| count > 300), "{made:?}");
}

#[test]
fn a_seed_and_a_count_of_runs_fix_the_route() {
    for seed in 0..20 {
        let (instance, problem) = instance(seed);
        let limits =
            Limits { seed, deadline: Deadline::NEVER, iterations: Some(2), ..Limits::default() };
        let route = || {
            Heuristic::new(&problem, instance.depot, &instance.distances(), seed)
                .best_route(&limits)
        };
        assert_eq!(route(), route());
    }
}
