use haulcut_control::Deadline;
use haulcut_problems::{
    Costs, Instance, Overrides, Problem, Rebalancing, Rounding, Variants, generators,
};
use rand::seq::index;
use rand::{Rng, SeedableRng};

use super::descent::{SEQUENCE, best_move};
use super::map::Map;
use super::moves::Move;
use super::pieces::total;
use super::tour::Tour;
use super::{METHODS, Strategy, construction, first_feasible, rounds, search};
use crate::{Limits, Random};

/// Up to 12 nodes with any depot, tight storage, and demands within reach of their visits. Odd seeds
/// have a matrix that is neither symmetric nor metric.
fn sample(seed: u64) -> Instance {
    let mut random = Random::seed_from_u64(seed);
    let (count, capacity) = (random.random_range(1..=12), random.random_range(1..=9));
    let max_visits: Vec<i64> = (0..count).map(|_| random.random_range(1..=3)).collect();
    let (mut demands, most) = (vec![0_i64; count], random.random_range(1..=3));
    for _ in 0..5 * count {
        let [from, to] = [0; 2].map(|_| random.random_range(0..count));
        let amount = random.random_range(1..=capacity);
        let reach = |node: usize| max_visits[node].min(most) * capacity - amount;
        if demands[to] <= reach(to) && -demands[from] <= reach(from) {
            demands[to] += amount;
            demands[from] -= amount;
        }
    }
    let costs = match seed % 2 {
        0 => generators::square(count, seed),
        _ => {
            let entries =
                Vec::from_iter((0..count * count).map(|_| random.random_range(0.0..50.0)));
            Costs::from_matrix(entries.chunks(count).map(Vec::from).collect(), Rounding::Down)
        }
    };
    let problem = Rebalancing {
        initial: demands.iter().map(|&demand| (-demand).max(0)).collect(),
        target: demands.iter().map(|&demand| demand.max(0)).collect(),
        storage: Some(demands.iter().map(|demand| demand.abs()).collect()),
        capacity,
        max_visits,
        preemptive: random.random(),
        variants: Variants::default(),
    };
    let depot = random.random_range(0..count);
    let instance =
        Instance { depot, ..Instance::new(costs.unwrap(), Problem::Rebalancing(problem)) };
    instance.finish(&Overrides::default()).unwrap()
}

