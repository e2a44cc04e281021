//! The route checker accepts a good route, and rejects each broken rule by name.

use haulcut_problems::formats::{read_instance, read_solution};
use haulcut_problems::{Instance, Overrides, Stop};

/// Node 1 has 3 to give to node 2. Node 3 is on target, with room for one more.
fn instance(preemptive: bool) -> Instance {
    let text = format!(
        r#"{{"version": 1, "problem": "rebalancing", "capacity": 2, "preemptive": {preemptive},
            "costs": {{"matrix": [[0, 1, 2, 3], [4, 0, 5, 6], [7, 8, 0, 9], [10, 11, 12, 0]]}},
            "initial": [0, 3, 0, 0], "target": [0, 0, 3, 0], "storage": [0, 3, 3, 1],
            "max_visits": [1, 2, 2, 2]}}"#
    );
    read_instance(text.as_bytes(), &Overrides::default()).unwrap()
}

fn check(preemptive: bool, stops: &[(usize, i64)]) -> Result<f64, String> {
    let route: Vec<Stop> = stops.iter().map(|&(node, load)| Stop::new(node, load)).collect();
    instance(preemptive).check(&route).map_err(|why| why.to_string())
}

#[test]
fn a_good_route_gets_its_cost() {
    assert_eq!(check(false, &[(0, 0), (1, 2), (2, 0), (1, 1), (3, 1), (2, 0), (0, 0)]), Ok(39.0));
}

#[test]
fn the_vehicle_may_start_loaded() {
    assert_eq!(check(false, &[(0, 1), (2, 0), (1, 2), (2, 0), (3, 0), (1, 1), (0, 1)]), Ok(39.0));
}

#[test]
fn setting_goods_down_needs_preemption() {
    let route = [(0, 0), (1, 2), (3, 1), (2, 0), (1, 1), (3, 2), (2, 0), (0, 0)];
    assert_eq!(check(true, &route), Ok(52.0));
    assert!(check(false, &route).unwrap_err().starts_with("route[2]: node 3 goes from 0 to 1"));
}

#[test]
fn each_broken_rule_is_named() {
    let cases: [(&[(usize, i64)], &str); 14] = [
        (&[], "two stops at least"),
        (&[(0, 0), (4, 0), (0, 0)], "route[1]: there is no node 4"),
        (&[(1, 0), (0, 0)], "route[0]: it starts at node 1"),
        (&[(0, 0), (1, 0)], "route[1]: it ends at node 1"),
        (&[(0, 0), (1, 3), (2, 0), (3, 0), (0, 0)], "route[1]: the load 3 is outside 0 to 2"),
        (&[(0, 0), (2, -1), (0, 0)], "route[1]: the load -1"),
        (&[(0, 0), (1, 1), (1, 2), (2, 0), (0, 0)], "route[1]: node 1 comes twice in a row"),
        (&[(0, 0), (3, 0), (0, 0), (0, 0)], "route[2]: node 0 comes twice in a row"),
        (&[(0, 0), (3, 0), (0, 0), (3, 0), (0, 0)], "route[2]: node 0 has more visits than the 1"),
        // The totals are right, but node 3 lends what it gets only later.
        (
            &[(0, 0), (3, 1), (1, 2), (2, 0), (1, 2), (3, 1), (2, 0), (0, 0)],
            "route[1]: node 3 holds 0",
        ),
        (&[(0, 0), (1, 2), (3, 0), (0, 0)], "route[2]: node 3 would hold 2"),
        (&[(0, 0), (1, 2), (2, 1), (3, 1), (0, 0)], "returns with 1, but started with 0"),
        (&[(0, 0), (1, 2), (2, 0), (1, 1), (2, 0), (0, 0)], "node 3 is never visited"),
        (&[(0, 0), (1, 2), (2, 0), (3, 0), (0, 0)], "node 1 ends with 1, not its target of 0"),
    ];
    for (route, expected) in cases {
        let message = check(true, route).unwrap_err();
        assert!(message.contains(expected), "{route:?}: {message}");
    }
}

#[test]
fn a_stated_cost_is_checked() {
    let route = [(0, 0), (1, 2), (2, 0), (1, 1), (3, 1), (2, 0), (0, 0)];
    let route = route.map(|(node, load)| serde_json::json!({"node": node, "load": load}));
    let check = |cost: Option<i64>| {
        let text =
            serde_json::json!({"cost": cost, "route": route, "by": "another program"}).to_string();
        read_solution(text.as_bytes())
            .unwrap()
            .check(&instance(false))
            .map_err(|why| why.to_string())
    };
    assert_eq!([check(None), check(Some(39))], [Ok(39.0), Ok(39.0)]);
    assert_eq!(check(Some(38)), Err("the route costs 39, not 38".into()));
}
