//! The part of an integer point that keeps it from being loaded.
//!
//! Contract all locations outside a set L to one node that can take and give anything. If no Euler
//! tour of that graph can be loaded, then no route has at least these arcs within L and at most
//! these visits to L. Such a route would give a tour: lead each further inner arc through the
//! outside, and add each missing visit as an idle one from the outside. A minimum amount allows no idle
//! visit, so there the visits are fixed.

use std::collections::BTreeMap;

use haulcut_engine::{Bound, Deadline};
use haulcut_proof::Conflict;
use haulcut_separators::Site;

use super::loading::{Anchor, Loading, Multigraph};
use crate::pairs::Pairs;

/// The steps that one attempt at a smaller L may take.
const BUDGET: usize = 50;

/// Bounds that the point meets and no route does. No tour of `original` can be loaded.
pub(super) fn conflict(original: &Multigraph, pairs: &Pairs, deadline: Deadline) -> Vec<Bound> {
    let count = original.sites.len();
    let mut kept = vec![true; count];
    for node in (0..count).take_while(|_| !deadline.passed()) {
        kept[node] = false;
        let needed = !kept.contains(&true)
            || !matches!(contract(original, &kept).load(BUDGET, deadline), Loading::Impossible(_));
        kept[node] = needed;
    }
    let (mut degrees, mut inner) = (vec![0; count], BTreeMap::new());
    for &[from, to] in &original.edges {
        degrees[from] += 1;
        degrees[to] += 1;
        if kept[from] && kept[to] {
            *inner.entry(pairs.column(from, to)).or_default() += 1;
        }
    }
    let visits =
        (0..count).filter(|&node| kept[node]).map(|node| Bound::AtMost(node, degrees[node] / 2));
    let busy = (0..count).filter(|&node| kept[node] && original.min_amounts[node] > 0);
    let visits = visits.chain(busy.map(|node| Bound::AtLeast(node, degrees[node] / 2)));
    visits.chain(inner.into_iter().map(|(column, times)| Bound::AtLeast(column, times))).collect()
}

/// The proof of a conflict of `original`. Its search is repeated, which is known to end.
pub(super) fn refutation(original: Multigraph, bounds: &[Bound]) -> Option<Conflict> {
    let mut kept = vec![false; original.sites.len()];
    for bound in bounds {
        if let Bound::AtMost(node, _) = *bound {
            kept[node] = true;
        }
    }
    let graph = if kept.contains(&false) { contract(&original, &kept) } else { original };
    let Loading::Impossible(cases) = graph.load(usize::MAX, Deadline::NEVER) else { return None };
    Some(Conflict {
        kept: (0..kept.len()).filter(|&node| kept[node]).collect(),
        legs: graph.edges,
        cases,
    })
}

/// The graph on the kept nodes and one more for all others. There are some of both.
fn contract(original: &Multigraph, kept: &[bool]) -> Multigraph {
    let mut sites = Vec::new();
    let outside = kept.iter().filter(|&&kept| kept).count();
    let mut new = vec![outside; kept.len()];
    for node in (0..kept.len()).filter(|&node| kept[node]) {
        new[node] = sites.len();
        sites.push(original.sites[node].clone());
    }
    let surplus: i64 = sites.iter().map(|site| site.target - site.initial).sum();
    let (initial, target) = (surplus.max(0), (-surplus).max(0));
    sites.push(Site { initial, target, storage: surplus.abs(), preemptive: true, visits: 0..0 });
    let edges = original.edges.iter().map(|edge| edge.map(|end| new[end]));
    Multigraph {
        sites,
        min_amounts: original
            .min_amounts
            .iter()
            .zip(kept)
            .filter(|it| *it.1)
            .map(|it| *it.0)
            .chain([0])
            .collect(),
        capacity: original.capacity,
        directed: original.directed,
        edges: edges.filter(|[from, to]| from != to).collect(),
        anchor: Anchor::Outside(outside),
    }
}
