//! Reading an instance together with a result, a proof or a part, whose `run` may give the overrides.

use std::path::{Path, PathBuf};

use clap::Args;
use haulcut::{Instance, Overrides, Run};
use haulcut_control::{Notes, note};
use haulcut_problems::formats::files::{self, FileError};
use haulcut_problems::run::{self, StoredOverrides};
use serde_json::{Value, json};

use super::Failure;
use super::arguments::Input;
use super::solution::SolutionFile;

/// An instance file, whose overrides may be given or come from another file.
#[derive(Args)]
pub(super) struct StoredInput {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    stored: StoredOverrides,
}

/// An instance, and where its overrides came from.
pub(super) struct Loaded {
    pub instance: Instance,
    /// The files that it may come from, which no output is to replace.
    pub files: Vec<PathBuf>,
    /// The file from which the overrides were taken, unless they were given or there are none.
    source: Option<PathBuf>,
}

/// Reads as [`Instance::read_as_in`] does, but logs only the notes of the reading that is kept.
fn read_as_in(path: &Path, run: &Run) -> Result<Instance, haulcut::Error> {
    let level = log::max_level();
    log::set_max_level(level.min(log::LevelFilter::Error));
    let instance = Instance::read_as_in(path, run);
    log::set_max_level(level);
    instance.inspect(|instance| instance.notes().iter().for_each(|note| log::warn!("note: {note}")))
}

impl StoredInput {
    /// Reads the instance. If no overrides are given, it takes those of the `run` field of `source`.
    pub fn read(&self, source: &Path, field: &Value) -> Result<Loaded, Failure> {
        let stored = self.stored.run(&self.input.changes, field);
        let stored = stored.map_err(|error| FileError::Input(Some(source.to_owned()), error))?;
        let Some(run) = stored.filter(|run| run.overrides != Overrides::default()) else {
            return self.read_as_given();
        };
        let instance = read_as_in(&self.input.file, &run)
            .map_err(|error| Failure::Usage(StoredOverrides::failure(error, &run, source)))?;
        let taken = StoredOverrides::taken(instance.overrides(), source);
        taken.iter().for_each(|line| note!("{line}"));
        let files = [self.input.files(), run::files_of(instance.overrides())].concat();
        Ok(Loaded { instance, files, source: taken.map(|_| source.to_owned()) })
    }

    /// Reads the instance for a solution, if there is one.
    pub fn read_for(&self, solution: Option<&SolutionFile>) -> Result<Loaded, Failure> {
        let Some(solution) = solution else { return self.read_as_given() };
        let field = run::field_of_result(&solution.bytes);
        let mut loaded = self.read(&solution.path, &field)?;
        loaded.files.push(solution.path.clone());
        // The route may be valid all the same, but the result's status and bound do not hold here.
        let stored = run::parse(&field).ok().flatten();
        if let Some(mismatch) = stored.and_then(|run| loaded.instance.mismatch(&run)) {
            note!("{}: {mismatch}", files::shown(&solution.path));
        }
        Ok(loaded)
    }

    fn read_as_given(&self) -> Result<Loaded, Failure> {
        Ok(Loaded { instance: self.input.read()?, files: self.input.files(), source: None })
    }
}

impl Loaded {
    /// The line that names any overrides that were taken. It is part of a verdict, because those
    /// change the problem that the verdict is about.
    pub fn taken_line(&self) -> String {
        let taken = |source| StoredOverrides::taken(self.instance.overrides(), source);
        self.source.as_deref().and_then(taken).map_or(String::new(), |line| line + "\n")
    }

    /// Adds to a verdict in JSON the overrides in force, where they came from, and the notes.
    pub fn describe(&self, verdict: &mut Value, notes: &Notes) {
        verdict["overrides"] = run::to_json(self.instance.overrides()).into();
        verdict["overrides_from"] = json!(self.source.as_deref().map(Path::to_string_lossy));
        verdict["notes"] = json!(notes.after(self.instance.notes()));
    }
}
