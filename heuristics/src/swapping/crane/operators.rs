//! The six local transformations of a tree (section 4.2).

use std::ops::Range;

use super::drops::{Drops, Gaps};
use super::tree::{Gap, Kind, Place, Tree};

/// A neighbourhood.
#[derive(Clone, Copy, Debug)]
pub enum Operator {
    /// MOVE-RELOAD: a drop takes another node.
    MoveDrop,
    /// MOVE-RELOADS and MOVE-DEMANDS: a run of children leaves a parent of this kind for another.
    Across(Kind),
    /// MOVE-RELOADS1 and MOVE-DEMANDS1: it keeps its parent.
    Within(Kind),
    /// MOVE-DEMANDS-RELOAD: a run of requests goes into a new drop.
    IntoNewDrop,
}

/// The paper's order.
pub const OPERATORS: [Operator; 6] = [
    Operator::MoveDrop,
    Operator::Across(Kind::Request),
    Operator::Within(Kind::Request),
    Operator::Across(Kind::Drop),
    Operator::Within(Kind::Drop),
    Operator::IntoNewDrop,
];

/// A move.
#[derive(Clone, Debug)]
pub enum Change {
    /// `drop` takes `node`.
    Node {
        /// The vertex of the drop.
        drop: usize,
        /// Its new node.
        node: usize,
    },
    /// The children of `parent` in `run` go to `place`, which is counted before they leave.
    Shift {
        /// The vertex whose children move.
        parent: usize,
        /// The positions of those children.
        run: Range<usize>,
        /// Where they go.
        place: Place,
    },
}

impl Change {
    /// Makes the move.
    pub fn apply(self, tree: &mut Tree) {
        match self {
            Self::Node { drop, node } => tree.move_drop(drop, node),
            Self::Shift { parent, run, mut place } => {
                if place.gap.parent == parent && place.gap.index > run.start {
                    place.gap.index -= run.len();
                }
                let vertices = tree.take(parent, run);
                tree.put(place, vertices);
                tree.prune();
            }
        }
    }
}

/// A move, after what it gains.
type Improvement = Option<(i64, Change)>;

/// Looks for moves on one tree.
pub struct Search<'a> {
    drops: &'a Drops<'a>,
    tree: &'a Tree,
    /// The paper's H. At 0 no improving move is missed.
    threshold: i64,
    gaps: Gaps,
    /// The ranks in preorder of each vertex and those below it.
    spans: Vec<Range<usize>>,
    /// For each drop but the root, the gap that it would leave behind.
    sockets: Vec<Option<Gap>>,
    /// Whether a node has a drop.
    active: Vec<bool>,
}

impl<'a> Search<'a> {
    /// Indexes `tree`.
    pub fn new(drops: &'a Drops<'a>, tree: &'a Tree, threshold: i64) -> Self {
        let mut spans = vec![0..0; tree.vertex_limit()];
        for (rank, vertex) in tree.preorder(tree.root()).into_iter().enumerate().rev() {
            spans[vertex] = rank..tree.children(vertex).last().map_or(rank + 1, |&v| spans[v].end);
        }
        let gaps = Gaps::new(tree, tree.root());
        let mut sockets = vec![None; tree.vertex_limit()];
        let mut active = vec![false; drops.network.node_count()];
        for (before, after) in gaps.loaded.iter().zip(gaps.loaded.iter().skip(1)) {
            if let Some(&drop) = tree.children(before.parent).get(before.index) {
                (sockets[drop], active[before.to]) = (Some(Gap { to: after.to, ..*before }), true);
            }
        }
        Self { drops, tree, threshold, gaps, spans, sockets, active }
    }

    /// The first improving move of `operator` that passes the threshold.
    pub fn improve(&self, operator: Operator) -> Improvement {
        match operator {
            Operator::MoveDrop => self.move_drop(),
            Operator::Across(Kind::Drop) => {
                self.dissolve_drop().or_else(|| self.shift(&self.gaps.empty, false))
            }
            Operator::Across(Kind::Request) => self.shift(&self.gaps.loaded, false),
            Operator::Within(Kind::Drop) => self.shift(&self.gaps.empty, true),
            Operator::Within(Kind::Request) => self.shift(&self.gaps.loaded, true),
            Operator::IntoNewDrop => self.open_drop(),
        }
    }

    /// The first and the last gap of each drop but the root, and its socket.
    fn whole_drops(&self) -> impl Iterator<Item = (&Gap, &Gap, Gap)> {
        let in_time = by_parent(&self.gaps.empty).take_while(|_| !self.drops.network.is_late());
        in_time.filter_map(|gaps| Some((&gaps[0], gaps.last()?, self.sockets[gaps[0].parent]?)))
    }

    /// The socket of the drop that loses all its children with the run between these gaps.
    fn vacated(&self, start: &Gap, end: &Gap) -> Option<Gap> {
        let whole = end.index - start.index == self.tree.children(start.parent).len();
        self.sockets[start.parent].filter(|_| whole)
    }

