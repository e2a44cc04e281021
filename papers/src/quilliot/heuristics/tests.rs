use haulcut_control::Deadline;
use haulcut_problems::{Crane, Instance, Problem, ShortestPaths, generators};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};

use super::METHODS;
use crate::Random;
use crate::trials;
use haulcut_heuristics::swapping::crane::drops::{Candidates, Drops, Gaps};
use haulcut_heuristics::swapping::crane::network::Network;
use haulcut_heuristics::swapping::crane::operators::{Change, OPERATORS, Operator, Search};
use haulcut_heuristics::swapping::crane::tree::{Kind, Place, Tree};

pub fn network_of<'a>(instance: &'a Instance, paths: &'a ShortestPaths<'a>) -> Network<'a> {
    let Problem::Crane(crane) = &instance.problem else { panic!("no crane") };
    Network::new(paths, instance.depot, crane, Deadline::NEVER)
}

/// The first `count` requests at random places, half of them in new drops.
pub fn random_tree(network: &Network<'_>, count: usize, random: &mut Random) -> Tree {
    let mut tree = Tree::new(network);
    for request in 0..count {
        let Gaps { empty, loaded } = Gaps::new(&tree, tree.root());
        let place = match loaded.choose(random).filter(|_| random.random()) {
            Some(&gap) => Place { gap, drop: Some(random.random_range(0..network.node_count())) },
            None => Place { gap: *empty.choose(random).unwrap(), drop: None },
        };
        tree.put(place, vec![request]);
    }
    tree
}

/// Every move of an operator, straight from its definition.
fn all_changes(network: &Network<'_>, tree: &Tree, operator: Operator) -> Vec<Change> {
    let (root, vertices) = (tree.root(), tree.preorder(tree.root()));
    let drops = || vertices[1..].iter().copied().filter(|&vertex| tree.kind(vertex) == Kind::Drop);
    let is_free = |&node: &usize| drops().all(|drop| tree.ends(&[drop])[0] != node);
    let free: Vec<_> = (0..network.node_count()).filter(is_free).collect();
    let (kind, target, nodes) = match operator {
        Operator::MoveDrop => {
            let changes = |drop| free.iter().map(move |&node| Change::Node { drop, node });
            return drops().flat_map(changes).collect();
        }
        Operator::Across(kind) | Operator::Within(kind) => (kind, kind, vec![None]),
        Operator::IntoNewDrop => (Kind::Drop, Kind::Request, free.into_iter().map(Some).collect()),
    };
    let mut changes = Vec::new();
    for start in tree.gaps(root, kind) {
        let (parent, children) = (start.parent, tree.children(start.parent));
        for run in (start.index + 1..=children.len()).map(|end| start.index..end) {
            for gap in tree.gaps(root, target) {
                let is_below = |&top: &usize| tree.preorder(top).contains(&gap.parent);
                let allowed = match operator {
                    Operator::Across(_) => !is_below(&parent),
                    Operator::Within(_) => {
                        gap.parent == parent && !(run.start..=run.end).contains(&gap.index)
                    }
                    _ => {
                        let beside =
                            tree.children(gap.parent).iter().enumerate().any(|(at, &drop)| {
                                drop == parent && (at..=at + 1).contains(&gap.index)
                            });
                        !(children[run.clone()].iter().any(is_below)
                            || beside && run.len() == children.len())
                    }
                };
                for &drop in nodes.iter().filter(|_| allowed) {
                    changes.push(Change::Shift {
                        parent,
                        run: run.clone(),
                        place: Place { gap, drop },
                    });
                }
            }
        }
    }
    changes
}

#[test]
fn each_operator_gains_what_it_predicts_and_stops_only_at_a_local_optimum() {
    for operator in OPERATORS {
        let mut moves = 0;
        for seed in 0..60 {
            let instance = trials::crane(7, true, seed);
            let distances = instance.distances();
            let paths = ShortestPaths::new(&distances, || false);
            let network = network_of(&instance, &paths);
            let drops = Drops::new(&network, Candidates::All);
            let mut tree = random_tree(&network, 7, &mut Random::seed_from_u64(seed));
            while let Some((gain, change)) = Search::new(&drops, &tree, 0).improve(operator) {
                let before = tree.cost(&network);
                change.apply(&mut tree);
                assert!(gain > 0, "{operator:?}");
                assert_eq!(instance.check(&network.route(&tree)), Ok((before - gain) as f64));
                moves += 1;
            }
            for change in all_changes(&network, &tree, operator) {
                let mut other = tree.clone();
                change.apply(&mut other);
                assert!(other.cost(&network) >= tree.cost(&network), "{operator:?}, {seed}");
            }
        }
        assert!(moves >= 10, "{operator:?}");
    }
}

#[test]
fn an_insertion_costs_what_it_predicts_and_all_nodes_do_best() {
    for seed in 0..200 {
        let instance = trials::crane(6, true, seed);
        let distances = instance.distances();
        let paths = ShortestPaths::new(&distances, || false);
        let network = network_of(&instance, &paths);
        let tree = random_tree(&network, 5, &mut Random::seed_from_u64(seed));
        let (gaps, ends) = (Gaps::new(&tree, tree.root()), network.requests[5]);
        let added = |place| {
            let mut grown = tree.clone();
            grown.put(place, vec![5]);
            let cost = instance.check(&network.route(&grown)).unwrap() as i64;
            cost - tree.cost(&network) - network.cost(ends[0], ends[1])
        };
        let simple = gaps.empty.iter().map(|&gap| Place { gap, drop: None });
        let at = |gap| (0..network.node_count()).map(move |node| Place { gap, drop: Some(node) });
        let least = simple.chain(gaps.loaded.iter().copied().flat_map(at)).map(added).min();
        for candidates in [Candidates::All, Candidates::Explicit, Candidates::Neighbours] {
            let (cost, place) = Drops::new(&network, candidates).cheapest_place(&gaps, ends);
            assert_eq!(cost, added(place));
            assert!(candidates != Candidates::All || Some(cost) == least);
        }
    }
}

#[test]
fn the_methods_are_feasible_repeatable_and_punctual() {
    for preemptive in [false, true] {
        let instance = |requests, seed| trials::crane(requests, preemptive, seed);
        trials::assert_feasible_and_repeatable(METHODS, instance);
    }
    trials::assert_punctual(METHODS, |requests| {
        Problem::Crane(Crane { requests, preemptive: true })
    });
}

#[test]
fn another_problem_and_too_many_requests_are_refused() {
    trials::assert_refused(METHODS, &trials::pdtsp(2, true, 0), "crane");
    trials::assert_refused(METHODS, &generators::rel(6000, 0).unwrap(), "up to");
}
