//! Directed connectivity.

use haulcut_separators::{Digraph, NodeSet, connectivity};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::never;
use crate::points::proper_subsets;

#[test]
fn connectivity_cuts_are_valid_and_exact_and_some_are_nested() {
    let (mut violated, mut nested) = (0, 0);
    for seed in 0..3000 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let count = random.random_range(3..=8);
        let mut node = || random.random_range(0..count);
        let free_arcs: Vec<_> = (0..count / 2).map(|_| (node(), node())).collect();
        let arcs: Vec<_> =
            (0..4 * count).map(|_| (node(), node(), (node() % 4) as f64 / 4.0)).collect();
        let terminals = [node(), node(), node()];
        let graph = Digraph { node_count: count, arcs, free_arcs };

        // Such a set is entered by every walk from the root that gets to all terminals.
        let is_valid = |set: &NodeSet| {
            let closed = graph
                .free_arcs
                .iter()
                .all(|&(tail, head)| set.contains(tail) || !set.contains(head));
            closed && !set.contains(0) && terminals.iter().any(|&terminal| set.contains(terminal))
        };
        let is_violated = |set: &NodeSet| {
            let entering =
                graph.arcs.iter().filter(|arc| !set.contains(arc.0) && set.contains(arc.1));
            is_valid(set) && entering.map(|arc| arc.2).sum::<f64>() < 0.99
        };
        let sets = connectivity(&graph, 0, &terminals, &never);
        assert!(sets.iter().all(is_violated), "seed {seed}");
        assert_eq!(
            proper_subsets(count).any(|set| is_violated(&set)),
            !sets.is_empty(),
            "seed {seed}"
        );
        violated += usize::from(!sets.is_empty());
        nested += usize::from(connectivity(&graph, 0, &terminals[..1], &never).len() > 2);
    }
    assert!((500..2500).contains(&violated) && nested > 20, "{violated} violated, {nested} nested");
}
