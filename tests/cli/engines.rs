use crate::{HARBOUR, haulcut};

#[test]
fn each_engine_proves_the_same_optimum_and_says_whose_bound_it_is() {
    let engines =
        ["highs-mip", "cbc-mip"].into_iter().take(if cfg!(feature = "cbc") { 2 } else { 1 });
    for engine in engines {
        for (file, rounding) in [
            (HARBOUR, "nearest"),
            (HARBOUR, "none"),
            ("instances/swapping12.json", "up"),
            ("instances/crane21.json", "none"),
        ] {
            let solve = |engine| {
                haulcut(&["solve", file, "--rounding", rounding, "--engine", engine, "--json"])
                    .json(0)
            };
            let (ours, theirs) = (solve("tree"), solve(engine));
            assert!(
                ours["safe_bound"] == true
                    && theirs["safe_bound"] == false
                    && theirs["engine"] == engine
            );
            assert_eq!(theirs["status"], "optimal");
            assert!(
                (ours["cost"].as_f64().unwrap() - theirs["cost"].as_f64().unwrap()).abs() < 1e-6,
                "{engine} on {file}"
            );
        }
        assert!(
            haulcut(&["solve", HARBOUR, "--engine", engine]).out.contains("external solver's own")
        );
    }
}

#[cfg(not(feature = "cbc"))]
#[test]
fn without_cbc_the_flag_says_how_to_get_it() {
    haulcut(&["solve", HARBOUR, "--engine", "cbc-mip"]).assert_fails(2, "--features cbc");
}

#[test]
fn the_root_bound_shows_what_each_family_gives() {
    let root = |cuts| {
        let result =
            haulcut(&["bound", "instances/uniform30.tsp", "--root", "--cuts", cuts, "--json"])
                .json(0);
        (result["lower_bound"].as_i64().unwrap(), result["statistics"]["routines"].clone())
    };
    let bounds =
        ["none", "subtours", "subtours,fractional-capacity", "all"].map(|cuts| root(cuts).0);
    let optimum =
        haulcut(&["solve", "instances/uniform30.tsp", "--json"]).json(0)["cost"].as_i64().unwrap();
    assert!(bounds.is_sorted_by(|a, b| a < b) && bounds[3] <= optimum, "{bounds:?}");
    let routines = root("no-combs").1;
    assert!(routines.get("combs").is_none() && routines.get("blossoms").is_some());
}

#[test]
fn an_unknown_family_is_refused_with_the_known_ones() {
    haulcut(&["solve", "instances/rel6.json", "--cuts", "no-subtours"])
        .assert_fails(2, "connectivity, blossoms, combs");
}
