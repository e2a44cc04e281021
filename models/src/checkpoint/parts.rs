//! Sharing the open nodes out between processes.

use std::hash::{DefaultHasher, Hasher};
use std::io;

use haulcut_control::lock;

use super::Checkpoint;
use super::format::{NESTED_VERSION, Part, Place, Saved, Search};

impl Saved {
    /// No route in the other parts costs less.
    pub(super) fn others(&self) -> i64 {
        let others = self.part.iter().flat_map(Part::places).flat_map(|place| {
            place.bounds.iter().zip(1..).filter(|&(_, number)| number != place.number)
        });
        others.map(|(&bound, _)| bound).min().unwrap_or(i64::MAX)
    }
}

impl Checkpoint {
    /// The files of `count` parts. The open nodes are dealt out in the order of their bounds, so that
    /// each part gets hard and easy ones. A part can be split again.
    ///
    /// # Errors
    /// If one cannot be packed.
    pub fn split(&self, count: usize) -> io::Result<Vec<Vec<u8>>> {
        let mut saved = lock(&self.saved).clone();
        let mut hasher = DefaultHasher::new();
        hasher.write(&saved.packed()?);
        let split = format!("{:016x}-{count}", hasher.finish());
        let within = Vec::from_iter(saved.part.iter().flat_map(Part::places).cloned());
        if !within.is_empty() {
            saved.checkpoint = NESTED_VERSION;
        }
        let root =
            || Search { open: vec![(0, saved.bound)], closed: i64::MAX, ..Search::default() };
        let mut whole = saved.search.take().unwrap_or_else(root);
        whole.open.sort_by_key(|leaf| leaf.1);
        let dealt = |at| whole.restricted(whole.open.iter().copied().skip(at).step_by(count));
        let searches: Vec<_> = (0..count).map(dealt).collect();
        let bounds: Vec<_> = searches.iter().map(|it| it.bound().max(saved.bound)).collect();
        let file = |(search, number)| {
            let place = Place { split: split.clone(), number, bounds: bounds.clone() };
            let part = Part { place, begun: false, within: within.clone() };
            Saved { search: Some(search), part: Some(part), ..saved.clone() }.packed()
        };
        searches.into_iter().zip(1..).map(file).collect()
    }
}
