//! Tables of stations and of requests.

use haulcut_problems::{Crane, Pdtsp, Problem, ProblemKind};

use crate::{
    REQUESTS, STATIONS, assert_refused, edited, gzip, ids, read, read_with, rules, stations, van,
};

#[test]
fn stations_keep_their_ids_and_those_on_target_are_left_out() {
    let instance = stations(STATIONS).unwrap();
    assert_eq!(ids(&instance), ["a1", "b2", "d4"]);
    assert_eq!((instance.label(1).as_str(), instance.depot), ("Café", 0));
    let rules = rules(&instance);
    assert_eq!((&rules.initial[..], &rules.target[..]), (&[9, 1, 0][..], &[3, 5, 2][..]));
    assert_eq!((&rules.storage, &rules.max_visits), (&Some(vec![10, 12, 6]), &vec![2, 2, 1]));
    assert_eq!(
        instance.places().unwrap(),
        (vec![[1.09, 49.44], [1.1, 49.45], [1.11, 49.42]], true)
    );
    assert_eq!(instance.costs.get(0, 1), 1326.0);
}

#[test]
fn the_depot_takes_up_an_imbalance_with_its_own_bikes_and_docks() {
    for (target, initial, wanted) in [("0,6,4", 9, 1), ("0,6,1", 9, 4)] {
        let instance = stations(edited(STATIONS, "0,6,2", target)).unwrap();
        assert_eq!([rules(&instance).initial[0], rules(&instance).target[0]], [initial, wanted]);
    }
}

#[test]
fn the_depot_is_chosen_by_id_name_column_or_place() {
    let with = |depot: &str| read_with(STATIONS, &van(|it| it.depot = Some(depot.into())));
    for depot in ["c3", "Pont", "PONT"] {
        let instance = with(depot).unwrap();
        assert_eq!((instance.node_count(), instance.depot), (4, 2));
    }
    let marked = edited(&edited(STATIONS, "target", "target,depot"), ",8,4", ",8,4,yes");
    assert_eq!(stations(marked), with("c3"));
    let own = with("49.5,1.2").unwrap();
    assert_eq!((own.id(own.depot).as_str(), own.places().unwrap().0[3]), ("depot", [1.2, 49.5]));
    assert_refused(with("Garre"), "--depot", "did you mean \"Gare\"?");
    assert_refused(with("99,1"), "--depot", "no latitude");
}

#[test]
fn with_no_targets_the_bikes_are_spread_or_fill_a_share() {
    let text = edited(STATIONS, "target", "remark");
    // 14 bikes in 36 docks are 3.9, 4.7, 3.1 and 2.3. Gare and Pont keep the two left over.
    let spread = stations(&text).unwrap();
    assert_eq!(ids(&spread), ["a1", "b2", "d4"]);
    assert_eq!(rules(&spread).target, [4, 4, 2]);
    let half = read_with(&text, &van(|it| it.target_share = Some(0.5))).unwrap();
    assert_eq!(rules(&half).target, [1, 6, 3]);
    assert_eq!(rules(&half).initial, [9, 1, 0]);
}

#[test]
fn a_closed_station_is_left_out() {
    let text = edited(&edited(STATIONS, "target", "target,open"), "12,5", "12,5,no");
    assert_eq!(ids(&stations(text).unwrap()), ["a1", "d4"]);
}

#[test]
fn a_table_as_people_save_it_reads_as_the_clean_one() {
    let european = STATIONS.replace(',', ";").replace('.', ",");
    let quoted: String =
        STATIONS.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\",\""))).collect();
    let texts = [
        STATIONS.replace(',', "\t"),
        STATIONS.replace(',', " , "),
        STATIONS.replace('\n', "\r"),
        STATIONS.replace('\n', ",,\r\n,,,,\r\n\r\n"),
        format!("Stations, week 12\n\n{STATIONS}"),
        format!("\u{feff}sep=;\n{european}"),
        format!("{STATIONS}Total,,,,14,36,14\n"),
        format!("{STATIONS}Total,,49,4.4,14,36,14\n"),
        edited(
            STATIONS,
            "id,name,lat,lon,bikes",
            "Station ID,NAME,Latitude (°),Lng,Bikes available",
        ),
        edited(STATIONS, "9,10,3", "9.0,10.00,3"),
        european.clone(),
        quoted,
    ];
    let encoded = [
        european.chars().map(|letter| letter as u8).collect(),
        format!("\u{feff}{STATIONS}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        gzip(STATIONS.as_bytes()),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(encoded) {
        let shown = String::from_utf8_lossy(&bytes);
        assert_eq!(stations(&bytes), Ok(stations(STATIONS).unwrap()), "{shown}");
    }
}

