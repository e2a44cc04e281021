use serde_json::json;

use crate::{HARBOUR, Scratch, haulcut};

#[test]
fn a_changed_result_is_rejected_with_1() {
    let scratch = Scratch::new();
    let good = haulcut(&["solve", HARBOUR, "--json"]).json(0);
    for (field, value, reason) in [
        ("/cost", json!(1), "not 1"),
        ("/route/3/load", json!(99), "route[3]: the load 99"),
        ("/route/3/node", json!(12), "route[3]: there is no node 12"),
        ("/route/3/node", json!(-1), "route[3]: there is no node -1"),
        ("/route", json!(null), "no route"),
    ] {
        let mut changed = good.clone();
        *changed.pointer_mut(field).unwrap() = value;
        let result =
            haulcut(&["check", HARBOUR, &scratch.file("bad.json", changed), "--json"]).json(1);
        assert!(
            result["valid"] == false && result["reason"].as_str().unwrap().contains(reason),
            "{result}"
        );
    }
}

#[test]
fn a_malformed_solution_exits_with_2() {
    let scratch = Scratch::new();
    let file = scratch.file("bad.json", r#"{"route": [{"node": "depot", "load": 0}]}"#);
    haulcut(&["check", HARBOUR, &file]).assert_fails(2, "bad.json: route[0].node");
}
