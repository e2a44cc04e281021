//! The parts of a Markdown table that compares the source with our two formulations.

use super::record::{Record, Side};
use super::run::{FAMILIES, Run};

/// Our formulations in the order of their columns, with the words for their headings.
const SIDES: [(Side, &str); 2] = [(Side::Baseline, "published"), (Side::Default, "default")];
const NO_FIGURE: &str = "–";

/// The headings and the cells of one row of a table.
pub(super) type Line = Vec<(String, String)>;

/// A figure with so many decimals, or with all that it has.
pub(super) fn figure(number: Option<f64>, decimals: Option<usize>) -> String {
    match (number, decimals) {
        (Some(number), Some(decimals)) => {
            let rounds_to_zero = number.abs() < 0.5 / 10f64.powi(decimals as i32);
            format!("{:.decimals$}", if rounds_to_zero { 0.0 } else { number })
        }
        (Some(number), None) => number.to_string(),
        (None, _) => NO_FIGURE.into(),
    }
}

/// A column for each of our formulations.
pub(super) fn pair(heading: &str, of: impl Fn(Side) -> String) -> Line {
    SIDES.map(|(side, words)| (format!("{heading}: {words}"), of(side))).into()
}

/// The mean, if there is a value.
pub(super) fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (sum, count) =
        values.into_iter().fold((0.0, 0), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}

/// A column for each of our formulations, after one for the source.
pub(super) fn triple(heading: &str, source: String, of: impl Fn(Side) -> String) -> Line {
    [vec![(format!("{heading}: source"), source)], pair(heading, of)].concat()
}

/// The same for a figure of the root, which the model as printed has too.
pub(super) fn root(heading: &str, source: String, of: impl Fn(Side) -> String) -> Line {
    let mut line = triple(heading, source, &of);
    line.insert(1, (format!("{heading}: as printed"), of(Side::Printed)));
    line
}

/// A table from lines of (heading, cell), without the columns that have no figure.
pub(super) fn table(lines: Vec<Vec<(impl AsRef<str>, String)>>) -> String {
    let is_used = |&column: &usize| {
        lines.iter().any(|line| ![NO_FIGURE, "not run", ""].contains(&line[column].1.as_str()))
    };
    let used = Vec::from_iter((0..lines.first().map_or(0, Vec::len)).filter(is_used));
    let mut text = String::new();
    for line in &lines {
        let (headings, cells): (Vec<_>, Vec<_>) =
            used.iter().map(|&column| (line[column].0.as_ref(), line[column].1.as_str())).unzip();
        if text.is_empty() {
            text = format!("| {} |\n{}|\n", headings.join(" | "), "|---".repeat(cells.len()));
        }
        text += &format!("| {} |\n", cells.join(" | "));
    }
    text
}

fn counts(cuts: &str) -> impl Iterator<Item = (&str, f64)> {
    cuts.split_whitespace().filter_map(|entry| {
        let (family, count) = entry.split_once('=')?;
        Some((family, count.parse().ok()?))
    })
}

/// The families of cuts that the source counts.
pub(super) fn families(records: &[Record]) -> Vec<&str> {
    let mut families = Vec::new();
    for (family, _) in records.iter().flat_map(|record| counts(&record.detail.published_cuts)) {
        if !families.contains(&family) {
            families.push(family);
        }
    }
    families
}

/// The source's cuts of a family.
pub(super) fn published_cuts(record: &Record, family: &str) -> Option<f64> {
    counts(&record.detail.published_cuts).find(|&(name, _)| name == family).map(|(_, count)| count)
}

/// The cuts of a run that the source would count under `family`.
pub(super) fn cuts(run: &Run, family: &str) -> Option<f64> {
    let counted = counts(&run.cuts).filter(|&(name, _)| FAMILIES.contains(&(name, family)));
    run.has_result().then(|| counted.fold(0.0, |sum, (_, count)| sum + count))
}

#[cfg(test)]
mod tests {
    use super::figure;

    #[test]
    fn a_figure_that_rounds_to_zero_has_no_sign() {
        let shown = [-0.0004, -0.0006].map(|number| figure(Some(number), Some(3)));
        assert_eq!(shown, ["0.000", "-0.001"]);
    }
}
