//! An Eulerian multigraph in which some pairs of legs are bound to follow each other.

/// The first nodes are the locations. Each further one is a visit that was split off one of them,
/// with its two legs.
#[derive(Clone, Debug)]
pub(super) struct Transitions {
    legs: Vec<[usize; 2]>,
    directed: bool,
    locations: Vec<usize>,
}

impl Transitions {
    pub fn new(location_count: usize, legs: Vec<[usize; 2]>, directed: bool) -> Self {
        Self { legs, directed, locations: (0..location_count).collect() }
    }

    pub fn node_count(&self) -> usize {
        self.locations.len()
    }

    pub fn location(&self, node: usize) -> usize {
        self.locations[node]
    }

    /// One graph for each leg that can be paired with the first leg at `node`. Every tour of this
    /// graph is a tour of one of them, up to an exchange of parallel legs.
    pub fn splits(&self, node: usize) -> impl Iterator<Item = Self> {
        let ends = self.legs.iter().enumerate();
        let mut ends =
            ends.filter_map(|(leg, ends)| Some((leg, ends.iter().position(|&end| end == node)?)));
        let first = ends.next().unwrap_or_default();
        let mut partners: Vec<_> =
            ends.filter(|&(_, side)| !self.directed || side != first.1).collect();
        let far_end = |&(leg, side): &(usize, usize)| self.legs[leg][1 - side];
        partners.sort_by_key(far_end);
        partners.dedup_by_key(|end| far_end(end));
        partners.into_iter().map(move |partner| {
            let mut split = self.clone();
            for (leg, side) in [first, partner] {
                split.legs[leg][side] = self.locations.len();
            }
            split.locations.push(self.locations[node]);
            split
        })
    }

    /// The nodes of an Euler tour, without the return, if the graph is connected (Hierholzer).
    pub fn euler_tour(&self) -> Option<Vec<usize>> {
        // Each node's exits as a linked list of 2 · leg + side.
        let (mut first, mut next) =
            (vec![None; self.locations.len()], vec![None; 2 * self.legs.len()]);
        for exit in (0..next.len()).step_by(1 + usize::from(self.directed)) {
            next[exit] = first[self.legs[exit / 2][exit % 2]].replace(exit);
        }
        let mut driven = vec![false; self.legs.len()];
        let (mut stack, mut tour) = (vec![0], Vec::new());
        while let Some(&node) = stack.last() {
            let Some(exit) = first[node] else {
                tour.extend(stack.pop());
                continue;
            };
            first[node] = next[exit];
            if !std::mem::replace(&mut driven[exit / 2], true) {
                stack.push(self.legs[exit / 2][1 - exit % 2]);
            }
        }
        tour.pop();
        tour.reverse();
        (tour.len() == self.legs.len()).then_some(tour)
    }
}
