//! `haulcut merge`.

use std::fs;
use std::path::PathBuf;

use clap::Args;
use haulcut::Error;
use haulcut_control::Notes;
use haulcut_models::Checkpoint;
use serde_json::Value;

use super::output::{self, Output};
use super::routes::{Routes, ending};
use super::stored::StoredInput;
use super::{Exit, Failure, solve};

/// Join the parts of solve --split, and name those that are missing
///
/// If no overrides are given, those that the parts record are taken. The result is optimal only if every part shows it.
#[derive(Args)]
pub(super) struct Merge {
    #[command(flatten)]
    input: StoredInput,
    /// The folder of the parts, or their .checkpoint and .proof files
    #[arg(required = true, help_heading = None)]
    parts: Vec<PathBuf>,
    /// Join the proofs of the split and of its parts in this file, and verify it
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    routes: Routes,
}

/// A line that lists some numbers, with runs as ranges.
fn listed(name: &str, numbers: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let ranges: Vec<_> = numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect();
    if ranges.is_empty() {
        String::new()
    } else {
        format!("{name:<12} parts {}\n", ranges.join(","))
    }
}

/// The first part that has a `run` field, and that field. A pipe is passed over, since it could not
/// be read again.
fn first_run(parts: &[PathBuf]) -> Option<(PathBuf, Value)> {
    let files = parts.iter().filter(|path| path.is_file());
    files.map(|path| (path.clone(), Checkpoint::run_field(path))).find(|(_, run)| !run.is_null())
}

impl Merge {
    /// The proofs and the checkpoints. A proof that an earlier merge has left is none of them.
    fn files(&self) -> Result<(Vec<PathBuf>, Vec<PathBuf>), Failure> {
        let mut files = Vec::new();
        for path in &self.parts {
            let Ok(entries) = fs::read_dir(path) else {
                files.push(path.clone());
                continue;
            };
            let is_wanted = |file: &PathBuf| match ending(file).as_str() {
                "proof" => {
                    self.proof.iter().all(|joined| output::check_distinct(file, joined).is_ok())
                }
                other => other == "checkpoint",
            };
            files.extend(entries.flatten().map(|entry| entry.path()).filter(is_wanted));
        }
        files.sort();
        files.dedup();
        let (proofs, parts): (Vec<_>, _) =
            files.into_iter().partition(|file| ending(file) == "proof");
        if self.proof.is_some() && proofs.is_empty() {
            return Err(Failure::Usage(
                "--proof: there are no .proof files to join; the split and each part need --proof"
                    .into(),
            ));
        }
        Ok((proofs, parts))
    }

    pub fn run(self) -> Result<Exit, Failure> {
        let (notes, (proofs, parts)) = (Notes::collect(), self.files()?);
        let (source, run) = first_run(&parts).unwrap_or_default();
        let loaded = self.input.read(&source, &run)?;
        let instance = &loaded.instance;
        let inputs = [loaded.files.clone(), parts.clone(), proofs.clone()].concat();
        self.output.prepare(&inputs)?;
        self.routes.prepare(instance, &inputs, &self.output)?;
        if let Some(path) = &self.proof {
            output::prepare(path, &inputs)?;
            self.routes
                .files(&self.output)
                .iter()
                .try_for_each(|other| output::check_distinct(path, other))?;
        }
        let mut merged = haulcut::merge(
            instance,
            &parts,
            self.proof.as_deref().map(|path| (&proofs[..], path)),
        )?;
        let more = listed("missing", &merged.missing_parts)
            + &listed("unfinished", &merged.unfinished_parts)
            + &loaded.taken_line();
        self.routes.note_unwritten(&merged.outcome);
        merged.outcome.notes = notes.after(instance.notes());
        let exit = solve::deliver(
            &self.output,
            &self.routes,
            instance,
            (&merged.outcome, &merged),
            &more,
        )?;
        match self.proof.map(|path| haulcut::verify(instance, path)) {
            Some(Err(Error::Flawed(flaw))) => Err(Failure::Refuted(format!(
                "the joined proof fails, so one may be missing: {flaw}"
            ))),
            verdict => Ok(verdict.transpose().map(|_| exit)?),
        }
    }
}
