//! A table's records as a page.

use std::collections::{BTreeMap, BTreeSet};

use super::record::{Comparison, Record};
use super::tables::Table;

fn cell(number: Option<impl ToString>) -> String {
    number.map_or(String::new(), |number| number.to_string())
}

/// One line that counts the rows by how they compare, and gives the times.
pub(super) fn summary(records: &[Record]) -> String {
    let mut counts = BTreeMap::new();
    records.iter().for_each(|record| *counts.entry(record.comparison.words()).or_insert(0) += 1);
    let counts: Vec<_> =
        counts.iter().map(|(words, count)| format!("{count} × \"{words}\"")).collect();
    let proven = records.iter().filter(|record| record.is_proven()).count();
    let mut line = format!("{proven} of {} rows proven; {}.", records.len(), counts.join(", "));
    let times: Vec<f64> = records.iter().filter_map(|record| record.seconds).collect();
    if let Some(longest) = times.iter().copied().reduce(f64::max) {
        let mean =
            (times.iter().map(|time| time.max(1e-3).ln()).sum::<f64>() / times.len() as f64).exp();
        line += &format!(" Time: geometric mean {mean:.2} s, longest {longest:.2} s.");
    }
    line
}

pub(super) fn page(table: &Table, records: &[Record]) -> String {
    let mut lines = vec![
        format!("# {}\n", table.title),
        format!("Source: {}. Its times are for {}.\n", table.source, table.published_on),
        format!("{}\n", summary(records)),
    ];
    let runs = records.iter().filter(|record| record.comparison != Comparison::NotRun).map(|record| {
        let (limit, seed) = (cell(record.time_limit), cell(record.seed));
        let Record { command, haulcut, machine, .. } = record;
        format!("Run by `{command}`: haulcut {haulcut}, one thread, seed {seed}, up to {limit} s a row, on {machine}.\n")
    });
    lines.extend(runs.collect::<BTreeSet<_>>());
    lines.push("| Row | Published value | Published root bound | Published seconds | Value | Bound | Root bound | Nodes | Seconds | Comparison |".into());
    lines.push("|---|--:|--:|--:|--:|--:|--:|--:|--:|---|".into());
    for record in records {
        let cells = [
            record.row.clone(),
            cell(record.published_value) + if record.published_proven { "" } else { " (unproven)" },
            cell(record.published_root_bound),
            cell(record.published_seconds),
            cell(record.cost),
            cell(record.lower_bound),
            cell(record.root_bound),
            cell(record.nodes),
            cell(record.seconds.map(|seconds| format!("{seconds:.2}"))),
            record.comparison.words().into(),
        ];
        lines.push(format!("| {} |", cells.join(" | ")));
    }
    let checks = records.iter().filter(|record| !record.route.is_empty()).map(|record| {
        format!(
            "haulcut check \"$HAULCUT_DATA/{}\" {} {}",
            record.file, record.route, record.options
        )
    });
    let checks: Vec<_> = checks.collect();
    if !checks.is_empty() {
        lines.push(format!(
            "\nTo check the cheaper routes, run in this folder:\n\n```sh\n{}\n```",
            checks.join("\n")
        ));
    }
    lines.join("\n") + "\n"
}
