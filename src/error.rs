//! What can go wrong.

use std::path::{Path, PathBuf};

use haulcut_problems::formats::files::{FileError, shown};
use haulcut_problems::{InputError, Rejection};

/// A failure to read, check or solve.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read.
    #[error("cannot read {}: {source}", shown(path))]
    #[non_exhaustive]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
    /// The input is not well formed.
    #[error("{}{place}: {cause}", path.as_ref().map_or(String::new(), |path| shown(path) + ": "))]
    #[non_exhaustive]
    Input {
        /// The file, if the input came from one.
        path: Option<PathBuf>,
        /// The line, field or option.
        place: String,
        /// What is wrong there.
        cause: String,
    },
    /// A file cannot be written.
    #[error("cannot write {}: {source}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// What the system said.
        source: std::io::Error,
    },
    /// A step of a proof fails.
    #[error(transparent)]
    Flawed(#[from] haulcut_proof::Flaw),
    /// A solution breaks a rule.
    #[error(transparent)]
    Rejected(#[from] Rejection),
    /// The solver caught a fault of its own, and withholds the result.
    #[error("internal error, please report it with the instance: {0}")]
    Internal(String),
}

impl Error {
    pub(crate) fn model(error: haulcut_models::Error) -> Self {
        match error {
            haulcut_models::Error::TooLarge { .. } => {
                Self::refused("the model is too large", error)
            }
            haulcut_models::Error::Unsuitable(_) => Self::refused("--method", error),
            haulcut_models::Error::Unsupported(_) => Self::refused("--formulation", error),
            haulcut_models::Error::LoadsUndecided => Self::refused("the list of nodes", error),
            haulcut_models::Error::Engine(_) => Self::Internal(error.to_string()),
        }
    }

    pub(crate) fn file(error: FileError) -> Self {
        match error {
            FileError::Read(path, source) => Self::Read { path, source },
            FileError::Input(path, error) => Self::input(path.as_deref(), error),
        }
    }

    pub(crate) fn write(path: &Path) -> impl FnOnce(std::io::Error) -> Self {
        move |source| Self::Write { path: path.to_owned(), source }
    }

    pub(crate) fn checkpoint(path: &Path, why: haulcut_models::Unusable) -> Self {
        match why {
            haulcut_models::Unusable::Unreadable(source) => {
                Self::Read { path: path.to_owned(), source }
            }
            why => Self::input(Some(path), InputError::new("as a checkpoint", why.to_string())),
        }
    }

    pub(crate) fn refused(place: &str, cause: impl ToString) -> Self {
        Self::Input { path: None, place: place.into(), cause: cause.to_string() }
    }

    pub(crate) fn input(path: Option<&Path>, InputError { place, cause }: InputError) -> Self {
        Self::Input { path: path.map(Path::to_owned), place, cause }
    }
}
