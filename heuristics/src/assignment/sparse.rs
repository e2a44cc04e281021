//! The assignment problem between two lists of nodes, with no matrix.
//!
//! Augmenting paths run on a few arcs for each row. A k-d tree then checks the duals against all
//! pairs; the pairs that fail become arcs, and their rows are assigned again.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use haulcut_problems::ShortestPaths;

use super::{Assignment, assign};
use crate::kd_tree::{KdTree, Query};

/// Up to this size the dense method is quicker.
const MAX_DENSE: usize = 300;
/// The arcs that each row and column starts with, and the most that a row gains in one check.
const FIRST_ARCS: usize = 8;
const NEW_ARCS: usize = 8;
const FREE: usize = usize::MAX;

/// Assigns a head to each tail, at the costs of the `paths`.
pub fn assign_nodes(
    paths: &ShortestPaths<'_>,
    tails: &[usize],
    heads: &[usize],
    interrupt: &dyn Fn() -> bool,
) -> Assignment {
    if tails.len() <= MAX_DENSE {
        return assign(tails.len(), |row, column| paths.get(tails[row], heads[column]), interrupt);
    }
    let mut sparse = Sparse::new(paths, tails, heads);
    let mut best = [vec![0; tails.len()], vec![0; tails.len()]];
    let mut rounds = 0;
    sparse.start(interrupt);
    while let Some(optimal) = sparse.check(interrupt) {
        let value = |duals: [&Vec<i64>; 2]| duals.into_iter().flatten().sum::<i64>();
        let duals = [&sparse.row_duals, &sparse.column_duals];
        if optimal || value(duals) > value(best.each_ref()) {
            best = duals.map(Vec::clone);
        }
        if optimal || !sparse.assign_free_rows(interrupt) {
            break;
        }
        rounds += 1;
    }
    log::debug!("an assignment of size {} took {rounds} rounds", tails.len());
    let [row_duals, column_duals] = best;
    Assignment { columns: sparse.completed(), row_duals, column_duals }
}

struct Sparse<'a> {
    paths: &'a ShortestPaths<'a>,
    tails: &'a [usize],
    heads: &'a [usize],
    tail_tree: KdTree<'a>,
    head_tree: KdTree<'a>,
    /// For each row, (column, cost). The duals are feasible on these, and tight on the matching.
    arcs: Vec<Vec<(usize, i64)>>,
    row_duals: Vec<i64>,
    column_duals: Vec<i64>,
    columns: Vec<usize>,
    owners: Vec<usize>,
}

impl<'a> Sparse<'a> {
    fn new(paths: &'a ShortestPaths<'a>, tails: &'a [usize], heads: &'a [usize]) -> Self {
        let [tail_tree, head_tree] =
            [tails, heads].map(|nodes| KdTree::new(paths.plane(), nodes.into()));
        let size = tails.len();
        Self {
            paths,
            tails,
            heads,
            tail_tree,
            head_tree,
            arcs: vec![Vec::new(); size],
            row_duals: vec![0; size],
            column_duals: vec![0; size],
            columns: vec![FREE; size],
            owners: vec![FREE; size],
        }
    }

    fn cost(&self, row: usize, column: usize) -> i64 {
        self.paths.get(self.tails[row], self.heads[column])
    }

    fn add_arc(&mut self, row: usize, column: usize) {
        if self.arcs[row].iter().all(|arc| arc.0 != column) {
            let cost = self.cost(row, column);
            self.arcs[row].push((column, cost));
        }
    }

    fn join(&mut self, row: usize, column: usize) {
        self.add_arc(row, column);
        (self.columns[row], self.owners[column]) = (column, row);
    }

    /// Makes the first arcs, and with tails and heads at the same nodes, a matching that is optimal
    /// if costs are metric.
    fn start(&mut self, interrupt: &dyn Fn() -> bool) {
        let size = self.tails.len();
        let mut waiting: HashMap<usize, Vec<usize>> = HashMap::new();
        (0..size).for_each(|column| waiting.entry(self.heads[column]).or_default().push(column));
        for row in 0..size {
            if let Some(column) = waiting.get_mut(&self.tails[row]).and_then(Vec::pop) {
                self.join(row, column);
            }
        }
        if self.columns.iter().any(|&column| column != FREE) {
            self.assign_the_rest(interrupt);
        }
        for at in (0..size).take_while(|at| at % 64 > 0 || !interrupt()) {
            // These arcs hold a perfect matching, so that every search ends.
            self.add_arc(self.tail_tree.order[at], self.head_tree.order[at]);
            let (tail, head, paths) = (self.tails[at], self.heads[at], self.paths);
            for near in self.head_tree.nearest(tail, FIRST_ARCS, |to| paths.get(tail, to)) {
                self.add_arc(at, near.item);
            }
            for near in self.tail_tree.nearest(head, FIRST_ARCS, |from| paths.get(from, head)) {
                self.add_arc(near.item, at);
            }
        }
    }

    /// Solves the problem of the free rows and columns alone, and extends its duals to the others.
    fn assign_the_rest(&mut self, interrupt: &dyn Fn() -> bool) {
        let (size, paths) = (self.tails.len(), self.paths);
        let [rows, columns] = [&self.columns, &self.owners]
            .map(|mates| Vec::from_iter((0..size).filter(|&at| mates[at] == FREE)));
        let tails = Vec::from_iter(rows.iter().map(|&row| self.tails[row]));
        let heads = Vec::from_iter(columns.iter().map(|&column| self.heads[column]));
        let rest = assign_nodes(paths, &tails, &heads, interrupt);
        let mut tree = KdTree::new(paths.plane(), tails);
        tree.weigh(rest.row_duals.iter().copied());
        for column in (0..size).take_while(|at| at % 64 > 0 || !interrupt()) {
            let (head, row) = (self.heads[column], self.owners[column]);
            if row != FREE {
                let near = tree.nearest(head, 1, |from| paths.get(from, head));
                let dual = near.first().map_or(0, |near| near.value);
                (self.row_duals[row], self.column_duals[column]) = (-dual, dual);
            }
        }
        for at in 0..rows.len() {
            self.row_duals[rows[at]] = rest.row_duals[at];
            self.column_duals[columns[at]] = rest.column_duals[at];
            self.join(rows[at], columns[rest.columns[at]]);
        }
    }

