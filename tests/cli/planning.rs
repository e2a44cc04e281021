//! Feeds and tables, from the files to the saved route.

use std::fs::File;
use std::process::Command;

use serde_json::json;

use crate::{Run, Scratch, data, haulcut, read};

pub const FEED: &str = "instances/feed";
pub const STATIONS: &str = "instances/stations.csv";
const STATUS: &str = "instances/feed/station_status.json";
const INFORMATION: &str = "instances/feed/station_information.json";

fn piped(file: &str, arguments: &[&str]) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_haulcut"));
    Run::of(command.args(arguments).stdin(File::open(file).unwrap()))
}

#[test]
fn a_feed_is_solved_with_its_own_names_and_notes_on_what_was_assumed() {
    let run = haulcut(&["solve", FEED, "--capacity", "10", "--depot", "University", "--json"]);
    let result = run.json(0);
    assert_eq!([&result["status"], &result["rounding"]], ["optimal", "nearest"]);
    assert_eq!(result["stops"][0], json!({"id": "103", "name": "University"}));
    for note in ["1 station out of service: \"Town Hall\"", "spread evenly, to 53%", "metres"] {
        assert!(run.err.contains(note), "{}", run.err);
    }
}

#[test]
fn a_feed_is_named_by_its_folder_by_either_file_or_by_a_pipe() {
    let whole = haulcut(&["convert", FEED, "--capacity", "10"]).json(0);
    for file in [STATUS, INFORMATION] {
        assert_eq!(haulcut(&["convert", file, "--capacity", "10"]).json(0), whole);
    }
    let arguments = ["convert", "-", "--capacity", "10", "--feed", INFORMATION];
    assert_eq!(piped(STATUS, &arguments).json(0), whole);
    piped(STATUS, &arguments[..4]).assert_fails(2, "standard input: --feed: name the station_inf");
    piped(STATUS, &["convert", "-", "--feed", "-"]).assert_fails(2, "only one file can be");
    haulcut(&["solve", "instances"]).assert_fails(2, "this is a folder");
}

#[test]
fn each_saved_route_passes_the_check_at_the_same_cost() {
    let scratch = Scratch::new();
    let instance = [STATIONS, "--capacity", "10", "--matrix", "instances/minutes.csv"];
    for command in [&["solve"][..], &["heuristic", "--iterations", "1"]] {
        let files =
            ["csv", "geojson", "tour"].map(|end| scratch.path(&format!("{}.{end}", command[0])));
        let saves = files.each_ref().map(|file| ["--route", file]).concat();
        let result = haulcut(&[command, &instance, &saves, &["--json"]].concat()).json(0);
        assert_eq!(result["rounding"], "none");
        for file in &files {
            let checked = haulcut(&[&["check"][..], &instance, &[file, "--json"]].concat());
            assert_eq!(checked.json(0)["cost"], result["cost"], "{file}");
        }
    }
}

#[test]
fn a_route_file_that_cannot_be_is_refused_before_the_solve() {
    let scratch = Scratch::new();
    let table = scratch.file("stations.csv", read(STATIONS));
    let (map, twice) = (scratch.path("route.geojson"), scratch.path("route.csv"));
    for (arguments, message) in [
        (&[&table, "--route", &table][..], "overwrite an input"),
        (
            &[
                STATIONS,
                "--matrix",
                &scratch.file("m.csv", read("instances/minutes.csv")),
                "--route",
                &scratch.path("m.csv"),
            ],
            "overwrite an input",
        ),
        (&[STATIONS, "--route", "route.txt"], "must end in .csv"),
        (&[STATIONS, "--route", &twice, "-o", &twice], "two outputs"),
        (&["instances/one-way8.txt", "--route", &map], "needs coordinates"),
        (&["instances/one-way8.txt", "--target", "50%"], "for GBFS feeds and tables"),
    ] {
        let run = haulcut(&[&["solve", "--capacity", "10"], arguments].concat());
        run.assert_fails(2, message);
        assert_eq!(run.out, "");
    }
    assert_eq!(read(&table), read(STATIONS));
}

#[test]
fn no_control_character_of_a_file_reaches_the_terminal() {
    let scratch = Scratch::new();
    let table = read(STATIONS).replace("Market", "\x1b[2J").replace("Hall", "\x1b]0;\x07");
    for (table, exit) in [(table.clone(), 0), (table.replace("52.3702", "\x1b[1m"), 2)] {
        let run = haulcut(&["solve", &scratch.file("table.csv", table), "--capacity", "10"]);
        assert_eq!(run.exit, exit);
        assert!(!(run.out + &run.err).contains(|it: char| it.is_control() && it != '\n'));
    }
}

#[test]
fn requests_are_solved_as_a_crane_or_a_pdtsp() {
    for problem in ["crane", "pdtsp"] {
        let run = haulcut(&["solve", "instances/requests.csv", "--problem", problem, "--json"]);
        let result = run.json(0);
        assert_eq!([&result["status"], &result["stops"][0]["id"]], ["optimal", "Gate"]);
    }
}

#[test]
fn real_feeds_get_a_route() {
    let Some(data) = data() else { return };
    for (folder, most) in [("brive-v3.0", 6), ("rouen-v2.3", 121)] {
        let feed = data.join("bike/gbfs").join(folder).display().to_string();
        let instance = haulcut(&["convert", &feed, "--capacity", "20"]).json(0);
        let ids = instance["ids"].as_array().unwrap();
        assert!((most / 2..=most).contains(&ids.len()), "{folder}: {}", ids.len());
        let run = haulcut(&["heuristic", &feed, "--capacity", "20", "--iterations", "1", "--json"]);
        let stops = run.json(0)["stops"].take();
        assert!(ids.iter().all(|id| stops.as_array().unwrap().iter().any(|it| it["id"] == *id)));
    }
}

#[test]
fn a_crane_shows_the_request_on_board_by_its_own_id() {
    let scratch = crate::Scratch::new();
    let table = scratch
        .file("moves.csv", "order,from,from_x,from_y,to,to_x,to_y\nC-17,Gate,0,0,Shed,300,400\n");
    let result = scratch.path("result.json");
    let text = crate::run(&format!("solve {table} -o {result}")).out;
    assert!(
        text.contains("pick up request C-17  request C-17\n") && text.contains("empty\n"),
        "{text}"
    );
    assert!(crate::run(&format!("plot {table} {result}")).out.contains("(C-17)"));
}

#[test]
fn no_route_loads_bikes_that_a_station_does_not_have() {
    let scratch = crate::Scratch::new();
    let table = scratch.file(
        "phantom.csv",
        "name,x,y,bikes,docks,target\nA,0,0,0,10,5\nB,10,0,2,20,12\nC,0,10,9,20,3\n",
    );
    let result = crate::run(&format!("solve {table} --capacity 20 --json")).json(0);
    let loads =
        result["route"].as_array().unwrap().iter().map(|stop| stop["load"].as_i64().unwrap());
    assert_eq!(loads.clone().max().unwrap() - loads.min().unwrap(), 6);
    assert!(result["notes"].to_string().contains("the targets add up to 9 more than the bikes"));
    let route = scratch.file("route.csv", "id,load\nA,4\nC,10\nB,0\nA,0\n");
    assert_eq!(crate::run(&format!("check {table} {route} --capacity 20")).exit, 1);
}
