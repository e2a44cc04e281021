//! The cheapest family of each parent under prices, and the Lagrangian bound that they give.

use haulcut_engine::Deadline;
use haulcut_problems::Distances;
use haulcut_separators::NodeSet;

use super::Family;

/// The most families that a parent gets from one pass.
const EACH: usize = 3;

/// The costs between requests.
pub(super) struct Trips<'a> {
    distances: &'a Distances<'a>,
    /// The pickup and the delivery of each request, after the depot's.
    ends: Vec<[usize; 2]>,
    /// By rows, from a delivery to a pickup.
    siblings: Vec<i64>,
    /// For each request, the least of those into it from another request.
    pub min_into: Vec<i64>,
    /// The most of them.
    pub dearest: i64,
}

impl<'a> Trips<'a> {
    pub fn new(distances: &'a Distances<'a>, depot: usize, requests: &[[usize; 2]]) -> Self {
        let ends = [&[[depot; 2]], requests].concat();
        let row =
            |from: &[usize; 2]| Vec::from_iter(ends.iter().map(|to| distances.get(from[1], to[0])));
        let (count, siblings) = (ends.len(), Vec::from_iter(ends.iter().flat_map(row)));
        let least = |to| {
            (1..count).filter(|&from| from != to).map(|from| siblings[from * count + to]).min()
        };
        let min_into = (0..count).map(|to| least(to).unwrap_or(0)).collect();
        Self {
            distances,
            ends,
            min_into,
            dearest: siblings.iter().copied().fold(1, i64::max),
            siblings,
        }
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// From the parent's pickup past its children to its delivery.
    pub fn cost(&self, family: &Family) -> i64 {
        let [start, end] = self.ends[family.parent];
        let children = family.children.iter().map(|&child| self.ends[child]);
        let tails = [start].into_iter().chain(children.clone().map(|ends| ends[1]));
        tails
            .zip(children.map(|ends| ends[0]).chain([end]))
            .map(|(from, to)| self.distances.get(from, to))
            .sum()
    }
}

/// Whole multipliers, in units of 1 / `fine` of a cost.
pub(super) struct Prices<'a> {
    trips: &'a Trips<'a>,
    fine: i64,
    /// The most for any price, so that no sum overflows.
    most: i64,
    /// What the LP pays for the family of each parent.
    parents: Vec<i64>,
    /// The price of each child. With it, no trip from a sibling is negative.
    children: Vec<i64>,
    /// What a child in the set costs a parent in the set on top of that. None is negative.
    cuts: Vec<(&'a NodeSet, i64)>,
}

impl<'a> Prices<'a> {
    pub fn new(
        trips: &'a Trips<'a>,
        parents: &[f64],
        children: &[f64],
        cuts: impl Iterator<Item = (&'a NodeSet, f64)>,
    ) -> Self {
        // No route costs more than 2⁵³, so no label of a few trips and prices overflows.
        let fine = if trips.dearest < 1 << 16 { 64 } else { 1 };
        let most = 8 * trips.dearest * fine;
        let whole = |price: f64| ((price * fine as f64).round() as i64).clamp(-most, most);
        let child = |(&price, &least): (&f64, &i64)| whole(price).max(-least * fine);
        let children =
            [0].into_iter().chain(children.iter().zip(&trips.min_into[1..]).map(child)).collect();
        let cuts = cuts.map(|(set, price)| (set, whole(price))).filter(|cut| cut.1 > 0).collect();
        Self {
            trips,
            fine,
            most,
            parents: parents.iter().copied().map(whole).collect(),
            children,
            cuts,
        }
    }

    /// The bound, and the families that would lower the LP's value; unless time is up.
    pub fn price(&self, deadline: Deadline) -> Option<(i64, Vec<Family>)> {
        let rows = self.children.iter().map(|&price| i128::from(price));
        let cuts =
            self.cuts.iter().map(|&(set, price)| (set.len() as i128 - 1) * i128::from(price));
        let (mut sum, mut found) = (-rows.chain(cuts).sum::<i128>(), Vec::new());
        for parent in 0..self.trips.count() {
            if deadline.passed() {
                return None;
            }
            let families = self.cheapest(parent);
            sum += i128::from(families[0].0);
            let pays = |family: &(i64, Family)| {
                family.0 < self.parents[parent] - 2 - self.most / 1_000_000
            };
            found.extend(families.into_iter().filter(pays).map(|family| family.1));
        }
        Some(((sum.max(0) as u128).div_ceil(self.fine as u128) as i64, found))
    }

    /// The cheapest family of `parent` and a few others, by Dijkstra's algorithm on the children.
    fn cheapest(&self, parent: usize) -> Vec<(i64, Family)> {
        let (trips, count, [start, end]) =
            (self.trips, self.trips.count(), self.trips.ends[parent]);
        let trip = |from, to| self.fine * trips.distances.get(from, to);
        let mut prices = self.children.clone();
        for &(set, price) in self.cuts.iter().filter(|cut| cut.0.contains(parent)) {
            // A price that is too low only weakens the bound.
            set.iter().for_each(|child| prices[child] = (prices[child] + price).min(self.most));
        }
        // (label, child) of those that are not reached yet.
        let open = (1..count).filter(|&child| child != parent);
        let mut open = Vec::from_iter(
            open.map(|child| (trip(start, trips.ends[child][0]) + prices[child], child)),
        );
        // (cost, last child); the parent stands for none, which the depot may not have.
        let mut closed = Vec::from_iter((parent > 0).then(|| (trip(start, end), parent)));
        let (mut least, mut previous) =
            (closed.first().map_or(i64::MAX, |it| it.0), vec![parent; count]);
        while let Some(at) = (0..open.len()).min_by_key(|&at| open[at].0) {
            let (label, child) = open.swap_remove(at);
            let cost = label + trip(trips.ends[child][1], end);
            closed.push((cost, child));
            least = least.min(cost);
            open.retain_mut(|(other, next)| {
                let onward =
                    label + self.fine * trips.siblings[child * count + *next] + prices[*next];
                if onward < *other {
                    (*other, previous[*next]) = (onward, child);
                }
                // No label that is yet to come is below this one.
                label + self.fine * trips.min_into[*next] + prices[*next] < least || *other < least
            });
        }
        closed.sort_unstable();
        let family = |(cost, last): (i64, usize)| {
            let back = std::iter::successors(Some(last), |&child| Some(previous[child]));
            let mut children = Vec::from_iter(back.take_while(|&child| child != parent));
            children.reverse();
            (cost, Family { parent, children })
        };
        closed.into_iter().take(EACH).map(family).collect()
    }
}
