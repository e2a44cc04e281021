//! `haulcut batch`.

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::time::Instant;

use clap::Args;
use haulcut::{Error, Outcome, ProblemKind, Status, Stopped};
use haulcut_problems::arguments::Changes;
use haulcut_problems::formats::{Feed, VERSION, integer_if_possible, text_cell};
use serde::Serialize;

use super::arguments::{Input, Method};
use super::effort::Effort;
use super::watch::watched;
use super::{Exit, Failure, output};

/// Solve many instances one after the other, and write a table with a row for each
///
/// The time limit is for each instance. A file that cannot be read gets a row that says why.
#[derive(Args)]
pub(super) struct Batch {
    /// The instances, or folders of them
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Save the table here, as CSV, after each row; by default it is printed at the end
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
    /// Also save each result in this folder, under its instance's name and .json
    #[arg(long, value_name = "DIR")]
    results: Option<PathBuf>,
    #[command(flatten)]
    changes: Changes,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    effort: Effort,
}

#[derive(Default, Serialize)]
struct Row {
    version: i64,
    file: String,
    problem: Option<ProblemKind>,
    nodes: Option<usize>,
    status: Option<Status>,
    #[serde(serialize_with = "integer_if_possible")]
    cost: Option<f64>,
    #[serde(serialize_with = "integer_if_possible")]
    lower_bound: Option<f64>,
    gap: Option<f64>,
    seconds: Option<f64>,
    tree_nodes: Option<u64>,
    stopped: Option<Stopped>,
    message: String,
}

/// The files in a folder, unless it is a feed.
fn files_at(path: &Path) -> Vec<PathBuf> {
    let Some(entries) = path.read_dir().ok().filter(|_| Feed::files_at(path).is_empty()) else {
        return vec![path.to_owned()];
    };
    let shown =
        entries.flatten().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut files = Vec::from_iter(shown.map(|entry| entry.path()));
    files.sort();
    files.retain(|file| file.is_file() || !Feed::files_at(file).is_empty());
    files
}

impl Batch {
    pub fn run(self) -> Result<Exit, Failure> {
        let inputs = self.files.iter().flat_map(|path| files_at(path));
        let inputs =
            Vec::from_iter(inputs.map(|file| Input { file, changes: self.changes.clone() }));
        self.prepare(&inputs)?;
        let (mut table, mut exit) = (csv::Writer::from_writer(Vec::new()), Exit::Done);
        for input in &inputs {
            let file = text_cell(&input.file.to_string_lossy());
            let mut row = Row { version: VERSION, file, ..Row::default() };
            let (result, interrupted) = self.solve(input, &mut row);
            if let Err(failure) = result {
                output::note(format_args!("error: {failure}"));
                (row.message, exit) = (text_cell(&failure.to_string()), exit.max(failure.exit()));
            }
            let written = table.serialize(row).and_then(|()| Ok(table.flush()?));
            written.map_err(|why| Error::Internal(why.to_string()))?;
            self.path.iter().try_for_each(|path| output::save(path, table.get_ref()))?;
            if interrupted {
                break;
            }
        }
        if self.path.is_none() {
            output::print(&String::from_utf8_lossy(table.get_ref()))?;
        }
        Ok(exit)
    }

    fn result_path(&self, input: &Input) -> Option<PathBuf> {
        let mut name = input.file.file_name().unwrap_or("result".as_ref()).to_owned();
        name.push(".json");
        Some(self.results.as_ref()?.join(name))
    }

    /// Fails before any work is done if an output would replace an input, or another output.
    fn prepare(&self, inputs: &[Input]) -> Result<(), Failure> {
        if inputs.is_empty() {
            return Err(Failure::Usage("there is no file in these folders".into()));
        } else if let Some(path) = self.results.clone() {
            std::fs::create_dir_all(&path).map_err(|source| Failure::Write { path, source })?;
        }
        let read = Vec::from_iter(inputs.iter().flat_map(Input::files));
        let mut outputs = Vec::from_iter(inputs.iter().filter_map(|input| self.result_path(input)));
        outputs.extend(self.path.clone());
        outputs.sort();
        outputs.windows(2).try_for_each(|pair| output::check_distinct(&pair[0], &pair[1]))?;
        outputs.iter().try_for_each(|path| output::prepare(path, &read))
    }

    /// Fills in the row. Also says whether a signal has come.
    fn solve(&self, input: &Input, row: &mut Row) -> (Result<(), Failure>, bool) {
        let start = Instant::now();
        let (outcome, interrupted) = watched(start, true, |flag, progress| {
            let outcome = input.read().and_then(|instance| {
                (row.problem, row.nodes) = (Some(instance.problem()), Some(instance.node_count()));
                let mut options = self.effort.options(start, None);
                (options.formulation, options.cuts) =
                    (self.method.formulation.into(), self.method.cuts(&instance));
                (options.interrupt, options.progress) = (Some(flag), Some(progress));
                haulcut::solve(&instance, &options)
            });
            (outcome, flag.load(Ordering::Relaxed))
        });
        (
            outcome.map_err(Failure::from).and_then(|outcome| self.record(input, &outcome, row)),
            interrupted,
        )
    }

    fn record(&self, input: &Input, outcome: &Outcome, row: &mut Row) -> Result<(), Failure> {
        (row.status, row.stopped) = (Some(outcome.status), outcome.stopped);
        (row.cost, row.lower_bound, row.gap) = (outcome.cost, outcome.lower_bound, outcome.gap);
        (row.seconds, row.tree_nodes) =
            (Some((outcome.seconds * 1e3).round() / 1e3), Some(outcome.statistics.nodes));
        row.message = text_cell(outcome.reason.as_deref().unwrap_or_default());
        log::warn!("{}: {} in {:.2} s", row.file, outcome.status, outcome.seconds);
        self.result_path(input)
            .map_or(Ok(()), |path| output::save(&path, output::to_json(outcome)?.as_bytes()))
    }
}
