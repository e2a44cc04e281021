//! No-return cuts. W holds arrivals by some ports, and the departures that can follow them. It has none
//! at the source, which is visited once, and none at some other node. So if the route goes from the
//! source into W, it leaves W before it is back. With edges the row adds up both directions of the route.

use super::loads::{End, Loads};
use crate::models::{Column, Row, at_least};
use crate::set::below;
use crate::{Checked, ensure};

fn holds(masks: &[u64], (node, port): End) -> bool {
    masks[node] >> port & 1 == 1
}

/// `members` are nodes, each with the mask of its arrivals in W.
pub(super) fn row<'a>(
    model: &'a Loads<'_>,
    source: usize,
    members: &[(usize, u64)],
) -> Checked<Row<'a>> {
    let count = model.locations.count;
    let (mut arrivals, mut departures) = (vec![0; count], vec![0; count]);
    for &(node, mask) in members {
        arrivals[below(node, count)?] = mask;
        let loads = (0..=model.ports.capacity).filter(|&load| holds(&arrivals, (node, load)));
        let mates = loads.filter_map(|load| model.mate(node, load));
        departures[node] = match model.is_visited_once(node) {
            true => mates.fold(0, |mask, port| mask | 1 << port),
            false => u64::MAX,
        };
    }
    ensure(model.is_visited_once(below(source, count)?), "the source may have several visits")?;
    let misses_another = (0..count).any(|node| node != source && arrivals[node] == 0);
    ensure(
        arrivals[source] == 0 && misses_another,
        "the set must miss the source and another node",
    )?;
    let of_arc = move |tail: End, head: End| match holds(&arrivals, head) {
        enters if tail.0 == source => -i64::from(enters),
        enters => i64::from(holds(&departures, tail) && !enters && head.0 != source),
    };
    let coefficient = move |column: &Column| {
        let Some([tail, head]) = model.ends(column) else { return 0 };
        of_arc(tail, head) + if model.ports.directed { 0 } else { of_arc(head, tail) }
    };
    Ok(Row::new(at_least(0), coefficient).near(members.iter().map(|member| member.0)))
}
