//! The stations of one file of a feed, each once.

use std::collections::HashMap;

use super::fields::Fields;
use crate::InputError;
use crate::wording::{counted, quoted, some_of};

/// A station, with what one file says of it.
#[derive(Clone, Debug)]
pub(super) struct Listed<T> {
    pub id: String,
    /// Where the file lists it.
    pub origin: String,
    pub details: T,
    /// When it last reported, in a form that sorts by time: seconds, or else text.
    reported: (Option<u64>, Option<String>),
}

/// Reads the stations in the order of the file. One that is listed again counts once if the two
/// entries agree, and otherwise by the later report.
pub(super) fn read<T: PartialEq>(
    entries: &[Fields<'_>],
    details: impl Fn(&Fields<'_>) -> Result<T, InputError>,
    notes: &mut Vec<String>,
) -> Result<Vec<Listed<T>>, InputError> {
    let (mut stations, mut positions) = (Vec::<Listed<T>>::new(), HashMap::new());
    let mut repeated = Vec::new();
    for fields in entries {
        let id = fields.text("station_id").ok_or_else(|| fields.missing("station_id"))?;
        let time = fields.text("last_reported");
        let reported = (time.as_ref().and_then(|it| it.parse().ok()), time);
        let station =
            Listed { id, origin: fields.origin.clone(), details: details(fields)?, reported };
        let at = *positions.entry(station.id.clone()).or_insert(stations.len());
        let Some(first) = stations.get_mut(at) else {
            stations.push(station);
            continue;
        };
        if first.details != station.details && first.reported == station.reported {
            let (id, origin) = (quoted(&station.id), &first.origin);
            let cause = format!("the id {id} is also that of {origin}, and the two differ");
            return Err(InputError::new(station.origin, cause));
        }
        repeated.push(station.id.clone());
        if station.reported > first.reported {
            *first = station;
        }
    }
    if !repeated.is_empty() {
        let (count, ids) = (counted(repeated.len(), "station"), some_of(&repeated));
        notes.push(format!("of {count} listed twice, the latest entry counts: {ids}"));
    }
    Ok(stations)
}
