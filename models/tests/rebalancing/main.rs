//! Rebalancing against exhaustive search.

mod oracle;
mod random;

use std::collections::BTreeMap;

use haulcut_models::{Proven, Settings, Solved, solve};
use haulcut_problems::{Instance, Problem};

/// Solves with the oracle's route under watch, and compares value and feasibility.
fn agree(instance: &Instance, mut settings: Settings) -> Solved {
    let expected = oracle::cheapest_route(instance);
    if let Some((cost, route)) = &expected {
        assert_eq!(instance.check(route), Ok(*cost as f64), "{instance:?}");
        settings.known_route = Some(route.clone());
    }
    let solved = solve(instance, &instance.distances(), &settings)
        .unwrap_or_else(|error| panic!("{error}: {instance:?}"));
    let cost = solved.route.as_ref().map(|route| instance.check(route).unwrap() as i64);
    assert_eq!(cost, expected.map(|(cost, _)| cost), "{instance:?}");
    match &solved.proven {
        Proven::AtLeast(bound) => assert_eq!(Some(*bound), cost, "{instance:?}"),
        Proven::Infeasible(_) => assert_eq!(None, cost, "{instance:?}"),
    }
    solved
}

/// Fails unless each kind of case came up at least ten times.
fn assert_covered<const KINDS: usize>(cases: impl Iterator<Item = [(&'static str, bool); KINDS]>) {
    let mut seen = BTreeMap::new();
    for (kind, holds) in cases.flatten() {
        *seen.entry(kind).or_insert(0) += usize::from(holds);
    }
    println!("{seen:#?}");
    assert!(seen.len() == KINDS && seen.values().all(|&count| count >= 10));
}

fn sweep(seeds: std::ops::Range<u64>, without_heuristics: bool) {
    assert_covered(seeds.map(|seed| {
        let instance = random::tiny(seed);
        let solved = agree(&instance, Settings { seed, without_heuristics, ..Settings::default() });
        let Problem::Rebalancing(rules) = &instance.problem;
        let any = |holds: &dyn Fn(usize) -> bool| (0..instance.node_count()).any(holds);
        let feasible = solved.route.is_some();
        [
            ("a zero demand", feasible && any(&|i| rules.demand(i) == 0)),
            ("a demand above the capacity", feasible && any(&|i| rules.demand(i) > rules.capacity)),
            ("a route that costs nothing", solved.proven == Proven::AtLeast(0)),
            ("asymmetric costs", feasible && !instance.costs.is_symmetric()),
            ("no route", !feasible),
        ]
    }));
}

#[test]
fn the_tree_alone_agrees_with_exhaustive_search() {
    sweep(0..3000, true);
}

#[test]
fn the_tree_with_heuristics_agrees_with_exhaustive_search() {
    sweep(3000..5000, false);
}

/// Such instances are rare, so the solver picks them out before the slower oracle runs.
#[test]
fn so_do_the_instances_with_unloadable_points_or_no_route() {
    let settings = Settings { without_heuristics: true, ..Settings::default() };
    let rare =
        (0..5000).map(random::cramped).chain((0..1000).map(random::bulky)).filter(|instance| {
            let solved = solve(instance, &instance.distances(), &settings).unwrap();
            solved.statistics.conflicts > 0 || solved.route.is_none()
        });
    assert_covered(rare.map(|instance| {
        let solved = agree(&instance, settings.clone());
        let Problem::Rebalancing(rules) = &instance.problem;
        let unloadable = solved.statistics.conflicts > 0;
        [
            ("infeasible by search", solved.route.is_none() && solved.statistics.nodes > 0),
            ("unloadable, with preemption", unloadable && rules.preemptive),
            ("unloadable, without", unloadable && !rules.preemptive),
            ("unloadable, with edges", unloadable && instance.costs.is_symmetric()),
            ("unloadable, with arcs", unloadable && !instance.costs.is_symmetric()),
        ]
    }));
}
