//! An Eulerian multigraph in which some pairs of edges are bound to follow each other.

/// The first nodes are the locations. Each further one is a visit that was split off one of them,
/// with its two edges.
#[derive(Clone, Debug)]
pub(super) struct Transitions {
    edges: Vec<[usize; 2]>,
    directed: bool,
    locations: Vec<usize>,
}

impl Transitions {
    pub fn new(location_count: usize, edges: Vec<[usize; 2]>, directed: bool) -> Self {
        Self { edges, directed, locations: (0..location_count).collect() }
    }

    pub fn node_count(&self) -> usize {
        self.locations.len()
    }

    pub fn location(&self, node: usize) -> usize {
        self.locations[node]
    }

    /// One graph for each edge that can be paired with the first edge at `node`. Every tour of this
    /// graph is a tour of one of them, up to an exchange of parallel edges.
    pub fn splits(&self, node: usize) -> impl Iterator<Item = Self> {
        let ends = self.edges.iter().enumerate();
        let mut ends =
            ends.filter_map(|(edge, ends)| Some((edge, ends.iter().position(|&end| end == node)?)));
        let first = ends.next().unwrap_or_default();
        let mut partners: Vec<_> =
            ends.filter(|&(_, side)| !self.directed || side != first.1).collect();
        let far_end = |&(edge, side): &(usize, usize)| self.edges[edge][1 - side];
        partners.sort_by_key(far_end);
        partners.dedup_by_key(|end| far_end(end));
        partners.into_iter().map(move |partner| {
            let mut split = self.clone();
            for (edge, side) in [first, partner] {
                split.edges[edge][side] = self.locations.len();
            }
            split.locations.push(self.locations[node]);
            split
        })
    }

    /// The nodes of an Euler tour, without the return, if the graph is connected (Hierholzer).
    pub fn euler_tour(&self) -> Option<Vec<usize>> {
        // Each node's exits as a linked list of 2 · edge + side.
        let (mut first, mut next) =
            (vec![None; self.locations.len()], vec![None; 2 * self.edges.len()]);
        for exit in (0..next.len()).step_by(1 + usize::from(self.directed)) {
            next[exit] = first[self.edges[exit / 2][exit % 2]].replace(exit);
        }
        let mut used = vec![false; self.edges.len()];
        let (mut stack, mut tour) = (vec![0], Vec::new());
        while let Some(&node) = stack.last() {
            let Some(exit) = first[node] else {
                tour.extend(stack.pop());
                continue;
            };
            first[node] = next[exit];
            if !std::mem::replace(&mut used[exit / 2], true) {
                stack.push(self.edges[exit / 2][1 - exit % 2]);
            }
        }
        tour.pop();
        tour.reverse();
        (tour.len() == self.edges.len()).then_some(tour)
    }
}
