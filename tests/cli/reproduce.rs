use crate::{Scratch, haulcut, read};

/// A data folder with an instance of ours under a published name. It costs far more than that one.
pub fn stand_in() -> Scratch {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("1pdtsp")).unwrap();
    let text = "DIMENSION: 2\nCAPACITY: 10\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 0 4450\n\
                DEMAND_SECTION\n1 -3\n2 3\n";
    scratch.file("1pdtsp/n30q10A.tsp", text);
    scratch
}

#[test]
fn with_no_table_it_lists_them() {
    let tables = haulcut(&["reproduce", "--json"]).json(0)["tables"].clone();
    assert_eq!([&tables[0]["id"], &tables[1]["id"]], ["santos-4.3", "santos-4.4"]);
    assert_eq!([&tables[0]["row_count"], &tables[1]["row_count"]], [90, 60]);
    assert!(haulcut(&["reproduce"]).out.contains("Table 4.4"));
}

#[test]
fn it_runs_part_of_a_table_resumes_and_marks_disagreements() {
    let scratch = stand_in();
    let (data, results) = (scratch.path(""), scratch.path("results"));
    let run = |rows| {
        haulcut(&[
            "reproduce",
            "santos-4.4",
            "--data",
            &data,
            "-o",
            &results,
            "--rows",
            rows,
            "--json",
        ])
    };
    assert_eq!(run("n30A-Q5-m2").err.lines().count(), 1);
    let second = run("n30A");
    assert_eq!(second.err.lines().count(), 5);
    let rows = second.json(0)["tables"][0]["rows"].clone();
    let comparisons = [0, 4, 6].map(|row| rows[row]["comparison"].clone());
    assert_eq!(comparisons, ["disagrees-cheaper-route", "disagrees-higher-bound", "not-run"]);

    let route = format!("{results}/{}", rows[0]["route"].as_str().unwrap());
    assert_eq!(haulcut(&["check", &scratch.path("1pdtsp/n30q10A.tsp"), &route]).exit, 0);
    let page = read(format!("{results}/santos-4.4.md"));
    assert!(page.contains("| n30A-Q5-m2 | 10157 | 10096.5 | 3376.1 | 8900 | 8900 |"), "{page}");
    assert!(page.contains("--rows n30A-Q5-m2") && page.contains(env!("CARGO_PKG_VERSION")));

    // A run that stops at a missing file keeps what was there.
    let before = read(format!("{results}/santos-4.4.csv"));
    run("n30").assert_fails(2, "n30q10B.tsp");
    assert_eq!(read(format!("{results}/santos-4.4.csv")), before);
}

#[test]
fn a_damaged_results_file_is_not_replaced() {
    let scratch = stand_in();
    let table = scratch.file("santos-4.4.csv", "my,notes\n1,2\n");
    haulcut(&["reproduce", "santos-4.4", "--data", &scratch.path(""), "-o", &scratch.path("")])
        .assert_fails(2, "cannot resume");
    assert_eq!(read(table), "my,notes\n1,2\n");
}

#[test]
fn unknown_tables_and_rows_and_missing_data_exit_with_2() {
    let scratch = Scratch::new();
    haulcut(&["reproduce", "santos-9"]).assert_fails(2, "the tables are santos-4.3");
    haulcut(&["reproduce", "all", "--rows", "n31"]).assert_fails(2, "no row's name contains n31");
    haulcut(&["reproduce", "all", "-o", &scratch.path("")]).assert_fails(2, "HAULCUT_DATA");
}
