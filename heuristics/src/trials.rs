//! Random instances for the tests of heuristics, here and in `haulcut-papers`.

use haulcut_problems::{Costs, Crane, Instance, Overrides, Pdtsp, Problem, Rounding};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use crate::Random;

/// Points with rounded distances, or an asymmetric matrix with zeros and no triangle inequality.
pub fn costs(nodes: usize, random: &mut Random) -> Costs {
    let on_points = random.random();
    let mut number = || random.random_range(0..60).into();
    let costs = if on_points {
        Costs::from_points((0..nodes).map(|_| [number(), number()]).collect(), Rounding::Nearest)
    } else {
        let rows = (0..nodes).map(|_| (0..nodes).map(|_| number()).collect());
        Costs::from_matrix(rows.collect(), Rounding::None)
    };
    costs.unwrap()
}

/// The checked instance with these parts.
pub fn finish(costs: Costs, depot: usize, problem: Problem) -> Instance {
    Instance { depot, ..Instance::new(costs, problem) }.finish(&Overrides::default()).unwrap()
}

/// Requests between any nodes, so that some share one, use the depot or end where they start.
pub fn crane(requests: usize, preemptive: bool, seed: u64) -> Instance {
    let mut random = Random::seed_from_u64(seed);
    let nodes = random.random_range(1..=4 * requests + 2);
    let mut node = || random.random_range(0..nodes);
    let (depot, requests) = (node(), (0..requests).map(|_| [node(), node()]).collect());
    finish(costs(nodes, &mut random), depot, Problem::Crane(Crane { requests, preemptive }))
}

/// Nodes paired at random, with any of them as the depot.
pub fn pdtsp(requests: usize, lifo: bool, seed: u64) -> Instance {
    let mut random = Random::seed_from_u64(seed);
    let mut nodes = Vec::from_iter(0..=2 * requests);
    nodes.shuffle(&mut random);
    let requests = nodes[1..].chunks(2).map(|ends| [ends[0], ends[1]]).collect();
    finish(costs(nodes.len(), &mut random), nodes[0], Problem::Pdtsp(Pdtsp { requests, lifo }))
}
