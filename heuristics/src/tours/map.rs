//! An instance as the moves see it: rules, costs, and the candidate trips that may enter a tour.
//! Each list is made when it is first needed.

use std::cell::OnceCell;

use rand::Rng;

use super::rules::Rules;
use crate::terrain::{Terrain, sweep};
use crate::{Random, smallest};

const NEAREST: usize = 10;
/// So many more from each quadrant, which links clusters of points.
const PER_QUADRANT: usize = 2;

pub(super) struct Map<'a> {
    pub terrain: Terrain<'a>,
    pub rules: Rules,
    /// The nodes in the order of [`sweep`], and the place of each in it.
    pub swept: Vec<usize>,
    pub rank: Vec<usize>,
    /// For each node, by the trips into it and out of it: the other ends that are near, those that
    /// are favoured with their values, and both together with their costs.
    near: Lists<usize>,
    favoured: Vec<[Vec<(usize, f64)>; 2]>,
    candidates: Lists<(i64, usize)>,
    /// For each node, the costs of all trips into it and out of it; empty if too many to keep.
    rows: Lists<i64>,
}

/// For each node a list by the trips into it, and one by those out of it, made when first needed.
type Lists<T> = Vec<[OnceCell<Vec<T>>; 2]>;

/// Up to this many nodes, rows of costs are kept.
const MAX_ROWS: usize = 2_000;

impl<'a> Map<'a> {
    pub fn new(terrain: Terrain<'a>, rules: Rules) -> Self {
        let swept = sweep(terrain.distances);
        let mut rank = vec![0; swept.len()];
        swept.iter().enumerate().for_each(|(at, &node)| rank[node] = at);
        let near = vec![Default::default(); swept.len()];
        let (favoured, candidates, rows) = Default::default();
        let mut map = Self { terrain, rules, swept, rank, near, favoured, candidates, rows };
        map.favour(&[]);
        map
    }

    pub fn is_symmetric(&self) -> bool {
        self.terrain.distances.is_symmetric()
    }

    /// Discounts the trips (from, to, value) and makes them candidates, in place of earlier ones.
    pub fn favour(&mut self, trips: &[(usize, usize, f64)]) {
        let count = self.swept.len();
        self.terrain.favour(trips);
        self.candidates = vec![Default::default(); count];
        self.rows = vec![Default::default(); if count <= MAX_ROWS { count } else { 0 }];
        self.favoured = vec![Default::default(); if trips.is_empty() { 0 } else { count }];
        let (inward, outward) = (self.side(false), self.side(true));
        for &(from, to, value) in trips.iter().filter(|trip| trip.0 != trip.1) {
            self.favoured[from][outward].push((to, value));
            self.favoured[to][inward].push((from, value));
        }
    }

    /// (other end, value) of the favoured trips out of `node` if `outward`, else into it.
    pub fn favoured(&self, node: usize, outward: bool) -> &[(usize, f64)] {
        self.favoured.get(node).map_or(&[], |lists| &lists[self.side(outward)])
    }

    /// (cost, other end) of the likely trips out of `node` or into it, cheapest first.
    #[inline]
    pub fn candidates(&self, node: usize, outward: bool) -> &[(i64, usize)] {
        let side = self.side(outward);
        self.candidates[node][side].get_or_init(|| {
            let near = self.near[node][side].get_or_init(|| self.nearest(node, outward));
            let favoured = self.favoured(node, outward).iter().map(|trip| trip.0);
            let others = favoured.clone().chain(
                near.iter().copied().filter(|&other| favoured.clone().all(|it| it != other)),
            );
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
        if outward { self.terrain.cost(node, other) } else { self.terrain.cost(other, node) }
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
        let (distances, count) = (self.terrain.distances, self.swept.len());
        // Near points lie within two strips of the sweep.
        let reach = distances.points().map_or(count, |_| (8 * count.isqrt()).max(1_000));
        let rank = self.rank[node];
        let pool = &self.swept[rank.saturating_sub(reach)..count.min(rank + reach)];
        let mut quadrants: [Vec<_>; 4] = Default::default();
        for &other in pool.iter().filter(|&&other| other != node) {
            let (from, to) = if outward { (node, other) } else { (other, node) };
            if self.rules.may_drive(from, to)
                || self.is_symmetric() && self.rules.may_drive(to, from)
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
