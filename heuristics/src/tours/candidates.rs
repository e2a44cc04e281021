//! The candidate arcs that may enter a tour, with their costs and the rules of the instance.
//! Each list is made when it is first needed.

use std::cell::OnceCell;

use rand::Rng;

use super::rules::{Family, Rules};
use crate::search_costs::{SearchCosts, sweep};
use crate::{Random, smallest};

const NEAREST: usize = 10;
/// The number of further candidates from each quadrant, which link clusters of points.
const PER_QUADRANT: usize = 2;
/// The number of near candidates beside the discounted edges of a symmetric TSP.
const NEAREST_BESIDE_DISCOUNTED: usize = 5;

pub(super) struct CandidateGraph<'a> {
    pub search_costs: SearchCosts<'a>,
    pub rules: Rules,
    /// The nodes in the order of [`sweep`], and the place of each in it.
    pub swept: Vec<usize>,
    pub rank: Vec<usize>,
    /// For each node, by the arcs into it and out of it: the other ends that are near, those that
    /// are discounted with their values, and both together with their costs.
    near: Lists<usize>,
    discounted: Vec<[Vec<(usize, f64)>; 2]>,
    candidates: Lists<(i64, usize)>,
    /// For each node, the costs of all arcs into it and out of it; empty if too many to keep.
    rows: Lists<i64>,
}

/// For each node a list by the arcs into it, and one by those out of it, made when first needed.
type Lists<T> = Vec<[OnceCell<Vec<T>>; 2]>;

/// Up to this many nodes, rows of costs are kept.
const MAX_ROWS: usize = 2_000;

impl<'a> CandidateGraph<'a> {
    pub fn new(search_costs: SearchCosts<'a>, rules: Rules) -> Self {
        let swept = sweep(search_costs.distances);
        let mut rank = vec![0; swept.len()];
        swept.iter().enumerate().for_each(|(at, &node)| rank[node] = at);
        let near = vec![Default::default(); swept.len()];
        let (discounted, candidates, rows) = Default::default();
        let mut graph =
            Self { search_costs, rules, swept, rank, near, discounted, candidates, rows };
        graph.discount_arcs(&[]);
        graph
    }

    pub fn is_symmetric(&self) -> bool {
        self.search_costs.distances.is_symmetric()
    }

    /// Discounts the arcs (from, to, value) and makes them candidates, in place of earlier ones.
    pub fn discount_arcs(&mut self, arcs: &[(usize, usize, f64)]) {
        let count = self.swept.len();
        self.search_costs.discount_arcs(arcs);
        self.candidates = vec![Default::default(); count];
        self.rows = vec![Default::default(); if count <= MAX_ROWS { count } else { 0 }];
        self.discounted = vec![Default::default(); if arcs.is_empty() { 0 } else { count }];
        let (inward, outward) = (self.side(false), self.side(true));
        for &(from, to, value) in arcs.iter().filter(|arc| arc.0 != arc.1) {
            self.discounted[from][outward].push((to, value));
            self.discounted[to][inward].push((from, value));
        }
    }

    /// (other end, value) of the discounted arcs out of `node` if `outward`, else into it.
    pub fn discounted(&self, node: usize, outward: bool) -> &[(usize, f64)] {
        self.discounted.get(node).map_or(&[], |lists| &lists[self.side(outward)])
    }

    /// (cost, other end) of the likely arcs out of `node` or into it, cheapest first.
    #[inline]
    pub fn candidates(&self, node: usize, outward: bool) -> &[(i64, usize)] {
        let side = self.side(outward);
        self.candidates[node][side].get_or_init(|| {
            let near = self.near[node][side].get_or_init(|| self.nearest(node, outward));
            // The support of a TSP's LP holds nearly all edges of an optimal tour, so few others are needed.
            let is_narrow = self.rules.family == Family::Tsp
                && self.is_symmetric()
                && !self.discounted.is_empty();
            let near = near.iter().copied().take(if is_narrow {
                NEAREST_BESIDE_DISCOUNTED
            } else {
                usize::MAX
            });
            let discounted = self.discounted(node, outward).iter().map(|arc| arc.0);
            let others = discounted
                .clone()
                .chain(near.filter(|&other| discounted.clone().all(|it| it != other)));
            let mut list: Vec<_> =
                others.map(|other| (self.cost(node, other, outward), other)).collect();
            list.sort_by_key(|candidate| candidate.0);
            list
        })
    }

    /// The other end of a random candidate, or `node` if it has none.
    #[inline]
    pub fn neighbour(&self, node: usize, outward: bool, random: &mut Random) -> usize {
        let list = self.candidates(node, outward);
        let pick = (usize::from(random.random::<u16>()) * list.len()) >> 16;
        list.get(pick).map_or(node, |candidate| candidate.1)
    }

    /// The cost from `node` to `other` if `outward`, else back.
    #[inline]
    pub fn cost(&self, node: usize, other: usize, outward: bool) -> i64 {
        if outward {
            self.search_costs.cost(node, other)
        } else {
            self.search_costs.cost(other, node)
        }
    }

    /// [`Self::cost`] for every other node.
    pub fn row(&self, node: usize, outward: bool) -> std::borrow::Cow<'_, [i64]> {
        let row = || (0..self.swept.len()).map(|other| self.cost(node, other, outward)).collect();
        match self.rows.get(node) {
            Some(kept) => kept[self.side(outward)].get_or_init(row).into(),
            None => row().into(),
        }
    }

    /// With symmetric costs one list serves both directions.
    #[inline]
    fn side(&self, outward: bool) -> usize {
        usize::from(outward || self.is_symmetric())
    }

    #[cold]
    fn nearest(&self, node: usize, outward: bool) -> Vec<usize> {
        let (distances, count) = (self.search_costs.distances, self.swept.len());
        // Near points lie within two strips of the sweep.
        let reach = distances.points().map_or(count, |_| (8 * count.isqrt()).max(1_000));
        let rank = self.rank[node];
        let pool = &self.swept[rank.saturating_sub(reach)..count.min(rank + reach)];
        let mut quadrants: [Vec<_>; 4] = Default::default();
        for &other in pool.iter().filter(|&&other| other != node) {
            let (from, to) = if outward { (node, other) } else { (other, node) };
            if self.rules.may_follow(from, to)
                || self.is_symmetric() && self.rules.may_follow(to, from)
            {
                let quadrant = distances.points().map_or(0, |points| {
                    let beyond =
                        |axis: usize| usize::from(points[other][axis] > points[node][axis]);
                    2 * beyond(0) + beyond(1)
                });
                // Ties go round, so that not all lists name the same few nodes.
                let turn = (other + count - node) % count;
                quadrants[quadrant].push((distances.get(from, to), turn, other));
            }
        }
        let quadrants = quadrants.map(|quadrant| smallest(quadrant, NEAREST));
        let mut near = smallest(quadrants.concat(), NEAREST);
        near.extend(quadrants.iter().flat_map(|quadrant| quadrant.iter().take(PER_QUADRANT)));
        near.sort_unstable();
        near.dedup();
        near.into_iter().map(|(.., other)| other).collect()
    }
}
