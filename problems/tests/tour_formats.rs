//! The readers of the tour problems: what they make of good files, and what they say of bad ones.

use haulcut_problems::formats::{
    Contents, read_contents, read_costs, read_instance, write_instance,
};
use haulcut_problems::{InputError, Instance, Overrides, Pdtsp, Problem, ProblemKind};

const RENAUD: &str = " 5
 1 0 0
 2 3.0 4.0 1 5
 3 6 0 0 4
 4 6 2.5 1 3
 5 0 4 0 2
-999
";

const MTC: &str = "0 3 0\n1 0 4\n2 1 3\n3 0 2\n4 1 1";

const COORDINATES: &str = "NAME : seven
TYPE : TSP
DIMENSION : 5
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 0
4 6 2.5
5 0 4
6 9 9
7 8 8
";

const GRUBHUB: &str = "NAME: meals
TYPE: TSP
DIMENSION: 6
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT : LOWER_DIAG_ROW
EDGE_WEIGHT_SECTION
0
0 0
10 0 0
20 0 21 0
30 0 31 32 0
40 5 41 42 43 0
NODE_COORD_SECTION
+0 1 1
-0 1 1
+1 2 2
-1 3 3
+2 4 4
-2 5 5
PRECEDENCE_SECTION
+0 -0
+1 -1
+2 -2
EOF";

const ATSP: &str = "NAME: one-way
TYPE: ATSP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
9999 1 20 30
-1 2 4 50 1e99
EOF";

const SOP: &str = "TYPE: SOP
DIMENSION: 5
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
5
0 1 2 3 1000000
-1 0 -1 5 6
-1 7 0 8 9
-1 10 11 0 12
13 -1 14 -1 0
EOF";

/// Reads a file; an `.mtc` file goes with [`COORDINATES`].
fn read(text: &str) -> Result<Instance, InputError> {
    match read_contents(text.as_bytes(), &Overrides::default())? {
        Contents::Pairing(mut pairing) => {
            let costs = pairing.read_costs(COORDINATES.as_bytes(), &Overrides::default())?;
            pairing.instance(costs, &Overrides::default())
        }
        _ => read_instance(text.as_bytes(), &Overrides::default()),
    }
}

fn cost(text: &str, order: &[usize]) -> f64 {
    let instance = read(text).unwrap();
    instance.check(&instance.tour(order)).unwrap()
}

#[test]
fn the_two_families_mark_their_pickups_in_opposite_ways() {
    for (text, lifo, depot) in [(RENAUD, false, "1"), (MTC, true, "0")] {
        let instance = read(text).unwrap();
        let expected = Problem::Pdtsp(Pdtsp { requests: vec![[2, 3], [4, 1]], lifo });
        assert_eq!((&instance.problem, instance.label(0).as_str()), (&expected, depot));
        assert_eq!(cost(text, &[0, 4, 2, 3, 1]), 4.0 + 7.0 + 3.0 + 3.0 + 5.0);
    }
    assert_eq!(read(&RENAUD.replace("-999\n", "")), read(RENAUD));
    assert_eq!(read(&RENAUD.replace(" 4 6", " 1 6")), read(RENAUD), "rows count, not ids");
    assert_eq!(cost("1\n1 5 5\n-999", &[0]), 0.0);
}

#[test]
fn a_grubhub_path_ends_at_the_depot_and_keeps_its_labels() {
    let instance = read(GRUBHUB).unwrap();
    assert_eq!(instance.names.as_ref().unwrap(), &["+0", "+1", "-1", "+2", "-2"]);
    assert_eq!(instance.precedences(), [(1, 2), (3, 4)]);
    assert_eq!(cost(GRUBHUB, &[0, 3, 4, 1, 2]), 30.0 + 43.0 + 41.0 + 21.0);
    assert_eq!(cost(GRUBHUB, &[0, 1, 2, 3, 4]), 10.0 + 21.0 + 32.0 + 43.0 + 5.0);
    let swapped = GRUBHUB.replace("+0 1 1\n-0 1 1\n+1 2 2", "-0 1 1\n+1 1 1\n+0 2 2");
    let instance = read(&swapped).unwrap();
    assert_eq!((instance.depot, instance.costs.get(4, 1)), (1, 40.0));
}

#[test]
fn an_atsp_has_a_direction_and_no_diagonal() {
    assert_eq!(read(ATSP).unwrap().kind(), ProblemKind::Tsp);
    assert_eq!([cost(ATSP, &[0, 1, 2]), cost(ATSP, &[0, 2, 1])], [7.0, 100.0]);
}

#[test]
fn a_sop_path_ends_at_its_last_node_and_returns_for_free() {
    let instance = read(SOP).unwrap();
    assert_eq!(instance.precedences(), [(1, 4), (2, 1), (2, 4), (3, 4)]);
    assert_eq!([instance.costs.get(1, 2), instance.costs.get(1, 0)], [0.0; 2]);
    assert_eq!(cost(SOP, &[0, 2, 1, 3, 4]), 2.0 + 7.0 + 5.0 + 12.0);
    assert_eq!(read(&SOP.replace("SECTION\n5\n", "SECTION\n")), Ok(instance));
}

#[test]
fn sections_count_before_the_type_and_an_option_stands_in_for_it() {
    let tsp = COORDINATES.replace(": 5", ": 7");
    let demands = "CAPACITY: 1\nDEMAND_SECTION\n1 0\n2 0\n3 0\n4 0\n5 0\n6 0\n7 0";
    assert_eq!(read(&format!("{tsp}{demands}")).unwrap().kind(), ProblemKind::Rebalancing);
    assert_eq!(read(&tsp.replace("TSP", "tsp (a remark)")), read(&tsp));
    let mut overrides = Overrides::default();
    overrides.problem = Some(ProblemKind::Tsp);
    assert_eq!(read_instance(tsp.replace("TYPE : TSP", "").as_bytes(), &overrides), read(&tsp));
    // A recipe takes the costs alone, whatever rules the file adds.
    let fixed = format!("{tsp}FIXED_EDGES_SECTION\n1 2\n-1");
    assert_eq!(read_costs(fixed.as_bytes()), Ok(read(&tsp).unwrap().costs));
}

