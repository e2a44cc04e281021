//! Cuts that have left the LP and may be wanted again.

use std::hash::Hash;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::bounds::Range;
use crate::model::Model;
use crate::point::Point;

/// A cut is dropped after this many scans in which it was not violated.
const LIFETIME: u32 = 100;
/// The same limit for a cut that the LP has never held.
const UNTRIED_LIFETIME: u32 = 20;

#[derive(Clone)]
pub(crate) struct CutPool<R> {
    /// Each cut with its range and its age.
    cuts: IndexMap<Arc<R>, (Range, u32)>,
}

impl<R: Eq + Hash> CutPool<R> {
    pub fn new() -> Self {
        Self { cuts: IndexMap::new() }
    }

    pub fn insert(&mut self, row: Arc<R>, range: Range) {
        self.cuts.insert(row, (range, 0));
    }

    /// Keeps a cut that the LP has never held, for a shorter time.
    pub fn insert_untried(&mut self, row: Arc<R>, range: Range) {
        self.cuts.entry(row).or_insert((range, LIFETIME - UNTRIED_LIFETIME));
    }

    pub fn remove(&mut self, row: &R) {
        self.cuts.swap_remove(row);
    }

    /// The cuts that `point` violates by more than `tolerance`. Ages the others.
    pub fn scan<M: Model<Row = R>>(
        &mut self,
        model: &M,
        point: &Point,
        tolerance: f64,
    ) -> Vec<Arc<R>> {
        let (mut violated, activity) = (Vec::new(), model.evaluator(point));
        self.cuts.retain(|row, (range, age)| {
            *age += 1;
            if range.violation(activity(row)) > tolerance {
                violated.push(Arc::clone(row));
                *age = 0;
            }
            *age <= LIFETIME
        });
        violated
    }
}
