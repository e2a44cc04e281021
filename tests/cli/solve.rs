use rand::{Rng, SeedableRng};
use serde_json::{Value, json};

use crate::{HARBOUR, Scratch, haulcut, read};

#[test]
fn each_bundled_instance_is_proven_and_its_result_checks() {
    let scratch = Scratch::new();
    let saved = scratch.path("result.json");
    for name in [
        "harbour.json",
        "uniform30.tsp",
        "one-way8.txt",
        "swapping12.json",
        "crane21.json",
        "rel6.json",
    ] {
        let file = &format!("instances/{name}");
        let result = haulcut(&["solve", file, "--json", "-o", &saved, "--threads", "2"]).json(0);
        assert_eq!((&result["version"], &result["status"]), (&json!(1), &json!("optimal")));
        assert!(
            result["cost"].is_i64()
                && result["cost"] == result["lower_bound"]
                && result["gap"] == 0.0
        );
        assert_eq!(haulcut(&["check", file, &saved, "--json"]).json(0)["cost"], result["cost"]);
    }
}

#[test]
fn the_text_is_a_table_of_stops_with_the_files_own_ids() {
    let scratch = Scratch::new();
    let text = "DIMENSION: 2\nCAPACITY: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n\
                DEMAND_SECTION\n1 -3\n2 3\n";
    let run = haulcut(&["solve", &scratch.file("two.tsp", text)]);
    let expected = "\
stop  station    action  on board
            1     start         0
   1        1    load 3         3
   2        2  unload 3         0
            1    return         0

status       optimal
cost         10
lower bound  10
gap          0.00%
time ";
    assert!(run.out.starts_with(expected), "{}", run.out);
}

#[test]
fn an_infeasible_instance_exits_with_3_and_says_why() {
    let result = haulcut(&["solve", HARBOUR, "--max-visits", "1", "--json"]).json(3);
    assert_eq!(result["status"], "infeasible");
    assert!(["cost", "lower_bound", "gap", "route"].iter().all(|field| result[field].is_null()));
    assert!(result["reason"].as_str().unwrap().contains("takes 2 visits"));
}

#[test]
fn no_route_in_time_exits_with_4() {
    // Three pickups of 2 and two deliveries of 3 never fit a vehicle of 3, which only a search shows.
    let instance = json!({"version": 1, "problem": "rebalancing", "capacity": 3,
        "costs": {"points": [[0, 0], [1, 0], [2, 0], [3, 0], [4, 0]]},
        "initial": [2, 2, 2, 0, 0], "target": [0, 0, 0, 3, 3]});
    let scratch = Scratch::new();
    let file = scratch.file("tight.json", instance);
    let result = haulcut(&["solve", &file, "--time-limit", "0", "--json"]).json(4);
    assert!(result["status"] == "unknown" && result["route"].is_null());
    assert_eq!(haulcut(&["solve", &file, "--json"]).json(3)["status"], "infeasible");
}

#[test]
fn a_time_limit_leaves_a_checked_route_and_a_bound() {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    let scratch = Scratch::new();
    let saved = scratch.path("result.json");
    for count in [400, 3000] {
        let points: Vec<[i32; 2]> =
            (0..count).map(|_| [0; 2].map(|_| random.random_range(0..9999))).collect();
        let initial: Vec<i32> = (0..count).map(|_| random.random_range(0..=10)).collect();
        let target: Vec<i32> = initial.iter().rev().copied().collect();
        let instance = json!({"version": 1, "problem": "rebalancing", "costs": {"points": points},
            "initial": initial, "target": target, "capacity": 10, "max_visits": 2});
        let file = scratch.file("large.json", instance);
        let result =
            haulcut(&["solve", &file, "--time-limit", "1", "--json", "-o", &saved]).json(0);
        assert_eq!(result["status"], "feasible");
        assert!(result["lower_bound"].as_i64().unwrap() < result["cost"].as_i64().unwrap());
        assert_eq!(haulcut(&["check", &file, &saved]).exit, 0);
    }
}

#[test]
fn a_seed_fixes_the_route_and_the_search() {
    let run = || {
        let result =
            haulcut(&["solve", "instances/uniform30.tsp", "--seed", "7", "--json"]).json(0);
        (result["route"].clone(), result["statistics"]["lp_iterations"].clone())
    };
    assert_eq!(run(), run());
}

