//! Short lists of the likely partners of a leg. Each is made when it is first needed.

use std::collections::HashMap;

use super::cover::CycleCover;
use super::work::{Event, Work};
use crate::kd_tree::{ABSENT, KdTree, Query};

const LENGTH: usize = 10;
/// A long arc passes near many nodes. So up to this many nodes, the lists of detours are this long.
const FEW_NODES: usize = 2_000;
const MANY_DETOURS: usize = 64;

pub(super) struct Nearby<'a> {
    work: &'a Work<'a>,
    pub cover: CycleCover,
    /// For each event, the best heads of its leg and the best tails into it, by reduced cost.
    events: Vec<[Vec<usize>; 2]>,
    detours: HashMap<(usize, usize), Vec<(i64, usize)>>,
    /// For each layer its tails and its heads, with their duals as weights; and all nodes.
    ends: Vec<[KdTree<'a>; 2]>,
    nodes: KdTree<'a>,
}

impl<'a> Nearby<'a> {
    pub fn new(work: &'a Work<'a>, cover: CycleCover) -> Self {
        let ends = (0..work.layers.len()).map(|layer| {
            let sides =
                [(&work.tails[layer], &cover.leaving), (&work.heads[layer], &cover.arriving)];
            sides.map(|(events, duals)| {
                let nodes = events.iter().map(|&event| work.events[event].node);
                let mut tree = KdTree::new(work.paths.plane(), nodes.collect());
                tree.weigh(events.iter().map(|&event| duals[event]));
                tree
            })
        });
        Self {
            work,
            ends: ends.collect(),
            nodes: KdTree::new(work.paths.plane(), (0..work.paths.node_count()).collect()),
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
            let Event { node, arriving, leaving, .. } = work.events[event];
            let (layer, others) =
                if outward { (leaving, &work.heads) } else { (arriving, &work.tails) };
            let path_cost = |other| {
                if outward { work.paths.get(node, other) } else { work.paths.get(other, node) }
            };
            let near = self.ends[layer][usize::from(outward)].nearest(node, LENGTH, path_cost);
            *list = near.iter().map(|near| others[layer][near.item]).collect();
        }
        list
    }

    /// (extra cost, node) of the cheapest detours of an arc, in ascending order.
    pub fn detours(&mut self, from: usize, to: usize) -> &[(i64, usize)] {
        let paths = self.work.paths;
        self.detours.entry((from, to)).or_insert_with(|| {
            let direct = paths.get(from, to);
            let cost = |node| {
                (node != from && node != to).then(|| paths.get(from, node) + paths.get(node, to))
            };
            let count = if paths.node_count() <= FEW_NODES { MANY_DETOURS } else { LENGTH };
            let query = Query { anchors: &[from, to], cost, count, below: -ABSENT };
            self.nodes.search(query).iter().map(|near| (near.cost - direct, near.item)).collect()
        })
    }
}
