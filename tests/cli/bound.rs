use serde_json::json;

use crate::{HARBOUR, Scratch, haulcut};

fn optimum() -> i64 {
    haulcut(&["solve", HARBOUR, "--json"]).json(0)["cost"].as_i64().unwrap()
}

#[test]
fn alone_it_gives_a_bound_and_no_route() {
    let result = haulcut(&["bound", HARBOUR, "--json"]).json(0);
    assert_eq!((&result["lower_bound"], &result["tight"]), (&json!(optimum()), &json!(true)));
    assert!(result["route"].is_null() && result["cost"].is_null() && result["gap"].is_null());
}

#[test]
fn a_cost_gets_its_gap() {
    let result =
        haulcut(&["bound", HARBOUR, "--upper", &(2 * optimum()).to_string(), "--json"]).json(0);
    assert_eq!((&result["gap"], &result["status"]), (&json!(0.5), &json!("feasible")));
}

#[test]
fn a_cost_below_the_bound_is_rejected_and_never_optimal() {
    let run = haulcut(&["bound", HARBOUR, "--upper", &(optimum() - 1).to_string(), "--json"]);
    run.assert_fails(1, "below the lower bound");
    assert_eq!(
        (&run.json(1)["lower_bound"], &run.json(1)["status"]),
        (&json!(optimum()), &json!("unknown"))
    );
}

#[test]
fn a_solution_is_checked_first() {
    let scratch = Scratch::new();
    let saved = scratch.path("result.json");
    haulcut(&["solve", HARBOUR, "-o", &saved]);
    assert_eq!(
        haulcut(&["bound", HARBOUR, "--solution", &saved, "--json"]).json(0)["status"],
        "optimal"
    );
    haulcut(&["bound", HARBOUR, "--solution", &saved, "--capacity", "7"])
        .assert_fails(1, "the load 8");
}

#[test]
fn an_infeasible_instance_exits_with_3() {
    assert_eq!(
        haulcut(&["bound", HARBOUR, "--max-visits", "1", "--json"]).json(3)["status"],
        "infeasible"
    );
}
