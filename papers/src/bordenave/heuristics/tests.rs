use haulcut_control::Deadline;
use haulcut_problems::{
    Costs, Instance, Overrides, Problem, Rounding, ShortestPaths, Stop, Swapping, generators,
};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use super::construction::{assignments, construct};
use super::exchanges::{Exchange, carrying, descend, reconnect};
use super::patching::{matching, spanning_tree};
use super::shortcuts::{shortcut, use_drops};
use super::{METHODS, with_nodes_passed};
use crate::{Limits, Random};

/// Up to 30 nodes with any depot and any droppable types. Odd seeds have a matrix that is neither
/// symmetric nor metric.
fn sample(seed: u64) -> (Instance, Swapping) {
    let mut random = Random::seed_from_u64(seed);
    let (count, types) = (random.random_range(1..=30), random.random_range(1..=4));
    let supply: Vec<i64> = (0..count).map(|_| random.random_range(0..=types)).collect();
    let mut demand = supply.clone();
    demand.shuffle(&mut random);
    let droppable = (1..=types).filter(|id| supply.contains(id) && random.random()).collect();
    let costs = if seed.is_multiple_of(2) {
        generators::square(count, seed)
    } else {
        let row = |_| (0..count).map(|_| f64::from(random.random_range(0..50))).collect();
        Costs::from_matrix((0..count).map(row).collect(), Rounding::None)
    };
    let problem = Swapping { supply, demand, droppable };
    let mut instance = Instance::new(costs.unwrap(), Problem::Swapping(problem.clone()));
    instance.depot = random.random_range(0..count);
    (instance.finish(&Overrides::default()).unwrap(), problem)
}

fn for_each_sample(mut test: impl FnMut(&Instance, &Swapping, &ShortestPaths<'_>)) {
    for (instance, problem) in (0..600).map(sample) {
        test(&instance, &problem, &ShortestPaths::new(&instance.distances(), || false));
    }
}

/// The cost of a tour, which must be feasible.
fn checked(instance: &Instance, tour: &[Stop], paths: &ShortestPaths<'_>) -> i64 {
    let route = with_nodes_passed(tour, paths);
    instance.check(&route).unwrap_or_else(|why| panic!("{why}: {tour:?} of {instance:?}")) as i64
}

#[test]
fn the_construction_costs_its_assignments_tree_and_matching() {
    for_each_sample(|instance, problem, paths| {
        let cost =
            checked(instance, &construct(problem, instance.depot, paths, Deadline::NEVER), paths);
        let next = assignments(problem, instance.depot, paths, Deadline::NEVER);
        let assigned: i64 = next.iter().enumerate().map(|(from, &to)| paths.get(from, to)).sum();
        let length =
            |edges: &[[usize; 2]]| edges.iter().map(|&[a, b]| paths.get(a, b)).sum::<i64>();
        let tree = spanning_tree(&next, instance.depot, paths, Deadline::NEVER);
        let matched = length(&matching(&tree, paths, Deadline::NEVER));
        assert!(cost >= assigned);
        if paths.direct.is_symmetric() {
            assert!(matched <= length(&tree));
            assert_eq!(cost, assigned + length(&tree) + matched);
        }
    });
}

#[test]
fn shortcuts_and_drops_keep_the_route_feasible_and_no_dearer() {
    let mut savings = [0; 2];
    for_each_sample(|instance, problem, paths| {
        let mut tour = construct(problem, instance.depot, paths, Deadline::NEVER);
        for (saved, droppable) in savings.iter_mut().zip([&[][..], &problem.droppable]) {
            let before = checked(instance, &tour, paths);
            use_drops(&mut tour, droppable);
            assert_eq!(checked(instance, &tour, paths), before);
            shortcut(&mut tour, paths);
            let after = checked(instance, &tour, paths);
            assert!(after <= before && tour.windows(3).all(|row| row[0].load != row[1].load));
            *saved += usize::from(after < before);
        }
    });
    assert!(savings.iter().all(|&count| count >= 10), "{savings:?}");
}

#[test]
fn an_exchange_changes_the_cost_as_predicted() {
    for exchange in [Exchange::ThreeOpt, Exchange::FourOpt] {
        let mut made = 0;
        for_each_sample(|instance, problem, paths| {
            let mut tour = construct(problem, instance.depot, paths, Deadline::NEVER);
            for first in 0..tour.len() - 1 {
                let mut arcs = carrying(&tour, tour[first].load);
                arcs.sort_by_key(|&arc| arc < first);
                if let Some((cuts, change)) = exchange.find(&tour, &arcs, paths, Deadline::NEVER) {
                    let before = checked(instance, &tour, paths);
                    reconnect(&mut tour, cuts);
                    assert_eq!(checked(instance, &tour, paths), before + change);
                    made += 1;
                }
            }
        });
        assert!(made >= 10);
    }
}

#[test]
fn the_descent_leaves_no_improving_tuple() {
    for_each_sample(|instance, problem, paths| {
        let mut tour = construct(problem, instance.depot, paths, Deadline::NEVER);
        descend(&mut tour, &[Exchange::ThreeOpt, Exchange::FourOpt], paths, &Limits::default());
        let cost = checked(instance, &tour, paths);
        let arcs = carrying(&tour, tour[0].load);
        let count = arcs.len().min(8);
        for code in 0..count.pow(4) {
            let [a, b, c, d] = [0, 1, 2, 3].map(|digit| arcs[code / count.pow(digit) % count]);
            if a < b && b <= c && c < d {
                let mut other = tour.clone();
                reconnect(&mut other, [a, b, c, d]);
                assert!(checked(instance, &other, paths) >= cost);
            }
        }
    });
}

#[test]
fn each_method_repeats_itself_and_gives_a_route_with_no_time() {
    let large = generators::swapping(400, 3, 2, 1).unwrap();
    for instance in (0..200).map(|seed| sample(seed).0).chain([large]) {
        let distances = instance.distances();
        for method in METHODS {
            let run = |iterations, deadline| {
                let limits = Limits { seed: 1, deadline, iterations, ..Limits::default() };
                let route = (method.run)(&instance, &distances, &limits).unwrap().unwrap();
                (instance.check(&route).unwrap(), route)
            };
            assert_eq!(run(Some(1), Deadline::NEVER), run(Some(1), Deadline::NEVER));
            for deadline in [Deadline::NEVER, Deadline::now()] {
                assert_eq!(run(None, deadline).1[0].node, instance.depot);
            }
        }
    }
}
