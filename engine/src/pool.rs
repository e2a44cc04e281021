//! Cuts that have left the LP and may be wanted again.

use std::collections::VecDeque;
use std::hash::Hash;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::{Model, Point, Range};

/// A cut is dropped after this many scans in which it was not violated.
const LIFETIME: u32 = 100;
const UNTRIED_LIFETIME: u32 = 20;

#[derive(Clone)]
pub(crate) struct Pool<R> {
    /// Each cut with its range and its age.
    cuts: IndexMap<Arc<R>, (Range, u32)>,
}

impl<R: Eq + Hash> Pool<R> {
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

/// The latest cuts of all workers.
pub(crate) struct SharedCutPool<R> {
    cuts: VecDeque<(usize, Arc<R>)>,
    /// How many have ever been posted.
    count: usize,
}

impl<R> SharedCutPool<R> {
    const CAPACITY: usize = 500;

    pub fn new() -> Self {
        Self { cuts: VecDeque::new(), count: 0 }
    }

    pub fn post(&mut self, worker: usize, cuts: &[Arc<R>]) {
        self.count += cuts.len();
        self.cuts.extend(cuts.iter().map(|cut| (worker, Arc::clone(cut))));
        self.cuts.drain(..self.cuts.len().saturating_sub(Self::CAPACITY));
    }

    /// The cuts of others since `worker` last read, which `seen` keeps track of.
    pub fn read(&self, worker: usize, seen: &mut usize) -> Vec<Arc<R>> {
        let new = self.cuts.iter().rev().take(self.count - std::mem::replace(seen, self.count));
        new.filter(|cut| cut.0 != worker).map(|cut| Arc::clone(&cut.1)).collect()
    }
}
