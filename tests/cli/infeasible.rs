//! An infeasible result names the limits that are to blame, and no others.

use super::*;

const LIMITS: [&str; 6] =
    ["capacity", "length", "vehicles", "visits", "minimum amount", "depot load"];

/// Solves the instance with these `fields` on `count` points, and compares the limits that the reason names.
#[track_caller]
fn assert_blames(count: usize, mut fields: Value, blamed: &[&str]) {
    let points = [
        [87, 71],
        [24, 57],
        [65, 24],
        [93, 98],
        [16, 53],
        [82, 49],
        [14, 50],
        [40, 90],
        [55, 5],
        [5, 20],
    ];
    (fields["version"], fields["costs"]) = (json!(1), json!({"points": points[..count]}));
    let scratch = Scratch::new();
    let file = scratch.file("instance.json", fields);
    let result = haulcut(&["solve", &file, "--json", "--time-limit", "20"]).json(3);
    let reason = result["reason"].as_str().unwrap();
    let named = Vec::from_iter(LIMITS.into_iter().filter(|limit| reason.contains(limit)));
    assert_eq!(named, blamed, "{reason}");
}

#[test]
fn demands_that_cannot_be_packed_blame_the_capacity_but_not_a_loose_length() {
    let fleet = json!({"problem": "cvrp", "demand": [0, 7, 7, 7, 7, 1, 1], "capacity": 12,
        "vehicles": 3, "max_length": 1000});
    assert_blames(7, fleet, &["capacity", "vehicles"]);
}

#[test]
fn routes_that_are_too_long_blame_the_length_but_not_the_capacity() {
    for (count, length, service) in [(7, 153, 0), (10, 200, 0), (9, 600, 60)] {
        let demands = Vec::from_iter((0..count).map(|node| node.min(3)));
        let fleet = json!({"problem": "cvrp", "demand": demands, "capacity": 99, "vehicles": 1,
            "max_length": length, "service_time": service});
        assert_blames(count, fleet, &["length", "vehicles"]);
    }
}

#[test]
fn split_deliveries_blame_the_visits_or_the_minimum_amounts() {
    for (vehicles, capacity, visits, amount, blamed) in [
        (2, 11, 1, 1, &["capacity", "vehicles", "visits"][..]),
        (2, 11, 5, 7, &["capacity", "vehicles", "minimum amount"]),
        (9, 6, 1, 1, &["capacity", "visits"]),
    ] {
        let fleet = json!({"problem": "sdvrp", "demand": [0, 7, 7, 7], "capacity": capacity,
            "max_vehicles": vehicles, "max_visits": vec![visits; 4], "min_amount": vec![amount; 4]});
        assert_blames(4, fleet, blamed);
    }
}

#[test]
fn rebalancing_blames_its_own_limits() {
    // A vehicle that leaves the depot empty cannot take the depot's surplus anywhere.
    let empty = json!({"problem": "rebalancing", "initial": [2, 0, 0], "target": [0, 1, 1],
        "capacity": 5, "depot_load": 0});
    assert_blames(3, empty, &["depot load"]);
    let bulky = json!({"problem": "rebalancing", "initial": [6, 6, 0, 0, 0],
        "target": [0, 0, 4, 4, 4], "capacity": 6});
    assert_blames(5, bulky.clone(), &["capacity", "visits"]);
    let mut unsplit = bulky;
    (unsplit["max_visits"], unsplit["min_amount"]) = (json!(vec![2; 5]), json!(vec![6; 5]));
    assert_blames(5, unsplit, &["capacity", "minimum amount"]);
}
