//! The families as columns: their rows, coefficients and costs.

use haulcut_engine::GeneratedColumn;
use haulcut_problems::Distances;
use haulcut_separators::NodeSet;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Row {
    /// This request, or the depot, takes one family.
    Parent(usize),
    /// This request is a child once.
    Child(usize),
    /// At most |S| − 1 members of this set have their parent in it.
    Subtour(NodeSet),
}

/// A request, or the depot, with its children in the order of the tour.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Family {
    pub parent: usize,
    pub children: Vec<usize>,
}

impl Family {
    /// Its coefficient in the cut of `set`.
    pub fn within(&self, set: &NodeSet) -> i64 {
        let inside = || self.children.iter().filter(|&&child| set.contains(child)).count() as i64;
        if set.contains(self.parent) { inside() } else { 0 }
    }
}

impl GeneratedColumn for Family {
    type Row = Row;

    fn base_entries(&self) -> Vec<(Row, i64)> {
        let children = self.children.iter().map(|&child| Row::Child(child));
        children.chain([Row::Parent(self.parent)]).map(|row| (row, 1)).collect()
    }
}

/// The costs between requests.
pub(super) struct RequestCosts<'a> {
    pub distances: &'a Distances<'a>,
    /// The pickup and the delivery of each request, after the depot's.
    pub ends: Vec<[usize; 2]>,
    /// The matrix of costs from a delivery to a pickup, by rows.
    pub siblings: Vec<i64>,
    /// For each request, the minimum of those into it from another request.
    pub min_into: Vec<i64>,
    /// The maximum of `siblings`.
    pub max_sibling: i64,
}

impl<'a> RequestCosts<'a> {
    pub fn new(distances: &'a Distances<'a>, depot: usize, requests: &[[usize; 2]]) -> Self {
        let ends = [&[[depot; 2]], requests].concat();
        let row =
            |from: &[usize; 2]| Vec::from_iter(ends.iter().map(|to| distances.get(from[1], to[0])));
        let (count, siblings) = (ends.len(), Vec::from_iter(ends.iter().flat_map(row)));
        let min_into = |to| {
            (1..count).filter(|&from| from != to).map(|from| siblings[from * count + to]).min()
        };
        let min_into = (0..count).map(|to| min_into(to).unwrap_or(0)).collect();
        Self {
            distances,
            ends,
            min_into,
            max_sibling: siblings.iter().copied().fold(1, i64::max),
            siblings,
        }
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// The cost from the parent's pickup past its children to its delivery.
    pub fn of(&self, family: &Family) -> i64 {
        let [start, end] = self.ends[family.parent];
        let children = family.children.iter().map(|&child| self.ends[child]);
        let tails = [start].into_iter().chain(children.clone().map(|ends| ends[1]));
        tails
            .zip(children.map(|ends| ends[0]).chain([end]))
            .map(|(from, to)| self.distances.get(from, to))
            .sum()
    }
}
