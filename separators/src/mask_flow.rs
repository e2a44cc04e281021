//! Maximum flows on a small directed graph by shortest augmenting paths, with sets of nodes as masks.

use crate::node_mask::{MAX_MASK_NODES, Mask, members, single};

/// A residual capacity below this counts as none.
const NEGLIGIBLE: f32 = 1e-5;

/// The network of a point, with the flow of the last run.
pub(crate) struct MaskFlow {
    /// By tail and head.
    capacity: Vec<[f32; MAX_MASK_NODES]>,
    residual: Vec<[f32; MAX_MASK_NODES]>,
    /// For each node, the heads of its arcs with a capacity, and with a residual capacity.
    heads: Vec<Mask>,
    open: Vec<Mask>,
    /// The arcs of all augmenting paths of the last run, each with the flow of its path.
    pushed: Vec<(u8, u8, f32)>,
}

impl MaskFlow {
    pub fn new(count: usize, arcs: impl Iterator<Item = (usize, usize, f64)>) -> Self {
        let (mut capacity, mut heads) = (vec![[0.0; MAX_MASK_NODES]; count], vec![0; count]);
        for (tail, head, value) in arcs.filter(|arc| arc.2 as f32 > NEGLIGIBLE) {
            capacity[tail][head] += value as f32;
            heads[tail] |= single(head);
        }
        let (residual, open) = (capacity.clone(), heads.clone());
        Self { capacity, residual, heads, open, pushed: Vec::new() }
    }

    /// The heads of the arcs out of `tails`.
    pub fn heads(&self, tails: Mask) -> Mask {
        members(tails).fold(0, |all, tail| all | self.heads[tail])
    }

    /// x(from : to).
    pub fn weight(&self, from: Mask, to: Mask) -> f32 {
        let out_of = |tail: usize| -> f32 {
            members(self.heads[tail] & to).map(|head| self.capacity[tail][head]).sum()
        };
        members(from).map(out_of).sum()
    }

    /// The source side of a minimum cut in the graph without the nodes `left_out`, if that cut is
    /// lighter than `limit`.
    pub fn cut_below(
        &mut self,
        limit: f32,
        sources: Mask,
        sinks: Mask,
        left_out: Mask,
    ) -> Option<Mask> {
        for (tail, head, _) in self.pushed.drain(..) {
            let (tail, head) = (usize::from(tail), usize::from(head));
            self.residual[tail][head] = self.capacity[tail][head];
            self.residual[head][tail] = self.capacity[head][tail];
        }
        self.open.copy_from_slice(&self.heads);
        let (mut missing, mut parents) = (limit, [0; MAX_MASK_NODES]);
        while missing > NEGLIGIBLE {
            match self.search(sources, sinks, left_out, &mut parents) {
                Ok(sink) => missing -= self.augment(sources, sink, &parents, missing),
                Err(reached) => return Some(reached),
            }
        }
        None
    }

    /// For each node, an upper bound on the flow of the last run that passes through it.
    pub fn throughput(&self) -> [f32; MAX_MASK_NODES] {
        let mut through = [0.0; MAX_MASK_NODES];
        self.pushed.iter().for_each(|&(_, head, flow)| through[usize::from(head)] += flow);
        through
    }

    /// Returns a nearest sink in the residual graph, or else all nodes that the sources reach.
    #[inline]
    fn search(
        &self,
        sources: Mask,
        sinks: Mask,
        left_out: Mask,
        parents: &mut [u8; MAX_MASK_NODES],
    ) -> Result<usize, Mask> {
        let (mut unseen, mut level) = (!(sources | left_out), sources);
        while level != 0 {
            let before = unseen;
            for tail in members(level) {
                let heads = self.open[tail] & unseen;
                members(heads).for_each(|head| parents[head] = tail as u8);
                if heads & sinks != 0 {
                    return Ok((heads & sinks).trailing_zeros() as usize);
                }
                unseen ^= heads;
            }
            level = before ^ unseen;
        }
        Err(!(unseen | left_out))
    }

    /// Sends as much as possible along the path to `sink`, up to `limit`, and returns that amount.
    #[inline]
    fn augment(&mut self, sources: Mask, sink: usize, parents: &[u8], limit: f32) -> f32 {
        let (start, mut head, mut flow) = (self.pushed.len(), sink, limit);
        while sources & single(head) == 0 {
            let tail = usize::from(parents[head]);
            flow = flow.min(self.residual[tail][head]);
            self.pushed.push((tail as u8, head as u8, 0.0));
            head = tail;
        }
        for arc in &mut self.pushed[start..] {
            let (tail, head) = (usize::from(arc.0), usize::from(arc.1));
            arc.2 = flow;
            self.residual[tail][head] -= flow;
            self.residual[head][tail] += flow;
            self.open[head] |= single(tail);
            if self.residual[tail][head] <= NEGLIGIBLE {
                self.open[tail] &= !single(head);
            }
        }
        flow
    }
}
