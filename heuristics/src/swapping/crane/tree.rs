//! A route as a bipartite ordered tree.
//!
//! The children of a request are the drops on its way. Those of a drop are the requests served
//! while the load waits there. The root is a drop at the depot, with no load. Either kind of vertex
//! is a walk from its first end, through its children in order, to its last end.

use std::ops::Range;

use haulcut_problems::Stop;

use super::network::Network;

/// The two classes of vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The paper's demand node. The vehicle is loaded in its gaps.
    Request,
    /// The paper's reload node. The vehicle is empty in its gaps.
    Drop,
}

/// A leg of the route, as a cut in the children of a vertex.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    /// The vertex.
    pub parent: usize,
    /// How many of its children come before.
    pub index: usize,
    /// The node at which the leg starts.
    pub from: usize,
    /// The node at which it ends.
    pub to: usize,
}

/// Where siblings can be put.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The leg that they interrupt.
    pub gap: Gap,
    /// The node of a new drop in the gap, if they become its children.
    pub drop: Option<usize>,
}

/// Vertex k is request k. The root and the other drops follow; not all need hang from the root.
#[derive(Clone, Debug)]
pub struct Tree {
    ends: Vec<[usize; 2]>,
    children: Vec<Vec<usize>>,
    root: usize,
}

impl Tree {
    /// The tree that serves no request yet.
    pub fn new(network: &Network<'_>) -> Self {
        let root = network.requests.len();
        let ends = [network.requests, &[[network.depot; 2]]].concat();
        Self { ends, children: vec![Vec::new(); root + 1], root }
    }

    /// The vertex of the depot.
    pub fn root(&self) -> usize {
        self.root
    }

    /// A number above all vertices.
    pub fn vertex_limit(&self) -> usize {
        self.ends.len()
    }

    /// The class of `vertex`.
    pub fn kind(&self, vertex: usize) -> Kind {
        if vertex < self.root { Kind::Request } else { Kind::Drop }
    }

    /// The children of `vertex`, in the order driven.
    pub fn children(&self, vertex: usize) -> &[usize] {
        &self.children[vertex]
    }

    /// The first and the last node of a walk through `vertices`, of which there is one at least.
    pub fn ends(&self, vertices: &[usize]) -> [usize; 2] {
        [self.ends[vertices[0]][0], self.ends[vertices[vertices.len() - 1]][1]]
    }

    /// `top` and all below it, in the order in which the vehicle enters them.
    pub fn preorder(&self, top: usize) -> Vec<usize> {
        let (mut order, mut stack) = (Vec::new(), vec![top]);
        while let Some(vertex) = stack.pop() {
            order.push(vertex);
            stack.extend(self.children[vertex].iter().rev());
        }
        order
    }

    /// The gap after the first `index` children of `parent`.
    pub fn gap(&self, parent: usize, index: usize) -> Gap {
        let (before, after) = self.children[parent].split_at(index);
        let from = before.last().map_or(self.ends[parent][0], |&child| self.ends[child][1]);
        let to = after.first().map_or(self.ends[parent][1], |&child| self.ends[child][0]);
        Gap { parent, index, from, to }
    }

    /// The gaps of the vertices of one kind from `top` down. Those of a vertex are in a row.
    pub fn gaps(&self, top: usize, kind: Kind) -> Vec<Gap> {
        let mut gaps = Vec::new();
        for parent in self.preorder(top).into_iter().filter(|&vertex| self.kind(vertex) == kind) {
            gaps.extend((0..=self.children[parent].len()).map(|index| self.gap(parent, index)));
        }
        gaps
    }

    /// The cost of each leg.
    pub fn legs(&self, network: &Network<'_>) -> Vec<i64> {
        self.stops().windows(2).map(|leg| network.cost(leg[0].node, leg[1].node)).collect()
    }

    /// The cost of the route.
    pub fn cost(&self, network: &Network<'_>) -> i64 {
        self.legs(network).iter().sum()
    }

    /// A new drop, which hangs from nothing yet.
    pub fn new_drop(&mut self, node: usize, requests: Vec<usize>) -> usize {
        self.ends.push([node; 2]);
        self.children.push(requests);
        self.ends.len() - 1
    }

    /// Has the load of `drop` wait at another node.
    pub fn move_drop(&mut self, drop: usize, node: usize) {
        self.ends[drop] = [node; 2];
    }

    /// Puts `vertices`, with all below them, at `place`.
    pub fn put(&mut self, Place { gap, drop }: Place, mut vertices: Vec<usize>) {
        if let Some(node) = drop {
            vertices = vec![self.new_drop(node, vertices)];
        }
        self.children[gap.parent].splice(gap.index..gap.index, vertices);
    }

    /// Puts `vertices` after the children of `parent`.
    pub fn append(&mut self, parent: usize, vertices: impl IntoIterator<Item = usize>) {
        self.children[parent].extend(vertices);
    }

    /// Takes some children from `parent`.
    pub fn take(&mut self, parent: usize, range: Range<usize>) -> Vec<usize> {
        self.children[parent].drain(range).collect()
    }

    /// Takes all children from `parent`.
    pub fn take_all(&mut self, parent: usize) -> Vec<usize> {
        std::mem::take(&mut self.children[parent])
    }

    /// Removes the drops in which no request is served.
    pub fn prune(&mut self) {
        let (requests, drops) = self.children.split_at_mut(self.root);
        for path in requests {
            path.retain(|&drop| !drops[drop - self.root].is_empty());
        }
    }

    /// A stop for each end of each vertex, in the order driven.
    pub fn stops(&self) -> Vec<Stop> {
        let load = |vertex: usize| if vertex < self.root { vertex as i64 + 1 } else { 0 };
        let (mut stops, mut stack) = (Vec::new(), vec![(self.root, 0, load(self.root))]);
        while let Some((vertex, end, on_leaving)) = stack.pop() {
            stops.push(Stop::new(self.ends[vertex][end], on_leaving));
            for &child in self.children[vertex].iter().rev().filter(|_| end == 0) {
                stack.extend([(child, 1, load(vertex)), (child, 0, load(child))]);
            }
        }
        stops.push(Stop::new(self.ends[self.root][1], 0));
        stops
    }
}
