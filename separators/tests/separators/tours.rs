//! Four requests: node 0 is the root, and request k goes from k to k + 4.

use haulcut_separators::{
    self as separators, ArcBlock, ConditionalBlock, Digraph, NodeSet, Precedences, Support,
};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::never;
use crate::points::{entries, proper_subsets};

const NODES: usize = 9;
const REQUESTS: [(usize, usize); 4] = [(1, 5), (2, 6), (3, 7), (4, 8)];

type Arcs = Vec<(usize, usize, f64)>;

/// All tours that begin with `start` while these requests are on board.
fn tours(start: Vec<usize>, stack: Vec<usize>, lifo: bool) -> Vec<Vec<usize>> {
    if start.len() == NODES {
        return vec![start];
    }
    let pickups = (1..=4).filter(|k| !start.contains(k)).map(|k| (k, [&stack[..], &[k]].concat()));
    let deliveries = stack.iter().rev().take(if lifo { 1 } else { 4 });
    let deliveries =
        deliveries.map(|&k| (k + 4, stack.iter().copied().filter(|&other| other != k).collect()));
    let steps = pickups.chain(deliveries);
    steps.flat_map(|(node, stack)| tours([&start[..], &[node]].concat(), stack, lifo)).collect()
}

fn arcs(tour: &[usize], value: f64) -> Arcs {
    tour.iter().zip(tour.iter().cycle().skip(1)).map(|(&i, &j)| (i, j, value)).collect()
}

/// The mean of one to three tours from a pickup to a delivery, each a feasible one or nearly so.
fn points() -> impl Iterator<Item = Digraph> {
    let feasible = tours(vec![0], Vec::new(), false);
    (0..300).map(move |seed| {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let (parts, mut values) = (random.random_range(1..=3), [[0.0; NODES]; NODES]);
        for _ in 0..parts {
            let mut tour = feasible[random.random_range(0..feasible.len())].clone();
            if seed % 3 > 0 {
                tour[2..NODES - 1].shuffle(&mut random);
            }
            arcs(&tour, 1.0 / f64::from(parts)).iter().for_each(|&(i, j, x)| values[i][j] += x);
        }
        let all = (0..NODES).flat_map(|i| (0..NODES).map(move |j| (i, j, values[i][j])));
        let arcs = all.filter(|arc| arc.2 > 0.0).collect();
        Digraph { node_count: NODES, arcs, free_arcs: Vec::new() }
    })
}

fn weight(arcs: &Arcs, holds: impl Fn(usize, usize) -> bool) -> f64 {
    arcs.iter().filter(|arc| holds(arc.0, arc.1)).map(|arc| arc.2).sum()
}

/// Each cut, as a slack that is below 0 where it is violated, cuts off its point and no tour.
fn assert_valid<C>(
    lifo: bool,
    find: impl Fn(&Digraph) -> Vec<C>,
    slack: impl Fn(&C, &Arcs) -> f64,
) {
    let feasible = Vec::from_iter(tours(vec![0], Vec::new(), lifo).iter().map(|t| arcs(t, 1.0)));
    let mut found = 0;
    for graph in points() {
        for cut in find(&graph) {
            assert!(slack(&cut, &graph.arcs) < -1e-4, "{graph:?}");
            assert!(feasible.iter().all(|tour| slack(&cut, tour) >= 0.0), "{graph:?}");
            found += 1;
        }
    }
    assert!(found >= 20, "only {found} cuts");
}

fn passage_slack(passage: &ArcBlock, arcs: &Arcs) -> f64 {
    weight(arcs, |i, j| passage.holds(i, j)) - 1.0
}

#[test]
fn pi_sigma_and_both_together_are_valid() {
    let order = Precedences::new(0, vec![true; NODES], REQUESTS);
    assert_valid(false, |graph| order.pi(graph, &never), passage_slack);
    assert_valid(false, |graph| order.sigma(graph, &never), passage_slack);
    assert_valid(false, |graph| order.pi_sigma(graph, &REQUESTS, &never), passage_slack);
}

fn conditional_cuts(graph: &Digraph) -> Vec<ConditionalBlock> {
    let support = Support::new(vec![0; NODES], 1, graph.arcs.iter().copied());
    Precedences::new(0, vec![true; NODES], REQUESTS).conditional(graph, &support, &[])
}

#[test]
fn conditional_cuts_are_valid() {
    assert_valid(false, conditional_cuts, |cut, arcs| {
        let entered = |set: &NodeSet| weight(arcs, |i, j| !set.contains(i) && set.contains(j));
        passage_slack(&cut.block, arcs) + cut.sets.iter().map(|set| entered(set) - 1.0).sum::<f64>()
    });
}

#[test]
fn a_conditional_cut_cuts_off_a_point_that_the_plain_families_do_not() {
    let order = Precedences::new(0, vec![true; NODES], REQUESTS);
    let meets_plain_families = |graph: &Digraph| {
        order.pi(graph, &never).is_empty()
            && order.sigma(graph, &never).is_empty()
            && order.pi_sigma(graph, &REQUESTS, &never).is_empty()
            && separators::order_cycles(graph, 0, &REQUESTS, &never).is_empty()
    };
    let mut cuts = points().filter(meets_plain_families).flat_map(|graph| conditional_cuts(&graph));
    assert!(cuts.any(|cut| !cut.sets.is_empty() && !cut.block.from.is_empty()));
}

