//! Hierholzer's algorithm, on edges or on arcs.

/// A multigraph whose links are used up as they are walked.
pub(super) struct Unwalked {
    /// For each node, (link, other end).
    exits: Vec<Vec<(usize, usize)>>,
    walked: Vec<bool>,
}

impl Unwalked {
    /// Each node must be left as often as it is entered or, unless `directed`, have an even degree.
    pub fn new(nodes: usize, links: impl Iterator<Item = [usize; 2]>, directed: bool) -> Self {
        let (mut exits, mut walked) = (vec![Vec::new(); nodes], Vec::new());
        for (link, [from, to]) in links.enumerate() {
            exits[from].push((link, to));
            if !directed {
                exits[to].push((link, from));
            }
            walked.push(false);
        }
        Self { exits, walked }
    }

    /// A closed walk through all links that `start` reaches, as (link, node that it leaves).
    pub fn circuit(&mut self, start: usize) -> Vec<(usize, usize)> {
        let (mut node, mut trail, mut circuit) = (start, Vec::new(), Vec::new());
        loop {
            match self.exits[node].pop() {
                Some((link, _)) if self.walked[link] => {}
                Some((link, next)) => {
                    self.walked[link] = true;
                    trail.push((link, node));
                    node = next;
                }
                None => {
                    let Some(step) = trail.pop() else { break };
                    circuit.push(step);
                    node = step.1;
                }
            }
        }
        circuit.reverse();
        circuit
    }
}
