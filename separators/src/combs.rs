//! Blossoms and combs, strengthened by the demands.
//!
//! A comb has a handle H and teeth T = A ∪ B, with A inside H and B outside, such that no edge
//! lies between A and B in two teeth. The edges between A and B weigh c(A) + c(B) − c(T) and
//! are in the cut of H, so 2 c(H) ≥ Σ (r(A) + r(B) − c(T)). Add Σ c(T) ≥ Σ r(T), halve, round up:
//!
//! `c(H) + Σ c(T) ≥ ⌈Σ (r(A) + r(B) + r(T)) / 2⌉`
//!
//! With r = 1 this is the comb inequality of the TSP. In a blossom each A and B is one node.
//! Blossoms are found from a cut tree, after Letchford, Reinelt and Theis; combs are the blossoms
//! of shrunken graphs.

use crate::components::group;
use crate::max_flow::fixed_point;
use crate::path_flow::{PathFlow, Role};
use crate::shrink::Shrunk;
use crate::{Interrupt, MIN_VIOLATION, NodeSet, Support};

/// A value this close to a bound is at it.
const TIGHT: f64 = 1e-6;

/// A tooth, by its parts on the two sides of the handle.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Tooth {
    /// A, within the handle.
    pub inside: NodeSet,
    /// B, with no node in the handle.
    pub outside: NodeSet,
}

/// The witness of a comb inequality.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Comb {
    /// H.
    pub handle: NodeSet,
    /// The teeth, in ascending order.
    pub teeth: Vec<Tooth>,
}

impl Comb {
    /// The sets whose crossings add up to the left side: the handle and the whole teeth.
    pub fn sets(&self) -> impl Iterator<Item = NodeSet> {
        let teeth = self.teeth.iter().map(|tooth| tooth.inside.union(&tooth.outside));
        std::iter::once(self.handle.clone()).chain(teeth)
    }

    /// The right side, given r.
    pub fn min_crossings(&self, requirement: impl Fn(&NodeSet) -> i64) -> i64 {
        let parts = self.teeth.iter().flat_map(|tooth| [&tooth.inside, &tooth.outside]);
        let teeth = self.sets().skip(1).map(|tooth| requirement(&tooth));
        (parts.map(&requirement).chain(teeth).sum::<i64>() + 1) / 2
    }

    /// By how much `graph` violates the inequality.
    pub fn violation(&self, graph: &Support) -> f64 {
        let crossings: f64 = self.sets().map(|set| graph.crossings(&set)).sum();
        self.min_crossings(|set| graph.requirement(set)) as f64 - crossings
    }
}

/// An edge in the cut of the handle adds its weight to the inequality's slack, or as a tooth the
/// slacks of A, B and T. The comb is violated if the total is below 1 and Σ r is odd.
struct Choice {
    ends: (usize, usize),
    /// The cheaper option.
    cost: f64,
    is_tooth: bool,
    /// Whether the edge as a tooth has an odd r(A) + r(B) + r(T).
    odd: bool,
    /// The extra cost of the other option.
    regret: f64,
}

fn choices(graph: &Support) -> Vec<Choice> {
    let choice = |&(u, v, weight): &(usize, usize, f64)| {
        let as_tooth =
            (graph.slack(u) + graph.slack(v) + graph.pair_slack((u, v, weight))).max(0.0);
        let (a, b) = (graph.demand(u), graph.demand(v));
        Choice {
            ends: (u, v),
            cost: weight.min(as_tooth),
            is_tooth: as_tooth < weight,
            odd: (graph.min_trips(a) + graph.min_trips(b) + graph.min_trips(a + b)) % 2 == 1,
            regret: (weight - as_tooth).abs(),
        }
    };
    graph.edges().iter().map(choice).collect()
}

/// The best comb with this handle, if it is violated. `choices` hold all edges of its cut.
fn with_handle(shrunk: &Shrunk, choices: &[&Choice], inside: &[bool]) -> Option<Comb> {
    let cut =
        || choices.iter().copied().filter(|choice| inside[choice.ends.0] != inside[choice.ends.1]);
    let mut cost: f64 = cut().map(|choice| choice.cost).sum();
    let mut switched = None;
    if cut().filter(|choice| choice.is_tooth && choice.odd).count() % 2 == 0 {
        let odd = cut().filter(|choice| choice.odd);
        let cheapest = odd.min_by(|a, b| a.regret.total_cmp(&b.regret))?;
        cost += cheapest.regret;
        switched = Some(cheapest.ends);
    }
    if cost > 1.0 - 2.0 * MIN_VIOLATION {
        return None;
    }
    let handle = shrunk.expand(|node| inside[node]).smaller_side();
    let teeth =
        cut().filter(|choice| choice.is_tooth != (switched == Some(choice.ends))).map(|choice| {
            let [a, b] = [choice.ends.0, choice.ends.1].map(|end| shrunk.members(end));
            let (inside, outside) =
                if a.iter().all(|node| handle.contains(node)) { (a, b) } else { (b, a) };
            Tooth { inside, outside }
        });
    let mut teeth: Vec<Tooth> = teeth.collect();
    teeth.sort_unstable();
    Some(Comb { handle, teeth })
}

