//! The rows of the published tables of exact methods.

use haulcut::Error;
pub(super) use haulcut_papers::tables::{Kind, Source};

use super::row::{self, Row};

pub(super) type Table = haulcut_papers::tables::Table<Kind>;

pub(super) fn rows(table: &Table) -> Result<Vec<Row>, Error> {
    row::parse(table.csv).map_err(|error| Error::Internal(format!("{}: {error}", table.id)))
}
