//! Published instances, from `HAULCUT_DATA`.

use haulcut::{Instance, Options, Overrides, Status};

use crate::{Scratch, data, haulcut, read};

#[test]
fn the_two_visit_rows_are_proven_and_seven_beat_their_published_optima() {
    let Some(data) = data() else { return };
    let (scratch, data) = (Scratch::new(), data.display().to_string());
    let run = haulcut(&[
        "reproduce",
        "santos-4.3",
        "santos-4.4",
        "--formulation",
        "default",
        "--rows",
        "m2",
        "--data",
        &data,
        "-o",
        &scratch.path(""),
        "--json",
    ]);
    let tables = run.json(0)["tables"].clone();
    let rows =
        tables.as_array().unwrap().iter().flat_map(|table| table["rows"].as_array().unwrap());
    let rows: Vec<_> = rows.filter(|row| row["comparison"] != "not-run").collect();
    assert!(rows.len() == 60 && rows.iter().all(|row| row["status"] == "optimal"));
    let mut cheaper = Vec::new();
    for row in rows.iter().filter(|row| row["comparison"] != "agrees") {
        let text = |field: &str| row[field].as_str().unwrap();
        let (instance, route) = (format!("{data}/{}", text("file")), scratch.path(text("route")));
        let arguments =
            ["check", &instance, &route, "--json"].into_iter().chain(text("options").split(' '));
        let cost = haulcut(&Vec::from_iter(arguments)).json(0)["cost"].clone();
        cheaper.push(format!("{} {cost}", text("row")));
    }
    let expected = [
        "n30J-Q10-m2 5868",
        "n30A-Q5-m2 10122",
        "n30C-Q6-m2 8105",
        "n30E-Q7-m2 7287",
        "n30F-Q5-m2 9068",
        "n30G-Q5-m2 15072",
        "n30G-Q7-m2 11560",
    ];
    assert_eq!(cheaper, expected);
}

#[test]
fn n30q10a_with_two_visits_and_preemption_is_proven_to_cost_6256() {
    let Some(data) = data() else { return };
    let file = data.join("1pdtsp/n30q10A.tsp").display().to_string();
    let result = haulcut(&["solve", &file, "--max-visits", "2", "--preemptive", "--json"]).json(0);
    assert_eq!(result["status"], "optimal");
    assert_eq!([&result["cost"], &result["lower_bound"]], [6256; 2]);
}

/// The optima that the gaps of Santos-Hernández's Table 5.1 imply.
#[test]
fn one_visit_gives_the_optima_of_the_one_commodity_problem() {
    let Some(data) = data() else { return };
    for (name, optimum) in ('A'..).zip([6403, 6603, 6486, 6652, 6070, 5737, 9371, 6431, 5821, 6187])
    {
        let instance = Instance::read(data.join(format!("1pdtsp/n30q10{name}.tsp"))).unwrap();
        let outcome = haulcut::solve(&instance, &Options::default()).unwrap();
        assert_eq!(
            (outcome.status, outcome.cost),
            (Status::Optimal, Some(optimum.into())),
            "{name}"
        );
    }
}

#[test]
fn the_small_bike_instances_reach_their_published_optima() {
    let Some(data) = data() else { return };
    let folder = data.join("bike/dellamico");
    for line in read(folder.join("values.csv")).lines().skip(1).take(29) {
        let fields: Vec<&str> = line.split(',').collect();
        let instance = Instance::read(folder.join(format!("{}.txt", fields[0]))).unwrap();
        let outcome = haulcut::solve(&instance, &Options::default()).unwrap();
        assert_eq!(
            (outcome.status, outcome.cost),
            (Status::Optimal, fields[1].parse().ok()),
            "{line}"
        );
    }
}

#[test]
fn every_rebalancing_file_is_read() {
    let Some(data) = data() else { return };
    let files = ["1pdtsp", "bike/dellamico"]
        .into_iter()
        .flat_map(|folder| data.join(folder).read_dir().unwrap());
    let files = files.map(|entry| entry.unwrap().path());
    let instances =
        files.filter(|path| path.extension().is_some_and(|end| end == "tsp" || end == "txt"));
    let sizes: Vec<_> = instances
        .map(|path| Instance::read_with(path, &Overrides::default()).unwrap().node_count())
        .collect();
    assert_eq!((sizes.len(), sizes.iter().max()), (195, Some(&500)));
}

#[test]
fn li_and_lim_files_are_cranes_of_the_sizes_that_graf_reports() {
    let Some(data) = data() else { return };
    let folders =
        ["100", "200", "400", "600", "800", "1000"].map(|size| data.join("lilim").join(size));
    let files = folders
        .iter()
        .flat_map(|folder| folder.read_dir().unwrap())
        .map(|entry| entry.unwrap().path());
    let instances = files.filter(|path| path.extension().is_some_and(|end| end == "txt"));
    let sizes: Vec<_> = instances.map(|path| Instance::read(path).unwrap().node_count()).collect();
    assert!(sizes.len() == 86 && sizes.iter().all(|size| (101..=1059).contains(size)));
    let file = data.join("lilim/100/lr101.txt").display().to_string();
    let [with, without] = ["--preemptive", "--no-preemptive"]
        .map(|rule| haulcut(&["solve", &file, rule, "--json"]).json(0));
    assert!(with["status"] == "optimal" && without["status"] == "optimal");
    assert!(with["cost"].as_f64() < without["cost"].as_f64());
}

/// With a request from a node to a copy of itself at each node, a route is a closed walk through all.
#[test]
fn cranes_on_tsplib_files_give_the_optimal_tours() {
    let Some(data) = data() else { return };
    for (name, optimum) in [("gr24", 1272), ("ulysses22", 7013), ("att48", 10628)] {
        let file = data.join(format!("tsplib/tsp/{name}.tsp")).display().to_string();
        let mut instance = haulcut(&["generate", "crane", "--on", &file]).json(0);
        let rows: Vec<Vec<i64>> =
            serde_json::from_value(instance["costs"]["matrix"].take()).unwrap();
        let count = rows.len();
        // Each trip between two nodes costs 1000 more, so that no node is passed twice.
        let cost = |i: usize, j: usize| {
            rows[i % count][j % count] + 1000 * i64::from(i % count != j % count)
        };
        instance["costs"]["matrix"] =
            (0..2 * count).map(|i| Vec::from_iter((0..2 * count).map(|j| cost(i, j)))).collect();
        instance["requests"] = (0..count).map(|node| vec![node, count + node]).collect();
        let result = haulcut(&[
            "solve",
            &Scratch::new().file("tour.json", instance),
            "--no-preemptive",
            "--json",
        ])
        .json(0);
        assert_eq!(result["lower_bound"], optimum + 1000 * count, "{name}");
    }
}

#[test]
fn class_iii_gives_the_published_values_with_one_visit() {
    let Some(data) = data() else { return };
    let (scratch, data) = (Scratch::new(), data.display().to_string());
    let arguments = "reproduce santos-4.6 --rows m1 --formulation default --data".split(' ');
    let run = haulcut(&Vec::from_iter(arguments.chain([&data, "-o", &scratch.path("")])));
    assert!(run.out.contains("23 × \"agrees\""), "{}{}", run.out, run.err);
}
