//! `haulcut reproduce`.

mod markdown;
mod record;
mod tables;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::Args;
use haulcut::Instance;
use haulcut_problems::formats::VERSION;
use serde_json::json;

use self::record::{Record, Setting};
use self::tables::{Published, TABLES, Table};
use super::arguments::Effort;
use super::output::{self, to_json};
use super::{Exit, Failure};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(600);

/// Rerun a published table and compare; with no table, list those that are known
///
/// Writes TABLE.csv and TABLE.md after each row. A later run skips the rows that are proven or had
/// as much time. --time-limit is for one row, and is 600 seconds by default.
#[derive(Args)]
pub(super) struct Reproduce {
    /// Tables to run: an id such as santos-4.3, an author such as santos, or all
    #[arg(value_name = "TABLE")]
    tables: Vec<String>,
    /// The folder of the published instances
    #[arg(long, value_name = "DIR", env = "HAULCUT_DATA")]
    data: Option<PathBuf>,
    /// Run only the rows whose name contains one of these, such as n30A or Q5-m2
    #[arg(long, value_name = "TEXT", value_delimiter = ',')]
    rows: Vec<String>,
    /// Run the chosen rows even if they are done
    #[arg(long)]
    again: bool,
    /// The folder of the results
    #[arg(short = 'o', long = "output", value_name = "DIR", default_value = "results")]
    folder: PathBuf,
    /// Print the list or the rows as JSON, and nothing else
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    effort: Effort,
}

impl Reproduce {
    pub fn run(self) -> Result<Exit, Failure> {
        if let Some(name) =
            self.tables.iter().find(|name| !TABLES.iter().any(|table| table.answers_to(name)))
        {
            let known = TABLES.map(|table| table.id).join(", ");
            return Err(Failure::Usage(format!(
                "there is no table {name:?}; the tables are {known}"
            )));
        }
        let listing = self.tables.is_empty();
        let mut chosen = Vec::new();
        for table in &TABLES {
            let rows = table.rows()?;
            let named = self.tables.iter().any(|name| table.answers_to(name));
            if listing || (named && rows.iter().any(|row| self.wants(row))) {
                chosen.push((table, rows));
            }
        }
        if chosen.is_empty() {
            return Err(Failure::Usage(format!(
                "--rows: no row's name contains {}",
                self.rows.join(" or ")
            )));
        }
        let (mut text, mut entries) = (String::new(), Vec::new());
        for (table, rows) in chosen {
            let mut entry = json!({"id": table.id, "title": table.title, "source": table.source, "row_count": rows.len()});
            if listing {
                text += &format!(
                    "{:<12} {} ({} rows)\n{:<12} {}\n",
                    table.id,
                    table.title,
                    rows.len(),
                    "",
                    table.source
                );
            } else {
                let records = self.run_table(table, &rows)?;
                text += &format!(
                    "{}: {}\n",
                    self.path(table, "md").display(),
                    markdown::summary(&records)
                );
                entry["rows"] = json!(records);
            }
            entries.push(entry);
        }
        output::print(&if self.json {
            to_json(&json!({"version": VERSION, "tables": entries}))?
        } else {
            text
        })?;
        Ok(Exit::Done)
    }

    fn wants(&self, row: &Published) -> bool {
        self.rows.is_empty() || self.rows.iter().any(|text| row.row.contains(text))
    }

    fn path(&self, table: &Table, extension: &str) -> PathBuf {
        self.folder.join(format!("{}.{extension}", table.id))
    }

    fn run_table(&self, table: &Table, rows: &[Published]) -> Result<Vec<Record>, Failure> {
        let setting = Setting {
            time_limit: self.effort.time_limit.unwrap_or(DEFAULT_TIME_LIMIT).as_secs_f64(),
            seed: self.effort.seed,
            machine: machine(),
            command: command(),
        };
        let mut earlier = record::read(&self.path(table, "csv"))?;
        let mut take = |row: &Published| {
            Some(earlier.remove(earlier.iter().position(|record| record.row == row.row)?))
        };
        let mut records: Vec<Record> =
            rows.iter().map(|row| take(row).unwrap_or_else(|| Record::not_run(row))).collect();
        records.append(&mut earlier);
        let page = |records: &[Record]| {
            output::save(&self.path(table, "md"), markdown::page(table, records).as_bytes())
        };
        for (at, row) in rows.iter().enumerate().filter(|(_, row)| self.wants(row)) {
            let lost_route =
                !records[at].route.is_empty() && !self.folder.join(&records[at].route).exists();
            if self.again || lost_route || !records[at].is_done(setting.time_limit) {
                records[at] = self.run_row(table, row, &setting)?;
                record::write(&self.path(table, "csv"), &records)?;
                page(&records)?;
            }
        }
        page(&records)?;
        Ok(records)
    }

    fn run_row(
        &self,
        table: &Table,
        row: &Published,
        setting: &Setting,
    ) -> Result<Record, Failure> {
        let start = Instant::now();
        let data = self.data.as_ref().ok_or_else(|| {
            Failure::Usage(format!(
                "give --data or set HAULCUT_DATA: the folder that holds {}",
                row.file
            ))
        })?;
        let instance = Instance::read_with(data.join(&row.file), &row.overrides()?)?;
        create_folder(&self.folder)?;
        let outcome =
            haulcut::solve(&instance, &self.effort.options(start, Some(DEFAULT_TIME_LIMIT)))?;
        let mut record = Record::of_run(row, &outcome, setting);
        if record.comparison.has_cheaper_route() {
            create_folder(&self.folder.join("routes").join(table.id))?;
            record.route = format!("routes/{}/{}.json", table.id, row.row);
            output::save(&self.folder.join(&record.route), to_json(&outcome)?.as_bytes())?;
        }
        let cost = outcome.cost.map_or("no route".into(), |cost| cost.to_string());
        let (status, seconds, words) = (outcome.status, outcome.seconds, record.comparison.words());
        output::note(format_args!(
            "{}: {cost}, {status} in {seconds:.2} s; published {}; {words}",
            row.row, row.value
        ));
        Ok(record)
    }
}

fn create_folder(path: &Path) -> Result<(), Failure> {
    std::fs::create_dir_all(path).map_err(|source| Failure::Write { path: path.to_owned(), source })
}

/// The processor, where the system tells, and the platform.
fn machine() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let (system, architecture) = (std::env::consts::OS, std::env::consts::ARCH);
    format!(
        "{} ({cores} cores, {system} {architecture})",
        model.map_or("an unnamed processor", |(_, name)| name.trim())
    )
}

fn command() -> String {
    let arguments =
        std::env::args_os().skip(1).map(|argument| format!(" {}", argument.to_string_lossy()));
    arguments.fold("haulcut".into(), |command, argument| command + &argument)
}
