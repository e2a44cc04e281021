//! A lower bound from spanning trees, for instances too large for an LP (Held and Karp, "The
//! traveling-salesman problem and minimum spanning trees: part II").
//!
//! Give each node a price π, and add the prices of its ends to each edge. A tour then costs 2 Σ π
//! more, and is a spanning tree and one more edge. The prices rise on a sparse graph; each bound
//! comes from a tree over all pairs, by Borůvka's method on a k-d tree.

use haulcut_problems::Distances;
use petgraph::unionfind::UnionFind;

use crate::kd_tree::{ABSENT, KdTree, Query};

/// The sparse trees tell costs apart down to this part of a unit.
const PARTS: f64 = 256.0;
const NEIGHBOURS: usize = 6;
/// The subgradient steps between two bounds, and the number of such stages.
const STEPS: usize = 25;
const STAGES: usize = 12;
/// The factor by which the step length shrinks after each stage.
const DECAY: f64 = 0.98;

type Edge = (i64, usize, usize);

/// No closed route through all nodes costs less. The bound is stronger if it visits each `once`.
pub fn bound(distances: &Distances<'_>, once: bool, interrupt: &dyn Fn() -> bool) -> i64 {
    let count = distances.node_count();
    let tree = KdTree::new(distances.plane(), (0..count).collect());
    let mut graph = Graph { distances, tree, prices: vec![0; count] };
    let (mut best, mut edges, mut step) = (0, Vec::new(), None);
    let (mut prices, mut last) = (vec![0.0; count], vec![0.0; count]);
    for stage in 0..=STAGES {
        let Some(tree) = graph.cheapest_tree(interrupt) else { break };
        let priced = || tree.iter().map(|&edge| graph.priced(edge));
        let value = priced().sum::<i64>() + priced().min().unwrap_or(0);
        best = best.max(value - 2 * graph.prices.iter().sum::<i64>());
        if !once || stage == STAGES {
            break;
        }
        let step = step.get_or_insert(0.1 * value as f64 / count as f64);
        edges.extend(tree);
        if stage == 0 {
            edges.extend((0..count).take_while(|_| !interrupt()).flat_map(|at| graph.near(at)));
        }
        edges.sort_unstable();
        edges.dedup();
        for _ in (0..STEPS).take_while(|_| !interrupt()) {
            let degrees = sparse_degrees(&mut edges, &prices);
            for node in 0..count {
                last[node] = 0.7 * (degrees[node] - 2.0) + 0.3 * last[node];
                prices[node] += *step * last[node];
            }
            *step *= DECAY;
        }
        graph.prices = prices.iter().map(|price| price.round() as i64).collect();
    }
    best
}

/// The degrees in the cheapest spanning tree of `edges`, by Kruskal's method.
fn sparse_degrees(edges: &mut [Edge], prices: &[f64]) -> Vec<f64> {
    edges.sort_by_cached_key(|&(cost, a, b)| {
        ((cost as f64 + prices[a] + prices[b]) * PARTS) as i128
    });
    let (mut forest, mut degrees) = (UnionFind::new(prices.len()), vec![0.0; prices.len()]);
    for &(_, a, b) in edges.iter().filter(|edge| forest.union(edge.1, edge.2)) {
        degrees[a] += 1.0;
        degrees[b] += 1.0;
    }
    degrees
}

struct Graph<'a> {
    distances: &'a Distances<'a>,
    tree: KdTree<'a>,
    prices: Vec<i64>,
}

