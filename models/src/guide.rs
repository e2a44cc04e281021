//! A heuristic that the workers of a search share.

use std::sync::Mutex;

/// Holds the heuristic, if one is used.
pub struct Guide<H>(Mutex<Option<H>>);

impl<H> Guide<H> {
    /// With `None`, no heuristic runs.
    pub fn new(heuristic: Option<H>) -> Self {
        Self(Mutex::new(heuristic))
    }

    /// Runs the heuristic. If another worker is running it, returns `None` rather than wait.
    pub fn run<T>(&self, search: impl FnOnce(&mut H) -> Option<T>) -> Option<T> {
        search(self.0.try_lock().ok()?.as_mut()?)
    }
}
