//! The part of an integer point that keeps it from being loaded.
//!
//! Contract all locations outside a set L to one node that can take and give anything. If no Euler
//! tour of that graph can be loaded, then no route has at least these trips within L and at most
//! these visits to L. Such a route would give a tour: lead each further inner trip through the
//! outside, and add each missing visit as an idle one from the outside.

use haulcut_engine::{Bound, Deadline};
use haulcut_separators::Site;

use super::loading::{Loading, Multigraph};
use crate::pairs::Pairs;

/// The tours that one attempt at a smaller L may try.
const BUDGET: usize = 100;

/// Bounds that the point meets and no route does. No tour of `whole` can be loaded.
pub(super) fn conflict(whole: &Multigraph, pairs: &Pairs, deadline: Deadline) -> Vec<Bound> {
    let count = whole.sites.len();
    let mut kept = vec![true; count];
    for node in (0..count).take_while(|_| !deadline.passed()) {
        kept[node] = false;
        let needed = !kept.contains(&true)
            || !matches!(contract(whole, &kept).load(BUDGET, deadline), Loading::Impossible);
        kept[node] = needed;
    }
    let mut degrees = vec![0; count];
    let mut inner = Vec::new();
    for &(from, to, times) in &whole.trips {
        degrees[from] += times as i64;
        degrees[to] += times as i64;
        if kept[from] && kept[to] {
            inner.push(Bound::AtLeast(pairs.column(from, to), times as i64));
        }
    }
    let visits =
        (0..count).filter(|&node| kept[node]).map(|node| Bound::AtMost(node, degrees[node] / 2));
    visits.chain(inner).collect()
}

/// The graph on the kept nodes and one more for all others. There are some of both.
fn contract(whole: &Multigraph, kept: &[bool]) -> Multigraph {
    let mut sites = Vec::new();
    let outside = kept.iter().filter(|&&kept| kept).count();
    let mut new = vec![outside; kept.len()];
    for node in (0..kept.len()).filter(|&node| kept[node]) {
        new[node] = sites.len();
        sites.push(whole.sites[node].clone());
    }
    let surplus: i64 = sites.iter().map(|site| site.target - site.initial).sum();
    let (initial, target) = (surplus.max(0), (-surplus).max(0));
    sites.push(Site { initial, target, storage: surplus.abs(), preemptive: true, visits: 0..0 });
    let trips = whole.trips.iter().map(|&(from, to, times)| (new[from], new[to], times));
    Multigraph {
        sites,
        capacity: whole.capacity,
        start: new[whole.start],
        directed: whole.directed,
        trips: trips.filter(|trip| trip.0 != trip.1).collect(),
        outside: Some(outside),
    }
}
