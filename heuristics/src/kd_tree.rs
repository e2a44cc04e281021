//! A k-d tree whose items have weights (Bentley, "K-d trees for semidynamic point sets").
//!
//! It finds the items of least cost minus weight, which prices all pairs against duals without
//! looking at them. The crates at hand know neither weights nor rounded costs.

use std::ops::Range;

use haulcut_problems::Plane;

const LEAF: usize = 8;
/// The weight of an item that no search is to find.
pub(crate) const ABSENT: i64 = i64::MIN / 4;

/// An item that a search found. The least is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Near {
    /// The cost less the weight.
    pub value: i64,
    pub cost: i64,
    pub item: usize,
}

#[derive(Clone, Default)]
struct Cell {
    low: [f64; 2],
    high: [f64; 2],
    /// Within `order`.
    span: Range<usize>,
    heaviest: i64,
}

/// Items at nodes, numbered as they were given. With no plane, a search looks at all of them.
pub(crate) struct KdTree<'a> {
    plane: Option<Plane<'a>>,
    nodes: Vec<usize>,
    weights: Vec<i64>,
    /// The items, such that those of a cell are in a row.
    pub order: Vec<usize>,
    /// The children of cell c are 2c + 1 and 2c + 2.
    cells: Vec<Cell>,
}

/// What a search is for.
pub(crate) struct Query<'a, F> {
    /// The cost of a node is at least the sum of its trips to these.
    pub anchors: &'a [usize],
    pub cost: F,
    pub count: usize,
    /// Only lower values are wanted.
    pub below: i64,
}

impl<'a> KdTree<'a> {
    /// A tree in which all weights are 0.
    pub fn new(plane: Option<Plane<'a>>, nodes: Vec<usize>) -> Self {
        let count = nodes.len();
        let leaves = plane.map_or(1, |_| count.div_ceil(LEAF).next_power_of_two());
        let (mut order, mut cells) =
            (Vec::from_iter(0..count), vec![Cell::default(); 2 * leaves - 1]);
        cells[0].span = 0..count;
        for (at, plane) in (0..cells.len()).filter_map(|at| Some((at, plane?))) {
            let (span, point) = (cells[at].span.clone(), |item: usize| plane.points[nodes[item]]);
            let items = &mut order[span.clone()];
            let corner = |start, pick: fn(f64, f64) -> f64| {
                [0, 1].map(|axis| items.iter().map(|&item| point(item)[axis]).fold(start, pick))
            };
            let (low, high) = (corner(f64::MAX, f64::min), corner(f64::MIN, f64::max));
            (cells[at].low, cells[at].high) = (low, high);
            if at + 1 < leaves {
                let (axis, half) =
                    (usize::from(high[1] - low[1] > high[0] - low[0]), span.len() / 2);
                items.select_nth_unstable_by(half, |&a, &b| {
                    point(a)[axis].total_cmp(&point(b)[axis])
                });
                cells[2 * at + 1].span = span.start..span.start + half;
                cells[2 * at + 2].span = span.start + half..span.end;
            }
        }
        Self { plane, nodes, weights: vec![0; count], order, cells }
    }

    /// Gives each item its weight.
    pub fn weigh(&mut self, weights: impl IntoIterator<Item = i64>) {
        self.weights = weights.into_iter().collect();
        for at in (0..self.cells.len()).rev() {
            self.cells[at].heaviest = match self.cells.get(2 * at + 1..2 * at + 3) {
                Some(children) => children[0].heaviest.max(children[1].heaviest),
                None => self.items(at).map(|item| self.weights[item]).max().unwrap_or(ABSENT),
            };
        }
    }

    fn items(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.order[self.cells[cell].span.clone()].iter().copied()
    }

    /// The best items, best first. `query.cost` takes a node, and may refuse it.
    pub fn search(&self, mut query: Query<'_, impl Fn(usize) -> Option<i64>>) -> Vec<Near> {
        let mut found = Vec::with_capacity(query.count + 1);
        self.descend(0, &mut query, &mut found);
        found
    }

    /// The `count` best items by their trips to or from `node`, which `cost` gives.
    pub fn nearest(&self, node: usize, count: usize, cost: impl Fn(usize) -> i64) -> Vec<Near> {
        let cost = |other| Some(cost(other));
        self.search(Query { anchors: &[node], cost, count, below: -ABSENT })
    }

    fn descend(
        &self,
        at: usize,
        query: &mut Query<'_, impl Fn(usize) -> Option<i64>>,
        found: &mut Vec<Near>,
    ) {
        let (Some(plane), true) = (self.plane, 2 * at + 1 < self.cells.len()) else {
            for item in self.items(at) {
                let Some(cost) = (query.cost)(self.nodes[item]) else { continue };
                let near = Near { value: cost - self.weights[item], cost, item };
                let ties = found.len() == query.count && found.last().is_some_and(|it| near < *it);
                if near.value < query.below || ties {
                    found.insert(found.partition_point(|other| *other < near), near);
                    found.truncate(query.count);
                    query.below = found.get(query.count - 1).map_or(query.below, |it| it.value);
                }
            }
            return;
        };
        let [left, right] = [2 * at + 1, 2 * at + 2].map(|child| {
            let Cell { low, high, heaviest, .. } = self.cells[child];
            let trips = query.anchors.iter().map(|&anchor| plane.to_box(anchor, low, high));
            (trips.sum::<i64>() - heaviest, child)
        });
        for (least, child) in [left.min(right), left.max(right)] {
            if least < query.below {
                self.descend(child, query, found);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use haulcut_problems::{Costs, Distances, Rounding};
    use rand::{Rng, SeedableRng};

    use super::{KdTree, Query};

    #[test]
    fn a_search_finds_the_values_that_a_scan_does() {
        let mut random = crate::Random::seed_from_u64(1);
        let roundings = [Rounding::Nearest, Rounding::Up, Rounding::Down, Rounding::None];
        for (count, rounding) in (1..200).step_by(3).zip(roundings.into_iter().cycle()) {
            let points = (0..count).map(|_| [0; 2].map(|_| random.random_range(0.0..20.0)));
            let costs = Costs::from_points(points.collect(), rounding).unwrap();
            let distances = Distances::new(&costs, count, None);
            let most = distances.units(10.0);
            let weights = Vec::from_iter((0..count).map(|_| random.random_range(0..=most)));
            let mut tree = KdTree::new(distances.plane(), (0..count).collect());
            tree.weigh(weights.iter().copied());
            for _ in 0..20 {
                let anchors = [0; 2].map(|_| random.random_range(0..count));
                let cost = |node| anchors.iter().map(|&at| distances.get(at, node)).sum::<i64>();
                let below = random.random_range(0..3 * most);
                let query = Query { anchors: &anchors, cost: |at| Some(cost(at)), count: 5, below };
                let found = Vec::from_iter(tree.search(query).iter().map(|near| near.value));
                let values = (0..count).map(|node| cost(node) - weights[node]);
                assert_eq!(found, crate::smallest(values.filter(|&it| it < below).collect(), 5));
            }
        }
    }
}
