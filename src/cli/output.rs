//! Where results go: standard output, and files that are replaced whole or not at all.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use haulcut_control::{Staged, resolve};
use serde::Serialize;

use super::Failure;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Output {
    /// Print the result as JSON, and nothing else
    #[arg(long)]
    pub json: bool,
    /// Also save the result, as JSON
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
}

impl Output {
    /// Where the result is saved.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// See [`prepare`].
    pub fn prepare<'a>(
        &self,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<(), Failure> {
        self.path.as_ref().map_or(Ok(()), |path| prepare(path, inputs))
    }

    /// Saves and prints a result. If one of the two fails, the other still happens.
    pub fn deliver(
        &self,
        result: &impl Serialize,
        text: impl FnOnce() -> String,
    ) -> Result<(), Failure> {
        let json = to_json(result)?;
        let saved = self.path.as_ref().map_or(Ok(()), |path| save(path, json.as_bytes()));
        saved.and(print(&if self.json { json } else { text() }))
    }
}

/// Fails before any work is done if `path` could not be saved, or would replace an input.
pub(super) fn prepare<'a>(
    path: &Path,
    inputs: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<(), Failure> {
    let target = resolve(path);
    if target.is_file() && inputs.into_iter().any(|input| resolve(input) == target) {
        return Err(Failure::Usage(format!("saving {} would overwrite an input", path.display())));
    }
    Staged::new(path).map(drop).map_err(|source| Failure::Write { path: path.to_owned(), source })
}

/// Refuses two outputs that are the same file.
pub(super) fn check_distinct(path: &Path, other: &Path) -> Result<(), Failure> {
    let absolute = |path: &Path| std::path::absolute(resolve(path)).ok();
    match absolute(path) == absolute(other) {
        true => Err(Failure::Usage(format!("{} is named for two outputs", path.display()))),
        false => Ok(()),
    }
}

pub(super) fn to_json(result: &impl Serialize) -> Result<String, Failure> {
    let json = serde_json::to_string(result)
        .map_err(|error| haulcut::Error::Internal(error.to_string()))?;
    Ok(json + "\n")
}

/// Writes to standard output. A reader that has gone away is no failure.
pub(super) fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(source) if source.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Write { path: "to standard output".into(), source })
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error, if that is possible.
pub(super) fn note(line: impl Display) {
    _ = writeln!(io::stderr(), "{line}");
}

/// Replaces a file in one step, so that a failure leaves the earlier one whole.
pub(super) fn save(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    Staged::save(path, contents).map_err(|source| Failure::Write { path: path.to_owned(), source })
}
