//! Files that are replaced completely or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// New contents for a file. Until they are committed, the old contents stay intact.
#[derive(Debug)]
pub struct Staged {
    target: PathBuf,
    sink: Sink,
}

#[derive(Debug)]
enum Sink {
    /// A file in the target's folder, which will take its place.
    Temporary(NamedTempFile),
    /// A device or a pipe, which is opened at the first write.
    Direct(Option<File>),
}

/// The file behind any symbolic links.
pub fn resolve(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Staged {
    /// Begins to replace `path`.
    ///
    /// # Errors
    /// If it is a folder, or may not be written.
    pub fn new(path: &Path) -> io::Result<Self> {
        let target = resolve(path);
        let existing = fs::metadata(&target).ok();
        match &existing {
            Some(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Some(found) if !found.is_file() => {
                return Ok(Self { target, sink: Sink::Direct(None) });
            }
            Some(_) => drop(fs::OpenOptions::new().append(true).open(&target)?),
            None => {}
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        let mut builder = tempfile::Builder::new();
        let file = builder
            .prefix(".haulcut-")
            .make_in(folder.unwrap_or(Path::new(".")), |path| File::create_new(path))?;
        if let Some(existing) = existing {
            file.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self { target, sink: Sink::Temporary(file) })
    }

    /// Replaces `path` by `contents`.
    ///
    /// # Errors
    /// If that cannot be done.
    pub fn save(path: &Path, contents: &[u8]) -> io::Result<()> {
        let mut staged = Self::new(path)?;
        staged.write_all(contents)?;
        staged.commit()
    }

    /// Puts what was written in the file's place.
    ///
    /// # Errors
    /// If that cannot be done.
    pub fn commit(self) -> io::Result<()> {
        let Sink::Temporary(file) = self.sink else { return Ok(()) };
        file.as_file().sync_all()?;
        file.persist(&self.target).map(drop).map_err(|failure| failure.error)
    }
}

impl Write for Staged {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.sink {
            Sink::Temporary(file) => file.as_file_mut().write(bytes),
            Sink::Direct(Some(file)) => file.write(bytes),
            Sink::Direct(file) => file.insert(File::create(&self.target)?).write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
