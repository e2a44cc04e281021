//! The heuristic and its proofs against the integer program.

use haulcut_problems::{Costs, Crane, Instance, Problem, Rounding, Swapping};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;

fn random_case(seed: u64) -> (Instance, Vec<usize>) {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let count = random.random_range(3..=8);
    let problem = if seed.is_multiple_of(2) {
        let requests = (0..random.random_range(2..=8)).map(|_| [0; 2]).collect::<Vec<_>>();
        let requests =
            requests.iter().map(|it| it.map(|_| random.random_range(0..count))).collect();
        Problem::Crane(Crane { requests, preemptive: random.random() })
    } else {
        let supply = Vec::from_iter((0..count).map(|_| random.random_range(0..=3)));
        let mut demand = supply.clone();
        demand.shuffle(&mut random);
        let droppable = (1..=3).filter(|_| random.random()).collect();
        Problem::Swapping(Swapping { supply, demand, droppable })
    };
    let mut nodes = vec![0];
    nodes
        .extend((0..random.random_range(count..=4 * count)).map(|_| random.random_range(0..count)));
    nodes.push(0);
    let costs = Costs::from_points(vec![[0.0; 2]; count], Rounding::Nearest).unwrap();
    (Instance::new(costs, problem), nodes)
}

#[test]
fn counting_and_rerouting_never_contradict_the_integer_program() {
    let mut findings = [0; 3];
    for seed in 0..3000 {
        let (instance, nodes) = random_case(seed);
        let types = instance.problem.object_types().unwrap();
        let walk = &Walk::new(&types, &nodes, instance.node_count());
        let is_valid = |loads: &[_]| instance.check(&walk.route(loads)).is_ok();
        let exact = program::loads(walk, Deadline::NEVER).unwrap();
        assert!(exact.as_deref().is_none_or(is_valid), "seed {seed}");
        if walk.is_plainly_unloadable() {
            assert_eq!(exact, None, "seed {seed}");
            continue;
        }
        let mut rerouting = Rerouting::new(walk);
        let finding = rerouting.run(2000, Deadline::NEVER);
        match finding {
            Finding::Loaded => assert!(is_valid(&rerouting.loads()) && exact.is_some(), "{seed}"),
            Finding::Unloadable => assert_eq!(exact, None, "seed {seed}"),
            Finding::Undecided => {}
        }
        findings[finding as usize] += 1;
    }
    let [loaded, unloadable, undecided] = findings;
    assert!(loaded > 500 && unloadable > 100 && undecided < unloadable, "{findings:?}");
}

#[test]
fn a_search_with_no_time_is_undecided_and_rejects_nothing() {
    let types = Crane { requests: vec![[0, 2]], preemptive: false }.object_types();
    let nodes = [0, 1, 2, 0];
    assert!(matches!(route(&types, &nodes, 3, Deadline::now()), Err(Error::LoadsUndecided)));
    let loaded = route(&types, &nodes, 3, Deadline::NEVER).unwrap();
    assert_eq!(Vec::from_iter(loaded.iter().map(|stop| stop.load)), [1, 1, 0, 0]);
}
