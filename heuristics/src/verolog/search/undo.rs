//! A list whose changes can be kept or undone, at a cost that grows only with their number.

use std::ops::Deref;

#[derive(Clone, Debug)]
pub(super) struct UndoList<T> {
    items: Vec<T>,
    kept: Vec<T>,
    changed: Vec<usize>,
    is_changed: Vec<bool>,
}

impl<T: Clone + Default> UndoList<T> {
    pub fn new(count: usize) -> Self {
        let items = vec![T::default(); count];
        Self { kept: items.clone(), items, changed: Vec::new(), is_changed: vec![false; count] }
    }

    /// Returns an item for editing, and records its state for an undo.
    #[inline]
    pub fn open(&mut self, at: usize) -> &mut T {
        if !std::mem::replace(&mut self.is_changed[at], true) {
            self.changed.push(at);
        }
        &mut self.items[at]
    }

    pub fn changed(&self) -> &[usize] {
        &self.changed
    }

    /// Keeps the changes, or else undoes them.
    pub fn settle(&mut self, keep: bool) {
        let (from, to) =
            if keep { (&self.items, &mut self.kept) } else { (&self.kept, &mut self.items) };
        for at in self.changed.drain(..) {
            to[at].clone_from(&from[at]);
            self.is_changed[at] = false;
        }
    }
}

impl<T> Deref for UndoList<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}
