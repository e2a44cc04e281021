//! The loads of a list of nodes, against the checker on every choice of loads.

use crate::common::methods::best_loads;
use haulcut_engine::Deadline;
use haulcut_problems::{
    Costs, Crane, Fleet, Instance, Overrides, Problem, Rebalancing, Rounding, Stop, Swapping,
    Variants,
};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// The maximum load: a capacity, or the number of types.
const MAX_LOAD: i64 = 3;

fn draw(count: usize, max: i64, random: &mut Pcg64Mcg) -> Vec<i64> {
    (0..count).map(|_| random.random_range(0..=max)).collect()
}

fn shuffled(values: &[i64], random: &mut Pcg64Mcg) -> Vec<i64> {
    let mut values = values.to_vec();
    values.shuffle(random);
    values
}

/// The minimum cost of a valid route through `nodes`.
fn by_enumeration(instance: &Instance, nodes: &[usize]) -> Option<i64> {
    let legs = nodes.len() as u32 - 1;
    let cost = |code: i64| {
        let mut loads =
            Vec::from_iter((0..legs).map(|leg| code / (MAX_LOAD + 1).pow(leg) % (MAX_LOAD + 1)));
        let keeps_load = matches!(instance.problem, Problem::Rebalancing(_));
        loads.push(if keeps_load { loads[loads.len() - 1] } else { 0 });
        let route =
            Vec::from_iter(nodes.iter().zip(loads).map(|(&node, load)| Stop::new(node, load)));
        instance.check(&route).ok().map(|cost| cost as i64)
    };
    (0..(MAX_LOAD + 1).pow(legs)).filter_map(cost).min()
}

fn agree_with_enumeration(problem: impl Fn(usize, &mut Pcg64Mcg) -> Problem) {
    let mut outcomes = [0; 2];
    for seed in 0..1500 {
        let random = &mut Pcg64Mcg::seed_from_u64(seed);
        let count = random.random_range(2..=5);
        let costs = Costs::from_points(vec![[0.0; 2]; count], Rounding::Nearest).unwrap();
        let instance =
            Instance::new(costs, problem(count, random)).finish(&Overrides::default()).unwrap();
        let mut nodes = Vec::from_iter(1..count);
        nodes
            .extend((0..random.random_range(0..=7 - count)).map(|_| random.random_range(0..count)));
        nodes.shuffle(random);
        let mut nodes = [&[0], &nodes[..], &[0]].concat();
        nodes.dedup();
        let route = best_loads(&instance, &nodes, Deadline::NEVER).unwrap();
        let cost = route.and_then(|route| instance.check(&route).ok()).map(|cost| cost as i64);
        assert_eq!(cost, by_enumeration(&instance, &nodes), "{nodes:?} for {instance:?}");
        outcomes[usize::from(cost.is_some())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count >= 150), "{outcomes:?}");
}

#[test]
fn rebalancing_with_any_variants() {
    agree_with_enumeration(|count, random| {
        let (initial, capacity) = (draw(count, 4, random), random.random_range(1..=MAX_LOAD));
        let (target, preemptive) = (shuffled(&initial, random), random.random_bool(0.5));
        let storage =
            initial.iter().zip(&target).map(|(a, b)| a.max(b) + random.random_range(0..2));
        let storage = storage.collect();
        let variants = Variants {
            depot_load: random.random_bool(0.3).then(|| random.random_range(0..=capacity)),
            min_amount: (!preemptive && random.random()).then(|| draw(count, 2, random)),
            penalty: random.random_bool(0.6).then(|| draw(count, 9, random)),
            optional: false,
        };
        let (storage, max_visits) = (random.random_bool(0.7).then_some(storage), vec![4; count]);
        Problem::Rebalancing(Rebalancing {
            initial,
            target,
            storage,
            capacity,
            max_visits,
            preemptive,
            variants,
        })
    });
}

#[test]
fn split_deliveries() {
    agree_with_enumeration(|count, random| {
        Problem::Fleet(Fleet {
            demands: [vec![0], draw(count - 1, 3, random)].concat(),
            capacity: random.random_range(2..=MAX_LOAD),
            split: true,
            max_visits: Some(vec![3; count]),
            min_amount: random.random_bool(0.3).then(|| draw(count, 2, random)),
            ..Fleet::default()
        })
    });
}

#[test]
fn swapping_with_any_types_droppable() {
    agree_with_enumeration(|count, random| {
        let supply = draw(count, random.random_range(1..=MAX_LOAD), random);
        let droppable =
            (1..=MAX_LOAD).filter(|id| supply.contains(id) && random.random()).collect();
        Problem::Swapping(Swapping { demand: shuffled(&supply, random), supply, droppable })
    });
}

#[test]
fn a_crane_with_and_without_preemption() {
    agree_with_enumeration(|count, random| {
        let requests =
            (0..MAX_LOAD).map(|_| [0; 2].map(|_| random.random_range(0..count))).collect();
        Problem::Crane(Crane { requests, preemptive: random.random() })
    });
}
