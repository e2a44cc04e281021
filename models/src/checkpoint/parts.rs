//! Sharing the open nodes out between processes, and joining what those find.

use std::hash::{DefaultHasher, Hasher};
use std::io;

use haulcut_control::lock;
use haulcut_problems::Distances;

use super::format::{Part, Saved, Search};
use super::{Checkpoint, Unusable};
use crate::{Formulation, Proven, Solved};

/// What the parts of a split have found.
#[derive(Debug)]
pub struct Merged {
    /// The best route, and a bound that counts each missing part as it was made.
    pub solved: Solved,
    /// The formulation that was split.
    pub formulation: Formulation,
    /// The numbers of the parts that are not there.
    pub missing: Vec<usize>,
    /// Those of the parts that may still hold a better route.
    pub unfinished: Vec<usize>,
}

impl Saved {
    /// No route in the other parts costs less.
    pub(super) fn others(&self) -> i64 {
        let Some(part) = &self.part else { return i64::MAX };
        let others = part.bounds.iter().zip(1..).filter(|&(_, number)| number != part.number);
        others.map(|(&bound, _)| bound).min().unwrap_or(i64::MAX)
    }
}

impl Checkpoint {
    /// The files of `count` parts. The open nodes are dealt out in the order of their bounds, so that
    /// each part gets hard and easy ones.
    ///
    /// # Errors
    /// If one cannot be packed.
    pub fn split(&self, count: usize) -> io::Result<Vec<Vec<u8>>> {
        let mut saved = lock(&self.saved).clone();
        let mut hasher = DefaultHasher::new();
        hasher.write(&saved.packed()?);
        let split = format!("{:016x}-{count}", hasher.finish());
        let root =
            || Search { open: vec![(0, saved.bound)], closed: i64::MAX, ..Search::default() };
        let mut whole = saved.search.take().unwrap_or_else(root);
        whole.open.sort_by_key(|leaf| leaf.1);
        let dealt = |at| whole.restricted(whole.open.iter().copied().skip(at).step_by(count));
        let searches: Vec<_> = (0..count).map(dealt).collect();
        let bounds: Vec<_> = searches.iter().map(|it| it.bound().max(saved.bound)).collect();
        let file = |(search, number)| {
            let part = Part { split: split.clone(), number, bounds: bounds.clone(), begun: false };
            Saved { search: Some(search), part: Some(part), ..saved.clone() }.packed()
        };
        searches.into_iter().zip(1..).map(file).collect()
    }

    /// Joins parts of one split, of which there is at least one. Any may come twice, or not at all.
    ///
    /// # Errors
    /// With the position of a file that does not belong.
    pub fn merge(parts: &[Self], distances: &Distances<'_>) -> Result<Merged, (usize, Unusable)> {
        let first = lock(&parts[0].saved).clone();
        let Part { split, mut bounds, .. } = first.part.ok_or((0, Unusable::NoPart))?;
        // For each part that is there, the minimum bound of its open nodes.
        let (mut open, mut whole) = (vec![None; bounds.len()], 0);
        for (at, checkpoint) in parts.iter().enumerate() {
            let saved = lock(&checkpoint.saved);
            let part = saved.part.as_ref().ok_or((at, Unusable::NoPart))?;
            if part.split != split || part.bounds.len() != bounds.len() {
                return Err((at, Unusable::OtherSplit));
            }
            let (own, search) = (part.number - 1, saved.search.as_ref());
            bounds[own] = bounds[own].max(search.map_or(0, Search::bound));
            let left = search.map_or(Some(0), |it| it.open.iter().map(|leaf| leaf.1).min());
            open[own] = open[own].max(Some(left.unwrap_or(i64::MAX)));
            whole = whole.max(saved.bound);
        }
        let route =
            parts.iter().filter_map(Self::route).min_by_key(|route| distances.cost_of(route));
        let cost = route.as_ref().map_or(i64::MAX, |route| distances.cost_of(route));
        let bound = bounds.iter().copied().fold(cost, i64::min).max(whole.min(cost));
        let numbers = |holds: &dyn Fn(Option<i64>) -> bool| {
            open.iter()
                .zip(1..)
                .filter(|&(&left, _)| holds(left))
                .map(|(_, number)| number)
                .collect()
        };
        let formulations = [Formulation::Published, Formulation::PublishedCompact];
        Ok(Merged {
            solved: Solved::without_search(route, Proven::by_search(bound)),
            formulation: formulations
                .into_iter()
                .find(|it| it.to_string() == first.formulation)
                .unwrap_or_default(),
            missing: numbers(&|left| left.is_none()),
            unfinished: numbers(&|left| left.is_some_and(|left| left.max(whole) < cost)),
        })
    }
}
