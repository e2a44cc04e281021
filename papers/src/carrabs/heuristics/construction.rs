//! The eight starting tours (figure 14).

use rand::seq::IndexedRandom;

use super::couples::Slots;
use super::tour::{Requests, Tour};
use crate::Random;
use haulcut_heuristics::smallest;

/// The paper's λ, to which it gives no value. Its starting tours hardly ever pass over more nodes.
const CHOICES: usize = 3;

/// A construction, by the paper's abbreviation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    Ci,
    Li,
    Fi,
    Ni,
    Nn,
    RanNn,
    RevNn,
    RevRanNn,
}

impl Start {
    /// Builds a tour. When time runs out, it serves the couples that are left one by one.
    pub fn build<'a>(self, requests: &'a Requests<'a>, random: &mut Random) -> Tour<'a> {
        let nodes = match self {
            Self::Ci | Self::Li | Self::Fi | Self::Ni => self.insert(requests),
            Self::Nn => follow_neighbours(requests, false, 1, random),
            Self::RanNn => follow_neighbours(requests, false, CHOICES, random),
            Self::RevNn => follow_neighbours(requests, true, 1, random),
            Self::RevRanNn => follow_neighbours(requests, true, CHOICES, random),
        };
        Tour::new(requests, nodes)
    }

    fn insert(self, requests: &Requests<'_>) -> Vec<usize> {
        let distance = |couple: [usize; 2], node: usize| {
            requests.cost(node, couple[0]).min(requests.cost(node, couple[1]))
        };
        // Each couple that is left, and its distance from the tour.
        let mut left: Vec<_> = requests
            .couples
            .iter()
            .map(|&couple| (couple, distance(couple, requests.depot)))
            .collect();
        let mut nodes = vec![requests.depot; 2];
        loop {
            let growth = |couple| Slots::cheapest(requests, &nodes, couple).0;
            let rank = |&at: &usize| match (self, nodes.len() == 2, left[at]) {
                (Self::Ci, _, (couple, _)) | (Self::Li, true, (couple, _)) => growth(couple),
                (Self::Fi, false, (_, distance)) => -distance,
                (Self::Ni, false, (_, distance)) => distance,
                (_, _, (couple, _)) => -growth(couple),
            };
            let in_time = (0..left.len()).take_while(|at| at % 16 != 0 || !requests.is_late());
            let Some(chosen) = in_time.min_by_key(rank) else { break };
            let (couple, _) = left.remove(chosen);
            nodes = Slots::cheapest(requests, &nodes, couple).1.fill(&nodes, couple);
            for (other, known) in &mut left {
                *known = couple.iter().map(|&node| distance(*other, node)).fold(*known, i64::min);
            }
        }
        nodes.splice(1..1, left.into_iter().flat_map(|(couple, _)| couple));
        nodes
    }
}

/// Goes on to one of the `choices` nearest nodes that keep the tour feasible. A tour that is built
/// `backward` opens each block at its delivery.
fn follow_neighbours(
    requests: &Requests<'_>,
    backward: bool,
    choices: usize,
    random: &mut Random,
) -> Vec<usize> {
    let mut openers: Vec<_> =
        requests.couples.iter().map(|couple| couple[usize::from(backward)]).collect();
    let (mut nodes, mut closers) = (vec![requests.depot], Vec::new());
    while !requests.is_late() {
        let last = nodes[nodes.len() - 1];
        let cost =
            |node| if backward { requests.cost(node, last) } else { requests.cost(last, node) };
        let feasible = openers.iter().chain(closers.last()).map(|&node| cost(node)).zip(0..);
        let Some(&(_, at)) = smallest(feasible.collect(), choices).choose(random) else { break };
        if at == openers.len() {
            nodes.extend(closers.pop());
        } else {
            closers.push(requests.partner[openers[at]]);
            nodes.push(openers.swap_remove(at));
        }
    }
    nodes.extend(closers.into_iter().rev());
    nodes.extend(openers.into_iter().flat_map(|node| [node, requests.partner[node]]));
    nodes.push(requests.depot);
    if backward {
        nodes.reverse();
    }
    nodes
}
