use haulcut_engine::Deadline;
use haulcut_problems::{Costs, Instance, Overrides, Pdtsp, Problem, Rounding};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::Settings;

/// The optimum is that of the layers, which are held against exhaustive search.
#[test]
fn the_bound_is_never_above_the_optimum_and_often_meets_it() {
    let mut tight = 0;
    for seed in 0..400 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let count = 2 * random.random_range(1..8) + 1;
        let largest = [0.0, 3.0, 100.0, 1e9][seed as usize / 3 % 4];
        let mut draw = || (largest * random.random::<f64>()).round();
        let costs = match seed % 3 {
            0 => Costs::from_matrix(
                (0..count).map(|_| (0..count).map(|_| draw()).collect()).collect(),
                Rounding::None,
            ),
            kind => Costs::from_points(
                (0..count).map(|_| [draw(), draw()]).collect(),
                [Rounding::Nearest, Rounding::None][kind as usize - 1],
            ),
        };
        let mut nodes = Vec::from_iter(0..count);
        nodes.shuffle(&mut random);
        let requests = Vec::from_iter(nodes[1..].chunks(2).map(|ends| [ends[0], ends[1]]));
        let problem = Problem::Pdtsp(Pdtsp { requests: requests.clone(), lifo: true });
        let instance = Instance { depot: nodes[0], ..Instance::new(costs.unwrap(), problem) }
            .finish(&Overrides::default())
            .unwrap();
        let distances = instance.distances();
        let optimum = distances.cost_of(
            &crate::solve(&*crate::solver(&instance), &instance, &distances, &Settings::default())
                .unwrap()
                .route
                .unwrap(),
        );
        let bound = super::bound(&distances, nodes[0], &requests, Deadline::NEVER, drop).unwrap();
        assert!(bound <= optimum, "{bound}, {optimum}: {instance:?}");
        tight += usize::from(optimum > 0 && bound == optimum);
    }
    assert!(tight > 100, "{tight}");
}
