//! The cycle covers from which patching starts (section 4.5.2).

use super::network::Network;
use crate::assignment::assign;

/// The k of COP2: cycles of up to so many requests are contracted.
const SHORT: usize = 2;

/// Which cycles a cover may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cover {
    /// Self: a request may follow itself.
    Loops,
    /// NoSelf: it may not.
    NoLoops,
    /// COP2: nor may a cycle be short.
    Contracted,
}

impl Cover {
    /// Cycles of requests. One more request, numbered last, stands for the depot.
    pub fn cycles(self, network: &Network<'_>) -> Vec<Vec<usize>> {
        let depot = network.requests.len();
        let ends = [network.requests, &[[network.depot; 2]]].concat();
        let deadhead = |from: usize, to: usize| network.cost(ends[from][1], ends[to][0]);
        let mut paths: Vec<Vec<usize>> = (0..=depot).map(|request| vec![request]).collect();
        loop {
            let link =
                |from: usize, to: usize| deadhead(paths[from][paths[from].len() - 1], paths[to][0]);
            // Dearer than one cycle through all paths, so never chosen.
            let count = paths.len();
            let forbidden = 1 + (0..count).map(|at| link(at, (at + 1) % count)).sum::<i64>();
            let cost = |from: usize, to: usize| {
                let allowed = from != to || (self == Self::Loops && from != depot);
                if allowed { link(from, to) } else { forbidden }
            };
            let cycles = cycles_of(assign(count, cost, || network.is_late()).columns);
            let expand = |cycle: &[usize]| -> Vec<usize> {
                cycle.iter().flat_map(|&path| paths[path].iter().copied()).collect()
            };
            let is_short = |cycle: &[usize]| cycle.len() > 1 && expand(cycle).len() <= SHORT;
            let go_on = self == Self::Contracted && cycles.len() > 1 && !network.is_late();
            if !go_on || !cycles.iter().any(|cycle| is_short(cycle)) {
                return cycles.iter().map(|cycle| expand(cycle)).collect();
            }
            let mut contracted = Vec::new();
            for mut cycle in cycles {
                if is_short(&cycle) {
                    let leaving = |&at: &usize| link(cycle[at], cycle[(at + 1) % cycle.len()]);
                    let dearest = (0..cycle.len()).max_by_key(leaving).unwrap_or(0);
                    cycle.rotate_left(dearest + 1);
                    contracted.push(expand(&cycle));
                } else {
                    contracted.extend(cycle.iter().map(|&path| paths[path].clone()));
                }
            }
            paths = contracted;
        }
    }
}

/// The cycles of a permutation.
fn cycles_of(next: Vec<usize>) -> Vec<Vec<usize>> {
    let (mut cycles, mut seen) = (Vec::new(), vec![false; next.len()]);
    for start in 0..next.len() {
        let walk = std::iter::successors(Some(start), |&at| Some(next[at]));
        let cycle: Vec<_> =
            walk.take_while(|&at| !std::mem::replace(&mut seen[at], true)).collect();
        cycles.extend((!cycle.is_empty()).then_some(cycle));
    }
    cycles
}
