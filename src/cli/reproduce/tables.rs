//! The published tables. Their figures are for comparing: the solver never sees them.

use clap::Parser;
use haulcut::{Error, Overrides};
use serde::Deserialize;

use crate::cli::arguments::Changes;

pub(super) struct Table {
    pub id: &'static str,
    pub title: &'static str,
    pub source: &'static str,
    /// What the published times were measured with.
    pub published_on: &'static str,
    rows: &'static str,
}

const SANTOS: &str = "Santos-Hernández, \"The split-demand one-commodity pickup-and-delivery \
                      travelling salesman problem\", PhD thesis, University of La Laguna";
const SANTOS_MACHINE: &str = "CPLEX 12.5 on an Intel Core 2 Duo E8600, with a limit of 7,200 s";

pub(super) const TABLES: [Table; 2] = [
    Table {
        id: "santos-4.3",
        title: "Table 4.3: rebalancing, 30 locations, capacity 10 to 15, 1 to 3 visits",
        source: SANTOS,
        published_on: SANTOS_MACHINE,
        rows: include_str!("published/santos-4.3.csv"),
    },
    Table {
        id: "santos-4.4",
        title: "Table 4.4: rebalancing, 30 locations, capacity 5 to 7, 2 or 3 visits",
        source: SANTOS,
        published_on: SANTOS_MACHINE,
        rows: include_str!("published/santos-4.4.csv"),
    },
];

/// One published run.
#[derive(Clone, Debug, Deserialize)]
pub(super) struct Published {
    pub row: String,
    /// The instance, within the data folder.
    pub file: String,
    /// The options that set it up, as on the command line.
    pub options: String,
    pub value: f64,
    /// Whether the value is printed as optimal.
    pub proven: bool,
    pub root_bound: Option<f64>,
    pub seconds: Option<f64>,
}

impl Table {
    /// Whether `name` is its id, the author's part of that, or `all`.
    pub fn answers_to(&self, name: &str) -> bool {
        name == "all" || name == self.id || self.id.split('-').next() == Some(name)
    }

    pub fn rows(&self) -> Result<Vec<Published>, Error> {
        let rows: Result<_, _> =
            csv::Reader::from_reader(self.rows.as_bytes()).deserialize().collect();
        rows.map_err(|error| Error::Internal(format!("{}: {error}", self.id)))
    }
}

impl Published {
    pub fn overrides(&self) -> Result<Overrides, Error> {
        #[derive(Parser)]
        #[command(no_binary_name = true)]
        struct Options {
            #[command(flatten)]
            changes: Changes,
        }
        let options = Options::try_parse_from(self.options.split_whitespace());
        options
            .map(|options| options.changes.overrides())
            .map_err(|error| Error::Internal(format!("{}: {error}", self.row)))
    }
}
