//! Tables and matrices in `.xlsx` workbooks.

use rust_xlsxwriter::Workbook;

use crate::{MATRIX, STATIONS, assert_refused, edited, noted, read_two, read_with, stations, van};

/// A workbook whose sheets have these names and CSV texts, from cell B3 on, below a title.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, text) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        sheet.write(0, 1, "Week 12").unwrap();
        for (line, row) in text.lines().zip(2..) {
            for (cell, column) in line.split(',').zip(1..) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, cell).unwrap(),
                };
            }
        }
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn one_workbook_holds_the_stations_and_their_matrix() {
    let bytes = workbook(&[("Minutes", MATRIX), ("Stations", STATIONS)]);
    assert_eq!(stations(&bytes), stations(STATIONS));
    assert!(noted(&stations(&bytes).unwrap(), "read the sheet \"Stations\", and not \"Minutes\""));
    let expected = read_two(STATIONS.as_bytes(), Some(MATRIX.as_bytes()), &van(|_| {})).unwrap();
    assert_eq!(read_two(&bytes, Some(&bytes), &van(|_| {})), Ok(expected));
}

#[test]
fn of_two_tables_the_user_chooses_one() {
    let bytes = workbook(&[("Monday", &edited(STATIONS, "9,10", "nine,10")), ("Friday", STATIONS)]);
    let sheet = |name: &str| read_with(&bytes, &van(|it| it.sheet = Some(name.into())));
    assert_refused(stations(&bytes), "--sheet", "\"Monday\", \"Friday\"");
    assert_eq!(sheet("friday"), stations(STATIONS));
    assert_refused(sheet("Monday"), "sheet \"Monday\", row 4, column \"bikes\"", "not a number");
}

#[test]
fn a_stray_cell_or_damage_is_an_error() {
    let mut stray = Workbook::new();
    stray.add_worksheet().write(0, 0, 1).unwrap().write(1_048_575, 16_383, 1).unwrap();
    assert!(stations(stray.save_to_buffer().unwrap()).is_err());
    let bytes = workbook(&[("Stations", STATIONS)]);
    assert_refused(stations(&bytes[..bytes.len() / 2]), "line 1", "no readable .xlsx workbook");
}
