//! The cheapest place for a run of requests, and the nodes at which a load may wait for it.

use std::cell::RefCell;

use super::network::Network;
use super::tree::{Gap, Kind, Place, Tree};

/// The nodes that are tried for a drop. Section 4.5.1 of Graf's thesis defines the three sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Candidates {
    /// F: every node.
    All,
    /// E: the two ends of the run, and the nodes that are neither the depot nor in a request.
    Explicit,
    /// N: the nodes near the midpoint of the gap and the run.
    Neighbours,
}

/// The gaps of a tree.
pub struct Gaps {
    /// Those in which the vehicle is empty.
    pub empty: Vec<Gap>,
    /// Those in which it carries a load.
    pub loaded: Vec<Gap>,
}

impl Gaps {
    /// All from `top` down.
    pub fn new(tree: &Tree, top: usize) -> Self {
        Self { empty: tree.gaps(top, Kind::Drop), loaded: tree.gaps(top, Kind::Request) }
    }
}

/// Searches one set of candidates. Without preemption it finds no drop.
pub struct Drops<'a> {
    /// The instance.
    pub network: &'a Network<'a>,
    candidates: Candidates,
    /// The candidates of every run.
    fixed: Vec<usize>,
    /// Each node's neighbourhood, if that is the set.
    neighbours: Vec<Vec<u32>>,
    /// For each pair of nodes, its midpoint plus one, or 0 until that is needed.
    midpoints: RefCell<Vec<u32>>,
}

impl<'a> Drops<'a> {
    /// Prepares the set, as far as time allows.
    pub fn new(network: &'a Network<'a>, candidates: Candidates) -> Self {
        let count = network.node_count();
        let mut is_fixed = vec![candidates != Candidates::Neighbours; count];
        if candidates == Candidates::Explicit {
            for &node in network.requests.iter().flatten().chain([&network.depot]) {
                is_fixed[node] = false;
            }
        }
        let near = candidates == Candidates::Neighbours && network.preemptive;
        let neighbours = if near { neighbourhoods(network) } else { Vec::new() };
        Self {
            network,
            candidates,
            fixed: (0..count).filter(|&node| is_fixed[node]).collect(),
            midpoints: RefCell::new(vec![0; neighbours.len() * count]),
            neighbours,
        }
    }

    /// The cheapest place for a run with these ends, and the cost that it adds beside its own.
    /// A tie goes to the place without a drop.
    pub fn cheapest_place(&self, gaps: &Gaps, ends: [usize; 2]) -> (i64, Place) {
        let simple = self.cheapest_gap(gaps, ends);
        self.cheapest_drop(&gaps.loaded, ends, simple.0, |_, _| true).unwrap_or(simple)
    }

    /// The same, among the places without a drop.
    pub fn cheapest_gap(&self, gaps: &Gaps, ends: [usize; 2]) -> (i64, Place) {
        let costs = gaps.empty.iter().map(|gap| (self.network.detour(gap, ends), gap));
        let (cost, &gap) = costs.min_by_key(|&(cost, _)| cost).expect("a drop has a gap");
        (cost, Place { gap, drop: None })
    }

    /// The same, among the `allowed` new drops in `gaps` that add less than `bound`.
    pub fn cheapest_drop(
        &self,
        gaps: &[Gap],
        [first, last]: [usize; 2],
        mut bound: i64,
        allowed: impl Fn(&Gap, usize) -> bool,
    ) -> Option<(i64, Place)> {
        let network = self.network;
        // By the triangle inequality no detour is negative, which justifies this cut and the next.
        if !network.preemptive || network.cost(last, first) >= bound {
            return None;
        }
        let mut best = None;
        let mut try_node = |node: usize, gaps: &[Gap]| {
            let round_trip = network.cost(node, first) + network.cost(last, node);
            if round_trip >= bound || (gaps.len() > 1 && network.is_late()) {
                return;
            }
            for gap in gaps {
                let cost = round_trip + network.detour(gap, [node; 2]);
                if cost < bound && allowed(gap, node) {
                    (bound, best) = (cost, Some((cost, Place { gap: *gap, drop: Some(node) })));
                }
            }
        };
        if self.candidates == Candidates::Explicit {
            [first, last].into_iter().for_each(|node| try_node(node, gaps));
        }
        self.fixed.iter().for_each(|&node| try_node(node, gaps));
        for gap in gaps.iter().take_while(|_| !self.neighbours.is_empty() && !network.is_late()) {
            let middle = self.midpoint(self.midpoint(gap.from, first), self.midpoint(last, gap.to));
            self.neighbours[middle].iter().for_each(|&node| try_node(node as usize, &[*gap]));
        }
        best
    }

    /// The node that makes the longer half of the way from `from` to `to` shortest.
    fn midpoint(&self, from: usize, to: usize) -> usize {
        let (network, count) = (self.network, self.network.node_count());
        let known = &mut self.midpoints.borrow_mut()[from * count + to];
        if *known == 0 {
            let longer_half = |&node: &usize| network.cost(from, node).max(network.cost(node, to));
            *known = (0..count).min_by_key(longer_half).unwrap_or(from) as u32 + 1;
        }
        *known as usize - 1
    }
}

/// The nodes within the least radius that gives each node two others. Empty if time runs out.
fn neighbourhoods(network: &Network<'_>) -> Vec<Vec<u32>> {
    let count = network.node_count();
    let in_time = || (0..count).take_while(|_| !network.is_late());
    let second_nearest = |node: usize| {
        // The nearest of all is the node itself.
        crate::smallest((0..count).map(|other| network.cost(node, other)).collect(), 3).pop()
    };
    let radius = in_time().filter_map(second_nearest).max().unwrap_or(0);
    let within = |node: usize| {
        (0..count as u32).filter(|&other| network.cost(node, other as usize) <= radius).collect()
    };
    let lists: Vec<_> = in_time().map(within).collect();
    if lists.len() == count { lists } else { Vec::new() }
}
