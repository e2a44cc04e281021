//! Routes written and read back.

use haulcut_problems::formats::{RouteFile, RouteFormat, read_route, write_route};
use haulcut_problems::{Instance, Stop};
use serde_json::{Value, json};

use crate::{STATIONS, assert_refused, edited, stations};

fn route() -> Vec<Stop> {
    [(0, 6), (2, 4), (1, 0), (0, 0)].map(|(node, load)| Stop::new(node, load)).into()
}

pub fn written(instance: &Instance, format: RouteFormat) -> String {
    write_route(instance, &route(), instance.check(&route()).unwrap(), format).unwrap()
}

fn parsed(instance: &Instance, text: &str) -> Result<RouteFile, String> {
    read_route(text.as_bytes(), instance).map_err(|error| error.to_string())
}

#[test]
fn loads_come_back_whatever_the_ids_and_names() {
    let awkward = STATIONS.replace("a1,Gare", "=1+1,\"@SUM(1,\"\"2\"\")\"").replace("d4", "-007");
    for instance in [STATIONS, &awkward].map(|text| stations(text).unwrap()) {
        for format in [RouteFormat::Json, RouteFormat::Csv, RouteFormat::GeoJson] {
            let file = parsed(&instance, &written(&instance, format)).unwrap();
            let RouteFile::Loaded(solution) = file else { panic!("{format:?} has no loads") };
            assert_eq!(solution.route(&instance), Ok(route()));
        }
    }
}

#[test]
fn tours_and_lists_give_the_nodes() {
    let instance = stations(STATIONS).unwrap();
    let tour = written(&instance, RouteFormat::Tour);
    assert!(tour.ends_with("TYPE: TOUR\nDIMENSION: 3\nTOUR_SECTION\n1\n3\n2\n-1\nEOF\n"));
    for text in [
        &tour,
        "a1 d4 b2",
        "Gare -> Parc -> Café",
        "Name\nGARE\nparc\nCafé\n",
        r#"{"route": [0, 2, 1]}"#,
        r#"{"tour": ["a1", "Parc", "b2"]}"#,
        r#"{"routes": [[2, 1]]}"#,
    ] {
        let RouteFile::Nodes(list) = parsed(&instance, text).unwrap() else { panic!("{text}") };
        assert_eq!(list.nodes, [0, 2, 1, 0]);
    }
}

#[test]
fn no_name_becomes_a_formula() {
    for name in ["=1+1", "+1", "-1+1", "@A1", "\t=1", " =1"] {
        let instance = stations(edited(STATIONS, "Gare", name)).unwrap();
        let text = written(&instance, RouteFormat::Csv);
        assert!(text.contains(&format!("\n1,a1,'{},load 6,", name.trim())), "{text}");
    }
}

#[test]
fn geojson_has_a_line_and_the_stops_with_longitude_first() {
    let text = written(&stations(STATIONS).unwrap(), RouteFormat::GeoJson);
    let features = serde_json::from_str::<Value>(&text).unwrap()["features"].take();
    assert_eq!(features[0]["geometry"]["coordinates"][1], json!([1.11, 49.42]));
    let stop = json!({"stop": 2, "id": "d4", "name": "Parc", "action": "unload 2", "load": 4});
    assert_eq!(features[2]["properties"], stop);
}

#[test]
fn a_bad_route_is_refused_with_its_place() {
    let instance = stations(STATIONS).unwrap();
    for (format, from, to, place, cause) in [
        (RouteFormat::Csv, "d4", "zz", "line 3, column \"id\"", "nothing has the id"),
        (RouteFormat::Csv, "\n2,", "\n9,", "line 4, column \"stop\"", "out of order"),
        (RouteFormat::Csv, ",1\n", ",2\n", "line 2", "not version 2"),
        (RouteFormat::GeoJson, "d4", "zz", "features[2].properties.id", "nothing has the id"),
        (RouteFormat::GeoJson, "\"stop\":2", "\"stop\":1", "features", "two of them are stop 1"),
        (RouteFormat::GeoJson, "version\":1", "version\":2", "version", "not version 2"),
        (RouteFormat::Json, "\"route\"", "\"rout\"", "line 1", "is \"rout\" meant to be that?"),
    ] {
        let text = edited(&written(&instance, format), from, to);
        assert_refused(parsed(&instance, &text), place, cause);
    }
}

#[test]
fn a_cost_of_another_rounding_is_rejected_with_that_rounding() {
    let instance = crate::read("[[0, 0], [2, 3], [4, 0]]").unwrap();
    let route = instance.tour(&[0, 1, 2]);
    let check = |cost| {
        let RouteFile::Nodes(list) =
            parsed(&instance, &format!("Route #1: 1 2\nCost {cost}")).unwrap()
        else {
            panic!()
        };
        list.check_cost(&instance, &route, 12.0).map_err(|why| why.to_string())
    };
    assert_eq!(check("12"), Ok(()));
    assert_eq!(
        check("11.21").unwrap_err(),
        "the route costs 12, not 11.21; that is its cost with --rounding none"
    );
    assert_eq!(check("15").unwrap_err(), "the route costs 12, not 15");
}
