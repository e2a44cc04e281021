//! The separation of no-return cuts, by maximum flows in the graph of a point's states.
//!
//! A violated cut is nearly always close to its source. So flow counts as gone once a search has reached
//! a few dozen states, and a flow takes the same time in a graph of any size.

use std::collections::BTreeMap;

use haulcut_engine::{Deadline, Point};

use super::LoadGraph;
use super::columns::End;
use super::no_return::{Masks, NoReturn};

/// A cut is returned if it is violated by this much.
const MIN_VIOLATION: f64 = 0.02;
/// A search ends with a path once it has reached this many states.
const MAX_REACHED: usize = 40;
/// A smaller value counts as 0.
const NEGLIGIBLE: f64 = 1e-4;

struct Vertex {
    node: usize,
    /// The arrivals and departures that it stands for.
    masks: Masks,
    /// Its arcs out, and the reverses of its arcs in.
    arcs: Vec<u32>,
    /// The value of its arcs out.
    supply: f64,
}

/// Arcs 2k and 2k + 1 are each other's reverse.
struct Arc {
    head: usize,
    capacity: f64,
    residual: f64,
}

pub(super) struct StateGraph<'m, 'a> {
    model: &'m LoadGraph<'a>,
    vertices: Vec<Vertex>,
    by_node: Vec<Vec<usize>>,
    arcs: Vec<Arc>,
    /// The arcs whose residual capacity differs from their capacity.
    used: Vec<u32>,
    /// The vertices that the last search has reached, and for each vertex the arc that it was reached by.
    reached: Vec<usize>,
    parents: Vec<u32>,
}

const UNREACHED: u32 = u32::MAX;
const START: u32 = u32::MAX - 1;

impl<'m, 'a> StateGraph<'m, 'a> {
    pub fn new(model: &'m LoadGraph<'a>, point: &Point) -> Self {
        let mut graph = Self {
            model,
            vertices: Vec::new(),
            by_node: vec![Vec::new(); model.locations.pairs.node_count],
            arcs: Vec::new(),
            used: Vec::new(),
            reached: Vec::new(),
            parents: Vec::new(),
        };
        for ([tail, head], value) in model.columns.legs_of(point).filter(|leg| leg.1 > NEGLIGIBLE) {
            graph.join(tail, head, value);
            if !model.columns.ports.directed {
                graph.join(head, tail, value);
            }
        }
        graph.parents = vec![UNREACHED; graph.vertices.len()];
        graph
    }

    /// The vertex of the state with this arrival or departure.
    fn vertex(&mut self, end: End, departs: bool) -> usize {
        let (ports, node) = (self.model.columns.ports, end.node);
        let (own, mate) = (1 << end.port, self.model.mate(end).map_or(0, |port| 1 << port));
        let masks = match (self.model.is_visited_once(node), departs) {
            (false, _) => Masks { arrivals: ports.entrances(), departures: ports.exits() },
            (true, true) => Masks { arrivals: mate, departures: own },
            (true, false) => Masks { arrivals: own, departures: mate },
        };
        let known = self.by_node[node].iter().find(|&&vertex| self.vertices[vertex].masks == masks);
        known.copied().unwrap_or_else(|| {
            self.by_node[node].push(self.vertices.len());
            self.vertices.push(Vertex { node, masks, arcs: Vec::new(), supply: 0.0 });
            self.vertices.len() - 1
        })
    }

    fn join(&mut self, tail: End, head: End, value: f64) {
        let (tail, head) = (self.vertex(tail, true), self.vertex(head, false));
        self.vertices[tail].supply += value;
        for (from, head, capacity) in [(tail, head, value), (head, tail, 0.0)] {
            self.vertices[from].arcs.push(self.arcs.len() as u32);
            self.arcs.push(Arc { head, capacity, residual: capacity });
        }
    }

    /// Searches the residual graph from `start` and away from its node. Returns the last vertex that it
    /// has reached, or `None` if there are few.
    fn search(&mut self, start: usize) -> Option<usize> {
        self.reached.drain(..).for_each(|vertex| self.parents[vertex] = UNREACHED);
        self.reached.push(start);
        self.parents[start] = START;
        let (source, mut next) = (self.vertices[start].node, 0);
        let max_reached = MAX_REACHED.min(self.by_node.len() - 1);
        while let Some(&vertex) = self.reached.get(next) {
            next += 1;
            for &arc in &self.vertices[vertex].arcs {
                let Arc { head, residual, .. } = self.arcs[arc as usize];
                if residual > NEGLIGIBLE
                    && self.parents[head] == UNREACHED
                    && self.vertices[head].node != source
                {
                    self.parents[head] = arc;
                    self.reached.push(head);
                    // Fewer states than there are other nodes miss one of those, as a cut must.
                    if self.reached.len() > max_reached {
                        return Some(head);
                    }
                }
            }
        }
        None
    }

    /// Sends up to `amount` along the path of the last search to `sink`, and returns what it has sent.
    fn augment(&mut self, sink: usize, amount: f64) -> f64 {
        let (first, mut vertex) = (self.used.len(), sink);
        while self.parents[vertex] != START {
            self.used.push(self.parents[vertex]);
            vertex = self.arcs[self.parents[vertex] as usize ^ 1].head;
        }
        let path = self.used[first..].iter().map(|&arc| arc as usize);
        let sent = path.clone().map(|arc| self.arcs[arc].residual).fold(amount, f64::min);
        for arc in path {
            self.arcs[arc].residual -= sent;
            self.arcs[arc ^ 1].residual += sent;
        }
        sent
    }

    /// The cut of the vertices that the last search has reached from `source`.
    fn reached_set(&self, source: usize) -> NoReturn {
        let mut members = BTreeMap::<usize, Masks>::new();
        for vertex in self.reached[1..].iter().map(|&vertex| &self.vertices[vertex]) {
            let masks = members.entry(vertex.node).or_default();
            masks.arrivals |= vertex.masks.arrivals;
            masks.departures |= vertex.masks.departures;
        }
        NoReturn { source, members: members.into_iter().collect() }
    }

    /// A cut for each state whose supply cannot get away, after that of its node's earlier states.
    pub fn no_return_cuts(&mut self, deadline: Deadline) -> Vec<NoReturn> {
        let (model, mut cuts) = (self.model, Vec::new());
        let sources = (0..self.by_node.len()).filter(|&node| model.is_visited_once(node));
        for source in sources.take_while(|_| !deadline.passed()) {
            for start in self.by_node[source].clone() {
                let mut supply = self.vertices[start].supply;
                while supply > MIN_VIOLATION {
                    let Some(sink) = self.search(start) else {
                        cuts.push(self.reached_set(source));
                        break;
                    };
                    supply -= self.augment(sink, supply);
                }
            }
            for arc in self.used.drain(..).flat_map(|arc| [arc as usize, arc as usize ^ 1]) {
                self.arcs[arc].residual = self.arcs[arc].capacity;
            }
        }
        cuts
    }
}
