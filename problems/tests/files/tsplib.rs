//! The weight types of TSPLIB, and the liberties that its files take.

use haulcut_problems::{Overrides, Rounding};

use crate::{assert_refused, edited, gzip, read, read_with};

pub fn pair(kind: &str, first: &str, second: &str) -> String {
    let header = format!("TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}");
    format!("{header}\nNODE_COORD_SECTION\n1 {first}\n2 {second}\nEOF\n")
}

/// Each type, two points, and their distance by the formulas of TSPLIB's specification.
pub const WEIGHTS: [(&str, &str, &str, f64); 16] = [
    ("EUC_2D", "0 0", "1.5 2", 3.0),
    ("EUC_2D", "0 0", "1 1", 1.0),
    ("CEIL_2D", "0 0", "1 1", 2.0),
    ("EUC_3D", "0 0 0", "2 3 6.2", 7.0),
    ("MAN_2D", "0 0", "1.25 -2.25", 4.0),
    ("MAN_3D", "0 0 0", "1 2 -3.4", 6.0),
    ("MAX_2D", "0 0", "1 -2.5", 3.0),
    ("MAX_3D", "0 0 0", "1 2 -7.4", 7.0),
    ("ATT", "0 0", "10 0", 4.0),
    ("ATT", "0 0", "30 10", 10.0),
    // A degree of the equator is 111.3 km, and 0.30 is half a degree.
    ("GEO", "0 0", "0 1", 112.0),
    ("GEO", "0 -0.30", "0 0.30", 112.0),
    ("GEO", "5 5", "5 5", 1.0),
    ("GEOM", "0 0", "0 0.5", 55_662.0),
    ("XRAY1", "359 0 0", "2 1 2", 300.0),
    ("XRAY2", "359 0 0", "2 6 2", 400.0),
];

#[test]
fn each_weight_type_has_its_distance_and_rounding() {
    for (kind, first, second, distance) in WEIGHTS {
        let costs = read(pair(kind, first, second)).unwrap().costs;
        let found = [costs.get(0, 1), costs.get(1, 0), costs.get(1, 1)];
        assert_eq!(found, [distance, distance, 0.0], "{kind}");
        assert!(costs.ceiling() >= distance, "{kind}");
        assert_eq!(costs.points().is_some(), ["EUC_2D", "CEIL_2D"].contains(&kind));
    }
}

#[test]
fn the_types_of_lkh_have_their_rounding() {
    for (kind, second, distance) in
        [("FLOOR_3D", "1 1 1", 1.0), ("CEIL_3D", "1 1 0", 2.0), ("EXACT_3D", "0 0 0.5", 0.5)]
    {
        assert_eq!(read(pair(kind, "0 0 0", second)).unwrap().costs.get(0, 1), distance, "{kind}");
    }
    assert_eq!(read(pair("FLOOR_2D", "0 0", "2 3")).unwrap().costs.get(0, 1), 3.0);
}

#[test]
fn the_rounding_of_any_type_can_be_overridden() {
    let mut overrides = Overrides::default();
    overrides.rounding = Some(Rounding::None);
    let costs = read_with(pair("ATT", "0 0", "10 0"), &overrides).unwrap().costs;
    assert_eq!(costs.get(0, 1), 10f64.sqrt());
}

#[test]
fn geo_is_drawn_by_longitude_and_latitude_and_a_matrix_by_its_display_data() {
    let instance = read(pair("GEO", "10.00 20.00", "0 1")).unwrap();
    assert_eq!(instance.places(), Some((vec![[20.0, 10.0], [1.0, 0.0]], true)));
    let explicit = "EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n7";
    let text = edited(&pair(explicit, "1 2", "3 4"), "NODE_COORD", "DISPLAY_DATA");
    let instance = read(text).unwrap();
    assert_eq!(instance.places(), Some((vec![[1.0, 2.0], [3.0, 4.0]], false)));
    assert_eq!(instance.costs.get(0, 1), 7.0);
}

#[test]
fn liberties_change_nothing() {
    let clean = pair("ATT", "0 0", "30 10");
    for text in [
        edited(&clean, "SECTION", "SECTION :"),
        edited(&clean, "\nEOF\n", ""),
        edited(&clean, "DIMENSION:", "AUTHOR: x, y\nNODE_COORD_TYPE : TWOD_COORDS\nDIMENSION"),
        "COMMENT: id, name, x, y\n".repeat(60) + &clean,
        clean.to_lowercase(),
        clean.replace(' ', "\t").replace('\n', "\n\n"),
    ] {
        assert_eq!(read(&text), Ok(read(&clean).unwrap()), "{text}");
    }
}

#[test]
fn gzip_is_unpacked_and_its_damage_is_named() {
    let clean = pair("EUC_2D", "0 0", "3 4");
    let packed = gzip(clean.as_bytes());
    assert_eq!(read(&packed), Ok(read(&clean).unwrap()));
    assert_refused(read(&packed[..packed.len() - 9]), "the file", "gzip data are damaged");
}