#[test]
fn order_cycles_are_valid() {
    let slack = |sets: &Vec<NodeSet>, arcs: &Arcs| {
        let entered = |set: &NodeSet| weight(arcs, |i, j| !set.contains(i) && set.contains(j));
        sets.iter().map(|set| entered(set) - 1.0).sum::<f64>() - 1.0
    };
    assert_valid(false, |graph| separators::order_cycles(graph, 0, &REQUESTS, &never), slack);
    // No two of these three arcs are at odds.
    let tour = [0, 4, 5, 2, 6, 3, 7, 1, 8];
    let graph = Digraph { node_count: NODES, arcs: arcs(&tour, 1.0), free_arcs: Vec::new() };
    let cycles = separators::order_cycles(&graph, 0, &REQUESTS, &never);
    assert!(!cycles.is_empty() && cycles.iter().flatten().all(|set| entries(&tour, set) == 1));
}

#[test]
fn the_precedence_constraints_on_edges_are_valid() {
    let find = |graph: &Digraph| {
        let inner = graph.arcs.iter().filter(|arc| arc.0 > 0 && arc.1 > 0);
        let arcs = inner.map(|&(i, j, x)| (j, i, x)).chain(graph.arcs.clone()).collect();
        separators::edge_precedences(&Digraph { arcs, ..graph.clone() }, 0, &REQUESTS, &never)
    };
    assert_valid(false, find, |set: &NodeSet, arcs| {
        set.len() as f64 - 1.0 - weight(arcs, |i, j| (i == 0 || set.contains(i)) && set.contains(j))
    });
}

#[test]
fn the_lifo_inequalities_are_valid() {
    assert_valid(
        true,
        |graph| separators::lifo_constraints(graph, 0, &REQUESTS, &never),
        passage_slack,
    );
    assert_valid(
        true,
        |graph| separators::lifo_pairs(graph, 0, &REQUESTS),
        |blocks, arcs| {
            1.0 - blocks.iter().map(|block| weight(arcs, |i, j| block.holds(i, j))).sum::<f64>()
        },
    );
}

#[test]
fn a_violated_lifo_constraint_is_found_if_there_is_one() {
    for graph in points() {
        let violated = |set: &NodeSet, (p, d): (usize, usize)| {
            let splits = REQUESTS.iter().any(|&(p, d)| set.contains(p) != set.contains(d));
            let leaves = |i, j| (i == p || set.contains(i)) && j != d && !set.contains(j);
            splits
                && [0, p, d].iter().all(|&node| !set.contains(node))
                && weight(&graph.arcs, leaves) < 0.99
        };
        let exists = proper_subsets(NODES).any(|set| REQUESTS.iter().any(|&r| violated(&set, r)));
        let found = separators::lifo_constraints(&graph, 0, &REQUESTS, &never);
        assert_eq!(!found.is_empty(), exists, "{graph:?}");
    }
}

/// The layers of a LIFO tour.
fn layers(tour: &[usize]) -> Vec<Arcs> {
    let (mut children, mut stack) = (Vec::from_iter((0..5).map(|k| vec![k])), vec![0]);
    for &node in &tour[1..] {
        if node <= 4 {
            children[stack[stack.len() - 1]].push(node);
            stack.push(node);
        } else {
            stack.pop();
        }
    }
    children.iter().map(|cycle| arcs(cycle, 1.0)).collect()
}

/// The mean of two choices of any parents, whose children may fall into several cycles.
fn layered_point(seed: u64) -> Vec<Arcs> {
    let (mut random, mut point) = (Pcg64Mcg::seed_from_u64(seed), vec![Arcs::new(); 5]);
    for _ in 0..2 {
        let mut children = Vec::from_iter((0..5).map(|k| vec![k]));
        (1..5).for_each(|k| children[(k + random.random_range(1..5)) % 5].push(k));
        for (k, cycle) in children.iter_mut().enumerate() {
            cycle[1..].shuffle(&mut random);
            let apart = if cycle.len() > 2 && random.random() { 2 } else { 0 };
            let (own, other) = cycle.split_at(cycle.len() - apart);
            point[k].extend([arcs(own, 0.5), arcs(other, 0.5)].concat());
        }
    }
    point
}

#[test]
fn the_cuts_on_layers_are_valid_and_leave_tours_alone() {
    let feasible = Vec::from_iter(tours(vec![0], Vec::new(), true).iter().map(|tour| layers(tour)));
    for tour in &feasible {
        assert!(separators::descents(tour, &never).is_empty());
        assert!(separators::layer_subtours(tour, &never).is_empty());
    }
    let entered =
        |arcs: &Arcs, set: &NodeSet| weight(arcs, |i, j| !set.contains(i) && set.contains(j));
    let mut found = [0, 0];
    for point in (0..300).map(layered_point) {
        let mut check = |family: usize, slack: &dyn Fn(&[Arcs]) -> f64| {
            assert!(slack(&point) < -1e-4 && feasible.iter().all(|tour| slack(tour) >= 0.0));
            found[family] += 1;
        };
        for cut in separators::layer_subtours(&point, &never) {
            check(0, &|layers| {
                entered(&layers[cut.layer], &cut.set)
                    - weight(&layers[cut.layer], |_, j| j == cut.member)
            });
        }
        for cut in separators::descents(&point, &never) {
            let set =
                |k| cut.wider.iter().find(|wider| wider.0 == k).map_or(&cut.goal, |wider| &wider.1);
            let outer = || (0..5).filter(|&k| !cut.goal.contains(k));
            check(1, &|layers| outer().map(|k| entered(&layers[k], set(k))).sum::<f64>() - 1.0);
        }
    }
    assert!(found.iter().all(|&count| count >= 20), "{found:?}");
}
