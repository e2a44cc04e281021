//! The targets of stations that state none.

use std::cmp::Reverse;

use super::Station;
use crate::InputError;
use crate::wording::{counted, some_of};

/// A share is taken to this many parts, so that 7% of 100 docks is exactly 7.
const PARTS: i64 = 1_000_000;

/// Gives a target to each open station that has docks: `share` of them, or else, if it states no
/// target, its share of the bikes. Returns notes on what was assumed.
pub(super) fn fill(
    stations: &mut [Station],
    depot: Option<usize>,
    share: Option<f64>,
) -> Result<Vec<String>, InputError> {
    if let Some(share) = share.filter(|share| !(0.0..=1.0).contains(share)) {
        return Err(InputError::new("--target", format!("{share} is not from 0 to 1")));
    }
    let open = stations.iter_mut().enumerate().filter(|(_, station)| station.open);
    let (mut free, mut unknown, mut stated) = (Vec::new(), Vec::new(), 0);
    for (at, station) in open {
        match (station.docks, station.target) {
            (Some(_), target) if target.is_none() || share.is_some() => free.push(station),
            (_, Some(_)) => stated += 1,
            _ if depot == Some(at) => {}
            _ => unknown.push(station.site.label()),
        }
    }
    if free.is_empty() && stated == 0 {
        return Err(InputError::new("the stations", "none has a target or a number of docks"));
    }
    let mut notes = Vec::new();
    if !unknown.is_empty() {
        let (count, names) = (counted(unknown.len(), "station"), some_of(&unknown));
        notes.push(format!("no target for {count} whose docks are unknown: {names}"));
    }
    match share {
        Some(share) => free.iter_mut().for_each(|station| fill_to(station, share)),
        None if free.is_empty() => {}
        None => {
            let (count, percent) = (counted(free.len(), "station"), 100.0 * spread(&mut free));
            notes.push(format!(
                "for {count} with no target the bikes are spread evenly, to {percent:.0}% of the docks; --target sets another share"
            ));
        }
    }
    Ok(notes)
}

/// The target is rounded toward the stock, which saves a move.
fn fill_to(station: &mut Station, share: f64) {
    let parts = station.docks.unwrap_or(0) * (share * PARTS as f64).round() as i64;
    station.target = Some(station.bikes.clamp(parts / PARTS, (parts + PARTS - 1) / PARTS));
}

/// Shares out the bikes of `stations` in proportion to their docks, and gives the share that this
/// fills. Each target is within one of its exact value, and the totals balance if the
/// docks hold all bikes.
fn spread(stations: &mut [&mut Station]) -> f64 {
    let docks_of = |station: &Station| i128::from(station.docks.unwrap_or(0));
    let bikes: i128 = stations.iter().map(|station| i128::from(station.bikes)).sum();
    let docks: i128 = stations.iter().map(|station| docks_of(station)).sum();
    if docks == 0 {
        return 0.0;
    }
    let below = |station: &Station| (bikes * docks_of(station) / docks) as i64;
    // The bikes that are left over stay where they are, as far as they can.
    stations.sort_by_cached_key(|station| {
        let remainder = bikes * docks_of(station) % docks;
        (
            Reverse((remainder > 0, station.bikes > below(station), remainder)),
            station.site.id.clone(),
        )
    });
    let left = bikes as i64 - stations.iter().map(|station| below(station)).sum::<i64>();
    for (rank, station) in (0..).zip(stations) {
        // With more bikes than docks in all, an even share would overfill a station.
        let room = station.docks.unwrap_or(0).max(station.bikes);
        station.target = Some(room.min(below(station) + i64::from(rank < left)));
    }
    bikes as f64 / docks as f64
}
