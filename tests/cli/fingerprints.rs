//! A fingerprint covers all of an instance, and stays the same from release to release.

use haulcut_problems::formats::read_instance;

use super::*;

/// One more than the nodes up to which old fingerprints cover every cost.
const LARGE: usize = 5_001;

fn fingerprint(instance: &Value) -> String {
    let instance = read_instance(instance.to_string().as_bytes(), &Default::default()).unwrap();
    instance.fingerprint(&instance.distances())
}

/// Asserts that each change of a value gives a fingerprint that no other has given.
fn assert_all_differ(instance: &Value, changes: &[(&str, Value)]) {
    let mut seen = vec![fingerprint(instance)];
    for (pointer, value) in changes {
        let mut changed = instance.clone();
        *changed.pointer_mut(pointer).unwrap() = value.clone();
        let changed = fingerprint(&changed);
        assert!(!seen.contains(&changed), "{pointer}: {value}");
        seen.push(changed);
    }
}

/// The instance of the `large` samples: every edge costs 2, so every tour costs 10,002. With
/// `free_edge`, that between nodes 100 and 200 costs nothing, so the optimum is 10,000.
fn large_matrix(scratch: &Scratch, free_edge: bool) -> String {
    let mut text = format!(
        "TYPE: TSP\nDIMENSION: {LARGE}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n"
    );
    for from in 0..LARGE {
        text.extend(
            (from + 1..LARGE)
                .map(|to| if free_edge && (from, to) == (100, 200) { "0 " } else { "2 " }),
        );
        text.push('\n');
    }
    scratch.file(&format!("{free_edge}.tsp"), text)
}

#[test]
fn those_of_small_instances_are_as_released() {
    for (instance, released) in [
        ("instances/harbour.json", "9dbc99cb898c9a989eaae0a2c1c64d63"),
        ("instances/crane21.json", "f66e815400d5459ad766b0ba147ace8e"),
        ("instances/swapping12.json", "969fe1eb5ea214dd123ef7febd9acf2e"),
        ("instances/lifo15.json", "33af8e977a63705040070b67765e5733"),
        ("instances/depot16.vrp", "69d5898c491c70c472c945d82158dd04"),
        ("instances/uniform30.tsp", "abaa6579c45271925cd9421d79e91644"),
        ("tests/samples/sop-instance-v1.json", "f17af9cbd8eeaa9ab26eb86509641c37"),
        ("tests/samples/tsp-instance-v1.json", "5c841bbbd31597267a67e42215cd7c72"),
        ("tests/samples/variants-instance-v1.json", "66c0def3309148f276b963d4ff16e750"),
        ("tests/samples/fleet-instance-v1.json", "b19f3bbfb37e68bf6b52468cd1ace2f4"),
        (
            "instances/depot16.vrp --problem sdvrp --min-amount 2",
            "804d2bb04327f46f9073d457bc636857",
        ),
        ("instances/harbour.json --rounding none", "a24d1238c650ff0a9c16f2bf5d6b6ce1"),
    ] {
        let result = run(&format!("solve {instance} --time-limit 0 --json"));
        let result: Value = serde_json::from_str(&result.out).unwrap();
        assert_eq!(result["run"]["fingerprint"], released, "{instance}");
    }
}

#[test]
fn the_last_point_the_metric_and_the_rounding_of_a_large_instance_count() {
    // The first 64 nodes are equally far from the two places of the last, which is all that a
    // partial fingerprint sees of them.
    let mut points = Vec::from_iter((0..LARGE).map(|node| [node as i64, i64::from(node >= 64)]));
    points[LARGE - 1][1] = 7;
    for metric in ["euclidean", "manhattan"] {
        let costs = json!({"points": points, "metric": metric, "rounding": "nearest"});
        assert_all_differ(
            &json!({"version": 1, "problem": "tsp", "costs": costs}),
            &[
                ("/costs/points/5000/1", json!(-7)),
                ("/costs/metric", json!("maximum")),
                ("/costs/rounding", json!("up")),
            ],
        );
    }
}

#[test]
fn the_rules_of_verolog_count() {
    assert_all_differ(
        &serde_json::from_str(&read("tests/samples/verolog-instance-v1.json")).unwrap(),
        &[
            ("/days", json!(8)),
            ("/trucks/capacity", json!(13)),
            ("/prices/technician", json!(1)),
            ("/machines/1/idle_penalty", json!(1)),
            ("/requests/7/last_day", json!(5)),
            ("/technicians/2/skills", json!([1])),
        ],
    );
}

#[test]
fn a_checkpoint_of_a_large_matrix_is_refused_if_one_edge_differs() {
    let scratch = Scratch::new();
    let [same, changed] = [false, true].map(|free_edge| large_matrix(&scratch, free_edge));
    let options = format!("--checkpoint {} --time-limit 0 --json", scratch.path("saved"));
    run(&format!("solve {same} {options}")).json(0);
    run(&format!("solve {changed} {options}")).assert_fails(2, "the data in the files differ");
    assert!(!run(&format!("solve {same} {options}")).err.contains("fingerprint"));
}

#[test]
fn an_old_checkpoint_of_a_large_matrix_keeps_its_route_and_loses_its_bound() {
    let scratch = Scratch::new();
    let (changed, saved) = (large_matrix(&scratch, true), scratch.path("saved"));
    let mut tour = Vec::from_iter(0..LARGE);
    tour.swap(101, 200);
    let start = scratch.file("start.json", json!(tour));
    let resume = |sample: &str, more: &str| {
        std::fs::copy(format!("tests/samples/large-{sample}-v1.checkpoint"), &saved).unwrap();
        run(&format!("solve {changed} --checkpoint {saved} --time-limit 0 --json {more}")).json(0)
    };
    let merge = |part: &str| run(&format!("merge {changed} {part} --json")).json(0);

    let (merged, resumed) = (merge("tests/samples/large-part-v1.checkpoint"), resume("search", ""));
    assert_eq!((&merged["cost"], &merged["lower_bound"]), (&json!(10_002), &json!(0)));
    for result in [merged, resumed, resume("part", "")] {
        assert_eq!(result["status"], "feasible");
        assert!(result["lower_bound"].as_i64().unwrap() <= 10_000);
        assert!(result["notes"][0].as_str().unwrap().contains("bound and its tree are dropped"));
    }
    // The part now has a full fingerprint, and none of the old bounds may have come with it.
    assert!(merge(&saved)["lower_bound"].as_i64().unwrap() <= 10_000);
    assert_eq!(resume("search", &format!("--start {start}"))["cost"], 10_000);
}

#[test]
fn an_old_proof_of_a_large_matrix_verifies_for_that_matrix_only() {
    let scratch = Scratch::new();
    let verify = |free_edge| {
        run(&format!("verify {} tests/samples/large-v1.proof", large_matrix(&scratch, free_edge)))
    };
    assert_eq!(verify(false).out, "optimal: 10002\n");
    assert_eq!(verify(true).exit, 1);
}
