//! Small maximum flows by shortest augmenting paths (Edmonds and Karp), in integers.
//!
//! A flow of a few units to a near sink takes time only for the part of the graph that it searches.

/// What a node is to the flows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Inner,
    Sink,
    /// No flow passes through it.
    LeftOut,
}

#[derive(Clone, Copy, Debug, Default)]
struct Arc {
    head: u32,
    reverse: u32,
    residual: i64,
}

/// The parent arc of a source.
const NONE: u32 = u32::MAX;

#[derive(Debug)]
pub(crate) struct PathFlow {
    pub roles: Vec<Role>,
    /// The arcs out of node v are at `starts[v]..starts[v + 1]`.
    starts: Vec<usize>,
    arcs: Vec<Arc>,
    /// The arcs of the last run's paths, each with the flow of its path.
    pushed: Vec<(u32, i64)>,
    /// The nodes that the last search has reached, and for each node whether it has and by which arc.
    reached: Vec<usize>,
    is_reached: Vec<bool>,
    parents: Vec<u32>,
}

impl PathFlow {
    /// The network of these (tail, head, capacity forward, capacity backward).
    pub fn new(
        count: usize,
        joins: impl Iterator<Item = (usize, usize, i64, i64)> + Clone,
    ) -> Self {
        let mut starts = vec![0; count + 1];
        for (tail, head, ..) in joins.clone() {
            starts[tail] += 1;
            starts[head] += 1;
        }
        (1..=count).for_each(|node| starts[node] += starts[node - 1]);
        let mut arcs = vec![Arc::default(); starts[count]];
        for (tail, head, forward, backward) in joins {
            let [out, back] = [tail, head].map(|node| {
                starts[node] -= 1;
                starts[node]
            });
            arcs[out] = Arc { head: head as u32, reverse: back as u32, residual: forward };
            arcs[back] = Arc { head: tail as u32, reverse: out as u32, residual: backward };
        }
        Self {
            roles: vec![Role::Inner; count],
            starts,
            arcs,
            pushed: Vec::new(),
            reached: Vec::new(),
            is_reached: vec![false; count],
            parents: vec![NONE; count],
        }
    }

    /// The value of a maximum flow from the `sources` to the sinks, or `limit` if that is less.
    pub fn max_flow(&mut self, sources: &[usize], limit: i64) -> i64 {
        while let Some((arc, flow)) = self.pushed.pop() {
            self.push(arc, -flow);
        }
        let mut total = 0;
        while total < limit
            && let Some(sink) = self.search(sources)
        {
            let (start, mut arc, mut flow) = (self.pushed.len(), self.parents[sink], limit - total);
            while let Some(&Arc { reverse, residual, .. }) = self.arcs.get(arc as usize) {
                flow = flow.min(residual);
                self.pushed.push((arc, 0));
                arc = self.parents[self.arcs[reverse as usize].head as usize];
            }
            for at in start..self.pushed.len() {
                self.pushed[at].1 = flow;
                self.push(self.pushed[at].0, flow);
            }
            total += flow;
        }
        total
    }

    /// The smallest source side of a minimum cut, after a flow below its limit.
    pub fn source_side(&self) -> &[usize] {
        &self.reached
    }

    /// Whether `node` is in [`PathFlow::source_side`].
    pub fn on_source_side(&self, node: usize) -> bool {
        self.is_reached[node]
    }

    #[inline]
    fn push(&mut self, arc: u32, flow: i64) {
        let reverse = self.arcs[arc as usize].reverse;
        self.arcs[arc as usize].residual -= flow;
        self.arcs[reverse as usize].residual += flow;
    }

    /// Returns a nearest sink in the residual graph, by breadth-first search.
    fn search(&mut self, sources: &[usize]) -> Option<usize> {
        self.reached.drain(..).for_each(|node| self.is_reached[node] = false);
        for &source in sources {
            self.parents[source] = NONE;
            match self.roles[source] {
                Role::Sink => return Some(source),
                Role::Inner if !self.is_reached[source] => {
                    self.is_reached[source] = true;
                    self.reached.push(source);
                }
                _ => {}
            }
        }
        let mut taken = 0;
        while let Some(&node) = self.reached.get(taken) {
            taken += 1;
            let range = self.starts[node]..self.starts[node + 1];
            for (arc, at) in self.arcs[range.clone()].iter().zip(range) {
                let head = arc.head as usize;
                if (arc.residual > 0) & !self.is_reached[head] {
                    self.parents[head] = at as u32;
                    match self.roles[head] {
                        Role::Sink => return Some(head),
                        Role::LeftOut => {}
                        Role::Inner => {
                            self.is_reached[head] = true;
                            self.reached.push(head);
                        }
                    }
                }
            }
        }
        None
    }
}
