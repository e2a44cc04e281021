//! The size of a model, worked out before it is built.

use crate::{Error, Settings, Task};

/// The maximum memory that a published model may take, unless the settings say.
const LIMIT: u64 = 2_000_000_000;
/// The bytes that a column and a row take, with their terms and the LP's share, as measured.
const BYTES: [u64; 2] = [400, 1500];

/// Refuses a model of about this many columns and rows, if it would not fit in memory.
pub fn admit(columns: u128, rows: u128, settings: &Settings) -> Result<(), Error> {
    // A file or another solver needs copies of all columns.
    let copies = match settings.task {
        Task::Tree | Task::Root => 1,
        Task::Export { .. } => 2,
        Task::Mip(_) => 3,
    };
    let [columns, rows] = [columns, rows].map(|count| u64::try_from(count).unwrap_or(u64::MAX));
    let bytes = columns
        .saturating_mul(copies * BYTES[0])
        .saturating_add(rows.saturating_mul(copies * BYTES[1]));
    let limit = settings.search.memory_limit.unwrap_or(LIMIT);
    if bytes > limit { Err(Error::TooLarge { columns, rows, bytes, limit }) } else { Ok(()) }
}