/// The blossoms of a shrunken graph. The handles are the components under the edges of positive
/// cost, and the minimum cuts of Gusfield's cut tree within each.
fn search(shrunk: &Shrunk, interrupt: Interrupt<'_>, found: &mut Vec<Comb>) {
    let count = shrunk.graph.node_count();
    let choices = choices(&shrunk.graph);
    let costly = || choices.iter().filter(|choice| choice.cost > TIGHT);
    let (mut inside, mut local) = (vec![false; count], vec![usize::MAX; count]);
    for members in group(count, costly().map(|choice| choice.ends)) {
        if members.len() < 2 || interrupt() {
            continue;
        }
        members.iter().enumerate().for_each(|(index, &node)| local[node] = index);
        let belongs = |node: usize| local[node] != usize::MAX;
        let near: Vec<&Choice> =
            choices.iter().filter(|c| belongs(c.ends.0) || belongs(c.ends.1)).collect();
        let joins = near.iter().filter(|choice| choice.cost > TIGHT).map(|choice| {
            let cost = fixed_point(choice.cost);
            (local[choice.ends.0], local[choice.ends.1], cost, cost)
        });
        let mut network = PathFlow::new(members.len(), joins);
        let mut offer = |holds: &dyn Fn(usize) -> bool| {
            members.iter().enumerate().for_each(|(index, &node)| inside[node] = holds(index));
            found.extend(with_handle(shrunk, &near, &inside));
            members.iter().for_each(|&node| inside[node] = false);
        };
        offer(&|_| true);
        let mut parents = vec![0; members.len()];
        for node in (1..members.len()).take_while(|_| !interrupt()) {
            let parent = parents[node];
            network.roles[parent] = Role::Sink;
            let flow = network.max_flow(&[node], fixed_point(1.0));
            network.roles[parent] = Role::Inner;
            if flow < fixed_point(1.0) {
                for later in
                    (node + 1..members.len()).filter(|&later| network.on_source_side(later))
                {
                    if parents[later] == parent {
                        parents[later] = node;
                    }
                }
                offer(&|index| network.on_source_side(index));
                offer(&|index| !network.on_source_side(index));
            }
        }
        members.iter().for_each(|&node| local[node] = usize::MAX);
    }
}

fn distinct_violated(graph: &Support, mut combs: Vec<Comb>) -> Vec<Comb> {
    combs.sort_unstable();
    combs.dedup();
    combs.retain(|comb| comb.violation(graph) > MIN_VIOLATION);
    combs
}

/// Violated combs whose teeth are single edges.
pub fn blossoms(graph: &Support, interrupt: Interrupt<'_>) -> Vec<Comb> {
    let mut found = Vec::new();
    search(&Shrunk::new(graph), interrupt, &mut found);
    distinct_violated(graph, found)
}

/// Violated combs with larger teeth. Some may be missed. Each `variation` shrinks in another order.
pub fn combs(graph: &Support, variation: usize, interrupt: Interrupt<'_>) -> Vec<Comb> {
    let mut found = Vec::new();
    let mut shrunk = Shrunk::new(graph);
    while shrunk.graph.node_count() > 6 && !interrupt() {
        // A set with no slack costs nothing as a part of a tooth.
        let graph = &shrunk.graph;
        let mut tight: Vec<_> =
            graph.edges().iter().filter(|&&edge| graph.pair_slack(edge) < 0.1).collect();
        let turn = variation % tight.len().max(1);
        tight.rotate_left(turn);
        // Pairs that some third node completes to another tight set go first: they hide no tooth.
        let hidden = |&&(u, v, weight): &&(usize, usize, f64)| {
            let toward = |node, third| {
                graph.neighbours(node).iter().find(|n| n.0 == third).map_or(0.0, |n| n.1)
            };
            let mut thirds = graph.neighbours(u).iter().chain(graph.neighbours(v));
            weight > 1.0 - TIGHT
                && thirds.any(|&(third, _)| {
                    third != u && third != v && toward(u, third) + toward(v, third) > 1.0 - TIGHT
                })
        };
        let harmless: Vec<_> = tight.iter().copied().filter(hidden).collect();
        let chosen =
            if harmless.is_empty() { &tight[..tight.len().div_ceil(3)] } else { &harmless[..] };
        let Some(merged) = shrunk.merge(chosen.iter().map(|&&(u, v, _)| (u, v))) else { break };
        shrunk = merged;
        search(&shrunk, interrupt, &mut found);
    }
    distinct_violated(graph, found)
}
