//! Results, proofs and checkpoints record their run, and results their notes.

use super::*;

fn has_note(result: &Value, text: &str) -> bool {
    result["notes"].as_array().unwrap().iter().any(|note| note.as_str().unwrap().contains(text))
}

#[test]
fn a_result_a_proof_and_a_checkpoint_record_the_same_run() {
    let scratch = Scratch::new();
    let (proof, saved) = (scratch.path("proof"), scratch.path("saved"));
    let limits = "--time-limit 90 --gap 1% --node-limit 50 --memory-limit 2G --threads 2";
    let files = format!("--proof {proof} --checkpoint {saved}");
    let line = format!("solve {HARBOUR} --max-visits 3 --seed 7 {limits} {files} --json");
    let result = run(&line).json(0);
    let first_line = |path| serde_json::from_str(unpacked(path).lines().next().unwrap()).unwrap();
    let (start, checkpoint): (Value, Value) = (first_line(&proof), first_line(&saved));
    let expected = json!({
        "version": env!("CARGO_PKG_VERSION"), "instance": "harbour",
        "fingerprint": checkpoint["instance"], "overrides": {"max_visits": 3}, "seed": 7,
        "limits": {"time_limit": 90.0, "gap": 0.01, "node_limit": 50,
            "memory_limit": 2_000_000_000, "iterations": null, "threads": 2},
    });
    assert_eq!([&result["run"], &start["start"]["run"], &checkpoint["run"]], [&expected; 3]);
}

#[test]
fn every_kind_of_result_has_a_run() {
    for (line, overrides, limit, value) in [
        (format!("bound {HARBOUR} --capacity 12"), json!({"capacity": 12}), "time_limit", 60.0),
        (format!("heuristic {HARBOUR} --iterations 2"), json!({}), "iterations", 2.0),
        ("solve instances/verolog8.txt --time-limit 0.5".into(), json!({}), "time_limit", 0.5),
        ("heuristic instances/verolog8.txt --iterations 1".into(), json!({}), "iterations", 1.0),
    ] {
        let result = run(&format!("{line} --seed 4 --json")).json(0);
        let record = &result["run"];
        assert_eq!((&record["overrides"], &record["seed"]), (&overrides, &json!(4)), "{line}");
        assert_eq!(record["limits"][limit].as_f64(), Some(value), "{line}");
        assert_eq!(record["fingerprint"].as_str().unwrap().len(), 32);
        assert!(result["notes"].is_array());
    }
}

#[test]
fn the_notes_are_those_that_were_printed_also_under_quiet() {
    let scratch = Scratch::new();
    let line = "solve instances/stations.csv --capacity 9 --json";
    let (loud, quiet) = (run(line), run(&format!("{line} -q")));
    let printed = Vec::from_iter(loud.err.lines().filter_map(|it| it.strip_prefix("note: ")));
    assert!(!printed.is_empty() && quiet.err.is_empty());
    assert_eq!([&loud.json(0)["notes"], &quiet.json(0)["notes"]], [&json!(printed); 2]);

    let routes = format!("--route {} --json -q", scratch.path("route.geojson"));
    let result = run(&format!("solve {HARBOUR} --max-visits 1 {routes}")).json(3);
    assert!(has_note(&result, "GeoJSON has x and y") && has_note(&result, "is not written"));
}

#[test]
fn each_result_of_a_batch_has_its_own_notes() {
    let scratch = Scratch::new();
    let folder = scratch.path("");
    run(&format!("batch instances/stations.csv {HARBOUR} --capacity 12 -q --results {folder}"));
    let [table, harbour]: [Value; 2] = ["stations.csv.json", "harbour.json.json"]
        .map(|name| serde_json::from_str(&read(scratch.path(name))).unwrap());
    assert!(has_note(&table, "Town Hall"));
    assert_eq!(harbour["notes"], json!([]));
    assert_eq!(harbour["run"]["overrides"], json!({"capacity": 12}));
}

#[test]
fn the_library_keeps_the_notes_of_the_reader_and_of_the_solve_with_no_logger() {
    let mut overrides = haulcut::Overrides::default();
    overrides.capacity = Some(9);
    let instance = haulcut::Instance::read_with("instances/stations.csv", &overrides).unwrap();
    let mut options = haulcut::Options::default();
    options.memory_limit = Some(1);
    let outcome = haulcut::solve(&instance, &options).unwrap();
    let (of_reader, of_solve) = outcome.notes.split_at(instance.notes().len());
    assert!(!of_reader.is_empty() && of_reader == instance.notes());
    assert!(of_solve[0].contains("too many for the LP"), "{of_solve:?}");
    assert_eq!(outcome.run.overrides, overrides);
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_that_is_not_unicode_does_not_cost_the_result() {
    use std::os::unix::ffi::OsStrExt;
    let scratch = Scratch::new();
    let matrix = scratch.0.path().join(std::ffi::OsStr::from_bytes(b"m\xff.csv"));
    std::fs::copy("instances/minutes.csv", &matrix).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_haulcut"));
    command.args("solve instances/stations.csv --capacity 9 --json --matrix".split(' '));
    let result = Run::of(command.arg(matrix)).json(0);
    assert!(result["run"]["overrides"]["matrix"].as_str().unwrap().ends_with("m\u{fffd}.csv"));
}
