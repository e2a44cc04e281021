use std::time::{Duration, Instant};

use super::SEARCH_PASSES;
use crate::santos::heuristics::Strategy;
use haulcut_control::Deadline;
use haulcut_heuristics::Limits;
use haulcut_problems::{
    Costs, Instance, Overrides, Problem, Rebalancing, Rounding, Stop, Variants, generators,
};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::METHODS;
use super::partial_route::PartialRoute;
use super::phase::{Phase, from_depot};
use haulcut_models::Settings;

/// A random route through `count` nodes, and an instance for which it is feasible. A third of the
/// seeds have real costs, and a third a matrix that is neither symmetric nor metric.
fn sample(count: usize, seed: u64) -> (Instance, Rebalancing, Vec<Stop>) {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let (capacity, mut nodes) = (random.random_range(1..=6), Vec::from_iter(0..count));
    nodes.shuffle(&mut random);
    let stop = |&node: &usize| Stop::new(node, random.random_range(0..=capacity));
    let circuit = Vec::from_iter(nodes.iter().map(stop));
    let (mut initial, mut target) = (vec![0; count], vec![0; count]);
    for (last, stop) in circuit.iter().zip(circuit.iter().cycle().skip(1)) {
        initial[stop.node] = (stop.load - last.load).max(0);
        target[stop.node] = (last.load - stop.load).max(0);
    }
    let problem = Rebalancing {
        initial,
        target,
        storage: random.random_bool(0.7).then(|| vec![capacity; count]),
        capacity,
        max_visits: (0..count).map(|_| random.random_range(1..=2)).collect(),
        preemptive: random.random(),
        variants: Variants::default(),
    };
    let mut costs = generators::square(count, seed).unwrap();
    if seed % 3 == 1 {
        costs.rounding = Rounding::None;
    } else if seed % 3 == 2 {
        let row = |_| (0..count).map(|_| f64::from(random.random_range(0..50))).collect();
        costs = Costs::from_matrix((0..count).map(row).collect(), Rounding::None).unwrap();
    }
    let instance = Instance::new(costs, Problem::Rebalancing(problem.clone()));
    let instance = Instance { depot: random.random_range(0..count), ..instance };
    let instance = instance.finish(&Overrides::default()).unwrap();
    let route = from_depot(&instance, &circuit).unwrap();
    (instance, problem, route)
}

fn counted(iterations: u64) -> Limits {
    Limits { seed: 3, deadline: Deadline::NEVER, iterations: Some(iterations), ..Limits::default() }
}

#[test]
fn a_partial_route_holds_all_visits_to_its_locations() {
    let circuit =
        [(0, 1), (1, 2), (2, 0), (1, 1), (3, 4)].map(|(node, load)| Stop::new(node, load));
    let arrivals = [1, 2, 3, 4, 9].map(|length| PartialRoute::leading(&circuit, length));
    let arrivals = arrivals.map(|partial| partial.map(|partial| partial.arrival));
    assert_eq!(arrivals, [Some(4), None, None, Some(4), Some(4)]);
}

#[test]
fn a_subproblem_fits_its_route_and_beats_every_order_of_the_same_visits() {
    let settings = Settings::default();
    let (mut gains, mut splits) = (0, 0);
    for seed in 0..90 {
        let (instance, problem, route) = sample(8, seed);
        let (partial, rest) = (PartialRoute::leading(&route[..8], 5).unwrap(), &route[5..8]);
        let cost = |stops: &[Stop]| {
            from_depot(&instance, &[stops, rest].concat()).map(|all| instance.check(&all).unwrap())
        };
        let stops = partial.solve(&instance, &problem, &settings).unwrap();
        let found = cost(&stops).unwrap();
        for [a, b, c] in [[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]] {
            let mut load = partial.arrival;
            let other = [0, a, b, c, 4].map(|at| {
                load -= problem.demand(route[at].node);
                Stop::new(route[at].node, load)
            });
            assert!(cost(&other).is_none_or(|other| found <= other + 1e-4), "{seed}");
        }
        gains += usize::from(Some(found) < cost(&partial.stops));
        splits += usize::from(stops.len() > 5);
    }
    assert!(gains >= 20 && splits >= 3, "{gains} {splits}");
}

#[test]
fn the_phase_gives_cheaper_feasible_routes_until_its_iterations_end() {
    let mut gains = 0;
    for (seed, count) in (0..).zip([1, 2, 3, 5, 7, 8, 9, 9, 23]) {
        let (instance, problem, mut route) = sample(count, seed);
        let distances = instance.distances();
        assert_eq!(Phase::new(&instance, &problem, &distances, counted(0)).improve(&route), None);
        let (mut phase, before) = (Phase::new(&instance, &problem, &distances, counted(2)), gains);
        while let Some(better) = phase.improve(&route) {
            assert!(instance.check(&better).unwrap() < instance.check(&route).unwrap());
            (route, gains) = (better, gains + 1);
        }
        assert!(gains <= before + 2);
    }
    assert!(gains >= 5, "{gains}");
}

#[test]
fn each_method_repeats_itself_and_is_no_worse_than_its_search() {
    let mut gains = 0;
    for (method, strategy) in
        METHODS.iter().zip([Strategy::Whole, Strategy::Powers, Strategy::Halves])
    {
        for seed in 0..18 {
            let instance = sample(1 + seed as usize / 2, seed).0;
            let distances = instance.distances();
            let run = || (method.run)(&instance, &distances, &counted(3)).unwrap().unwrap();
            let searched = strategy.solve(&instance, &distances, &counted(SEARCH_PASSES));
            let route = run();
            let [cost, searched] =
                [&route, &searched.unwrap().unwrap()].map(|route| instance.check(route).unwrap());
            assert!(cost <= searched && route == run());
            gains += usize::from(cost < searched);
        }
    }
    assert!(gains > 0);
}

#[test]
fn a_deadline_stops_the_search_and_the_subproblems() {
    let (instance, problem, route) = sample(300, 0);
    let (distances, began) = (instance.distances(), Instant::now());
    let soon =
        || Limits { deadline: Deadline::after(Some(Duration::from_millis(50))), ..counted(99) };
    let improved = Phase::new(&instance, &problem, &distances, soon()).improve(&route);
    let found = METHODS.iter().map(|method| (method.run)(&instance, &distances, &soon()).unwrap());
    let routes = Vec::from_iter(found.chain([improved]).flatten());
    assert!(!routes.is_empty() && routes.iter().all(|route| instance.check(route).is_ok()));
    assert!(began.elapsed() < Duration::from_secs(5));
}
