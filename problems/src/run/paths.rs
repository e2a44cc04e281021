//! The files that overrides name, stored so that they are found from any working directory.

use std::path::{Path, PathBuf};

use crate::formats::is_standard_stream;
use crate::{InputError, Overrides};

/// Whether the file can be read again, which standard input and a pipe cannot.
pub(super) fn is_regular_file(path: &Path) -> bool {
    !is_standard_stream(path) && path.is_file()
}

/// The folder that holds an instance's file, or that is its feed. A stream has none.
fn folder_of(instance: &Path) -> Option<&Path> {
    if is_regular_file(instance) {
        instance.parent()
    } else {
        (!is_standard_stream(instance) && instance.is_dir()).then_some(instance)
    }
}

/// The overrides as a run stores them. A relative path starts at the folder of the `instance`, so
/// that the files may move together. If the instance has no folder, the path becomes absolute.
pub fn stored_overrides(overrides: &Overrides, instance: Option<&Path>) -> Overrides {
    let folder = instance.and_then(folder_of);
    let folder = folder.and_then(|folder| Path::new(".").join(folder).canonicalize().ok());
    let mut stored = overrides.clone();
    for path in stored.paths_mut().filter(|path| path.is_relative() && is_regular_file(path)) {
        let Ok(absolute) = path.canonicalize() else { continue };
        let relative = folder.as_ref().and_then(|folder| pathdiff::diff_paths(&absolute, folder));
        *path = relative.unwrap_or(absolute);
    }
    stored
}

/// The stored overrides, with paths that lead to their files from the working directory. A file
/// that is no longer in its place is looked for beside the `instance`.
pub(super) fn located(stored: &Overrides, instance: &Path) -> Result<Overrides, InputError> {
    let folder = folder_of(instance).unwrap_or(Path::new(""));
    let mut overrides = stored.clone();
    for path in overrides.paths_mut() {
        let expected = folder.join(&path);
        let beside = folder.join(path.file_name().unwrap_or_default());
        let found = [&expected, &beside].into_iter().find(|file| is_regular_file(file));
        let missing = || InputError::new(expected.display(), "there is no such file");
        *path = found.ok_or_else(missing)?.clone();
    }
    Ok(overrides)
}

/// The files that some overrides name.
pub fn files_of(overrides: &Overrides) -> Vec<PathBuf> {
    overrides.clone().paths_mut().map(std::mem::take).collect()
}
