//! Taking the overrides from a stored run on the command line, which the solver and the verifier share.

use std::fmt::Display;
use std::path::Path;

use clap::Args;
use serde_json::Value;

use super::{Run, command_line, parse};
use crate::arguments::Changes;
use crate::formats::files::shown;
use crate::{InputError, Overrides};

const WITHOUT_STORED: &str = "give the overrides yourself, or --no-stored-overrides";

/// Whether a command takes the overrides from the result, proof or checkpoint that it reads.
#[derive(Args, Clone, Debug)]
#[command(next_help_heading = "Overriding the file", about = None, long_about = None)]
pub struct StoredOverrides {
    /// Read the instance as it stands, and not with the overrides that the result, proof or part records
    #[arg(long)]
    no_stored_overrides: bool,
}

impl StoredOverrides {
    /// The run whose overrides are to be taken: that of a file's `run` field, unless any are `given`.
    ///
    /// # Errors
    /// If that run is needed and is not well formed.
    pub fn run(&self, given: &Changes, field: &Value) -> Result<Option<Run>, InputError> {
        if self.no_stored_overrides || given.overrides() != Overrides::default() {
            return Ok(None);
        }
        parse(field).map_err(|InputError { place, cause }| {
            InputError::new(place, format!("{cause}; {WITHOUT_STORED}"))
        })
    }

    /// The message for an instance that cannot be read with the overrides of the `run` in `source`.
    pub fn failure(error: impl Display, run: &Run, source: &Path) -> String {
        let options = command_line(&run.overrides);
        let source = shown(source);
        format!(
            "{error}\nThe overrides are those of {source}: {options}\nInstead, {WITHOUT_STORED}."
        )
    }

    /// The line that says which overrides were taken from `source`, if any were.
    pub fn taken(overrides: &Overrides, source: &Path) -> Option<String> {
        let options = command_line(overrides);
        (!options.is_empty()).then(|| format!("overrides taken from {}: {options}", shown(source)))
    }
}