    /// What taking out the run between two gaps of a parent saves, beside the run's own cost.
    fn saving(&self, start: &Gap, end: &Gap) -> i64 {
        let network = self.drops.network;
        let drop = self.vacated(start, end).map_or(0, |gap| network.detour(&gap, [end.to; 2]));
        network.detour(&Gap { to: end.to, ..*start }, [start.to, end.from]) + drop
    }

    fn move_drop(&self) -> Improvement {
        self.whole_drops().find_map(|(start, end, socket)| {
            let (saving, ends) = (self.saving(start, end), [start.to, end.from]);
            let bound = saving - self.threshold;
            let (cost, place) =
                self.drops.cheapest_drop(&[socket], ends, bound, |_, node| !self.active[node])?;
            Some((saving - cost, Change::Node { drop: start.parent, node: place.drop? }))
        })
    }

    /// The move of the run between `start` and `end` into `target`, if it is allowed and gains.
    fn shifted(&self, [start, end, target]: [&Gap; 3], within: bool) -> Improvement {
        let (parent, run) = (start.parent, start.index..end.index);
        let allowed = if within {
            target.index < run.start || target.index > run.end
        } else {
            !self.spans[parent].contains(&self.spans[target.parent].start)
        };
        if end.parent != parent || run.is_empty() || !allowed {
            return None;
        }
        let gain =
            self.saving(start, end) - self.drops.network.detour(target, [start.to, end.from]);
        let place = Place { gap: *target, drop: None };
        (gain > 0).then_some((gain, Change::Shift { parent, run, place }))
    }

    /// The moves that empty a drop, whose gain is more than that of their three exchanges.
    fn dissolve_drop(&self) -> Improvement {
        self.whole_drops().find_map(|(start, end, _)| {
            let targets = self.gaps.empty.iter();
            targets
                .filter_map(|target| self.shifted([start, end, target], false))
                .find(|&(gain, _)| gain > self.threshold)
        })
    }

    /// In a shift three legs pass their heads round. If that gains, so does one of the three
    /// exchanges, as in Lin and Kernighan's search. So only such an exchange is followed up.
    fn shift(&self, gaps: &[Gap], within: bool) -> Improvement {
        let network = self.drops.network;
        let gain = |gap: &Gap, other: &Gap| {
            network.cost(gap.from, gap.to) - network.cost(gap.from, other.to)
        };
        let siblings = |at: usize| {
            let first = at - gaps[at].index;
            first..first + self.tree.children(gaps[at].parent).len() + 1
        };
        for (first, one) in gaps.iter().enumerate().take_while(|_| !network.is_late()) {
            let own = siblings(first);
            for second in if within { own.clone() } else { 0..gaps.len() } {
                let (two, so_far) = (&gaps[second], gain(one, &gaps[second]));
                if so_far <= self.threshold || network.is_late() {
                    continue;
                }
                let thirds = match (within, one.parent == two.parent) {
                    (true, _) => own.clone().chain(0..0),
                    (false, true) => (0..own.start).chain(own.end..gaps.len()),
                    (false, false) => own.clone().chain(siblings(second)),
                };
                let found = thirds
                    .map(|third| &gaps[third])
                    .filter(|three| so_far + gain(two, three) + gain(three, one) > 0)
                    .flat_map(|three| [[one, two, three], [two, three, one], [three, one, two]])
                    .find_map(|roles| self.shifted(roles, within));
                if found.is_some() {
                    return found;
                }
            }
        }
        None
    }

    fn open_drop(&self) -> Improvement {
        let network = self.drops.network;
        let starts = by_parent(&self.gaps.empty)
            .flat_map(|gaps| gaps.iter().map(move |start| (start, &gaps[start.index + 1..])))
            .take_while(|_| network.preemptive);
        let runs = starts.flat_map(|(start, ends)| ends.iter().map(move |end| (start, end)));
        runs.take_while(|_| !network.is_late()).find_map(|(start, end)| {
            let (parent, run) = (start.parent, start.index..end.index);
            let requests = &self.tree.children(parent)[run.clone()];
            let below = self.spans[requests[0]].start..self.spans[requests[run.len() - 1]].end;
            // To replace a drop by one beside it is MOVE-RELOAD.
            let vacated = self.vacated(start, end);
            let is_beside = |gap: &Gap| {
                vacated.is_some_and(|old| {
                    old.parent == gap.parent && (old.index..=old.index + 1).contains(&gap.index)
                })
            };
            let allowed = |gap: &Gap, node: usize| {
                !self.active[node]
                    && !below.contains(&self.spans[gap.parent].start)
                    && !is_beside(gap)
            };
            let (saving, ends) = (self.saving(start, end), [start.to, end.from]);
            let (cost, place) = self.drops.cheapest_drop(
                &self.gaps.loaded,
                ends,
                saving - self.threshold,
                allowed,
            )?;
            Some((saving - cost, Change::Shift { parent, run, place }))
        })
    }
}

fn by_parent(gaps: &[Gap]) -> impl Iterator<Item = &[Gap]> {
    gaps.chunk_by(|a, b| a.parent == b.parent)
}
