//! Large lists of nodes are checked, and large models refused, in little processor time and memory.
#![cfg(target_os = "linux")]

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;

const NODES: usize = 10_000;

/// Runs `command` on the instance with these `fields` on `count` points, and on a list of `nodes` if any.
fn limited(command: &str, count: usize, mut fields: Value, nodes: &[usize]) -> Run {
    let points = Vec::from_iter((0..count).map(|node| [node % 100, node / 100]));
    (fields["version"], fields["costs"]) = (json!(1), json!({"points": points}));
    let scratch = Scratch::new();
    let mut files = vec![scratch.file("instance.json", fields)];
    files.extend((!nodes.is_empty()).then(|| scratch.file("nodes.json", json!(nodes))));
    let script = "ulimit -t 2; ulimit -d 150000; exec \"$@\"";
    Run::of(
        Command::new("sh")
            .args(["-c", script, "sh", env!("CARGO_BIN_EXE_haulcut"), command])
            .args(files),
    )
}

#[track_caller]
fn assert_checks(count: usize, fields: &Value, nodes: &[usize], is_valid: bool) {
    let run = limited("check", count, fields.clone(), nodes);
    assert_eq!(run.exit, i32::from(!is_valid), "{}{}", run.out, run.err);
}

#[test]
fn a_crane_whose_requests_share_nodes_gets_its_loads() {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let mut nodes = vec![0];
    nodes.extend((0..NODES).map(|_| random.random_range(0..100)));
    nodes.dedup();
    // Every other request passes a node on its way.
    let ends = nodes.chunks_exact(4).flat_map(|part| [[part[0], part[1]], [part[1], part[3]]]);
    let mut requests = Vec::from_iter(ends);
    requests.shuffle(&mut random);
    for preemptive in [false, true] {
        let crane = json!({"problem": "crane", "requests": requests, "preemptive": preemptive});
        assert_checks(100, &crane, &nodes, true);
        assert_checks(100, &crane, &nodes[..NODES / 2], false);
    }
}

#[test]
fn a_swapping_route_gets_its_loads() {
    // Each node wants what the one before it holds.
    let supply = Vec::from_iter((0..NODES).map(|node| 1 + node % 4));
    let demand = Vec::from_iter((0..NODES).map(|node| 1 + (node + 3) % 4));
    for droppable in [vec![], vec![1, 2, 3, 4]] {
        let swapping = json!({"problem": "swapping", "supply": supply, "demand": demand, "droppable": droppable});
        let mut nodes = Vec::from_iter(0..NODES);
        assert_checks(NODES, &swapping, &nodes, true);
        nodes.swap(5000, 5001);
        assert_checks(NODES, &swapping, &nodes, false);
    }
}

#[test]
fn rebalancing_gets_its_loads_however_far_the_units_travel() {
    let initial = Vec::from_iter((0..NODES).map(|node| usize::from(node < NODES / 2)));
    let target = Vec::from_iter(initial.iter().rev());
    let nodes = Vec::from_iter(0..NODES);
    for (capacity, preemptive) in [(5000, false), (5000, true), (4999, false), (4999, true)] {
        let mut problem = json!({"problem": "rebalancing", "initial": initial, "target": target,
            "capacity": capacity, "preemptive": preemptive});
        assert_checks(NODES, &problem, &nodes, capacity == 5000);
        problem["penalty"] = json!(nodes);
        assert_checks(NODES, &problem, &nodes, true);
    }
}

#[test]
fn split_deliveries_that_fill_every_vehicle_get_their_loads() {
    // Each vehicle fills up by serving a part of the customer that the next one begins with.
    let mut demands = vec![2; NODES + 1];
    demands[0] = 0;
    let mut nodes = Vec::new();
    for first in (0..2 * NODES).step_by(7) {
        nodes.push(0);
        nodes.extend(1 + first / 2..=(1 + (first + 6) / 2).min(NODES));
    }
    let fleet = json!({"problem": "sdvrp", "demand": demands, "capacity": 7});
    assert_checks(NODES + 1, &fleet, &nodes, true);
    nodes.remove(4);
    assert_checks(NODES + 1, &fleet, &nodes, false);
}

#[test]
fn export_refuses_a_large_model_before_any_work() {
    for (count, preemptive) in [(500, true), (2000, false), (20_000, false)] {
        let requests = Vec::from_iter((0..count).map(|it| [1 + it, 2 * count - it]));
        let crane = json!({"problem": "crane", "requests": requests, "preemptive": preemptive});
        limited("export", 2 * count + 1, crane, &[]).assert_fails(2, "too large");
    }
    limited("export", 100_000, json!({"problem": "tsp"}), &[]).assert_fails(2, "too large");
}
