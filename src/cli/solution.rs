//! A file with a route or a schedule. It may be a pipe, so it is read once and kept.

use std::path::{Path, PathBuf};
use std::time::Duration;

use haulcut::{CostTerms, Error, Instance, Schedule, Stop};
use haulcut_problems::formats::files;

use super::Failure;

pub(super) struct SolutionFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl SolutionFile {
    pub fn read(path: &Path) -> Result<Self, Failure> {
        Ok(Self { path: path.to_owned(), bytes: files::bytes_of(path)? })
    }

    /// Checks its route, and gives that with the true cost. The limit is on the search for its loads.
    pub fn route(
        &self,
        instance: &Instance,
        time_limit: Option<Duration>,
    ) -> Result<(Vec<Stop>, f64), Error> {
        instance.parse_route_within(&self.bytes, time_limit).map_err(|error| self.named(error))
    }

    /// Checks its schedule, and gives that with the terms of its cost.
    pub fn schedule(&self, instance: &Instance) -> Result<(Schedule, CostTerms), Error> {
        instance.parse_schedule(&self.bytes).map_err(|error| self.named(error))
    }

    /// Adds the file's name to an error in its contents.
    fn named(&self, mut error: Error) -> Error {
        if let Error::Input { path, .. } = &mut error {
            *path = Some(self.path.clone());
        }
        error
    }
}