fn solve_tour(count: usize, costs: Value) -> Value {
    haulcut(&["solve", &Scratch::new().tour(count, costs), "--json"]).json(0)
}

#[test]
fn a_single_node_needs_no_driving() {
    let result = solve_tour(1, json!({"points": [[1, 2]]}));
    assert_eq!((&result["cost"], result["route"].as_array().unwrap().len()), (&json!(0), 2));
}

#[test]
fn decimal_costs_are_exact() {
    let result = solve_tour(3, json!({"matrix": [[0, 0.1, 9], [9, 0, 0.2], [0.004, 9, 0]]}));
    assert_eq!(
        [&result["cost"], &result["lower_bound"], &result["tolerance"]],
        [0.304, 0.304, 0.0]
    );
}

#[test]
fn real_costs_state_their_tolerance() {
    let points = json!([[0, 0], [1, 1], [2, 0], [1, -1]]);
    let result = solve_tour(4, json!({"points": points, "rounding": "none"}));
    let (cost, bound) = (result["cost"].as_f64().unwrap(), result["lower_bound"].as_f64().unwrap());
    assert_eq!((cost, &result["status"]), (4.0 * 2f64.sqrt(), &json!("optimal")));
    assert!(bound <= cost && cost - bound <= result["tolerance"].as_f64().unwrap() * cost);
}

#[test]
fn a_huge_cost_for_forbidden_does_not_spoil_the_proof() {
    let (near, far) = (1.0 / 3.0, 1e12);
    let result = solve_tour(3, json!({"matrix": [[0, near, far], [far, 0, near], [near, far, 0]]}));
    assert_eq!((&result["status"], &result["cost"]), (&json!("optimal"), &json!(1)));
}

#[test]
fn a_crane_route_says_what_happens_at_each_stop() {
    let text = haulcut(&["solve", "instances/rel6.json"]).out;
    for words in ["pick up request", "deliver request", "for later", "again"] {
        assert!(text.contains(words), "{text}");
    }
    assert!(
        !haulcut(&["solve", "instances/rel6.json", "--no-preemptive"]).out.contains("for later")
    );
}

#[test]
fn the_route_lists_the_nodes_passed() {
    let instance = json!({"version": 1, "problem": "crane", "requests": [[0, 2]],
        "costs": {"matrix": [[0, 1, 9], [9, 0, 1], [1, 9, 0]]}});
    let result =
        haulcut(&["solve", &Scratch::new().file("crane.json", instance), "--json"]).json(0);
    let stops =
        [(0, 1), (1, 1), (2, 0), (0, 0)].map(|(node, load)| json!({"node": node, "load": load}));
    assert_eq!((&result["route"], &result["cost"]), (&json!(stops), &json!(3)));
}

#[test]
fn with_no_time_swapping_still_gets_a_route_and_a_valid_bound() {
    let run = |limit| {
        haulcut(&["solve", "instances/swapping12.json", "--time-limit", limit, "--json"]).json(0)
    };
    let (hurried, optimum) = (run("0"), run("60")["cost"].as_i64());
    assert!(hurried["lower_bound"].as_i64() <= optimum && optimum <= hurried["cost"].as_i64());
}

#[test]
fn options_of_another_problem_are_refused() {
    haulcut(&["solve", "instances/rel6.json", "--max-visits", "2"])
        .assert_fails(2, "no limit on visits");
    haulcut(&["solve", "instances/rel6.json", "--capacity", "2"]).assert_fails(2, "one object");
    haulcut(&["solve", "instances/uniform30.tsp", "--problem", "crane"])
        .assert_fails(2, "holds rebalancing");
}

#[test]
fn bad_input_and_usage_exit_with_2() {
    let scratch = Scratch::new();
    let truncated = scratch.file("cut.json", &read(HARBOUR)[..200]);
    let run = haulcut(&["solve", &truncated, "--json"]);
    run.assert_fails(2, "cut.json: costs.points");
    assert_eq!(run.out, "");
    haulcut(&["solve", &scratch.path("absent.json")]).assert_fails(2, "cannot read");
    for (option, value) in [
        ("--capacity", "0"),
        ("--max-visits", "-1"),
        ("--time-limit", "NaN"),
        ("--threads", "0"),
        ("--rounding", "even"),
        ("--problem", "chess"),
    ] {
        haulcut(&["solve", HARBOUR, option, value]).assert_fails(2, option);
    }
}
