//! A published run beside ours: one line of a table's CSV file.

use std::path::Path;

use haulcut::{Outcome, Status};
use haulcut_problems::formats::whole_if_possible;
use serde::{Deserialize, Serialize};

use super::tables::Published;
use crate::cli::{Failure, output};

/// The version of the CSV format.
const VERSION: u32 = 1;

/// How our result relates to the published value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Comparison {
    #[default]
    NotRun,
    /// The published value is the optimum.
    Agrees,
    /// The published value lies between our bound and our route.
    Open,
    /// Our route beats a value that was not printed as optimal.
    Improves,
    /// Our route beats a value that was.
    DisagreesCheaperRoute,
    /// No route is as cheap as the published value.
    DisagreesHigherBound,
}

impl Comparison {
    fn of(published: &Published, outcome: &Outcome) -> Self {
        if outcome.cost.is_some_and(|cost| cost < published.value) {
            if published.proven { Self::DisagreesCheaperRoute } else { Self::Improves }
        } else if outcome.lower_bound.is_none_or(|bound| bound > published.value) {
            Self::DisagreesHigherBound
        } else if outcome.status == Status::Optimal {
            Self::Agrees
        } else {
            Self::Open
        }
    }

    pub fn has_cheaper_route(self) -> bool {
        matches!(self, Self::Improves | Self::DisagreesCheaperRoute)
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::NotRun => "not run",
            Self::Agrees => "agrees",
            Self::Open => "open",
            Self::Improves => "improves an unproven value",
            Self::DisagreesCheaperRoute => "DISAGREES: cheaper route",
            Self::DisagreesHigherBound => "DISAGREES: no route is that cheap",
        }
    }
}

/// Where and how rows are run.
pub(super) struct Setting {
    pub time_limit: f64,
    pub seed: u64,
    pub machine: String,
    pub command: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Record {
    version: u32,
    pub row: String,
    pub file: String,
    pub options: String,
    #[serde(serialize_with = "whole_if_possible")]
    pub published_value: Option<f64>,
    pub published_proven: bool,
    #[serde(serialize_with = "whole_if_possible")]
    pub published_root_bound: Option<f64>,
    #[serde(serialize_with = "whole_if_possible")]
    pub published_seconds: Option<f64>,
    pub comparison: Comparison,
    pub status: String,
    #[serde(serialize_with = "whole_if_possible")]
    pub cost: Option<f64>,
    #[serde(serialize_with = "whole_if_possible")]
    pub lower_bound: Option<f64>,
    #[serde(serialize_with = "whole_if_possible")]
    pub root_bound: Option<f64>,
    pub nodes: Option<u64>,
    pub seconds: Option<f64>,
    /// The saved route, within the results folder.
    pub route: String,
    #[serde(serialize_with = "whole_if_possible")]
    pub time_limit: Option<f64>,
    pub seed: Option<u64>,
    pub haulcut: String,
    pub machine: String,
    pub command: String,
}

impl Record {
    pub fn not_run(published: &Published) -> Self {
        Self {
            version: VERSION,
            row: published.row.clone(),
            file: published.file.clone(),
            options: published.options.clone(),
            published_value: Some(published.value),
            published_proven: published.proven,
            published_root_bound: published.root_bound,
            published_seconds: published.seconds,
            ..Self::default()
        }
    }

    pub fn of_run(published: &Published, outcome: &Outcome, setting: &Setting) -> Self {
        Self {
            comparison: Comparison::of(published, outcome),
            status: outcome.status.to_string(),
            cost: outcome.cost,
            lower_bound: outcome.lower_bound,
            root_bound: outcome.statistics.root_bound,
            nodes: Some(outcome.statistics.nodes),
            seconds: Some((outcome.seconds * 1e3).round() / 1e3),
            time_limit: Some(setting.time_limit),
            seed: Some(setting.seed),
            haulcut: env!("CARGO_PKG_VERSION").into(),
            machine: setting.machine.clone(),
            command: setting.command.clone(),
            ..Self::not_run(published)
        }
    }

    pub fn is_proven(&self) -> bool {
        [Status::Optimal, Status::Infeasible].iter().any(|status| self.status == status.to_string())
    }

    /// Whether a run with this time limit would add nothing.
    pub fn is_done(&self, time_limit: f64) -> bool {
        self.is_proven() || self.time_limit.is_some_and(|earlier| earlier >= time_limit)
    }
}

/// The records of an earlier run; none if there is no file.
pub(super) fn read(path: &Path) -> Result<Vec<Record>, Failure> {
    let refuse = |cause: String| {
        Failure::Usage(format!(
            "cannot resume from {}: {cause}; move it away to start afresh",
            path.display()
        ))
    };
    let bytes = match std::fs::read(path) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(Vec::new()),
        bytes => bytes.map_err(|error| refuse(error.to_string()))?,
    };
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(&bytes[..]);
    let records: Vec<Record> = reader
        .deserialize()
        .collect::<Result<_, _>>()
        .map_err(|error| refuse(error.to_string()))?;
    match records.iter().find(|record| record.version != VERSION) {
        Some(other) => Err(refuse(format!(
            "row {} has version {}, and this release reads {VERSION}",
            other.row, other.version
        ))),
        None => Ok(records),
    }
}

pub(super) fn write(path: &Path, records: &[Record]) -> Result<(), Failure> {
    let mut bytes = Vec::new();
    let mut writer = csv::Writer::from_writer(&mut bytes);
    let written = records.iter().try_for_each(|record| writer.serialize(record));
    written.map_err(|error| Failure::Write { path: path.to_owned(), source: error.into() })?;
    drop(writer);
    output::save(path, &bytes)
}
