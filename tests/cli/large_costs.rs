//! Costs that span more digits than an external solver can tell apart.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;

const HUGE: i64 = 1_000_000_000_000;

fn engines() -> impl Iterator<Item = &'static str> {
    ["tree", "highs-mip"].into_iter().chain(cfg!(feature = "cbc").then_some("cbc-mip"))
}

#[test]
fn huge_costs_do_not_hide_a_better_route() {
    let matrix = [
        [0, HUGE, HUGE, 1, HUGE],
        [HUGE, 0, HUGE, 3, HUGE - 1],
        [HUGE, HUGE, 0, HUGE, 3],
        [1, 3, HUGE, 0, 2],
        [HUGE, HUGE - 1, 3, 2, 0],
    ];
    let instance = json!({"version": 1, "problem": "rebalancing", "costs": {"matrix": matrix},
        "initial": [3, 0, 2, 2, 0], "target": [3, 0, 1, 0, 3], "storage": [3, 0, 2, 2, 3],
        "capacity": 5, "max_visits": [3, 2, 2, 3, 1], "depot_load": 1, "optional": true,
        "penalty": [20, 20, 0, 0, 5]});
    let scratch = Scratch::new();
    let file = scratch.file("instance.json", instance);
    for engine in engines() {
        let result = haulcut(&["solve", &file, "--engine", engine, "--json"]).json(0);
        assert_eq!([&result["status"], &result["cost"]], [&json!("optimal"), &json!(11)]);
    }
}

/// Holds each engine against the tree on seeded TSPs with these costs. Returns the number of unproven runs.
fn unproven_runs(count: usize, cost: impl Fn(usize, usize, &mut Pcg64Mcg) -> f64) -> usize {
    let (scratch, mut unproven) = (Scratch::new(), 0);
    for seed in 0..7 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let lower = Vec::from_iter(
            (0..count).map(|i| Vec::from_iter((0..=i).map(|j| cost(i, j, &mut random)))),
        );
        let row = |i: usize| Vec::from_iter((0..count).map(|j| lower[i.max(j)][i.min(j)]));
        let costs = json!({"matrix": Vec::from_iter((0..count).map(row))});
        let file =
            scratch.file("tsp.json", json!({"version": 1, "problem": "tsp", "costs": costs}));
        let tree = haulcut(&["solve", &file, "--json"]).json(0);
        assert_eq!(tree["status"], "optimal");
        for engine in engines().skip(1) {
            // With no cuts the root's bound is weak, so the result rests on the external solver.
            let run = haulcut(&["solve", &file, "--engine", engine, "--cuts", "none", "--json"]);
            let result = run.json(0);
            assert!(result["lower_bound"].as_f64() <= tree["cost"].as_f64(), "{engine}, {seed}");
            if result["status"] == "optimal" {
                assert_eq!(result["cost"], tree["cost"], "{engine}, {seed}");
            } else {
                assert!(result["stopped"] == "numerical" && run.err.contains("--engine tree"));
                unproven += 1;
            }
        }
    }
    unproven
}

#[test]
fn forbidden_edges_and_six_decimals_are_still_proven() {
    let forbidden = |i: usize, j: usize, random: &mut Pcg64Mcg| {
        let is_allowed = i == j + 1 || i - j == 39 || random.random_bool(0.3);
        (if is_allowed { random.random_range(1..100) } else { HUGE }) as f64
    };
    assert_eq!(unproven_runs(40, forbidden), 0);
    assert_eq!(unproven_runs(15, |_, _, it| it.random_range(0..HUGE / 20) as f64 / 1e6), 0);
}

#[test]
fn a_route_that_needs_huge_costs_gets_a_true_bound() {
    let clustered = |i: usize, j: usize, random: &mut Pcg64Mcg| {
        let small = random.random_range(1..30);
        (if i % 3 == j % 3 { small } else { HUGE - small }) as f64
    };
    assert!(unproven_runs(12, clustered) > 0);
    assert!(unproven_runs(12, |_, _, it| (HUGE - it.random_range(0..30)) as f64) > 0);
}
