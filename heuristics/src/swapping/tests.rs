use haulcut_control::Deadline;
use haulcut_problems::{Instance, ShortestPaths, generators};
use rand::{Rng, SeedableRng};

use super::search::take_apart;
use super::{Heuristic, Work};
use crate::{Limits, Random, trials};

/// Swapping with any number of droppable types, or a crane.
fn instance(seed: u64) -> Instance {
    let size = 8 + seed as usize % 11;
    if seed.is_multiple_of(2) {
        return trials::crane(size, seed.is_multiple_of(4), seed);
    }
    let problem = generators::swapping(size, 3, seed as usize / 2 % 4, seed).unwrap().problem;
    trials::finish(trials::costs(size, &mut Random::seed_from_u64(seed)), 1, problem)
}

#[test]
fn each_move_leaves_a_route_of_the_cost_that_it_predicts() {
    let (mut kept, mut detours) = (0, 0);
    for seed in 0..150 {
        let instance = instance(seed);
        let distances = instance.distances();
        let paths = ShortestPaths::new(&distances, || false);
        let work = Work::new(&paths, instance.depot, instance.problem.object_types().unwrap());
        let mut heuristic = Heuristic::new(&work, seed, Deadline::NEVER);
        let mut plan = heuristic.patched_cover(Deadline::NEVER);
        let Heuristic { patcher, random, .. } = &mut heuristic;
        for _ in 0..60 {
            plan.commit();
            let (tail, before) = (random.random_range(0..plan.next.len()), plan.clone());
            let Some(tabu) = take_apart(patcher, &mut plan, tail, random) else { continue };
            if patcher.connect(&mut plan, tabu, before.cost + 20, Deadline::NEVER) {
                kept += usize::from(plan.next != before.next);
            } else {
                plan.undo(&work);
                assert_eq!((&plan.next, plan.cost), (&before.next, before.cost));
            }
            detours += plan.detours.iter().flatten().count();
            let arcs = plan.arcs(&work);
            let driven: i64 = arcs.iter().map(|arc| paths.get(arc.from, arc.to)).sum();
            assert_eq!(driven, plan.cost);
            // The route leaves out a cycle that has no work.
            assert!(instance.check(&work.route(&arcs).unwrap()).unwrap() <= plan.cost as f64);
        }
    }
    assert!(kept > 1000 && detours > 100, "{kept}, {detours}");
}

#[test]
fn a_seed_and_a_count_of_runs_fix_the_route() {
    for seed in 0..20 {
        let instance = instance(seed);
        let distances = instance.distances();
        let paths = ShortestPaths::new(&distances, || false);
        let work = Work::new(&paths, instance.depot, instance.problem.object_types().unwrap());
        let limits =
            Limits { seed, deadline: Deadline::NEVER, iterations: Some(2), ..Limits::default() };
        let route = || work.route(&Heuristic::new(&work, seed, Deadline::NEVER).best_arcs(&limits));
        assert_eq!(route(), route());
    }
}
