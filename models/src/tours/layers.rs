//! The columns of the layered model, and the plain arcs that they stand for.
//!
//! Requests count from 1, and 0 is the depot. Column (k, i, j) says that j follows i among the children
//! of k; k itself stands for the beginning and the end of that sequence.

use haulcut_engine::Point;
use haulcut_problems::Stop;

use super::ArcValue;
use super::order::Order;

pub(super) struct Layers {
    /// The number of layers: one for each request, and the depot's.
    pub count: usize,
    /// The pickup and the delivery of each. Both of the depot's are the depot.
    pub requests: Vec<(usize, usize)>,
    /// The request of each node.
    request_of: Vec<usize>,
    /// The (k, i, j) of each column, and its plain arc.
    columns: Vec<([u8; 3], [u16; 2])>,
}

impl Layers {
    pub fn new(order: &Order) -> Self {
        let requests = [&[(order.depot, order.depot)], &order.pairs[..]].concat();
        let (count, mut request_of) = (requests.len(), vec![0; order.node_count]);
        for (request, &(pickup, delivery)) in requests.iter().enumerate() {
            (request_of[pickup], request_of[delivery]) = (request, request);
        }
        let describe = |column: usize| {
            let (k, i, j) = (column % count, column / count / count, column / count % count);
            let from = if i == k { requests[k].0 } else { requests[i].1 };
            let to = if j == k { requests[k].1 } else { requests[j].0 };
            ([k as u8, i as u8, j as u8], [from as u16, to as u16])
        };
        let columns = (0..count.pow(3)).map(describe).collect();
        Self { count, requests, request_of, columns }
    }

    #[inline]
    pub fn column(&self, k: usize, i: usize, j: usize) -> usize {
        (i * self.count + j) * self.count + k
    }

    /// The (k, i, j) of a column.
    #[inline]
    pub fn indices(&self, column: usize) -> [usize; 3] {
        self.columns[column].0.map(usize::from)
    }

    #[inline]
    pub fn arc(&self, column: usize) -> (usize, usize) {
        let [from, to] = self.columns[column].1;
        (from.into(), to.into())
    }

    /// Whether a column means anything: the depot is no child, and only a request may have none.
    pub fn exists(&self, column: usize) -> bool {
        let [k, i, j] = self.indices(column);
        (k == 0 || (i > 0 && j > 0)) && (i != j || (i == k && k > 0))
    }

    /// Calls `found` with each column that stands for a plain arc.
    #[inline]
    pub fn for_each_of_arc(&self, from: usize, to: usize, mut found: impl FnMut(usize)) {
        let (i, j) = (self.request_of[from], self.request_of[to]);
        let (opens, closes) = (self.requests[i].0 == from, self.requests[j].1 == to);
        match (opens, closes) {
            (true, true) if i == j => found(self.column(i, i, i)),
            (true, false) if i != j => found(self.column(i, i, j)),
            (false, true) if i != j => found(self.column(j, i, j)),
            (false, false) if i != j => (0..self.count)
                .filter(|&k| k != i && k != j)
                .for_each(|k| found(self.column(k, i, j))),
            _ => {}
        }
    }

    /// The point on the plain arcs.
    pub fn arcs(&self, point: &Point) -> Vec<ArcValue> {
        let entry = |(column, value)| (self.arc(column).0, self.arc(column).1, value);
        let mut arcs: Vec<ArcValue> = point.entries().map(entry).collect();
        arcs.sort_unstable_by_key(|entry| (entry.0, entry.1));
        arcs.dedup_by(|next, kept| {
            let same = (next.0, next.1) == (kept.0, kept.1);
            kept.2 += if same { next.2 } else { 0.0 };
            same
        });
        arcs
    }

    /// The point layer by layer.
    pub fn split(&self, point: &Point) -> Vec<Vec<ArcValue>> {
        let mut layers = vec![Vec::new(); self.count];
        for (column, value) in point.entries() {
            let [k, i, j] = self.indices(column);
            layers[k].push((i, j, value));
        }
        layers
    }

    /// The columns of a tour.
    pub fn of_route(&self, route: &[Stop]) -> Vec<usize> {
        let (mut stack, mut columns) = (Vec::new(), Vec::new());
        for arc in route.windows(2) {
            let [i, j] = [0, 1].map(|end| self.request_of[arc[end].node]);
            if self.requests[i].0 == arc[0].node {
                stack.push(i);
            } else {
                stack.pop();
            }
            columns.extend(stack.last().map(|&k| self.column(k, i, j)));
        }
        columns
    }
}
