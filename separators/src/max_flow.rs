//! Maximum flow by blocking flows (Dinic), in integers.
//!
//! Separators solve many small flows on one network, so this one keeps its buffers between them.
//! `benches/separators.rs` times it against petgraph's.

/// A fractional value of 1, as a capacity.
pub(crate) const UNIT: f64 = (1u64 << 30) as f64;

pub(crate) fn fixed_point(value: f64) -> i64 {
    (value * UNIT).round() as i64
}

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Arc {
    head: u32,
    /// The next arc with the same tail.
    next: u32,
    capacity: i64,
    residual: i64,
}

/// A flow network. Arcs 2k and 2k + 1 are each other's reverse.
#[derive(Clone, Debug, Default)]
pub struct Network {
    arcs: Vec<Arc>,
    first: Vec<u32>,
    current: Vec<u32>,
    level: Vec<u32>,
    queue: Vec<u32>,
}

impl Network {
    /// A network with no arcs.
    pub fn new(node_count: usize) -> Self {
        Self { first: vec![NONE; node_count], ..Self::default() }
    }

    /// Joins two nodes with a capacity each way, and returns a handle for [`Network::flow`].
    pub fn join(&mut self, tail: usize, head: usize, forward: i64, backward: i64) -> usize {
        for (from, to, capacity) in [(tail, head, forward), (head, tail, backward)] {
            let next = std::mem::replace(&mut self.first[from], self.arcs.len() as u32);
            self.arcs.push(Arc { head: to as u32, next, capacity, residual: capacity });
        }
        self.arcs.len() - 2
    }

    /// The net flow on a join in the last run.
    pub fn flow(&self, join: usize) -> i64 {
        self.arcs[join].capacity - self.arcs[join].residual
    }

    /// The value of a maximum flow, or `limit` if that is less.
    pub fn max_flow(&mut self, source: usize, sink: usize, limit: i64) -> i64 {
        self.arcs.iter_mut().for_each(|arc| arc.residual = arc.capacity);
        let mut total = 0;
        while total < limit && self.label(source, sink) {
            total += self.block(source, sink, limit - total);
        }
        total
    }

    /// Whether `node` is on the source's side of a minimum cut, after a flow below its limit.
    pub fn on_source_side(&self, node: usize) -> bool {
        self.level[node] != NONE
    }

    /// Whether each node is on the sink's side of the minimum cut that is nearest to the sink,
    /// after a flow below its limit.
    pub fn sink_side(&self, sink: usize) -> Vec<bool> {
        let mut reaches = vec![false; self.first.len()];
        reaches[sink] = true;
        let mut stack = vec![sink];
        while let Some(node) = stack.pop() {
            let mut at = self.first[node] as usize;
            while let Some(arc) = self.arcs.get(at) {
                if self.arcs[at ^ 1].residual > 0
                    && !std::mem::replace(&mut reaches[arc.head as usize], true)
                {
                    stack.push(arc.head as usize);
                }
                at = arc.next as usize;
            }
        }
        reaches
    }

    /// Sets the forward capacity of a join, for the next runs.
    pub fn set_capacity(&mut self, join: usize, capacity: i64) {
        self.arcs[join].capacity = capacity;
    }

    /// Labels nodes by their distance from the source, and says whether the sink is reached.
    fn label(&mut self, source: usize, sink: usize) -> bool {
        self.level.clear();
        self.level.resize(self.first.len(), NONE);
        self.level[source] = 0;
        self.queue.clear();
        self.queue.push(source as u32);
        let mut taken = 0;
        while let Some(&node) = self.queue.get(taken).filter(|_| self.level[sink] == NONE) {
            taken += 1;
            let mut at = self.first[node as usize];
            while let Some(arc) = self.arcs.get(at as usize) {
                if arc.residual > 0 && self.level[arc.head as usize] == NONE {
                    self.level[arc.head as usize] = self.level[node as usize] + 1;
                    self.queue.push(arc.head);
                }
                at = arc.next;
            }
        }
        self.level[sink] != NONE
    }

    /// Saturates all shortest paths, up to `limit`.
    fn block(&mut self, source: usize, sink: usize, limit: i64) -> i64 {
        self.current.clone_from(&self.first);
        let (arcs, path) = (&mut self.arcs, &mut self.queue);
        path.clear();
        let mut total = 0;
        while total < limit {
            let node = path.last().map_or(source, |&at| arcs[at as usize].head as usize);
            if node == sink {
                let push =
                    path.iter().map(|&at| arcs[at as usize].residual).fold(limit - total, i64::min);
                for &at in path.iter() {
                    arcs[at as usize].residual -= push;
                    arcs[at as usize ^ 1].residual += push;
                }
                total += push;
                path.truncate(
                    path.iter().take_while(|&&at| arcs[at as usize].residual > 0).count(),
                );
            } else if let Some(arc) = arcs.get(self.current[node] as usize) {
                if arc.residual > 0 && self.level[arc.head as usize] == self.level[node] + 1 {
                    path.push(self.current[node]);
                } else {
                    self.current[node] = arc.next;
                }
            } else if path.pop().is_some() {
                self.level[node] = NONE;
            } else {
                break;
            }
        }
        total
    }
}
