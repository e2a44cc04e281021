//! The cuts that workers pass to each other.

use std::collections::VecDeque;
use std::sync::Arc;

/// The latest cuts of all workers.
pub(crate) struct SharedCutPool<R> {
    cuts: VecDeque<(usize, Arc<R>)>,
    /// The number of cuts that have ever been posted.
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

    /// Returns the cuts that other workers have posted since the count was `seen`, and updates `seen`.
    pub fn read(&self, worker: usize, seen: &mut usize) -> Vec<Arc<R>> {
        let new = self.cuts.iter().rev().take(self.count - std::mem::replace(seen, self.count));
        new.filter(|cut| cut.0 != worker).map(|cut| Arc::clone(&cut.1)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_worker_reads_each_cut_of_the_others_once() {
        let (mut pool, mut seen) = (SharedCutPool::new(), 0);
        pool.post(0, &[Arc::new('a')]);
        pool.post(1, &[Arc::new('b')]);
        assert_eq!(pool.read(0, &mut seen), [Arc::new('b')]);
        assert_eq!(pool.read(0, &mut seen), []);
    }
}
