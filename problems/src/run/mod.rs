//! The `run` record of results, proofs and checkpoints: what was solved, and with which options.

mod arguments;
mod options;
mod paths;
mod reread;

use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use self::arguments::StoredOverrides;
pub use self::options::{command_line, to_json};
pub use self::paths::{files_of, stored_overrides};
pub use self::reread::{Reread, reread};
use crate::formats::decode;
use crate::wording::{printable, quoted};
use crate::{Distances, InputError, Instance, Overrides, Rejection};

/// The maximum number of characters of an instance's name that are stored. A proof's records have a maximum length.
const MAX_NAME: usize = 1_000;

/// What a result, a proof or a checkpoint records of the run that wrote it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Run {
    /// The solver's version.
    pub version: String,
    /// The instance's name, if it has one.
    pub instance: Option<String>,
    /// A hash of the instance's rules and costs, with the overrides applied.
    pub fingerprint: String,
    /// The overrides. A relative path in them starts at the folder of the instance's file.
    #[serde(serialize_with = "options::serialize_given")]
    pub overrides: Overrides,
    /// The seed, if there was a search.
    pub seed: Option<u64>,
    /// The limits that the run was given.
    pub limits: RunLimits,
}

/// The limits of a run. `None` is no limit, or one that does not apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RunLimits {
    /// The time limit, in seconds.
    pub time_limit: Option<f64>,
    /// The relative gap at which to stop.
    pub gap: Option<f64>,
    /// The maximum number of nodes of the tree.
    pub node_limit: Option<u64>,
    /// The memory limit, in bytes.
    pub memory_limit: Option<u64>,
    /// The maximum number of passes of a heuristic's outer loop.
    pub iterations: Option<u64>,
    /// The maximum number of threads.
    pub threads: Option<usize>,
}

/// The record for an instance that was read with these [stored overrides](stored_overrides). It has
/// no seed and no limits yet.
pub fn record(instance: &Instance, distances: &Distances<'_>, overrides: &Overrides) -> Run {
    Run {
        version: env!("CARGO_PKG_VERSION").into(),
        instance: instance.name.as_ref().map(|name| name.chars().take(MAX_NAME).collect()),
        fingerprint: instance.fingerprint(distances),
        overrides: overrides.clone(),
        ..Run::default()
    }
}

/// Reads the value of a file's `run` field. One without a fingerprint is another program's, and
/// gives `None`.
///
/// # Errors
/// With the field at fault, such as an override that this release does not know.
pub fn parse(value: &Value) -> Result<Option<Run>, InputError> {
    if !value["fingerprint"].is_string() {
        return Ok(None);
    }
    let run = serde_path_to_error::deserialize(value);
    run.map_err(|error| InputError::new(format!("run.{}", error.path()), error.inner()))
}

/// The `run` field of a result file. It is null for any other file, also for a damaged result, of
/// which the reader of its route tells.
pub fn field_of_result(bytes: &[u8]) -> Value {
    #[derive(Deserialize)]
    struct Result {
        run: Value,
    }
    let text = decode(bytes).ok().filter(|text| text.trim_start().starts_with('{'));
    let result = text.and_then(|text| serde_json::from_str::<Result>(&text).ok());
    result.map_or(Value::Null, |result| result.run)
}

/// How the instance of the `current` run differs from that of the `stored` one, unless they are the
/// same. The text begins with "it", which is the file that holds the stored run.
pub fn mismatch(stored: &Run, current: &Run) -> Option<String> {
    if stored.fingerprint == current.fingerprint {
        return None;
    }
    let mut causes = Vec::new();
    if let (Some(theirs), Some(ours)) = (&stored.instance, &current.instance)
        && theirs != ours
    {
        causes.push(format!(
            "its instance is {}, and this one is {}",
            quoted(theirs),
            quoted(ours)
        ));
    }
    causes.extend(options::differences(&stored.overrides, &current.overrides));
    if causes.is_empty() {
        causes.push("the overrides are the same, so the data in the files differ".into());
    }
    Some(printable(&format!("it is for another instance: {}", causes.join("; "))))
}

/// Adds to the rejection of a result's route how its instance differs from the `current` one.
pub fn explained(rejection: Rejection, result: &[u8], current: impl FnOnce() -> Run) -> Rejection {
    let stored = parse(&field_of_result(result)).ok().flatten();
    match stored.and_then(|stored| mismatch(&stored, &current())) {
        Some(mismatch) => rejection.with_remark(&mismatch),
        None => rejection,
    }
}

/// Says why a file with this `run` field is refused, given that its fingerprint is not the current one.
pub fn refusal(field: &Value, current: &Run) -> String {
    let explained = parse(field).ok().flatten().and_then(|stored| mismatch(&stored, current));
    explained.unwrap_or_else(|| {
        "it is for another instance; give the same file and overrides as when it was written".into()
    })
}
