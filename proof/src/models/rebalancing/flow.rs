//! Whether supplies can flow to demands, by shortest augmenting paths.

use std::collections::VecDeque;

pub(super) struct Network {
    /// Each node's arcs. Arcs 2k and 2k + 1 are opposite.
    arcs_out: Vec<Vec<usize>>,
    heads: Vec<usize>,
    residual: Vec<i64>,
    source: usize,
}

impl Network {
    /// A network of `count` nodes, and then a source and a sink.
    pub fn new(count: usize) -> Self {
        Self {
            arcs_out: vec![Vec::new(); count + 2],
            heads: Vec::new(),
            residual: Vec::new(),
            source: count,
        }
    }

    pub fn join(&mut self, from: usize, to: usize, forward: i64, backward: i64) {
        for (tail, head, residual) in [(from, to, forward), (to, from, backward)] {
            self.arcs_out[tail].push(self.heads.len());
            self.heads.push(head);
            self.residual.push(residual);
        }
    }

    /// Lets `nodes` share a supply in any way, or a demand if it is negative.
    pub fn supply(&mut self, nodes: &[usize], amount: i64) {
        let (hub, given, wanted) = (self.arcs_out.len(), amount.max(0), (-amount).max(0));
        self.arcs_out.push(Vec::new());
        self.join(self.source, hub, given, 0);
        self.join(hub, self.source + 1, wanted, 0);
        nodes.iter().for_each(|&node| self.join(hub, node, given, wanted));
    }

    /// For each node that can be reached from `start`, the arc into it; for `start`, any number.
    pub fn search(&self, start: usize) -> Vec<Option<usize>> {
        let (mut reached, mut queue) = (vec![None; self.arcs_out.len()], VecDeque::from([start]));
        reached[start] = Some(0);
        while let Some(node) = queue.pop_front() {
            for &arc in &self.arcs_out[node] {
                if self.residual[arc] > 0 && reached[self.heads[arc]].is_none() {
                    reached[self.heads[arc]] = Some(arc);
                    queue.push_back(self.heads[arc]);
                }
            }
        }
        reached
    }

    /// Whether all supplies can be sent.
    pub fn sends_all(mut self) -> bool {
        loop {
            let (reached, mut node, mut path) =
                (self.search(self.source), self.source + 1, Vec::new());
            while let Some(arc) = reached[node].filter(|_| node != self.source) {
                path.push(arc);
                node = self.heads[arc ^ 1];
            }
            let Some(amount) = path.iter().map(|&arc| self.residual[arc]).min() else {
                return self.arcs_out[self.source].iter().all(|&arc| self.residual[arc] == 0);
            };
            for arc in path {
                self.residual[arc] -= amount;
                self.residual[arc ^ 1] += amount;
            }
        }
    }
}
