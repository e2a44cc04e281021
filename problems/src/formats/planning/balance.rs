//! What is done when the targets do not add up to the bikes.

use std::cmp::Reverse;

use super::Station;
use crate::wording::{counted, quoted};

/// Moves targets until the totals balance, and returns a note on that.
///
/// The depot gives what it has, or takes what its docks hold. The rest is shared by the stations
/// that are off their targets in that direction, in proportion to how far off they are. So none of
/// those moves away from its target.
pub(super) fn balance(stations: &mut [Station], depot: usize) -> Option<String> {
    let shortage: i64 = stations.iter().map(Station::demand).sum();
    if shortage == 0 {
        return None;
    }
    let at_depot = absorb(&mut stations[depot], shortage);
    let rest = shortage - at_depot;
    let (side, deed, end) = match shortage {
        1.. => ("more", "supplies", "short of"),
        _ => ("fewer", "takes", "above"),
    };
    let start = format!("the targets add up to {} {side} than the bikes", shortage.abs());
    let name = quoted(stations[depot].site.label());
    if rest == 0 {
        return Some(format!("{start}; the depot {deed} the difference"));
    }
    let others = stations.iter_mut().enumerate().filter(|&(at, _)| at != depot).map(|it| it.1);
    let mut sharing = Vec::from_iter(others.filter(|it| it.demand().signum() == rest.signum()));
    share(&mut sharing, rest);
    Some(format!(
        "{start}; the depot {name} {deed} {}, and {} stay {} {end} the targets in all, each in proportion to how far off it is; --depot with a place of its own {deed} any number",
        at_depot.abs(),
        counted(sharing.len(), "station"),
        rest.abs(),
    ))
}

/// Lets the depot make up for as much of the `shortage` as it can, and returns that much.
fn absorb(depot: &mut Station, shortage: i64) -> i64 {
    let target = depot.bikes + depot.demand();
    let room = depot.docks.map_or(i64::MAX, |docks| docks.max(depot.bikes));
    depot.open = true;
    if shortage > 0 && !depot.has_stated_stock {
        let supplied = shortage.min(room);
        (depot.bikes, depot.target) = (supplied, Some(target));
        return supplied;
    }
    let moved = (target - shortage).clamp(0, room.max(target));
    depot.target = Some(moved);
    target - moved
}

/// Lowers the targets by `shortage` in all, by the method of the largest remainders.
fn share(stations: &mut [&mut Station], shortage: i64) {
    let total: i128 = stations.iter().map(|it| i128::from(it.demand().abs())).sum();
    let scaled = |it: &Station| i128::from(shortage.abs()) * i128::from(it.demand().abs());
    stations.sort_by_cached_key(|it| (Reverse(scaled(it) % total), it.site.id.clone()));
    let shares = Vec::from_iter(stations.iter().map(|it| (scaled(it) / total) as i64));
    let left = shortage.abs() - shares.iter().sum::<i64>();
    for ((station, share), rank) in stations.iter_mut().zip(shares).zip(0..) {
        let change = (share + i64::from(rank < left)) * shortage.signum();
        station.target = station.target.map(|target| target - change);
    }
}

/// The depot as if it had the stock and the docks to make up for the `shortage` on top of its own.
pub(super) fn with_extra_stock(depot: Station, shortage: i64) -> Station {
    Station {
        open: true,
        bikes: depot.bikes + shortage.max(0),
        target: Some(depot.bikes + depot.demand() + (-shortage).max(0)),
        docks: depot.docks.map(|docks| docks + shortage.abs()),
        ..depot
    }
}