#[test]
fn a_written_instance_reads_back_the_same() {
    for text in [RENAUD, MTC, GRUBHUB, ATSP, SOP] {
        let instance = Instance { first_id: 0, ..read(text).unwrap() };
        assert_eq!(read(&write_instance(&instance)), Ok(instance));
    }
}

#[test]
fn bad_input_names_the_line_and_the_cause() {
    for (text, from, to, line, cause) in [
        (RENAUD, " 5\n 1", " 7\n 1", 1, "it is 7, but 5 follow"),
        (RENAUD, " 1 0 0", " 1 0 0 0 0", 2, "node 1: expected 3 fields, found 5"),
        (RENAUD, "2.5", "2,500", 5, "y: \"2,500\" is not a number"),
        (MTC, "3 0 2", "2 0 2", 4, "expected 3, found 2"),
        (RENAUD, "1 5\n", "2 5\n", 3, "the kind of node 2: 2 is above"),
        (RENAUD, "1 5\n", "0 5\n", 3, "node 2: its partner, node 5, is a pickup too"),
        (RENAUD, "1 5\n", "1 3\n", 3, "node 2: its partner, node 3, is paired with node 4"),
        (RENAUD, "1 5\n", "1 1\n", 3, "node 2: its partner, node 1, is the depot"),
        (RENAUD, "1 5\n", "1 2\n", 3, "node 2: its partner, node 2, is the node itself"),
        (RENAUD, "1 5\n", "1 0\n", 3, "node 2: its partner, node 0, does not exist"),
        (RENAUD, "-999\n", "-999\n6", 8, "\"6\" comes after -999"),
        (MTC, "0 3 0", "0 1 2", 1, "expected the depot's row"),
        (MTC, "\n4 1 1", "", 2, "node 1: its partner, node 4, does not exist"),
        (MTC, "2 1 3", "2 1", 3, "node 2: expected 3 fields, found 2"),
        (MTC, "4 1 1", "4 1 1\n5 1 6\n6 0 5", 3, "it is 5, but the .mtc file has 7 nodes"),
        (
            COORDINATES,
            "seven",
            "seven",
            11,
            "give its .mtc file instead, such as match_seven_5.mtc",
        ),
        (GRUBHUB, "+2 -2", "+2 -1", 23, "node -1 is in two requests: +1 to -1, and +2 to -1"),
        (GRUBHUB, "+2 -2\n", "", 20, "node +2 is in no request"),
        (GRUBHUB, "+2 -2", "+0 -2", 23, "node +0 is the depot"),
        (GRUBHUB, "+2 -2", "+2 -0", 23, "\"-0\" is the end"),
        (GRUBHUB, "+2 -2", "2 -2", 23, "\"2\" is no node"),
        (GRUBHUB, "+2 4 4", "+1 4 4", 18, "node +1 comes twice"),
        (GRUBHUB, "+2 4 4\n", "", 13, "has 5 nodes, but DIMENSION is 6"),
        (GRUBHUB, "-0 1 1", "end 1 1", 13, "has no node -0"),
        (GRUBHUB, "PRECEDENCE_SECTION", "EOF", 20, "ends with no PRECEDENCE_SECTION"),
        (GRUBHUB, "EXPLICIT", "EUC_2D", 4, "needs EXPLICIT"),
        (ATSP, "EOF", "FIXED_EDGES_SECTION\n1 2\n-1", 9, "FIXED_EDGES_SECTION is not supported"),
        (ATSP, "ATSP", "HCP", 2, "HCP is not supported"),
        (ATSP, "TYPE: ATSP", "TYPE: TOUR", 2, "name its instance first"),
        (ATSP, " 20", " -1", 7, "the cost from 1 to 3: the cost -1 is negative"),
        (SOP, " 7 ", " -1 ", 5, "cycle of precedences: node 2 before 3 before 2"),
        (SOP, "0 1 2", "0 -1 2", 5, "puts node 2 before node 1"),
        (SOP, " 12", " -1", 5, "puts node 5 before node 4"),
        (SOP, " 12", " -2", 10, "the cost from 4 to 5: the cost -2 is negative"),
        (SOP, "FULL_MATRIX", "UPPER_ROW", 4, "needs FULL_MATRIX"),
    ] {
        assert!(text.contains(from));
        let error = read(&text.replace(from, to)).unwrap_err();
        assert!(
            error.place == format!("line {line}") && error.cause.contains(cause),
            "{to}: {error}"
        );
    }
}

#[test]
fn no_damage_gives_a_panic_or_an_instance_that_breaks_its_own_rules() {
    for text in [RENAUD, MTC, COORDINATES, GRUBHUB, ATSP, SOP] {
        for at in 0..text.len() {
            let pieces = ["", "-", "0", "1", "3", "9999999999", "\n", " ", ":", "é", "-1 "];
            let damaged = pieces.map(|piece| format!("{}{piece}{}", &text[..at], &text[at + 1..]));
            for text in damaged.iter().map(String::as_str).chain([&text[..at]]) {
                match read(text) {
                    Ok(instance) => assert!(read(&write_instance(&instance)).is_ok(), "{text}"),
                    Err(error) => assert!(!error.place.is_empty() && !error.cause.is_empty()),
                }
            }
        }
    }
}
