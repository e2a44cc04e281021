//! The bounds of all listed columns, for the whole tree and at the current node.

use crate::bounds::{Bound, Column};
use crate::column_set::ColumnSet;
use crate::model::Model;

#[derive(Clone)]
pub(crate) struct Domain {
    /// Costs, and the bounds that every solution below the cutoff meets.
    global: Vec<Column>,
    local: Vec<(i64, i64)>,
    /// The columns whose local bounds may be tighter than their global ones.
    changed: Vec<usize>,
    /// The columns that are not known to be 0 in the whole tree.
    pub alive: ColumnSet,
}

fn tightened((lower, upper): (i64, i64), bound: Bound) -> (i64, i64) {
    match bound {
        Bound::AtLeast(_, min) => (lower.max(min), upper),
        Bound::AtMost(_, max) => (lower, upper.min(max)),
    }
}

impl Domain {
    pub fn new(model: &impl Model) -> Self {
        let global: Vec<Column> = (0..model.column_count()).map(|j| model.column(j)).collect();
        let local = global.iter().map(|column| (column.lower, column.upper)).collect();
        let alive = ColumnSet::all(global.len());
        Self { global, local, changed: Vec::new(), alive }
    }

    /// The cost of a listed or generated column, and its bounds at the current node.
    pub fn column(&self, model: &impl Model, column: usize) -> Column {
        match self.local.get(column) {
            Some(&(lower, upper)) => Column { cost: self.cost(column), lower, upper },
            None => Column::generated(model.column(column).cost),
        }
    }

    /// Whether `column` is listed rather than generated.
    pub fn is_listed(&self, column: usize) -> bool {
        column < self.global.len()
    }

    /// Whether `column` is listed and known to be 0 in the whole tree.
    pub fn is_eliminated(&self, column: usize) -> bool {
        self.is_listed(column) && !self.alive.contains(column)
    }

    pub fn cost(&self, column: usize) -> i64 {
        self.global[column].cost
    }

    pub fn bounds(&self, column: usize) -> (i64, i64) {
        self.local[column]
    }

    pub fn is_fixed(&self, column: usize) -> bool {
        self.local[column].0 == self.local[column].1
    }

    /// Whether all values left to its column meet `bound`.
    pub fn implies(&self, bound: Bound) -> bool {
        let (lower, upper) = self.local[bound.column()];
        bound.admits(lower) && bound.admits(upper)
    }

    /// Whether no node's bounds are in force.
    pub fn is_global(&self) -> bool {
        self.changed.is_empty()
    }

    /// Returns to the global bounds.
    pub fn reset(&mut self) {
        for column in self.changed.drain(..) {
            self.local[column] = (self.global[column].lower, self.global[column].upper);
        }
    }

    /// Imposes `bound` on the current node, or returns false if its column would have no value left.
    #[must_use]
    pub fn tighten(&mut self, bound: Bound) -> bool {
        let column = bound.column();
        let (lower, upper) = tightened(self.local[column], bound);
        if lower <= upper {
            self.local[column] = (lower, upper);
            self.changed.push(column);
        }
        lower <= upper
    }

    /// Imposes bounds on the whole tree, leaves the current node, and returns the number of columns fixed.
    /// Each bound must leave its column a value.
    pub fn tighten_globally(&mut self, bounds: &[Bound]) -> u64 {
        let mut fixed = 0;
        for &bound in bounds {
            let column = &mut self.global[bound.column()];
            let was_free = column.lower < column.upper;
            (column.lower, column.upper) = tightened((column.lower, column.upper), bound);
            fixed += u64::from(was_free && column.lower == column.upper);
            self.changed.push(bound.column());
        }
        self.reset();
        self.alive.retain(|column| self.local[column] != (0, 0));
        fixed
    }
}
