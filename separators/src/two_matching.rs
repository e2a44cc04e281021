//! Generalized 2-matching inequalities, for a cycle through y_v ∈ {0, 1} of each node that uses no
//! edge twice. With T an odd number of edges in the cut of H:
//!
//! `x(E(H)) + x(T) ≤ y(H) + (|T| − 1) / 2`
//!
//! For 2 x(E(H)) + x(T) ≤ 2 y(H) by the degrees; add x(T) ≤ |T|, halve and round down. The handles
//! tried are the components of the fractional edges (Santos-Hernández, section 4.2.3).

use crate::components::group;
use crate::{MIN_VIOLATION, NodeSet, Support};

/// The witness of a 2-matching inequality.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TwoMatching {
    /// H.
    pub handle: NodeSet,
    /// T.
    pub teeth: Vec<(usize, usize)>,
}

/// Violated inequalities. Some may be missed.
pub fn two_matchings(graph: &Support) -> Vec<TwoMatching> {
    let count = graph.node_count();
    let fractional = graph.edges().iter().filter(|edge| edge.2 < 1.0 - MIN_VIOLATION);
    let handles = group(count, fractional.map(|&(u, v, _)| (u, v))).into_iter();
    let with_teeth = |members: Vec<usize>| {
        let handle = NodeSet::new(count, members);
        let cut =
            graph.edges().iter().filter(|&&(u, v, _)| handle.contains(u) != handle.contains(v));
        let teeth: Vec<_> = cut.map(|&(u, v, _)| (u, v)).collect();
        (teeth.len() % 2 == 1).then_some(TwoMatching { handle, teeth })
    };
    handles.filter_map(with_teeth).collect()
}
