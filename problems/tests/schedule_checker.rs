//! Each rule of the VeRoLog challenge, broken on its own.

use haulcut_problems::formats::read_instance;
use haulcut_problems::verolog::{Schedule, TechnicianTour, TruckTour};
use haulcut_problems::{Instance, Overrides};

/// From the depot, the other locations are 5, 10 and 20 away.
const TEXT: &str = "DATASET = tests\nNAME = rules\nDAYS = 10\nTRUCK_CAPACITY = 10\nTRUCK_MAX_DISTANCE = 45
TRUCK_DISTANCE_COST = 1\nTRUCK_DAY_COST = 100\nTRUCK_COST = 1000
TECHNICIAN_DISTANCE_COST = 10000\nTECHNICIAN_DAY_COST = 1000000\nTECHNICIAN_COST = 10000000
MACHINES = 2\n1 4 7\n2 1 100
LOCATIONS = 4\n1 0 0\n2 3 4\n3 6 8\n4 0 20
REQUESTS = 8\n1 2 1 8 1 1\n2 2 1 8 1 1\n3 2 1 8 1 1\n4 2 1 8 1 1\n5 2 1 8 1 1\n6 2 1 8 1 1\n7 4 2 3 2 3\n8 3 1 8 1 1
TECHNICIANS = 3\n1 2 30 2 1 0\n2 4 20 2 1 1\n3 1 100 5 1 0\n";

fn instance(text: &str) -> Instance {
    read_instance(text.as_bytes(), &Overrides::default()).unwrap()
}

/// The first technician works on days 2 to 6 and 9.
fn valid() -> Schedule {
    let mut schedule = Schedule::default();
    let trucks =
        [(1, vec![vec![0, 1], vec![2, 3], vec![4, 5]]), (1, vec![vec![7]]), (2, vec![vec![6]])];
    schedule.trucks.extend(trucks.map(|(day, trips)| TruckTour::new(day, trips)));
    schedule
        .technicians
        .extend((0..5).map(|request| TechnicianTour::new(request + 2, 0, vec![request])));
    schedule
        .technicians
        .extend([TechnicianTour::new(9, 0, vec![5, 7]), TechnicianTour::new(3, 1, vec![6])]);
    schedule
}

fn changed(change: fn(&mut Schedule)) -> Schedule {
    let mut schedule = valid();
    change(&mut schedule);
    schedule
}

#[test]
fn each_term_is_counted() {
    let terms = instance(TEXT).check_schedule(&valid()).unwrap();
    assert_eq!([terms.truck_distance, terms.truck_days, terms.trucks], [90, 3, 2]);
    assert_eq!([terms.technician_distance, terms.technician_days, terms.technicians], [10, 7, 2]);
    assert_eq!((terms.idle_cost, terms.total), (24 * 7, 27_102_390 + 24 * 7));
    let waiting = changed(|it| it.technicians[6].day = 5);
    assert_eq!(instance(TEXT).check_schedule(&waiting).unwrap().idle_cost, 24 * 7 + 2 * 3 * 100);
}

#[test]
fn each_leg_is_rounded_up() {
    let schedule = changed(|it| it.technicians[6] = TechnicianTour::new(3, 2, vec![6]));
    let text = TEXT.replace("4 0 20", "4 1 20").replace("100 5 1 0", "100 5 1 1");
    assert_eq!(instance(&text).check_schedule(&schedule).unwrap().technician_distance, 10 + 2 * 21);
}

#[track_caller]
fn assert_breaks(schedule: &Schedule, rule: &str, detail: &str) {
    let why = instance(TEXT).check_schedule(schedule).expect_err(rule).to_string();
    assert!(why.starts_with(&format!("{rule}: ")) && why.contains(detail), "{rule}: {why}");
}

/// With the one number changed that is at fault, each of these schedules is valid.
#[test]
fn each_limit_is_named_and_may_be_reached() {
    type Case = (&'static str, &'static str, [&'static str; 2], fn(&mut Schedule));
    let cases: [Case; 7] = [
        ("planning horizon", "day 11", ["DAYS = 10", "DAYS = 11"], |it| it.technicians[5].day = 11),
        ("delivery window", "request 7", ["7 4 2 3", "7 4 1 3"], |it| it.trucks[2].day = 1),
        ("truck capacity", "load of 12", ["CAPACITY = 10", "CAPACITY = 12"], |it| {
            it.trucks[0].trips = vec![vec![0, 1, 2], vec![3], vec![4, 5]];
        }),
        ("truck distance", "drives 50", ["DISTANCE = 45", "DISTANCE = 50"], |it| {
            it.trucks.remove(1);
            it.trucks[0].trips.push(vec![7]);
        }),
        ("skill", "technician 3", ["100 5 1 0", "100 5 1 1"], |it| {
            it.technicians[6].technician = 2
        }),
        ("installations a day", "has 3 on day 9", ["1 2 30 2", "1 2 30 3"], |it| {
            it.technicians[5].requests.insert(0, 4);
            it.technicians.remove(4);
        }),
        ("technician distance", "drives 28", ["2 4 20 2", "2 4 28 2"], |it| {
            it.technicians[5].requests.pop();
            it.technicians[6].requests.push(7);
        }),
    ];
    for (rule, detail, [limit, wider], change) in cases {
        assert_breaks(&changed(change), rule, detail);
        assert!(
            instance(&TEXT.replace(limit, wider)).check_schedule(&changed(change)).is_ok(),
            "{rule}"
        );
    }
}

#[test]
fn each_other_rule_is_named() {
    type Case = (&'static str, &'static str, fn(&mut Schedule));
    let cases: [Case; 15] = [
        ("planning horizon", "day 0", |it| it.trucks[1].day = 0),
        ("empty tour", "a truck", |it| it.trucks.push(TruckTour::new(4, vec![vec![]]))),
        ("empty tour", "technician 3", |it| it.technicians.push(TechnicianTour::new(4, 2, vec![]))),
        ("unknown request", "request 9", |it| it.trucks[1].trips[0].push(8)),
        ("unknown technician", "technician 4", |it| it.technicians[6].technician = 3),
        ("one delivery", "again", |it| it.trucks.push(TruckTour::new(1, vec![vec![0]]))),
        ("one delivery", "request 8 is never", |it| drop(it.trucks.remove(1))),
        ("one installation", "again", |it| it.technicians.push(TechnicianTour::new(4, 2, vec![0]))),
        ("one installation", "request 7 is never", |it| drop(it.technicians.pop())),
        ("one tour a day", "day 9", |it| {
            it.technicians[5].requests.pop();
            it.technicians.push(TechnicianTour::new(9, 0, vec![7]));
        }),
        ("days off", "days 2 to 6 and on day 7", |it| it.technicians[5].day = 7),
        ("days off", "days 2 to 6 and on day 8", |it| it.technicians[5].day = 8),
        ("delivery window", "day 4, not on days 2 to 3", |it| {
            (it.trucks[2].day, it.technicians[6].day) = (4, 5)
        }),
        ("installation after delivery", "request 7", |it| it.technicians[6].day = 2),
        ("installation after delivery", "request 7", |it| it.technicians[6].day = 1),
    ];
    for (rule, detail, change) in cases {
        assert_breaks(&changed(change), rule, detail);
    }
}

#[test]
fn one_day_off_is_enough_after_four() {
    let schedule = changed(|it| (it.technicians[4].day, it.technicians[5].day) = (7, 8));
    assert!(instance(TEXT).check_schedule(&schedule).is_ok());
}
