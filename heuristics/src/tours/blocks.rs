//! Random moves that keep LIFO loading.
//!
//! A *couple* is a pickup and its delivery, and their *block* is the stretch from one to the other.
//! Blocks nest, and so form a tree; a *run* is a row of siblings. See Carrabs, Cordeau and Laporte,
//! "Variable neighborhood search for the pickup and delivery traveling salesman problem with LIFO
//! loading", and Li, Lim, Oon, Qin and Tu, "The tree representation for the pickup and delivery
//! traveling salesman problem with LIFO loading".

use rand::Rng;

use super::candidates::CandidateGraph;
use super::tour::{Piece, Tour};
use crate::Random;

/// Puts in `pieces` a feasible move that most often brings in a candidate arc, or else nothing.
pub(super) fn propose(
    tour: &Tour,
    graph: &CandidateGraph<'_>,
    random: &mut Random,
    pieces: &mut Vec<Piece>,
) {
    pieces.clear();
    let from = random.random_range(0..tour.len());
    let to = graph.neighbour(from, true, random);
    let (out, into) = (tour.leg(from, true), tour.leg(to, false));
    if out == into {
        return;
    }
    let mut tree = Tree { tour, graph, pieces };
    let kind: u8 = random.random();
    // Either `to` comes to the leg out of `from`, or `from` to the leg into `to`.
    let ahead = kind & 1 == 0;
    let (source, target) = if ahead { (into, out) } else { (out, into) };
    match kind >> 1 & 7 {
        0..3 => tree.exchange_runs(source, target, ahead, false, random),
        3..5 => tree.exchange_runs(source, target, ahead, true, random),
        5 => tree.exchange_couples(source + usize::from(ahead), target + usize::from(ahead)),
        6 => tree.reverse_run(out.min(into), out.max(into) + usize::from(out < into)),
        _ => tree.reverse_nest(from, to),
    };
}

struct Tree<'a> {
    tour: &'a Tour,
    graph: &'a CandidateGraph<'a>,
    pieces: &'a mut Vec<Piece>,
}

impl Tree<'_> {
    fn rise(&self, at: usize) -> isize {
        self.graph.rules.rise[self.tour.order[at]]
    }

    /// The position of the partner of the node at a position.
    fn mate(&self, at: usize) -> usize {
        self.tour.position[self.graph.rules.partner[self.tour.order[at]]]
    }

    /// The leg on the far side of the block just ahead of `leg` or just behind it, if there is one.
    fn skip(&self, leg: usize, ahead: bool) -> Option<usize> {
        if ahead {
            (self.rise(leg + 1) > 0).then(|| self.mate(leg + 1))
        } else {
            (self.rise(leg) < 0).then(|| self.mate(leg) - 1)
        }
    }

    /// A run of random length next to `leg`.
    fn run(&self, leg: usize, ahead: bool, random: &mut Random) -> Option<Piece> {
        let mut far = self.skip(leg, ahead)?;
        while let Some(further) = self.skip(far, ahead).filter(|_| random.random::<u8>() < 160) {
            far = further;
        }
        Some(Piece::forward(leg.min(far) + 1, leg.max(far) + 1))
    }

    fn push(&mut self, start: usize, end: usize) {
        if start < end {
            self.pieces.push(Piece::forward(start, end));
        }
    }

    /// Moves a run from `source` to `target`, and if `mutual`, one from there back.
    fn exchange_runs(
        &mut self,
        source: usize,
        target: usize,
        ahead: bool,
        mutual: bool,
        random: &mut Random,
    ) -> Option<()> {
        let one = self.run(source, ahead, random)?;
        let other = if mutual {
            self.run(target, ahead, random)?
        } else {
            Piece::forward(target + 1, target + 1)
        };
        let (early, late) = if one.start < other.start { (one, other) } else { (other, one) };
        (early.end <= late.start).then(|| {
            self.push(late.start, late.end);
            self.push(early.end, late.start);
            self.push(early.start, early.end);
        })
    }

    /// Exchanges the pickups and the deliveries of the couples at two positions.
    fn exchange_couples(&mut self, one: usize, other: usize) -> Option<()> {
        (self.rise(one) * self.rise(other) > 0).then(|| {
            let mates = (self.mate(one), self.mate(other));
            let mut swaps = [(one, other), (other, one), mates, (mates.1, mates.0)];
            swaps.sort_unstable();
            let mut done = swaps[0].0;
            for (at, newcomer) in swaps {
                self.push(done, at);
                self.push(newcomer, newcomer + 1);
                done = at + 1;
            }
        })
    }

    /// Reverses the order of the siblings after leg `first`, up to that which passes leg `last`.
    fn reverse_run(&mut self, first: usize, last: usize) -> Option<()> {
        let mut leg = first;
        while let Some(next) = self.skip(leg, true).filter(|_| leg < last) {
            self.push(leg + 1, next + 1);
            leg = next;
        }
        self.pieces.reverse();
        Some(())
    }

    /// Turns inside out the couples on the path of the tree between those of two nodes, if one
    /// encloses the other. All other stops keep their places.
    fn reverse_nest(&mut self, one: usize, other: usize) -> Option<()> {
        let [one, other] = [one, other].map(|node| self.tour.position[node]);
        let [one, other] = [one, other].map(|at| at.min(self.mate(at)));
        let (outer, inner) = (one.min(other), one.max(other));
        let within = self.mate(inner);
        if outer == 0 || self.mate(outer) < within {
            return None;
        }
        // The outer couple stays, so that the inner one comes next to it.
        let (mut path, mut length, mut at) = ([0; DEEPEST_NEST], 0, outer + 1);
        while at <= inner {
            if self.mate(at) >= within {
                *path.get_mut(length)? = at;
                (length, at) = (length + 1, at + 1);
            } else {
                at = self.mate(at) + 1;
            }
        }
        let (path, mut done) = (&path[..length], *path[..length].first()?);
        for index in 0..2 * length {
            let (at, newcomer) = match index.checked_sub(length) {
                None => (path[index], path[length - 1 - index]),
                Some(index) => (self.mate(path[length - 1 - index]), self.mate(path[index])),
            };
            self.push(done, at);
            self.push(newcomer, newcomer + 1);
            done = at + 1;
        }
        Some(())
    }
}

const DEEPEST_NEST: usize = 32;