    /// Makes the duals feasible on all pairs, and frees each row whose arc is then not tight. Says
    /// whether the matching is still perfect, and so optimal; `None` if it is interrupted.
    fn check(&mut self, interrupt: &dyn Fn() -> bool) -> Option<bool> {
        self.head_tree.weigh(self.column_duals.iter().copied());
        for (row, &tail) in self.tails.iter().enumerate() {
            if row % 64 == 0 && interrupt() {
                return None;
            }
            let (cost, below) = (|to| Some(self.paths.get(tail, to)), self.row_duals[row]);
            let query = Query { anchors: &[tail], cost, count: NEW_ARCS, below };
            for near in self.head_tree.search(query) {
                self.add_arc(row, near.item);
                self.row_duals[row] = self.row_duals[row].min(near.value);
            }
            let column = self.columns[row];
            if column != FREE
                && self.row_duals[row] + self.column_duals[column] < self.cost(row, column)
            {
                (self.columns[row], self.owners[column]) = (FREE, FREE);
            }
        }
        Some(!self.columns.contains(&FREE))
    }

    /// One shortest augmenting path for each. False if it is interrupted.
    fn assign_free_rows(&mut self, interrupt: &dyn Fn() -> bool) -> bool {
        let size = self.tails.len();
        let (mut distances, mut reached_from) = (vec![i64::MAX; size], vec![FREE; size]);
        let (mut open, mut touched) = (BinaryHeap::new(), Vec::new());
        for start in 0..size {
            if self.columns[start] != FREE {
                continue;
            } else if interrupt() {
                return false;
            }
            // The distance of the nearest free column so far, and that column.
            let (mut row, mut length, mut end) = (start, 0, (i64::MAX, FREE));
            loop {
                for &(column, cost) in &self.arcs[row] {
                    let through = length + cost - self.row_duals[row] - self.column_duals[column];
                    if through < distances[column].min(end.0) {
                        touched.extend((distances[column] == i64::MAX).then_some(column));
                        (distances[column], reached_from[column]) = (through, row);
                        match self.owners[column] {
                            FREE => end = (through, column),
                            _ => open.push(Reverse((through, column))),
                        }
                    }
                }
                let mut queue = std::iter::from_fn(|| open.pop()).map(|Reverse(entry)| entry);
                match queue.find(|&(through, column)| through == distances[column]) {
                    Some((through, column)) if through < end.0 => {
                        (row, length) = (self.owners[column], through);
                    }
                    _ => break,
                }
            }
            open.clear();
            self.row_duals[start] += end.0;
            for column in touched.drain(..) {
                let step = end.0 - std::mem::replace(&mut distances[column], i64::MAX);
                if step > 0 {
                    self.row_duals[self.owners[column]] += step;
                    self.column_duals[column] -= step;
                }
            }
            let mut column = end.1;
            while column != FREE {
                self.owners[column] = reached_from[column];
                column = std::mem::replace(&mut self.columns[reached_from[column]], column);
            }
        }
        true
    }

    /// The matching, with the free rows and columns paired in the order of their trees.
    fn completed(mut self) -> Vec<usize> {
        let mut free = self.head_tree.order.iter().filter(|&&column| self.owners[column] == FREE);
        for &row in &self.tail_tree.order {
            if self.columns[row] == FREE {
                self.columns[row] = free.next().copied().unwrap_or_default();
            }
        }
        self.columns
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use haulcut_problems::{Costs, Distances, Rounding, ShortestPaths};
    use rand::{Rng, SeedableRng};

    use super::assign_nodes;

    #[test]
    fn the_duals_hold_on_all_pairs_and_prove_the_matching_unless_interrupted() {
        let mut random = crate::Random::seed_from_u64(1);
        let (count, size) = (900, 600);
        for rounding in [Rounding::Up, Rounding::Nearest, Rounding::None] {
            // Two far clusters need arcs that no list of neighbours has.
            let mut point = |at| [f64::from(at % 2 * 300 + random.random_range(0..40)); 2];
            let points = (0..count).map(|at| [point(at)[0], point(0)[0]]).collect();
            let costs = Costs::from_points(points, rounding).unwrap();
            let distances = Distances::new(&costs, size, None);
            let paths = ShortestPaths::new(&distances, || true);
            let [tails, heads] = [0; 2]
                .map(|_| Vec::from_iter((0..size).map(|_| random.random_range(0..count as usize))));
            for patience in [0, 30, 500, 900, usize::MAX] {
                let left = Cell::new(patience);
                let interrupt = || left.replace(left.get().saturating_sub(1)) == 0;
                let found = assign_nodes(&paths, &tails, &heads, &interrupt);
                assert_eq!(crate::smallest(found.columns.clone(), size), Vec::from_iter(0..size));
                let slack = |row: usize, column: usize| {
                    paths.get(tails[row], heads[column])
                        - found.row_duals[row]
                        - found.column_duals[column]
                };
                assert!((0..size * size).all(|cell| slack(cell / size, cell % size) >= 0));
                let tight = (0..size).all(|row| slack(row, found.columns[row]) == 0);
                assert!(tight || patience < usize::MAX);
            }
        }
    }
}