#[test]
fn a_bad_table_is_refused_with_its_line_and_column() {
    for (from, to, place, cause) in [
        ("9,10,3", "many,10,3", "line 2, column \"bikes\"", "\"many\" is not a number"),
        ("9,10,3", ",10,3", "line 2, column \"bikes\"", "empty"),
        ("9,10,3", "-1,10,3", "line 2, column \"bikes\"", "below the least"),
        ("9,10,3", "9,10,11", "line 2, column \"target\"", "above the 10 docks of \"Gare\""),
        ("9,10,3", "\"1,234\",\"1,5\",3", "line 2, column \"bikes\"", "may be 1234 or 1.234"),
        ("49.45", "149.45", "line 3, column \"lat\"", "no latitude"),
        ("49.45", "", "line 3, column \"lat\"", "empty"),
        ("49.45,1.1", ",", "line 3", "\"Café\" has no coordinates"),
        ("Café", "Café, Nord", "line 3", "needs quotes"),
        ("Café", "\"Café", "line 3", "a quote is not closed"),
        ("b2", "a1", "line 3", "also that of line 2"),
        ("bikes", "velos", "line 1", "no column \"bikes\""),
        ("lon", "place", "line 1", "lacks its other coordinate"),
        ("docks", "Bikes", "line 1", "mean the same"),
        ("target", "format_version", "line 2", "not version 3"),
        ("id,name,lat,lon,bikes,docks,target\n", "", "line 1", "no line names its columns"),
        ("id,", "PK\x03\x04", "line 1", "save the sheet as CSV"),
    ] {
        assert_refused(stations(edited(STATIONS, from, to)), place, cause);
    }
    assert_refused(read(STATIONS), "--capacity", "the vehicle");
}

#[test]
fn names_lose_what_a_terminal_would_obey() {
    let instance = stations(edited(STATIONS, "Gare", "\"Ga\x1b[2Jre\n\u{202e}Nord\"")).unwrap();
    assert_eq!(instance.label(0), "Ga [2Jre Nord");
}

#[test]
fn requests_share_their_places_in_a_crane_and_not_in_a_pdtsp() {
    let crane = read(REQUESTS).unwrap();
    assert_eq!(ids(&crane), ["Gate", "Shed", "Mill"]);
    assert_eq!(read(format!("{REQUESTS}Total,3,4,,15,4\n")).unwrap(), crane);
    let requests = vec![[0, 1], [1, 2], [0, 2]];
    assert_eq!(crane.problem, Problem::Crane(Crane { requests, preemptive: false }));

    let overrides = van(|it| (it.capacity, it.problem) = (None, Some(ProblemKind::Pdtsp)));
    let pdtsp = read_with(REQUESTS, &overrides).unwrap();
    assert_eq!(ids(&pdtsp), ["Gate", "Gate #2", "Gate #3", "Shed", "Shed #2", "Mill", "Mill #2"]);
    let requests = vec![[1, 3], [4, 5], [2, 6]];
    assert_eq!(pdtsp.problem, Problem::Pdtsp(Pdtsp { requests, lifo: false }));
    assert_eq!([pdtsp.costs.get(0, 2), pdtsp.costs.get(2, 3)], [0.0, 5.0]);
}

#[test]
fn a_bad_request_is_refused_with_its_line() {
    let with = |from, to| read(edited(REQUESTS, from, to));
    assert_refused(with("\nShed,3", "\nShed,2"), "line 3", "other coordinates in line 2");
    assert_refused(with("Mill,6,0", ",,"), "line 3", "no destination");
}
