use haulcut_engine::Deadline;
use haulcut_heuristics::swapping::{Heuristic, Work};
use haulcut_problems::{Costs, Crane, Instance, Overrides, Problem, Rounding, ShortestPaths};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::Settings;

/// Short requests, so that the cover has many cycles: on points, or with one-way costs.
fn instance(seed: u64) -> Instance {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let count = random.random_range(3..18);
    let mut points = Vec::<[f64; 2]>::new();
    while points.len() < count {
        let start = [0; 2].map(|_| f64::from(random.random_range(0..100)));
        points.extend([start, start.map(|at| at + f64::from(random.random_range(0..40)))]);
    }
    let mut requests = Vec::from_iter((0..count / 2).map(|at| [2 * at, 2 * at + 1]));
    requests.push([0; 2].map(|_| random.random_range(0..count)));
    let mut costs = Costs::from_points(points, Rounding::Nearest).unwrap();
    if seed % 2 == 1 {
        let mut cost = |from, to| costs.get(from, to) + f64::from(random.random_range(0..15));
        let rows = (0..count).map(|from| (0..count).map(|to| cost(from, to)).collect());
        costs = Costs::from_matrix(rows.collect(), Rounding::None).unwrap();
    }
    let problem = Problem::Crane(Crane { requests, preemptive: true });
    let depot = random.random_range(0..count);
    Instance { depot, ..Instance::new(costs, problem) }.finish(&Overrides::default()).unwrap()
}

/// The optimum is that of the state graph, which is held against exhaustive search.
#[test]
fn the_bound_lies_between_the_cover_and_the_optimum() {
    let (mut above_cover, mut tight) = (0, 0);
    for seed in 0..300 {
        let instance = instance(seed);
        let distances = instance.distances();
        let route =
            crate::solve(&*crate::solver(&instance), &instance, &distances, &Settings::default())
                .unwrap()
                .route;
        let optimum = distances.cost_of(&route.unwrap());
        let paths = ShortestPaths::new(&distances, || false);
        let work = Work::new(&paths, instance.depot, instance.problem.object_types().unwrap());
        let cover = Heuristic::new(&work, seed, Deadline::NEVER).cover().bound();
        assert!(super::applies(&work));
        let bound = super::bound(&work, &[], Deadline::default()).unwrap();
        assert!(cover <= bound && bound <= optimum, "{cover}, {bound}, {optimum}: {instance:?}");
        above_cover += usize::from(bound > cover);
        tight += usize::from(cover < bound && bound == optimum);
    }
    assert!(above_cover > 200 && tight > 50, "{above_cover}, {tight}");
}