impl Graph<'_> {
    #[inline]
    fn cost(&self, a: usize, b: usize) -> i64 {
        let back = (!self.distances.is_symmetric()).then(|| self.distances.get(b, a));
        self.distances.get(a, b).min(back.unwrap_or(i64::MAX))
    }

    fn priced(&self, (cost, a, b): Edge) -> i64 {
        cost + self.prices[a] + self.prices[b]
    }

    fn near(&self, node: usize) -> impl Iterator<Item = Edge> + use<> {
        let near = self.tree.nearest(node, NEIGHBOURS + 1, |other| self.cost(node, other));
        near.into_iter().map(move |near| (near.cost, node.min(near.item), node.max(near.item)))
    }

    fn cheapest_tree(&mut self, interrupt: &dyn Fn() -> bool) -> Option<Vec<Edge>> {
        let count = self.prices.len();
        self.tree.weigh(self.prices.iter().map(|price| -price));
        let (mut forest, mut edges) = (UnionFind::<usize>::new(count), Vec::new());
        // For each node, no edge out of its part is cheaper.
        let mut floors = vec![ABSENT; count];
        while edges.len() + 1 < count {
            let parts = Vec::from_iter((0..count).map(|node| forest.find_mut(node)));
            let mut sizes = vec![0; count];
            parts.iter().for_each(|&part| sizes[part] += 1);
            // The others' cheapest edges are enough, and the largest part's is the most expensive to find.
            let largest = (0..count).max_by_key(|&part| sizes[part]);
            let mut cheapest: Vec<Option<Edge>> = vec![None; count];
            for node in (0..count).filter(|&node| Some(parts[node]) != largest) {
                let (part, price) = (parts[node], self.prices[node]);
                let known = cheapest[part].map_or(-ABSENT, |edge| self.priced(edge));
                if floors[node] >= known {
                    continue;
                } else if node % 16 == 0 && interrupt() {
                    return None;
                }
                let cost = |other: usize| (parts[other] != part).then(|| self.cost(node, other));
                let query = Query { anchors: &[node], cost, count: 1, below: known - price };
                floors[node] = known;
                if let Some(near) = self.tree.search(query).pop() {
                    cheapest[part] = Some((near.cost, node.min(near.item), node.max(near.item)));
                    floors[node] = near.value + price;
                }
            }
            // Edges that close a cycle here are of equal cost, so any of them may be left out.
            let joins = cheapest.into_iter().flatten().filter(|edge| forest.union(edge.1, edge.2));
            edges.extend(joins);
        }
        Some(edges)
    }
}

#[cfg(test)]
mod tests {
    use haulcut_problems::{Costs, Distances, Rounding};
    use rand::{Rng, SeedableRng};

    use super::{Graph, KdTree, bound};

    fn cheapest_tour(distances: &Distances<'_>, at: usize, left: u32) -> i64 {
        let next = (0..distances.node_count()).filter(|node| left >> node & 1 == 1);
        let rest = |to| distances.get(at, to) + cheapest_tour(distances, to, left ^ 1 << to);
        next.map(rest).min().unwrap_or(distances.get(at, 0))
    }

    #[test]
    fn no_tour_is_cheaper_than_the_bound() {
        let mut random = crate::Random::seed_from_u64(1);
        for count in (1..8).cycle().take(200) {
            let mut row =
                || Vec::from_iter((0..count).map(|_| f64::from(random.random_range(0..50))));
            let costs = Costs::from_matrix((0..count).map(|_| row()).collect(), Rounding::None);
            let costs = costs.unwrap();
            let distances = Distances::new(&costs, count, None);
            let optimum = cheapest_tour(&distances, 0, (1 << count) - 2);
            assert!(bound(&distances, true, &|| false) <= optimum);
        }
    }

    #[test]
    fn the_tree_is_as_cheap_as_prims() {
        let mut random = crate::Random::seed_from_u64(2);
        for count in (2..300).step_by(13) {
            let points = (0..count).map(|_| [0; 2].map(|_| random.random_range(0.0..20.0)));
            let costs = Costs::from_points(points.collect(), Rounding::Nearest).unwrap();
            let distances = &Distances::new(&costs, count, None);
            let prices = (0..count).map(|_| random.random_range(-3..3)).collect();
            let tree = KdTree::new(distances.plane(), (0..count).collect());
            let mut graph = Graph { distances, tree, prices };
            let edges = graph.cheapest_tree(&|| false).unwrap();
            let priced = |a, b| graph.priced((distances.get(a, b), a, b));
            let mut open = Vec::from_iter((1..count).map(|node| (priced(0, node), node)));
            let mut total = 0;
            while let Some(at) = (0..open.len()).min_by_key(|&at| open[at]) {
                let (cost, node) = open.swap_remove(at);
                total += cost;
                open.iter_mut().for_each(|it| it.0 = it.0.min(priced(node, it.1)));
            }
            assert_eq!(edges.iter().map(|&edge| graph.priced(edge)).sum::<i64>(), total);
        }
    }
}
