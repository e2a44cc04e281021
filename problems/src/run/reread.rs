//! Reading an instance again, as a stored run has read it.

use std::path::Path;

use super::Run;
use super::paths::{is_regular_file, located};
use crate::formats::files::{self, FileError};
use crate::formats::is_standard_stream;
use crate::{Instance, Overrides};

/// An instance, and the overrides with which it was read.
#[derive(Clone, Debug)]
pub struct Reread {
    /// The instance. Its fingerprint may still differ from that of the run.
    pub instance: Instance,
    /// The overrides, with paths that start at the working directory.
    pub overrides: Overrides,
    /// The same, as a run stores them.
    pub stored: Overrides,
}

/// Reads the instance at `path` with the overrides of `run`. They are left out if the file as it
/// stands has the run's fingerprint, as after `convert` has made them part of it. So the file may be
/// read twice, and the reader logs its notes each time.
///
/// # Errors
/// With the file at fault, which may be one that the overrides name.
pub fn reread(path: &Path, run: &Run) -> Result<Reread, FileError> {
    // A stream can be read only once.
    let is_stream = is_standard_stream(path) || !(is_regular_file(path) || path.is_dir());
    let stream = is_stream.then(|| files::bytes_of(path)).transpose()?;
    let read = |overrides: Overrides, stored: Overrides| {
        let instance = match &stream {
            Some(bytes) => files::decode(bytes, Some(path), &overrides),
            None => files::read(path, &overrides),
        };
        instance.map(|instance| Reread { instance, overrides, stored })
    };
    let unchanged = read(Overrides::default(), Overrides::default());
    let is_of_run =
        |read: &Reread| read.instance.fingerprint(&read.instance.distances()) == run.fingerprint;
    if run.overrides == Overrides::default() || unchanged.as_ref().is_ok_and(is_of_run) {
        return unchanged;
    }
    drop(unchanged);
    let overrides = located(&run.overrides, path).map_err(|error| FileError::Input(None, error))?;
    read(overrides, run.overrides.clone())
}
