//! Short lists of the likely partners of a leg. Each is made when it is first needed.

use std::collections::HashMap;

use super::cover::CycleCover;
use super::work::Work;
use crate::least;

const LENGTH: usize = 10;

pub(super) struct Nearby<'a> {
    work: &'a Work<'a>,
    pub cover: CycleCover,
    /// For each event, the best heads of its leg and the best tails into it, by reduced cost.
    events: Vec<[Vec<usize>; 2]>,
    detours: HashMap<(usize, usize), Vec<(i64, usize)>>,
}

impl<'a> Nearby<'a> {
    pub fn new(work: &'a Work<'a>, cover: CycleCover) -> Self {
        Self {
            work,
            cover,
            events: vec![Default::default(); work.events.len()],
            detours: HashMap::new(),
        }
    }

    /// The heads for the leg out of `event` if `outward`, else the tails for the leg into it.
    #[inline]
    pub fn events(&mut self, event: usize, outward: bool) -> &[usize] {
        let (work, list) = (self.work, &mut self.events[event][usize::from(outward)]);
        if list.is_empty() {
            let others = if outward {
                &work.heads[work.events[event].leaving]
            } else {
                &work.tails[work.events[event].arriving]
            };
            let ranked = others.iter().map(|&other| {
                let (tail, head) = if outward { (event, other) } else { (other, event) };
                (self.cover.reduced_cost(work, tail, head), work.cost(tail, head), other)
            });
            *list = least(ranked.collect(), LENGTH).into_iter().map(|(.., other)| other).collect();
        }
        list
    }

    /// (extra cost, node) of the cheapest detours of a trip.
    pub fn detours(&mut self, from: usize, to: usize) -> &[(i64, usize)] {
        let paths = self.work.paths;
        self.detours.entry((from, to)).or_insert_with(|| {
            let direct = paths.get(from, to);
            let others = (0..paths.node_count()).filter(|&node| node != from && node != to);
            let extra = |node| (paths.get(from, node) + paths.get(node, to) - direct, node);
            least(others.map(extra).collect(), LENGTH)
        })
    }
}
