//! The roles of columns, the bikes that stations really have, and tables of customers.

use haulcut_problems::formats::{InstanceFormat, RouteFormat, convert, write_route};
use haulcut_problems::{Fleet, Instance, Problem, Stop};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{STATIONS, assert_refused, edited, ids, noted, read, read_with, rules, stations, van};

fn with_columns(text: &str, columns: &[&str]) -> Result<Instance, String> {
    read_with(text, &van(|it| it.columns = columns.iter().map(|&it| it.into()).collect()))
}

fn demands(instance: &Instance) -> Vec<i64> {
    (0..instance.node_count()).map(|node| rules(instance).demand(node)).collect()
}

#[test]
fn a_header_that_nearly_names_a_vacant_role_is_an_error_with_a_suggestion() {
    for (role, header) in [
        ("target", "Target Fill"),
        ("target", "taget"),
        ("bikes", "BikesNow"),
        ("docks", "dock_count"),
        ("lat", "GPS lat"),
    ] {
        let text = edited(STATIONS, role, header);
        assert_refused(stations(&text), "line 1", &format!("--column {role}="));
        assert_eq!(with_columns(&text, &[&format!("{role}={header}")]), stations(STATIONS));
    }
    let text = edited(STATIONS, "target", "Target Fill");
    let spread = read_with(text, &van(|it| it.ignore = vec!["target fill".into()])).unwrap();
    assert_eq!(rules(&spread).target, [4, 4, 2]);
    assert_eq!(stations(edited(STATIONS, "target", "target,Target last week")), stations(STATIONS));
}

#[test]
fn the_option_names_any_column_and_its_mistakes_are_named() {
    let french =
        edited(STATIONS, "id,name,lat,lon,bikes,docks,target", "no,nom,N,E,vélos,bornes,but");
    let columns =
        ["id=no", "name=nom", "lat=N", "lon=E", "bikes=Vélos", "docks=bornes", "target=but"];
    assert_eq!(with_columns(&french, &columns), stations(STATIONS));
    for (column, cause) in [
        ("target", "expected ROLE=HEADER"),
        ("targt=docks", "did you mean \"target\"?"),
        ("target=goal", "there is no column \"goal\""),
        ("load=name", "no use for \"name\""),
    ] {
        assert_refused(with_columns(STATIONS, &[column]), "--column", cause);
    }
}

#[test]
fn a_signed_column_gives_the_bikes_to_move() {
    let text = "id,x,y,Bikes to move\nA,0,0,-5\nB,3,4,2\nC,6,0,0\nD,9,9,3\n";
    assert_eq!(demands(&stations(text).unwrap()), [-5, 2, 3]);
    assert!(noted(
        &stations(text).unwrap(),
        "positive number in \"Bikes to move\" is bikes to bring"
    ));
    assert_eq!(demands(&with_columns(text, &["surplus=Bikes to move"]).unwrap()), [5, -2, -3]);
    assert_eq!(stations(edited(text, "Bikes to move", "demand")), stations(text));
    let beside = "id,x,y,bikes,docks,move\nA,0,0,6,9,-5\nB,3,4,1,9,5\n";
    assert_eq!(rules(&stations(beside).unwrap()).target, [1, 6]);
    assert_refused(stations(edited(beside, "6,9", "4,9")), "line 2", "has only 4 bikes to give");
    assert_refused(stations(edited(beside, "1,9", "5,9")), "line 3", "above the 9 docks");
    assert_eq!(stations(edited(STATIONS, "10,3", "10,30%")), stations(STATIONS));
}

#[test]
fn a_shortage_is_shared_once_the_depot_has_given_what_it_has() {
    let text = "id,x,y,bikes,docks,target\nA,0,0,2,9,3\nB,3,4,8,9,2\nC,6,0,0,9,8\nD,9,9,0,9,4\n";
    // There are 7 bikes too few. A gives up its target of 3, and C and D share 4 as 8 to 4.
    let instance = stations(text).unwrap();
    assert_eq!(
        (&rules(&instance).initial, &rules(&instance).target),
        (&vec![2, 8, 0, 0], &vec![0, 2, 5, 3])
    );
    assert!(noted(&instance, "\"A\" supplies 3, and 2 stations stay 4 short"));
    let own = read_with(text, &van(|it| it.depot = Some("5,5".into()))).unwrap();
    assert_eq!(demands(&own), [1, -6, 8, 4, -7]);
    let marked = edited(text, "target\n", "target,depot\nYard,5,5,,,,yes\n");
    assert_eq!(demands(&stations(&marked).unwrap()), [-7, 1, -6, 8, 4]);
    assert_eq!(demands(&stations(edited(&marked, "5,,,", "5,2,,")).unwrap())[0], -2);
}

