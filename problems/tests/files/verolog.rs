//! The instances and solutions of the VeRoLog challenge.

use haulcut_problems::ProblemKind;
use haulcut_problems::formats::{
    InstanceFormat, RouteFormat, convert, read_schedule, write_schedule,
};

use crate::{assert_refused, edited, gzip, read, read_with, van};

pub const INSTANCE: &str = "DATASET = Own set\nNAME = Two of a kind\n
DAYS = 3\nTRUCK_CAPACITY = 6\nTRUCK_MAX_DISTANCE = 40\nTRUCK_DISTANCE_COST = 1\nTRUCK_DAY_COST = 2\nTRUCK_COST = 3
TECHNICIAN_DISTANCE_COST = 4\nTECHNICIAN_DAY_COST = 5\nTECHNICIAN_COST = 6\n
MACHINES = 2\n1 2 10\n2 5 20\n
LOCATIONS = 3\n1 0 0\n2 3 4\n3 -6 8\n
REQUESTS = 2\n1 2 1 2 1 3\n2 3 1 1 2 1\n
TECHNICIANS = 1\n1 2 25 2 1 1\n";

pub const SOLUTION: &str = "DATASET = Own set\nNAME = Two of a kind\n
TRUCK_DISTANCE = 30\nNUMBER_OF_TRUCK_DAYS = 1\nNUMBER_OF_TRUCKS_USED = 1\nTECHNICIAN_DISTANCE = 20
NUMBER_OF_TECHNICIAN_DAYS = 1\nNUMBER_OF_TECHNICIANS_USED = 1\nIDLE_MACHINE_COSTS = 50\nTOTAL_COST = 176\n
DAY = 1\nNUMBER_OF_TRUCKS = 1\n1 1 0 2\nNUMBER_OF_TECHNICIANS = 0\n
DAY = 2\nNUMBER_OF_TRUCKS = 0\nNUMBER_OF_TECHNICIANS = 0\n
DAY = 3\nNUMBER_OF_TRUCKS = 0\nNUMBER_OF_TECHNICIANS = 1\n1 2 1\n";

fn cost(solution: impl AsRef<[u8]>) -> Result<i64, String> {
    let file = read_schedule(solution.as_ref()).map_err(|error| error.to_string())?;
    Ok(file.check(&read(INSTANCE)?).map_err(|why| why.to_string())?.1.total)
}

#[test]
fn both_formats_are_written_as_the_challenge_has_them() {
    let instance = read(INSTANCE).unwrap();
    let written = convert(&instance, InstanceFormat::Verolog).unwrap();
    assert_eq!((written.text.as_str(), written.lost.len()), (INSTANCE, 0));
    assert_eq!(read(convert(&instance, InstanceFormat::Json).unwrap().text).unwrap(), instance);

    let (schedule, terms) = read_schedule(SOLUTION.as_bytes()).unwrap().check(&instance).unwrap();
    let written = |format| write_schedule(&instance, &schedule, &terms, format);
    assert_eq!(written(RouteFormat::Verolog).unwrap(), SOLUTION);
    assert_eq!(cost(written(RouteFormat::Json).unwrap()), Ok(176));
    assert!(written(RouteFormat::Tour).is_err());
}

#[test]
fn files_are_taken_as_people_save_them() {
    let changes: [fn(&str) -> Vec<u8>; 7] = [
        |text| format!("\u{feff}{}", text.replace('\n', " \r\n")).into(),
        |text| text.replace(" = ", "=").into(),
        |text| text.replace(" = ", "\t=\t").replace("\n1 ", "\n  1\t").into(),
        |text| text.replace("\n\n", "\n").trim_end().into(),
        |text| text.replace('\n', "\r").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| gzip(text.as_bytes()),
    ];
    for (at, change) in changes.into_iter().enumerate() {
        assert_eq!(read(change(INSTANCE)), read(INSTANCE), "{at}");
        assert_eq!(cost(change(SOLUTION)), Ok(176), "{at}");
    }
}

#[test]
fn a_fault_of_an_instance_is_named_with_its_line() {
    for (from, to, place, cause) in [
        ("DAYS = 3", "DAYS = 400", "line 4", "366"),
        ("DAYS = 3", "DAYS = 3\nDAYS = 4", "line 5", "line 4 has it already"),
        ("TRUCK_COST = 3\n", "", "", "TRUCK_COST"),
        ("TRUCK_COST", "LORRY_COST", "line 9", "LORRY_COST"),
        ("2 3 4", "2 3.5 4", "line 20", "the x of location 2"),
        ("3 -6 8", "4 -6 8", "line 21", "ids count from 1"),
        ("1 2 1 2 1 3", "1 4 1 2 1 3", "line 24", "the location of request 1"),
        ("1 2 1 2 1 3", "1 2 2 1 1 3", "line 24", "the last day of request 1"),
        ("REQUESTS = 2", "REQUESTS = 3", "line", "REQUESTS"),
        ("25 2 1 1", "25 2 1", "line 28", "skill for machine 2"),
    ] {
        assert_refused(read(edited(INSTANCE, from, to)), place, cause);
    }
    assert_refused(read(SOLUTION), "line 1", "this is a solution");
    let json = convert(&read(INSTANCE).unwrap(), InstanceFormat::Json).unwrap().text;
    assert_refused(read(edited(&json, "\"node\":2", "\"node\":3")), "requests[1].node", "2");
    assert_refused(read(edited(&json, "\"up\"", "\"nearest\"")), "costs", "\"up\"");
}

#[test]
fn a_fault_of_a_solution_is_named() {
    assert_refused(cost(INSTANCE), "line 1", "this is an instance");
    assert_refused(cost(edited(SOLUTION, "1 1 0 2", "1 1 x 2")), "line 15", "a request");
    assert_refused(cost(edited(SOLUTION, "1 1 0 2", "1 1 2")), "truck capacity", "11");
    assert_refused(cost("{\"version\": 1, \"route\": null}"), "", "holds no schedule");
    // The challenge takes a wrong figure for a warning.
    assert_eq!(cost(edited(SOLUTION, "176", "177")), Ok(176));
}

#[test]
fn a_name_does_not_make_a_file_one_of_this_problem() {
    let text = r#"{"version": 1, "name": "technicians", "costs": {"points": [[0, 0], [1, 1]]}}"#;
    let tsp = van(|it| (it.capacity, it.problem) = (None, Some(ProblemKind::Tsp)));
    assert_eq!(read_with(text, &tsp).unwrap().kind(), ProblemKind::Tsp);
}
