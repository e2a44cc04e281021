//! Seeded fractional points, and feasible routes to hold their cuts against.

use haulcut_separators::{NodeSet, Support};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

pub struct Case {
    pub demands: Vec<i64>,
    pub capacity: i64,
    pub random: Pcg64Mcg,
}

impl Case {
    pub fn new(seed: u64) -> Self {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let (count, capacity) = (random.random_range(6..=10), random.random_range(2..=6));
        // The demands of some route, so that there is one. A fifth of the cases are TSPs.
        let most = if seed.is_multiple_of(5) { 0 } else { capacity };
        let mut demands = vec![0; count];
        for from in 0..count {
            let load = random.random_range(0..=most);
            demands[from] -= load;
            demands[(from + 1) % count] += load;
        }
        demands.shuffle(&mut random);
        Self { demands, capacity, random }
    }

    /// The mean of two or three covers by cycles, in which a node may come twice.
    pub fn point(&mut self) -> Support {
        let (count, random) = (self.demands.len(), &mut self.random);
        let covers = random.random_range(2..=3);
        let mut order: Vec<usize> = (0..count).collect();
        order.extend((0..random.random_range(0..=1)).map(|_| random.random_range(0..count)));
        order.shuffle(random);
        let mut edges = Vec::new();
        for _ in 0..covers {
            // Small changes keep many edges whole, as in an LP's points.
            let (a, b) = (random.random_range(0..count), random.random_range(0..count));
            order[a.min(b)..=a.max(b)].reverse();
            order.rotate_left(random.random_range(0..count));
            for cycle in order.chunks(random.random_range(3..=count + 1)) {
                let next = cycle.iter().cycle().skip(1);
                edges
                    .extend(cycle.iter().zip(next).map(|(&u, &v)| (u, v, 1.0 / f64::from(covers))));
            }
        }
        Support::new(self.demands.clone(), self.capacity, edges)
    }

    /// Closed walks that serve all demands within the capacity, some with a node visited twice.
    pub fn routes(&mut self) -> Vec<Vec<usize>> {
        let mut routes = Vec::new();
        for _ in 0..3000 {
            let mut visits: Vec<(usize, i64)> = self.demands.iter().copied().enumerate().collect();
            for _ in 0..self.random.random_range(0..=2) {
                let at = self.random.random_range(0..visits.len());
                let part = self.random.random_range(-self.capacity..=self.capacity);
                visits[at].1 -= part;
                visits.push((visits[at].0, part));
            }
            visits.shuffle(&mut self.random);
            let sums = visits.iter().scan(0, |sum, visit| {
                *sum += visit.1;
                Some(*sum)
            });
            if sums.clone().max().unwrap() - sums.min().unwrap() <= self.capacity {
                routes.push(visits.iter().map(|visit| visit.0).collect());
            }
        }
        routes
    }
}

/// How often a closed walk enters a set.
pub fn entries(route: &[usize], set: &NodeSet) -> i64 {
    let legs = route.iter().zip(route.iter().cycle().skip(1));
    legs.filter(|&(&from, &to)| !set.contains(from) && set.contains(to)).count() as i64
}

pub fn proper_subsets(count: usize) -> impl Iterator<Item = NodeSet> {
    (1..(1 << count) - 1)
        .map(move |bits| NodeSet::new(count, (0..count).filter(|node| bits >> node & 1 == 1)))
}
