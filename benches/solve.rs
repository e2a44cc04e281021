//! A whole solve, from the heuristic to the proof.

use criterion::Criterion;
use haulcut::{Instance, Options, Overrides, Status};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for (capacity, visits) in [(10, 1), (10, 2), (5, 2)] {
        let mut overrides = Overrides::default();
        (overrides.capacity, overrides.max_visits, overrides.preemptive) =
            (Some(capacity), Some(visits), Some(true));
        let instance = Instance::read_with("instances/uniform30.tsp", &overrides).unwrap();
        criterion.bench_function(&format!("solve/uniform30 Q{capacity} m{visits}"), |bencher| {
            bencher.iter(|| {
                assert_eq!(
                    haulcut::solve(&instance, &Options::default()).unwrap().status,
                    Status::Optimal
                )
            });
        });
    }
    criterion.final_summary();
}
