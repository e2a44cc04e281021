//! Local search on one comb of a tour, whose teeth are disjoint.
//!
//! With k teeth, k odd, the comb's slack is c(H) + Σ (c(T) − 3/2) − 1/2. Teeth are grown greedily across a
//! handle, after Naddef and Thienel, and single nodes are then moved into and out of the sets, as in the
//! tightening of Applegate, Bixby, Chvátal and Cook.

use crate::Support;

/// The tooth of a node that is in none.
const NO_TOOTH: usize = usize::MAX;
/// A change in the slack below this is none.
const NEGLIGIBLE: f64 = 1e-6;
/// A tooth stops growing at this many nodes, or at this many crossings.
const LARGEST_TOOTH: usize = 20;
const MAX_GROWING_CROSSINGS: f64 = 2.6;
/// A comb with more slack is not tightened.
const MAX_SLACK: f64 = 0.6;
/// Tightening ends after this many moves without a better comb, or if the best move adds this much slack.
const MAX_IDLE_MOVES: usize = 20;
const MAX_CHANGE: f64 = 0.5;
const MAX_MOVES_OF_NODE: u8 = 2;

/// A comb by the members of its sets.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CombSets {
    pub handle: Vec<usize>,
    pub teeth: Vec<Vec<usize>>,
}

/// The sets that hold a node.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    in_handle: bool,
    tooth: usize,
}

const OUTSIDE: Place = Place { in_handle: false, tooth: NO_TOOTH };

/// The search, on a graph in which each node with an edge has c = 1.
pub(crate) struct CombSearch<'a> {
    graph: &'a Support,
    places: Vec<Place>,
    /// The nodes that have been in a set or next to one.
    touched: Vec<usize>,
    is_touched: Vec<bool>,
    /// For each tooth, its number of nodes outside the handle and inside.
    parts: Vec<[usize; 2]>,
    /// For each node, its best move with the change in slack, and how often it has moved.
    moves: Vec<(f64, Place)>,
    move_counts: Vec<u8>,
    /// For each node, the weight of its edges to the tooth that is being grown.
    joined: Vec<f64>,
}

impl<'a> CombSearch<'a> {
    pub fn new(graph: &'a Support) -> Self {
        let count = graph.node_count();
        Self {
            graph,
            places: vec![OUTSIDE; count],
            touched: Vec::new(),
            is_touched: vec![false; count],
            parts: Vec::new(),
            moves: vec![(0.0, OUTSIDE); count],
            move_counts: vec![0; count],
            joined: vec![0.0; count],
        }
    }

    /// Starts from a handle without teeth.
    pub fn start(&mut self, handle: &[usize]) {
        for node in self.touched.drain(..) {
            (self.places[node], self.is_touched[node], self.move_counts[node]) =
                (OUTSIDE, false, 0);
        }
        self.parts.clear();
        handle.iter().for_each(|&node| self.put(node, Place { in_handle: true, tooth: NO_TOOTH }));
    }

    /// Adds the nodes that are in no tooth yet as a new one, if they lie on both sides of the handle.
    pub fn add_tooth(&mut self, nodes: &[usize]) {
        let free = || nodes.iter().filter(|&&node| self.places[node].tooth == NO_TOOTH);
        if [false, true].iter().all(|&side| free().any(|&node| self.places[node].in_handle == side))
        {
            let tooth = self.parts.len();
            self.parts.push([0, 0]);
            for &node in nodes {
                if self.places[node].tooth == NO_TOOTH {
                    self.put(node, Place { tooth, ..self.places[node] });
                }
            }
        }
    }