#[test]
fn no_station_gives_more_than_it_has_or_takes_more_than_its_docks_hold() {
    for seed in 0..500 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let mut station = || {
            let docks = random.random_range(1..12);
            [random.random_range(0..=docks), docks, random.random_range(0..=docks)]
        };
        let table = [(); 5].map(|()| station());
        let row = |(at, [bikes, docks, target]): (usize, &[i64; 3])| {
            format!("{at},{at},1,{bikes},{docks},{target}\n")
        };
        let text = format!(
            "id,x,y,bikes,docks,target\n{}",
            String::from_iter(table.iter().enumerate().map(row))
        );
        let depot = (seed % 2 == 0).then(|| "3".into());
        let instance = read_with(&text, &van(|it| it.depot = depot)).unwrap();
        let rules = rules(&instance);
        for (node, id) in ids(&instance).iter().enumerate() {
            let [bikes, docks, target] = table[id.parse::<usize>().unwrap()];
            assert_eq!([rules.initial[node], rules.storage(node)], [bikes, docks], "{text}");
            let is_toward_target =
                (bikes.min(target)..=bikes.max(target)).contains(&rules.target[node]);
            assert!(is_toward_target || node == instance.depot, "{text}");
        }
    }
}

#[test]
fn a_table_of_demands_is_a_fleet() {
    let text = "Customer,x,y,demand\nMill,3,4,4\nYard,0,0,0\nShop,6,0,5\n";
    let instance = stations(text).unwrap();
    let fleet = Fleet { demands: vec![4, 0, 5], capacity: 6, ..Fleet::default() };
    assert_eq!(
        (&instance.problem, instance.depot, instance.id(2)),
        (&Problem::Fleet(fleet), 1, "Shop".into())
    );
    assert_eq!(stations(format!("{text}Total,9,4,9\n")).as_ref(), Ok(&instance));
    assert_eq!(stations(text.replace(',', " ")).as_ref(), Ok(&instance));
    assert_refused(stations(edited(text, "0,0,0", "0,0,1")), "line 2", "has a demand of 4");
    assert_refused(
        stations(edited(&edited(text, "demand", "demand,volume"), "4,4", "4,4,1")),
        "line 1",
        "--ignore volume",
    );
    let route = [(1, 4), (0, 0), (1, 5), (2, 0), (1, 0)].map(|(node, load)| Stop::new(node, load));
    let tour = write_route(&instance, &route, 22.0, RouteFormat::Tour).unwrap();
    assert!(tour.ends_with("DIMENSION: 4\nTOUR_SECTION\n2\n1\n4\n3\n-1\nEOF\n"), "{tour}");
}

#[test]
fn a_request_keeps_its_own_id() {
    let instance =
        read("Container,from,from_x,from_y,to,to_x,to_y\nC-17,Gate,0,0,Shed,3,4\n").unwrap();
    let route = [(0, 1), (1, 0), (0, 0)].map(|(node, load)| Stop::new(node, load));
    assert_eq!(instance.narrate(&route)[..2], ["pick up request C-17", "deliver request C-17"]);
    for format in [RouteFormat::Json, RouteFormat::Csv, RouteFormat::GeoJson] {
        assert_eq!(
            write_route(&instance, &route, 10.0, format).unwrap().matches("C-17").count(),
            2
        );
    }
    for format in [InstanceFormat::Json, InstanceFormat::Csv] {
        assert_eq!(read(convert(&instance, format).unwrap().text).as_ref(), Ok(&instance));
    }
    assert!(instance.check(&[Stop::new(0, 0)]).unwrap_err().to_string().contains("request C-17"));
}