/// Runs `test` on a feasible tour of Strategy 1's pieces, for nearly every sample.
fn for_each_tour(mut test: impl FnMut(&Instance, Tour<'_>, &mut Random)) {
    let mut tested = 0;
    for seed in 0..150 {
        let (instance, random) = (sample(seed), &mut Random::seed_from_u64(seed));
        let distances = instance.distances();
        let map = &Map::new(&instance, &distances).unwrap().unwrap();
        let lots = Strategy::Powers.lots(map);
        let construct = |breadth, end| construction::construct(map, &lots, breadth, random, end);
        if let Some(tour) = first_feasible(map, &Limits::default(), construct) {
            assert_eq!(instance.check(&tour.route()), Ok(tour.cost as f64));
            test(&instance, tour, random);
            tested += 1;
        }
    }
    assert!(tested >= 140, "{tested}");
}

fn is_feasible(tour: &Tour<'_>, step: Move) -> bool {
    tour.fits(step, tour.map.problem.capacity) && tour.keeps_visits(step)
}

#[test]
fn lots_and_rounds_serve_each_demand_within_its_visits() {
    for seed in 0..300 {
        let instance = sample(seed);
        let distances = instance.distances();
        let map = &Map::new(&instance, &distances).unwrap().unwrap();
        let visits = rounds::construct(
            map,
            1 + seed as usize % 3,
            &mut Random::seed_from_u64(seed),
            Deadline::NEVER,
        )
        .unwrap();
        let halved = visits.iter().map(|&visit| Strategy::Halves.cut_all(map, &[visit])).collect();
        let [whole, powers] = [Strategy::Whole, Strategy::Powers].map(|way| way.lots(map));
        assert!(whole.iter().chain(&powers).all(|lot| total(lot).abs() <= map.problem.capacity));
        for lots in [whole, powers, halved] {
            for node in map.nodes() {
                let own = Vec::from_iter(lots.iter().filter(|lot| lot[0].node == node).cloned());
                let (pieces, demand) = (own.concat(), map.problem.demand(node));
                assert!((1..=map.problem.max_visits[node]).contains(&(own.len() as i64)));
                assert_eq!(total(&pieces), -demand);
                assert_eq!(
                    pieces.iter().map(|piece| piece.amount.abs()).sum::<i64>(),
                    demand.abs()
                );
            }
        }
    }
}

#[test]
fn a_move_costs_what_is_predicted_and_is_feasible_if_the_checker_says_so() {
    let mut verdicts = [0; 2];
    for_each_tour(|instance, mut tour, random| {
        let count = tour.len();
        for size in [2, 3, 4].repeat(20).into_iter().filter(|&size| size <= count) {
            let mut arcs = index::sample(random, count, size).into_vec();
            arcs.sort_unstable();
            let step = match arcs[..] {
                [a, b] => Move::TwoOpt([a, b]),
                [a, b, c] => Move::ThreeOpt([a, b, c]),
                _ => Move::DoubleBridge(arcs.try_into().unwrap()),
            };
            let mut moved = tour.clone();
            moved.make(step);
            assert_eq!(moved.cost, tour.cost + tour.change(step));
            let verdict = instance.check(&moved.route());
            if is_feasible(&tour, step) {
                assert_eq!(verdict, Ok(moved.cost as f64));
                tour = moved;
            } else {
                // An overload within a visit is none for the checker.
                assert!(verdict.is_err() || moved.width() > tour.map.problem.capacity);
            }
            verdicts[usize::from(verdict.is_ok())] += 1;
        }
    });
    assert!(verdicts.iter().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn the_scan_of_near_neighbours_finds_the_best_of_all_moves() {
    for_each_tour(|_, mut tour, _| {
        let (count, capacity) = (tour.len(), tour.map.problem.capacity);
        let pairs = || (0..count).flat_map(|b| (0..b).map(move |a| [a, b]));
        let triples = pairs().flat_map(|[a, b]| (b + 1..count).map(move |c| [a, b, c]));
        let insertions =
            triples.filter(|&[a, b, c]| a + 1 == b || b + 1 == c || c - a == count - 1);
        let all = Vec::from_iter(pairs().map(Move::TwoOpt).chain(insertions.map(Move::ThreeOpt)));
        loop {
            let feasible = all.iter().filter(|&&step| is_feasible(&tour, step));
            let best = feasible.map(|&step| tour.change(step)).filter(|&change| change < 0).min();
            let found = SEQUENCE.map(|kind| best_move(&tour, kind, capacity, 0, Deadline::NEVER));
            let found = found.into_iter().flatten().min_by_key(|&step| tour.change(step));
            assert_eq!(found.map(|step| tour.change(step)), best);
            let Some(step) = found else { break };
            tour.make(step);
        }
    });
}

#[test]
fn shaking_keeps_the_loads_feasible() {
    let mut made = [0; 2];
    for_each_tour(|instance, mut tour, random| {
        let mut unlimited = instance.clone();
        if let Problem::Rebalancing(problem) = &mut unlimited.problem {
            problem.max_visits.fill(tour.len() as i64);
        }
        for _ in 0..40 {
            if let Some(step) = search::draw(&tour, random) {
                tour.make(step);
                assert_eq!(unlimited.check(&tour.route()), Ok(tour.cost as f64));
                assert_eq!(instance.check(&tour.route()).is_ok(), tour.has_allowed_visits());
                made[usize::from(matches!(step, Move::DoubleBridge(_)))] += 1;
            }
        }
    });
    assert!(made.iter().all(|&count| count > 50), "{made:?}");
}

#[test]
fn each_method_repeats_itself_and_gives_a_route_with_no_time() {
    for method in METHODS {
        let mut found = [0; 2];
        for instance in (0..100).map(sample) {
            let run = |iterations, deadline| {
                let limits = Limits { seed: 7, deadline, iterations, ..Limits::default() };
                (method.run)(&instance, &instance.distances(), &limits)
            };
            let result = run(Some(2), Deadline::NEVER);
            assert_eq!(result, run(Some(2), Deadline::NEVER));
            assert!(result.is_ok() || method.name == "santos-gvns-0");
            for (count, result) in found.iter_mut().zip([result, run(None, Deadline::now())]) {
                if let Ok(Some(route)) = result {
                    assert_eq!(instance.check(&route).err(), None, "{instance:?}");
                    *count += 1;
                }
            }
        }
        let least = if method.name == "santos-gvns-0" { 30 } else { 85 };
        assert!(found.iter().all(|&count| count >= least), "{}: {found:?}", method.name);
    }
}

#[test]
fn demands_of_up_to_two_vehicle_loads_get_a_route_with_two_visits() {
    for seed in 0..10 {
        let (mut random, mut demands) = (Random::seed_from_u64(seed), vec![0_i64; 100]);
        while demands[0] == 0 || demands[0].abs() > 10 {
            demands.fill_with(|| random.random_range(-10..=10));
            demands[0] -= demands.iter().sum::<i64>();
        }
        let problem = Problem::Rebalancing(Rebalancing {
            initial: demands.iter().map(|demand| 10 - demand).collect(),
            target: vec![10; 100],
            storage: None,
            capacity: 5,
            max_visits: vec![2; 100],
            preemptive: false,
            variants: Variants::default(),
        });
        let instance = Instance::new(generators::square(100, seed).unwrap(), problem);
        for strategy in [Strategy::Powers, Strategy::Halves] {
            let limits = Limits {
                seed,
                deadline: Deadline::NEVER,
                iterations: Some(1),
                ..Limits::default()
            };
            let route = strategy.solve(&instance, &instance.distances(), &limits).unwrap();
            assert_eq!(route.map(|route| instance.check(&route).err()), Some(None), "{seed}");
        }
    }
}

#[test]
fn variants_are_refused_and_too_few_visits_give_no_route() {
    let (mut optional, mut cramped) = (Overrides::default(), Overrides::default());
    optional.optional = Some(true);
    (cramped.capacity, cramped.max_visits) = (Some(1), Some(1));
    let is_bulky = |instance: &Instance| matches!(&instance.problem, Problem::Rebalancing(problem) if problem.demand(0) > 1);
    let instance = (0..).map(sample).find(is_bulky).unwrap();
    for method in METHODS {
        let run = |overrides| {
            let instance = instance.clone().finish(overrides).unwrap();
            (method.run)(&instance, &instance.distances(), &Limits::default())
        };
        assert!(run(&optional).is_err());
        assert_eq!(run(&cramped), Ok(None));
    }
}
