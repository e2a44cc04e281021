//! The checker of swapping and crane routes, and what it says happens at each stop.

use haulcut_problems::formats::read_instance;
use haulcut_problems::{Instance, Overrides, Stop};

/// Type 1 is droppable and goes from node 1 to 2. Type 2 goes from 3 to 0; node 4 holds and wants one.
const SWAPPING: &str = r#""problem": "swapping", "supply": [0, 1, 0, 2, 2], "demand": [2, 0, 1, 0, 2], "droppable": [1]"#;
const CRANE: &str = r#""problem": "crane", "requests": [[0, 1], [1, 0]], "preemptive": false"#;

fn instance(fields: &str) -> Instance {
    let costs = r#""costs": {"points": [[0, 0], [1, 0], [2, 0], [3, 0], [4, 0]]}"#;
    read_instance(
        format!("{{\"version\": 1, {costs}, {fields}}}").as_bytes(),
        &Overrides::default(),
    )
    .unwrap()
}

fn route(stops: &[(usize, i64)]) -> Vec<Stop> {
    stops.iter().map(|&(node, load)| Stop::new(node, load)).collect()
}

#[test]
fn a_route_with_a_reload_is_costed_and_told() {
    let route = route(&[(0, 0), (1, 1), (3, 2), (1, 2), (0, 0), (3, 1), (2, 0), (0, 0)]);
    assert_eq!(instance(SWAPPING).check(&route), Ok(12.0));
    let expected = [
        "start",
        "pick up type 1",
        "set down type 1 for later, pick up type 2",
        "pass",
        "deliver type 2",
        "take up type 1 again",
        "deliver type 1",
        "return",
    ];
    assert_eq!(instance(SWAPPING).narrate(&route), expected);
}

#[test]
fn the_first_and_last_stops_may_do_work() {
    let route = route(&[(0, 1), (1, 2), (0, 0)]);
    assert_eq!(instance(CRANE).check(&route), Ok(2.0));
    let expected =
        ["pick up request 1", "deliver request 1, pick up request 2", "deliver request 2"];
    assert_eq!(instance(CRANE).narrate(&route), expected);
}

#[test]
fn a_node_may_lend_what_it_wants() {
    let route = route(&[(0, 0), (4, 2), (0, 0), (1, 1), (2, 0), (3, 2), (4, 0), (0, 0)]);
    assert_eq!(instance(SWAPPING).check(&route), Ok(16.0));
}

#[test]
fn each_broken_rule_is_named() {
    let rejects = |fields: &str, stops: &[(usize, i64)], expected: &str| {
        let message = instance(fields).check(&route(stops)).unwrap_err().to_string();
        assert!(message.contains(expected), "{stops:?}: {message}");
    };
    rejects(SWAPPING, &[(0, 0), (2, 1), (0, 0)], "route[1]: type 1 is not at node 2");
    rejects(
        SWAPPING,
        &[(0, 0), (1, 1), (2, 0), (1, 1), (0, 0)],
        "route[3]: type 1 is not at node 1",
    );
    rejects(SWAPPING, &[(0, 0), (1, 9), (0, 0)], "route[1]: there is no type 9");
    rejects(
        SWAPPING,
        &[(0, 0), (3, 2), (1, 0), (0, 0)],
        "route[2]: type 2 is not droppable, and node 1",
    );
    rejects(SWAPPING, &[(0, 0), (3, 2), (4, 0), (4, 2), (4, 0), (0, 0)], "at node 4 a second time");
    rejects(SWAPPING, &[(0, 0), (1, 1), (0, 1)], "route[2]: the vehicle ends with type 1 on board");
    rejects(SWAPPING, &[(0, 0), (3, 2), (0, 0)], "node 2 ends without type 1");
    rejects(SWAPPING, &[(0, 0), (1, 1), (2, 0), (4, 2), (0, 0)], "node 4 ends without type 2");
    rejects(SWAPPING, &[(0, 0), (1, 1), (2, 0)], "it ends at node 2");
    rejects(CRANE, &[(0, 1), (2, 0), (0, 0)], "request 1 is not droppable");
    rejects(CRANE, &[(0, 1), (1, 0), (0, 0)], "node 0 ends without request 2");
}
