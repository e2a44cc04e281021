//! Where results go: standard output, and files that are replaced whole or not at all.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;
use tempfile::NamedTempFile;

use super::Failure;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Output {
    /// Print the result as JSON, and nothing else
    #[arg(long)]
    json: bool,
    /// Also save the result, as JSON
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
}

impl Output {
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
        return Err(Failure::Usage(format!("-o {} would overwrite an input", path.display())));
    }
    stage(&target).map(drop).map_err(|source| Failure::Write { path: path.to_owned(), source })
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
    let target = resolve(path);
    let written = stage(&target).and_then(|staged| {
        let Some(mut file) = staged else { return fs::write(&target, contents) };
        file.as_file_mut().write_all(contents)?;
        file.as_file().sync_all()?;
        file.persist(&target).map(drop).map_err(|failure| failure.error)
    });
    written.map_err(|source| Failure::Write { path: path.to_owned(), source })
}

/// The file behind any symbolic links.
fn resolve(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// An empty file beside `target` that can take its place. A device or a pipe needs none.
fn stage(target: &Path) -> io::Result<Option<NamedTempFile>> {
    let existing = fs::metadata(target).ok();
    match &existing {
        Some(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(found) if !found.is_file() => return Ok(None),
        Some(_) => drop(fs::OpenOptions::new().append(true).open(target)?),
        None => {}
    }
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let mut builder = tempfile::Builder::new();
    let file = builder
        .prefix(".haulcut-")
        .make_in(folder.unwrap_or(Path::new(".")), |path| fs::File::create_new(path))?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    Ok(Some(file))
}
