//! Steps 2 and 3 of Algorithm 1: the edges that join the circuits of the assignments.

use std::time::Duration;

use haulcut_control::Deadline;
use haulcut_problems::ShortestPaths;
use integer_blossom::min_weight_perfect_matching;

/// The matching takes about 90 bytes for each pair of vertices.
const MAX_MATCHED: usize = 3_000;
/// It cannot be interrupted. This overestimates its time, per cube of the number of vertices.
const SECONDS_PER_CUBE: f64 = 3e-9;
const GRACE: Duration = Duration::from_millis(50);

/// The cost of an edge: that of its cheaper direction.
fn weight(paths: &ShortestPaths<'_>, one: usize, other: usize) -> i64 {
    let forward = paths.get(one, other);
    if paths.direct.is_symmetric() { forward } else { forward.min(paths.get(other, one)) }
}

/// A minimum spanning tree on the circuits of `next`, each edge between the closest vertices of its
/// two. Prim's algorithm needs no matrix. Past the deadline the edges are any.
pub(super) fn spanning_tree(
    next: &[usize],
    depot: usize,
    paths: &ShortestPaths<'_>,
    deadline: Deadline,
) -> Vec<[usize; 2]> {
    // For each vertex outside the tree: (cost, itself, the closest inside).
    let vertices = (0..next.len()).filter(|&node| next[node] != node);
    let mut outside: Vec<_> = vertices.map(|node| (i64::MAX, node, depot)).collect();
    let (mut inside, mut edges, mut entry) = (vec![false; next.len()], Vec::new(), depot);
    loop {
        let mut circuit = Vec::new();
        while !std::mem::replace(&mut inside[entry], true) {
            circuit.push(entry);
            entry = next[entry];
        }
        if deadline.passed() {
            while outside.pop_if(|link| inside[link.1]).is_some() {}
        } else {
            outside.retain(|link| !inside[link.1]);
            for &member in circuit.iter().take_while(|_| !deadline.passed()) {
                for link in &mut outside {
                    *link = (weight(paths, member, link.1), link.1, member).min(*link);
                }
            }
            if let Some(closest) = (0..outside.len()).min_by_key(|&at| outside[at]) {
                let last = outside.len() - 1;
                outside.swap(closest, last);
            }
        }
        let Some((_, node, member)) = outside.pop() else { return edges };
        edges.push([member, node]);
        entry = node;
    }
}

/// A minimum perfect matching of the vertices of odd degree. If that would take too much time or
/// memory, a second copy of the tree evens the degrees in its place.
pub(super) fn matching(
    tree: &[[usize; 2]],
    paths: &ShortestPaths<'_>,
    deadline: Deadline,
) -> Vec<[usize; 2]> {
    let mut is_odd = vec![false; paths.node_count()];
    tree.iter().flatten().for_each(|&node| is_odd[node] ^= true);
    let odd: Vec<usize> = (0..is_odd.len()).filter(|&node| is_odd[node]).collect();
    let needed = Duration::from_secs_f64(SECONDS_PER_CUBE * (odd.len() as f64).powi(3));
    let left = deadline.remaining();
    if odd.len() > MAX_MATCHED || left.is_some_and(|left| needed > left + GRACE) {
        return tree.to_vec();
    }
    let row = |one: usize| odd.iter().map(move |&other| weight(paths, one, other));
    let costs: Vec<i64> = odd.iter().copied().flat_map(row).collect();
    let mates = min_weight_perfect_matching(&costs, odd.len()).into_iter().enumerate();
    mates.filter(|(one, other)| one < other).map(|(one, other)| [odd[one], odd[other]]).collect()
}
