//! GBFS feeds.

use haulcut_problems::{Instance, Overrides};

use crate::{INFORMATION, STATUS, assert_refused, edited, ids, noted, read_two, rules, van};

fn feed(first: &str, second: &str) -> Result<Instance, String> {
    with(first, second, &van(|_| {}))
}

#[test]
fn open_stations_get_an_even_share_of_the_bikes() {
    // Quai is closed, and Parc has its share of 12 bikes in 40 docks.
    let instance = feed(INFORMATION, STATUS).unwrap();
    assert_eq!(ids(&instance), ["a", "b"]);
    assert_eq!((&rules(&instance).initial, &rules(&instance).target), (&vec![9, 0], &vec![3, 6]));
    assert_eq!(instance.label(1), "Pont");
    assert_eq!(feed(STATUS, INFORMATION), Ok(instance));
}

#[test]
fn version_3_and_loose_types_read_the_same() {
    let languages =
        r#"[{"text": "Gare", "language": "fr"}, {"text": "Station", "language": "en"}]"#;
    for (information, status) in [
        (edited(INFORMATION, "\"Gare\"", languages), STATUS.replace("bikes", "vehicles")),
        (
            edited(INFORMATION, "49.44", "\"49.44\""),
            STATUS.replace("true", "1").replace("false", "0"),
        ),
        (INFORMATION.replace("capacity", "other"), STATUS.replace("is_renting", "is_installed")),
    ] {
        assert_eq!(feed(&information, &status), Ok(feed(INFORMATION, STATUS).unwrap()));
    }
}

#[test]
fn a_station_that_only_one_file_has_is_left_out() {
    let instance = feed(&edited(INFORMATION, "\"b\"", "\"e\""), STATUS).unwrap();
    assert_eq!(ids(&instance), ["a", "c"]);
    assert_eq!(rules(&instance).target, [6, 6]);
}

#[test]
fn a_bad_feed_is_refused_with_its_field() {
    for (from, to, place, cause) in [
        ("able\": 9", "able\": -9", "data.stations[3].num_bikes_available", "below the least"),
        ("\"num_bikes_available\": 3,", "", "data.stations[1].num_bikes_available", "missing"),
        ("false", "\"maybe\"", "data.stations[0].is_renting", "not true or false"),
        ("\"c\"", "\"d\"", "data.stations[1]", "also that of data.stations[0]"),
        ("stations", "feeds", "data.stations", "give station_information or station_status"),
        ("]}}", "", "data.stations", "ends too early"),
    ] {
        assert_refused(feed(&edited(STATUS, from, to), INFORMATION), place, cause);
    }
    assert_refused(feed(STATUS, STATUS), "--feed", "neither file is a station_information");
    assert_refused(feed(INFORMATION, &STATUS.replace("true", "0")), "the stations", "none is open");
}

fn with(information: &str, status: &str, overrides: &Overrides) -> Result<Instance, String> {
    read_two(information.as_bytes(), Some(status.as_bytes()), overrides)
        .map_err(|it| it.to_string())
}

#[test]
fn a_snapshot_at_night_needs_its_closed_stations() {
    let night = STATUS.replace("true", "false");
    assert_refused(feed(INFORMATION, &night), "the stations", "--include-closed");
    let by_day = feed(INFORMATION, &STATUS.replace("false", "true"));
    let overrides = van(|it| it.include_closed = Some(true));
    assert_eq!(with(INFORMATION, &night, &overrides), by_day);
    let removed = edited(&night, "is_renting", "is_installed");
    assert_eq!(with(INFORMATION, &removed, &overrides), feed(INFORMATION, STATUS));
}

#[test]
fn disabled_vehicles_and_virtual_capacities_decide_the_docks() {
    let docks = |capacity: &str, state: &str| {
        let information = edited(INFORMATION, "\"capacity\": 20", capacity);
        let instance =
            feed(&information, &edited(STATUS, "\"num_docks_available\": 20", state)).unwrap();
        rules(&instance).storage(1)
    };
    assert_eq!(
        docks(r#""capacity": 20"#, r#""num_bikes_disabled": 9, "num_docks_disabled": 2"#),
        9
    );
    assert_eq!(
        docks(r#""capacity": 20, "is_virtual_station": true"#, r#""num_docks_available": 0"#),
        20
    );
    let version_3 = r#""vehicle_types_capacity": [{"vehicle_type_ids": ["bike"], "count": 14}]"#;
    assert_eq!(docks(version_3, r#""num_vehicles_disabled": 1"#), 13);
    assert_eq!(docks(r#""vehicle_capacity": {"bike": 14}"#, r#""last_reported": 1"#), 14);
}

#[test]
fn vehicle_types_are_pooled_with_a_note_or_one_is_chosen() {
    let types = r#"9, "vehicle_types_available": [{"vehicle_type_id": "car", "count": 1}, {"vehicle_type_id": "bike", "count": 8}],"#;
    let status = edited(STATUS, "9,", types);
    assert!(noted(
        &feed(INFORMATION, &status).unwrap(),
        "vehicle types \"bike\", \"car\" are counted as one"
    ));
    let only = |id: &str| with(INFORMATION, &status, &van(|it| it.vehicle_type = Some(id.into())));
    let bikes = only("bike").unwrap();
    assert_eq!((rules(&bikes).initial.iter().sum::<i64>(), rules(&bikes).storage(0)), (8, 9));
    assert_refused(only("boat"), "--vehicle-type", "the feed has \"bike\", \"car\"");
}

#[test]
fn a_station_that_is_listed_twice_counts_once() {
    let again = |entry: &str| feed(INFORMATION, &edited(STATUS, "]}}", &format!(",{entry}]}}}}")));
    let same = r#"{"station_id": "a", "num_bikes_available": 9, "num_docks_available": 1}"#;
    assert_eq!(again(same), feed(INFORMATION, STATUS));
    assert!(noted(&again(same).unwrap(), "listed twice"));
    let later = again(&edited(same, "9,", "8, \"last_reported\": 5,")).unwrap();
    assert_eq!(rules(&later).initial[0], 8);
}
