//! The Benders flow cut: can the loads of a route be chosen at all?
//!
//! Goods flow from the initial stocks to the targets, along the arcs in the vehicle and from one
//! visit of a site to its next in the site's store (Santos-Hernández, "The split-demand
//! one-commodity pickup-and-delivery travelling salesman problem", section 4.2.4). If they cannot
//! all flow, a minimum cut is a set S of visits with more to send out than its arcs can carry.
//! Every route on these visits, in this order at each site, has `x(δ⁺(S)) ≥ ⌈excess(S) / Q⌉`.

use std::ops::Range;

use crate::Network;

/// A location with its visits.
#[derive(Clone, Debug)]
pub struct Site {
    /// The stock before the first visit.
    pub initial: i64,
    /// The stock after the last.
    pub target: i64,
    /// The maximum amount that it can hold.
    pub storage: i64,
    /// Whether the stock may move away from the target.
    pub preemptive: bool,
    /// The numbers of its visits, in the order of the route. There is one at least.
    pub visits: Range<usize>,
}

impl Site {
    /// The minimum amount that the site adds to the vehicle, net, over the visits that `chosen` accepts.
    pub fn excess(&self, chosen: impl Fn(usize) -> bool) -> i64 {
        let (mut visits, surplus) = (self.visits.clone(), self.initial - self.target);
        if !self.preemptive {
            let counts = if surplus > 0 { visits.all(chosen) } else { visits.any(chosen) };
            return if counts { surplus } else { 0 };
        }
        let last = visits.end - 1;
        let stored = (visits.start..last).filter(|&visit| chosen(visit) && !chosen(visit + 1));
        self.initial * i64::from(chosen(visits.start))
            - self.storage * stored.count() as i64
            - self.target * i64::from(chosen(last))
    }
}

/// An arc from one visit to another.
pub type VisitArc = (usize, usize);

/// The witness of a flow cut.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FlowCut {
    /// Whether each visit is in S.
    pub visits: Vec<bool>,
    /// The fewest arcs that must leave S.
    pub min_arcs: i64,
}

/// Finds a load for each arc, or a flow cut that the arcs violate. The sites' visits are numbered
/// consecutively from 0, though sites may share them, and their stocks balance.
///
/// # Errors
/// With the cut, if there are no such loads.
pub fn flow_cut(sites: &[Site], arcs: &[VisitArc], capacity: i64) -> Result<Vec<i64>, FlowCut> {
    let visit_count = sites.last().map_or(0, |site| site.visits.end);
    let (source, sink) = (visit_count, visit_count + 1);
    let hubs = sites.iter().filter(|site| !site.preemptive && site.visits.len() > 1).count();
    let mut network = Network::new(visit_count + 2 + hubs);
    let joins: Vec<usize> =
        arcs.iter().map(|&(from, to)| network.join(from, to, capacity, 0)).collect();
    let (mut hub, mut total) = (sink, 0);
    for site in sites {
        let (mut first, mut last) = (site.visits.start, site.visits.end - 1);
        let surplus = site.initial - site.target;
        if first < last && site.preemptive {
            // The stock that stays throughout is sent at once, which saves most of the paths.
            let kept = site.initial.min(site.target);
            (first..last)
                .for_each(|visit| _ = network.join(visit, visit + 1, site.storage - kept, kept));
        } else if first < last {
            hub += 1;
            // More than the site's whole demand, so that no minimum cut holds these arcs.
            let (supply, demand) = (2 * surplus.max(0), 2 * (-surplus).max(0));
            site.visits.clone().for_each(|visit| _ = network.join(hub, visit, supply, demand));
            (first, last) = (hub, hub);
        }
        let (tail, head) = if surplus > 0 { (source, first) } else { (last, sink) };
        network.join(tail, head, surplus.abs(), 0);
        total += surplus.max(0);
    }
    if network.max_flow(source, sink, total) == total {
        return Ok(joins.into_iter().map(|join| network.flow(join)).collect());
    }
    let visits: Vec<bool> = (0..visit_count).map(|visit| network.on_source_side(visit)).collect();
    let excess: i64 = sites.iter().map(|site| site.excess(|visit| visits[visit])).sum();
    Err(FlowCut { visits, min_arcs: (excess + capacity - 1).div_euclid(capacity) })
}