    /// Grows a tooth from each edge in the handle's cut that no tooth touches, the heaviest first.
    pub fn grow_teeth(&mut self) {
        let mut cut = Vec::new();
        for &node in self.touched.iter().filter(|&&node| self.places[node].in_handle) {
            let outward =
                self.graph.neighbours(node).iter().filter(|it| !self.places[it.0].in_handle);
            cut.extend(outward.map(|&(other, weight)| (weight, [node, other])));
        }
        cut.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut spare: Option<(f64, Vec<usize>)> = None;
        for (_, ends) in cut {
            if ends.iter().all(|&end| self.places[end].tooth == NO_TOOTH) {
                let (crossings, tooth) = self.grown(ends);
                if crossings < 1.5 {
                    self.add_tooth(&tooth);
                } else if spare.as_ref().is_none_or(|spare| crossings < spare.0) {
                    spare = Some((crossings, tooth));
                }
            }
        }
        if self.parts.len().is_multiple_of(2) {
            // The number of teeth is made odd in the cheaper way.
            let crossings = self.tooth_crossings().into_iter().enumerate();
            let Some((worst, crossings)) = crossings.max_by(|a, b| a.1.total_cmp(&b.1)) else {
                return;
            };
            match spare {
                Some((added, tooth)) if added - 1.5 < 1.5 - crossings => self.add_tooth(&tooth),
                _ => {}
            }
            if self.parts.len().is_multiple_of(2) {
                self.remove_tooth(worst);
            }
        }
    }

    /// Moves single nodes, also where that gains nothing at first, and keeps the best comb on the way.
    /// Returns its slack, or `None` if the teeth make no comb or are far from a violated one.
    pub fn tighten(&mut self) -> Option<f64> {
        if self.parts.len() < 3 || self.parts.len().is_multiple_of(2) {
            return None;
        }
        let mut slack = self.slack();
        if slack > MAX_SLACK {
            return None;
        }
        (0..self.touched.len()).for_each(|at| self.rate(self.touched[at]));
        let (mut best, mut undo) = (slack, Vec::new());
        while undo.len() < MAX_IDLE_MOVES {
            let rated = self.touched.iter().map(|&node| (self.moves[node].0, node));
            let (change, node) = rated.fold((MAX_CHANGE, 0), |a, b| if b.0 < a.0 { b } else { a });
            if change >= MAX_CHANGE {
                break;
            }
            let (from, to) = (self.places[node], self.moves[node].1);
            if !self.may_leave(from) {
                self.moves[node].0 = f64::INFINITY;
                continue;
            }
            slack += self.change(node, to);
            self.put(node, to);
            self.move_counts[node] += 1;
            undo.push((node, from));
            if slack < best - NEGLIGIBLE {
                best = slack;
                undo.clear();
            }
            self.graph.neighbours(node).iter().for_each(|&(other, _)| self.rate(other));
            // The node stays until a neighbour moves, so that the move is not undone at once.
            self.moves[node].0 = f64::INFINITY;
        }
        undo.into_iter().rev().for_each(|(node, place)| self.put(node, place));
        Some(best)
    }

    /// The comb as it stands, with its members and teeth in ascending order.
    pub fn sets(&self) -> CombSets {
        let mut sets = CombSets { handle: Vec::new(), teeth: vec![Vec::new(); self.parts.len()] };
        for &node in &self.touched {
            let Place { in_handle, tooth } = self.places[node];
            sets.handle.extend(in_handle.then_some(node));
            sets.teeth.get_mut(tooth).into_iter().for_each(|tooth| tooth.push(node));
        }
        sets.handle.sort_unstable();
        sets.teeth.iter_mut().for_each(|tooth| tooth.sort_unstable());
        sets.teeth.sort_unstable();
        sets
    }

    fn put(&mut self, node: usize, place: Place) {
        let old = std::mem::replace(&mut self.places[node], place);
        if let Some(parts) = self.parts.get_mut(old.tooth) {
            parts[usize::from(old.in_handle)] -= 1;
        }
        if let Some(parts) = self.parts.get_mut(place.tooth) {
            parts[usize::from(place.in_handle)] += 1;
        }
        for near in self.graph.neighbours(node).iter().map(|it| it.0).chain([node]) {
            if !std::mem::replace(&mut self.is_touched[near], true) {
                self.touched.push(near);
            }
        }
    }

    fn remove_tooth(&mut self, tooth: usize) {
        self.parts.remove(tooth);
        for &node in &self.touched {
            let held = &mut self.places[node].tooth;
            if *held == tooth {
                *held = NO_TOOTH;
            } else if *held != NO_TOOTH && *held > tooth {
                *held -= 1;
            }
        }
    }

