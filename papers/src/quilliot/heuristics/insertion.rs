//! APSCP-INSERTION and its Monte Carlo scheme (section 4.1).

use rand::SeedableRng;
use rand::seq::SliceRandom;

use crate::Random;
use haulcut_heuristics::swapping::crane::drops::{Drops, Gaps};
use haulcut_heuristics::swapping::crane::tree::Tree;

/// The paper's Δ.
const RUNS: u64 = 100;

/// The best tree of so many insertions in random order, and of one at least.
pub fn monte_carlo(drops: &Drops<'_>, seed: u64, runs: Option<u64>) -> Tree {
    let (network, mut random) = (drops.network, Random::seed_from_u64(seed));
    let mut order = Vec::from_iter(0..network.requests.len());
    let mut run = || {
        order.shuffle(&mut random);
        let tree = insert(drops, &order);
        (tree.cost(network), tree)
    };
    let first = run();
    let others = (1..runs.unwrap_or(RUNS)).take_while(|_| !network.is_late()).map(|_| run());
    others.fold(first, |best, other| if other.0 < best.0 { other } else { best }).1
}

/// Puts each request in turn where it adds least, or last once time has run out.
fn insert(drops: &Drops<'_>, order: &[usize]) -> Tree {
    let mut tree = Tree::new(drops.network);
    for &request in order {
        if drops.network.is_late() {
            tree.append(tree.root(), [request]);
        } else {
            let gaps = Gaps::new(&tree, tree.root());
            tree.put(drops.cheapest_place(&gaps, tree.ends(&[request])).1, vec![request]);
        }
    }
    tree
}
