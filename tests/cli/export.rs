use std::process::Command;

use crate::{HARBOUR, Scratch, haulcut, read, skip};

#[test]
fn the_file_has_readable_names_and_says_what_it_lacks() {
    let run = haulcut(&["export", HARBOUR]);
    for words in ["degree_0: - 2 y_0 + x_1_0", "1 <= y_0 <= 2", "lacks these lazy constraints"] {
        assert!(run.out.contains(words), "{}", run.out);
    }
    assert!(run.exit == 0 && run.err.contains("relaxation") && !run.out.contains("capacity_"));
    assert!(haulcut(&["export", HARBOUR, "--root-cuts"]).out.contains("capacity_"));
    assert!(
        haulcut(&["export", "instances/rel6.json", "--format", "mps"])
            .out
            .contains(" x_1_1_2 balance_1_1 1")
    );
}

#[test]
fn an_instance_with_no_model_exits_with_2() {
    haulcut(&["export", HARBOUR, "--max-visits", "1"]).assert_fails(2, "infeasible");
}

#[test]
fn the_cbc_program_solves_both_formats_to_between_the_root_bound_and_the_optimum() {
    if Command::new("cbc").arg("quit").output().is_err() {
        return skip("the cbc program is not installed");
    }
    let scratch = Scratch::new();
    let solution = scratch.path("solution.txt");
    for (file, rounding) in [
        (HARBOUR, "none"),
        ("instances/one-way8.txt", "up"),
        ("instances/swapping12.json", "up"),
        ("instances/rel6.json", "up"),
    ] {
        let figure = |arguments: &[&str]| {
            haulcut(&[arguments, &[file, "--rounding", rounding, "--json"]].concat()).json(0)["lower_bound"].as_f64().unwrap()
        };
        let optimum = figure(&["solve"]);
        for cuts in ["none", "all"] {
            let [lp, mps] = ["model.lp", "model.mps"].map(|name| {
                assert_eq!(
                    haulcut(&[
                        "export",
                        file,
                        "--rounding",
                        rounding,
                        "--cuts",
                        cuts,
                        "-o",
                        &scratch.path(name)
                    ])
                    .exit,
                    0
                );
                Command::new("cbc")
                    .args([&scratch.path(name), "solve", "solution", &solution])
                    .output()
                    .unwrap();
                let text = read(&solution);
                std::fs::remove_file(&solution).unwrap();
                let value = text
                    .lines()
                    .next()
                    .unwrap()
                    .strip_prefix("Optimal - objective value ")
                    .unwrap();
                value.parse::<f64>().unwrap()
            });
            let root = figure(&["bound", "--root", "--cuts", cuts]);
            assert!(
                (lp - mps).abs() < 1e-4 && root - 1e-4 <= lp && lp <= optimum + 1e-4,
                "{file}: {root} {lp} {mps} {optimum}"
            );
        }
    }
}