    /// The set of fewest crossings that greedy growth from two nodes finds outside the teeth.
    fn grown(&mut self, ends: [usize; 2]) -> (f64, Vec<usize>) {
        let (mut members, mut near) = (Vec::new(), Vec::new());
        let (mut next, mut crossings, mut best) = (ends[0], 0.0, (f64::INFINITY, 0));
        loop {
            crossings += 1.0 - self.joined[next];
            members.push(next);
            self.joined[next] = f64::NEG_INFINITY;
            if members.len() > 1 && crossings < best.0 - NEGLIGIBLE {
                best = (crossings, members.len());
            }
            if best.0 < 1.0 + NEGLIGIBLE
                || members.len() >= LARGEST_TOOTH
                || crossings > MAX_GROWING_CROSSINGS
            {
                break;
            }
            for &(other, weight) in self.graph.neighbours(next) {
                if self.places[other].tooth == NO_TOOTH {
                    near.extend((self.joined[other] == 0.0).then_some(other));
                    self.joined[other] += weight;
                }
            }
            let strongest =
                near.iter().max_by(|&&a, &&b| self.joined[a].total_cmp(&self.joined[b]));
            match strongest {
                _ if members.len() == 1 => next = ends[1],
                Some(&node) if self.joined[node] > 0.0 => next = node,
                _ => break,
            }
        }
        near.iter().chain(&members).for_each(|&node| self.joined[node] = 0.0);
        members.truncate(best.1);
        (best.0, members)
    }

    fn tooth_crossings(&self) -> Vec<f64> {
        let mut crossings = vec![0.0; self.parts.len()];
        for &node in &self.touched {
            let tooth = self.places[node].tooth;
            if let Some(sum) = crossings.get_mut(tooth) {
                *sum += self.weight_to(node, |place| place.tooth != tooth) / 2.0;
            }
        }
        crossings
    }

    fn slack(&self) -> f64 {
        let handle = self.touched.iter().filter(|&&node| self.places[node].in_handle);
        let cut: f64 = handle.map(|&node| self.weight_to(node, |place| !place.in_handle)).sum();
        cut / 2.0 + self.tooth_crossings().iter().map(|crossings| crossings - 1.5).sum::<f64>()
            - 0.5
    }

    /// The weight of the edges from `node` to the places that `accepts` accepts.
    #[inline]
    fn weight_to(&self, node: usize, accepts: impl Fn(Place) -> bool) -> f64 {
        let edges = self.graph.neighbours(node).iter();
        edges.map(|&(other, weight)| weight * f64::from(accepts(self.places[other]))).sum()
    }

    /// Whether a tooth keeps a node on this side of the handle if one leaves it.
    fn may_leave(&self, place: Place) -> bool {
        self.parts.get(place.tooth).is_none_or(|parts| parts[usize::from(place.in_handle)] > 1)
    }

    /// The change in slack if `node` moves. A node adds c(node) − x(node : S) to c(S) when it joins S.
    #[inline]
    fn change(&self, node: usize, to: Place) -> f64 {
        let (from, own) = (self.places[node], self.graph.degree(node) / 2.0);
        let joining = |tooth| match tooth {
            NO_TOOTH => 0.0,
            _ => own - self.weight_to(node, |place| place.tooth == tooth),
        };
        if from.in_handle == to.in_handle {
            joining(to.tooth) - joining(from.tooth)
        } else {
            own - self.weight_to(node, |place| place.in_handle == to.in_handle)
        }
    }

    /// Finds the best move of `node`: across the handle, out of its tooth, or into that of a neighbour.
    fn rate(&mut self, node: usize) {
        let from = self.places[node];
        let mut best = (f64::INFINITY, from);
        if self.move_counts[node] < MAX_MOVES_OF_NODE && self.may_leave(from) {
            let mut offer = |to: Place| {
                // Among equal moves, those that enlarge a set go first.
                let grows = (to.in_handle && !from.in_handle) || to.tooth < from.tooth;
                let change = self.change(node, to) - NEGLIGIBLE * f64::from(grows);
                if change < best.0 {
                    best = (change, to);
                }
            };
            offer(Place { in_handle: !from.in_handle, ..from });
            let teeth = self.graph.neighbours(node).iter().map(|it| self.places[it.0].tooth);
            let teeth = teeth.filter(|&tooth| tooth != NO_TOOTH).chain([NO_TOOTH]);
            teeth
                .filter(|&tooth| tooth != from.tooth)
                .for_each(|tooth| offer(Place { tooth, ..from }));
        }
        self.moves[node] = best;
    }
}
