//! Connectivity cuts on the state graph: x(δ⁻(W)) ≥ 1.
//!
//! The flows run on the states that the point uses. Any of the idle ones may then be added to W, as
//! long as no free step enters it. Each goes with the arc that passes nearest, so that no cheap
//! detour can meet the cut without reaching anything.

use haulcut_engine::Point;
use haulcut_heuristics::swapping::Work;
use haulcut_separators::{Digraph, Interrupt, NodeSet, connectivity};

use super::states::{State, States};

pub(super) struct Reach<'a> {
    work: &'a Work<'a>,
    states: &'a States,
    graph: Digraph,
    /// Each state's node in `graph`, unless it is idle.
    local: Vec<Option<usize>>,
    terminals: Vec<usize>,
    /// For each layer, (state, from, to) of the point's arcs.
    layer_arcs: Vec<Vec<(usize, usize, usize)>>,
}

impl<'a> Reach<'a> {
    /// `likely` are columns outside the point that serve to nest cuts.
    pub fn new(work: &'a Work<'a>, states: &'a States, point: &Point, likely: &[usize]) -> Self {
        let node_count = work.paths.node_count();
        let mut used = vec![false; states.states.len()];
        let mut layer_arcs = vec![Vec::new(); work.layers.len()];
        for (column, _) in point.entries() {
            let ((tail, head), layer_arc) = (states.ends(column), states.layer_arc(column));
            [tail, head, layer_arc.from, layer_arc.to]
                .into_iter()
                .for_each(|state| used[state] = true);
            layer_arcs[layer_arc.layer].push((tail, layer_arc.from, layer_arc.to));
        }
        let terminals: Vec<usize> =
            (0..node_count).filter(|&node| work.is_required(node)).collect();
        terminals.iter().for_each(|&node| used[node] = true);
        layer_arcs[0].extend(terminals.iter().map(|&node| (node, node, node)));
        let steps = |state: usize| {
            let State { layer, node } = states.states[state];
            work.free_steps((node, layer))
                .into_iter()
                .filter_map(|(node, layer)| states.number(layer, node))
        };
        for node in 0..node_count {
            if used[node] {
                steps(node).for_each(|state| used[state] = true);
            }
        }
        let mut numbers = 0..;
        let local: Vec<Option<usize>> =
            used.iter().map(|&used| if used { numbers.next() } else { None }).collect();
        let idle = likely
            .iter()
            .filter(|&&column| point.value(column) == 0.0)
            .map(|&column| (column, 0.0));
        let arcs = point.entries().chain(idle).filter_map(|(column, value)| {
            let (tail, head) = states.ends(column);
            Some((local[tail]?, local[head]?, value))
        });
        let free = (0..used.len())
            .filter(|&state| used[state])
            .flat_map(|state| steps(state).map(move |to| (state, to)));
        let graph = Digraph {
            node_count: numbers.start,
            arcs: arcs.collect(),
            free_arcs: free.filter_map(|(from, to)| local[from].zip(local[to])).collect(),
        };
        let terminals = terminals.into_iter().filter_map(|node| local[node]).collect();
        Self { work, states, graph, local, terminals, layer_arcs }
    }

    /// Violated sets of states.
    pub fn cuts(&self, interrupt: Interrupt<'_>) -> Vec<NodeSet> {
        let root = self.local[self.work.depot].unwrap_or_default();
        let sets = connectivity(&self.graph, root, &self.terminals, interrupt);
        if sets.is_empty() {
            return sets;
        }
        // Each state follows some nodes of the graph: it is in W if one of them is.
        let mut leaders: Vec<[Option<usize>; 2]> = Vec::with_capacity(self.local.len());
        for (&State { layer, node }, &local) in self.states.states.iter().zip(&self.local) {
            let kind = &self.work.layers[layer];
            leaders.push(match local {
                Some(_) => [local, None],
                None if layer == 0 => [self.nearest_arc(layer, node), None],
                None if kind.is_supplied_at(node) => leaders[node],
                None => [leaders[node][0], self.nearest_arc(layer, node)],
            });
        }
        let lift = |set: &NodeSet| {
            let inside = |&state: &usize| {
                leaders[state].iter().flatten().any(|&leader| set.contains(leader))
            };
            NodeSet::new(leaders.len(), (0..leaders.len()).filter(inside))
        };
        sets.iter()
            .enumerate()
            .take_while(|&(index, _)| index == 0 || !interrupt())
            .map(|(_, set)| lift(set))
            .collect()
    }

    /// The tail of the arc in `layer` that could pass `node` at the minimum extra cost.
    fn nearest_arc(&self, layer: usize, node: usize) -> Option<usize> {
        let path_cost = |from, to| self.work.paths.get(from, to);
        let extra = |&&(_, from, to): &&(usize, usize, usize)| {
            path_cost(from, node) + path_cost(node, to) - path_cost(from, to)
        };
        self.local[self.layer_arcs[layer].iter().min_by_key(extra)?.0]
    }
}
