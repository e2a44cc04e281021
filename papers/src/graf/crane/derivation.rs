//! BOTDP: the best tree that has the requests in a given level order (algorithm 4.3).
//!
//! The children of successive requests are successive runs of the order. So the thesis's graph is
//! searched one parent at a time, and of each only the costs of the finished paths are kept.

use super::request_path::{RequestPaths, guests};
use haulcut_heuristics::swapping::crane::network::Network;
use haulcut_heuristics::swapping::crane::tree::Tree;

/// The requests level by level, and within a level as they are driven.
pub fn level_order(tree: &Tree) -> Vec<usize> {
    let (mut order, mut done) = (tree.children(tree.root()).to_vec(), 0);
    while let Some(&request) = order.get(done) {
        order.extend(guests(tree, request));
        done += 1;
    }
    order
}

/// The best tree with the level order of `tree`, after its cost less the requests' own lengths.
/// If time runs out, the result is `None`.
pub fn derive_tree(network: &Network<'_>, tree: &Tree) -> Option<(i64, Tree)> {
    let (order, depot) = (level_order(tree), network.depot);
    // `costs[p][k]` is the least cost of the first k requests, if only the first p have children.
    let (mut at_root, mut so_far, mut last) = (vec![0], 0, depot);
    for &request in &order {
        let [origin, destination] = network.requests[request];
        (so_far, last) = (so_far + network.cost(last, origin), destination);
        at_root.push(so_far + network.cost(last, depot));
    }
    let paths = |parent: usize, costs: &[i64]| {
        RequestPaths::new(network, order[parent], &order[parent + 1..], &costs[parent + 1..])
    };
    let mut costs = vec![at_root];
    for parent in 0..order.len() {
        let (mut next, paths) = (costs[parent].clone(), paths(parent, &costs[parent])?);
        for (cost, (finished, _)) in next.iter_mut().skip(parent + 2).zip(paths.finished) {
            *cost = finished.min(*cost);
        }
        costs.push(next);
    }
    let (mut derived, mut count) = (Tree::new(network), order.len());
    for parent in (0..order.len()).rev() {
        if costs[parent + 1][count] < costs[parent][count] {
            let skipped = paths(parent, &costs[parent])?.hang(&mut derived, count - parent - 1);
            count = parent + 1 + skipped;
        }
    }
    derived.append(derived.root(), order[..count].iter().copied());
    Some((costs[order.len()][order.len()], derived))
}
