use crate::quilliot::heuristics::tests::network_of;
use haulcut_control::Deadline;
use haulcut_problems::ShortestPaths;
use haulcut_problems::{Crane, Instance, Problem};
use rand::SeedableRng;

use super::METHODS;
use super::derivation::{derive_tree, level_order};
use super::request_path::{derive_paths, guests};
use super::savings::Pool;
use crate::Random;
use crate::quilliot::heuristics::tests::random_tree;
use crate::trials;
use haulcut_heuristics::swapping::crane::cover::Cover;
use haulcut_heuristics::swapping::crane::drops::{Candidates, Drops};
use haulcut_heuristics::swapping::crane::network::Network;
use haulcut_heuristics::swapping::crane::patching::{Patching, Variant};
use haulcut_heuristics::swapping::crane::tree::Tree;

fn on_instances(requests: usize, check: impl Fn(&Instance, &Network<'_>, &mut Random)) {
    for seed in 0..60 {
        let instance = trials::crane(requests, true, seed);
        let distances = instance.distances();
        let paths = ShortestPaths::new(&distances, || false);
        let network = network_of(&instance, &paths);
        check(&instance, &network, &mut Random::seed_from_u64(seed));
    }
}

/// The cost of cycles of requests, in which the last number stands for the depot.
fn cycles_cost(network: &Network<'_>, cycles: &[Vec<usize>]) -> i64 {
    let ends = |&request: &usize| *network.requests.get(request).unwrap_or(&[network.depot; 2]);
    let cost = |cycle: &Vec<usize>| -> i64 {
        let nodes: Vec<_> = cycle.iter().flat_map(ends).chain([ends(&cycle[0])[0]]).collect();
        nodes.windows(2).map(|leg| network.cost(leg[0], leg[1])).sum()
    };
    cycles.iter().map(cost).sum()
}

#[test]
fn a_stricter_cover_has_longer_cycles_and_costs_no_less() {
    on_instances(9, |_, network, _| {
        let covers = [(Cover::Loops, 1), (Cover::NoLoops, 2), (Cover::Contracted, 3)];
        let costs = covers.map(|(cover, shortest)| {
            let cycles = cover.cycles(network);
            assert!(cycles.iter().all(|cycle| cycle.len() >= shortest && cycle != &[9]));
            let mut requests = cycles.concat();
            requests.sort_unstable();
            assert_eq!(requests, Vec::from_iter(0..=9));
            cycles_cost(network, &cycles)
        });
        assert!(costs.is_sorted());
    });
}

#[test]
fn each_patch_costs_what_it_predicts() {
    on_instances(14, |instance, network, _| {
        let drops = Drops::new(network, Candidates::Explicit);
        for variant in [Variant::A, Variant::B, Variant::C] {
            let cycles = Cover::Loops.cycles(network);
            let mut cost = cycles_cost(network, &cycles);
            let mut patching = Patching::new(Tree::new(network), cycles);
            while let Some(added) = patching.step(&drops, variant) {
                cost += added;
                assert_eq!(
                    cost,
                    patching.tree.cost(network) + cycles_cost(network, &patching.cycles)
                );
            }
            assert_eq!(instance.check(&network.route(&patching.tree)), Ok(cost as f64));
        }
    });
}

#[test]
fn each_merge_saves_what_it_predicts() {
    on_instances(10, |_, network, _| {
        let tour_cost = |pool: &Pool<'_>, tour: usize| {
            let mut tree = pool.forest.clone();
            tree.append(tree.root(), pool.forest.children(pool.roots[tour]).to_vec());
            tree.cost(network)
        };
        let total = |pool: &Pool<'_>| pool.left.iter().map(|&tour| tour_cost(pool, tour)).sum();
        let drops = Drops::new(network, Candidates::All);
        let mut pool = Pool::new(&drops);
        let mut cost: i64 = total(&pool);
        while let Some(saving) = pool.merge() {
            cost -= saving;
            assert_eq!(cost, total(&pool));
        }
        assert_eq!(pool.left.len(), 1);
    });
}

/// The shortest path in the graph of algorithm 4.3, over all its arcs. `parents` gives the choices
/// for the request at each place of the order, counted from 1, with 0 for the depot.
fn shortest_path(
    network: &Network<'_>,
    order: &[usize],
    parents: impl Fn(usize) -> Vec<usize>,
) -> i64 {
    let ends =
        |at: usize| if at == 0 { [network.depot; 2] } else { network.requests[order[at - 1]] };
    let cost =
        |nodes: &[usize]| nodes.windows(2).map(|leg| network.cost(leg[0], leg[1])).sum::<i64>();
    let mut layer = vec![(0, network.depot, 0)];
    for at in 1..=order.len() {
        let (last, next) = (ends(at - 1)[1], ends(at)[0]);
        let reach = |parent: usize, node: usize| {
            let arcs = layer.iter().filter(|from| from.0 <= parent).map(|&(old, drop, so_far)| {
                so_far
                    + match (old == parent, drop == node) {
                        (true, true) => cost(&[last, next]),
                        (true, false) => cost(&[last, drop, node, next]),
                        (false, _) => {
                            cost(&[last, drop, ends(old)[1]]) + cost(&[ends(parent)[0], node, next])
                                - cost(&ends(parent))
                        }
                    }
            });
            Some((parent, node, arcs.min()?))
        };
        let vertices = parents(at).into_iter().flat_map(|parent| {
            let nodes =
                (0..network.node_count()).filter(move |&node| parent > 0 || node == network.depot);
            nodes.map(move |node| (parent, node))
        });
        layer = vertices.filter_map(|(parent, node)| reach(parent, node)).collect();
    }
    let last = ends(order.len())[1];
    let totals =
        layer.iter().map(|&(parent, drop, so_far)| so_far + cost(&[last, drop, ends(parent)[1]]));
    totals.min().unwrap() + network.requests.iter().map(|ends| cost(ends)).sum::<i64>()
}

#[test]
fn the_derivations_find_the_shortest_paths_of_the_whole_graph() {
    on_instances(8, |instance, network, random| {
        let tree = random_tree(network, 8, random);
        let order = level_order(&tree);
        let checked = |tree: &Tree| {
            assert_eq!(level_order(tree), order);
            instance.check(&network.route(tree)).unwrap() as i64
        };
        let same_parent = |at: usize| {
            let is_parent = |&request: &usize| guests(&tree, request).contains(&order[at - 1]);
            vec![order.iter().position(is_parent).map_or(0, |parent| parent + 1)]
        };
        let paths = derive_paths(network, tree.clone());
        assert_eq!(checked(&paths), shortest_path(network, &order, same_parent));
        let (cost, derived) = derive_tree(network, &tree).unwrap();
        let lengths: i64 = network.requests.iter().map(|&[from, to]| network.cost(from, to)).sum();
        assert_eq!(checked(&derived), cost + lengths);
        assert_eq!(cost + lengths, shortest_path(network, &order, |at| (0..at).collect()));
    });
}

#[test]
fn the_methods_are_feasible_and_repeatable() {
    for preemptive in [false, true] {
        trials::assert_feasible_and_repeatable(METHODS, |size, seed| {
            trials::crane(size, preemptive, seed)
        });
    }
}

#[test]
fn the_methods_keep_a_deadline() {
    let preemptive = |requests| Problem::Crane(Crane { requests, preemptive: true });
    trials::assert_punctual(METHODS, preemptive);
}

#[test]
fn the_default_is_no_worse_than_the_best_method() {
    let method = super::METHODS.iter().find(|method| method.name == "graf-mksd-vnd").unwrap();
    for seed in 0..60 {
        let instance = trials::crane(12, seed % 3 > 0, seed);
        let distances = instance.distances();
        let paths = ShortestPaths::new(&distances, || false);
        let work = haulcut_heuristics::swapping::Work::new(
            &paths,
            instance.depot,
            instance.problem.object_types().unwrap(),
        );
        let limits = crate::Limits { iterations: Some(0), ..Default::default() };
        let arcs = haulcut_heuristics::swapping::Heuristic::new(&work, seed, Deadline::NEVER)
            .best_arcs(&limits);
        let cost = instance.check(&work.route(&arcs).unwrap()).unwrap();
        assert!(
            cost <= trials::checked_cost(method, &instance, &Default::default()),
            "{instance:?}"
        );
    }
}
