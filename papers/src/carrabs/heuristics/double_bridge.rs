//! The double bridge (section 3.3.1): the pieces A, B, C, D, E of a tour become A, D, C, B, E.
//!
//! Each case makes runs of two of B, C and D. A run may go anywhere, so the tour stays feasible.

use std::ops::RangeInclusive;

use rand::seq::{IteratorRandom, SliceRandom};

use super::tour::Tour;
use crate::Random;

/// The last positions of A, B, C and D.
pub type Breakpoints = [usize; 4];

/// The tour that crosses the bridge.
pub fn cross<'a>(tour: &Tour<'a>, breakpoints: Breakpoints) -> Tour<'a> {
    let [b, c, d, e] = breakpoints.map(|at| at + 1);
    tour.rearranged([0..b, d..e, c..d, b..c, e..tour.nodes().len()])
}

/// Random breakpoints, unless those drawn first leave no room for the others.
pub fn choose(tour: &Tour<'_>, random: &mut Random) -> Option<Breakpoints> {
    let (mut chooser, couples) = (Chooser { tour, random }, tour.requests.couples.len());
    let first = chooser.among(1..=couples / 2, |at| is_between_blocks(tour, at))?;
    if !tour.run(1).any(|[_, last]| last == first) {
        let mut cases = [Chooser::with_free_b, Chooser::with_free_c, Chooser::with_free_d];
        cases.shuffle(chooser.random);
        return cases.into_iter().find_map(|case| case(&mut chooser, first));
    }
    let second = chooser.among(first + 2..=couples, |at| is_delivery(tour, at))?;
    if tour.run(first + 1).any(|[_, last]| last == second) {
        return chooser.after_run(first, second);
    }
    // D ends just before the first delivery of a load from B.
    let [_, fourth] = tour.run(second + 1).last()?;
    Some([first, second, chooser.run_end(second, fourth - 2)?, fourth])
}

fn is_delivery(tour: &Tour<'_>, at: usize) -> bool {
    tour.block_end(at).is_none()
}

fn is_between_blocks(tour: &Tour<'_>, at: usize) -> bool {
    is_delivery(tour, at) && !is_delivery(tour, at + 1)
}

struct Chooser<'a> {
    tour: &'a Tour<'a>,
    random: &'a mut Random,
}

impl Chooser<'_> {
    /// A position that fits: at random within `range`, or else the first after it.
    fn among(
        &mut self,
        range: RangeInclusive<usize>,
        fits: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let mut fitting = (*range.start()..self.tour.end()).filter(|&at| fits(at));
        let within = fitting.clone().take_while(|at| range.contains(at));
        within.choose(self.random).or_else(|| fitting.next())
    }

    /// A random position between two blocks, past `after`.
    fn anywhere(&mut self, after: usize) -> Option<usize> {
        let tour = self.tour;
        self.among(after + 1..=tour.end(), |at| is_between_blocks(tour, at))
    }

    /// The end, no later than `latest`, of a random run that follows `after`.
    fn run_end(&mut self, after: usize, latest: usize) -> Option<usize> {
        let ends = self.tour.run(after + 1).map(|[_, last]| last);
        ends.take_while(|&last| last <= latest).choose(self.random)
    }

    /// B is a run, and C is to be one.
    fn after_run(&mut self, first: usize, second: usize) -> Option<Breakpoints> {
        let end = self.tour.end();
        let third = self.run_end(second, end.checked_sub(4)?)?;
        Some([first, second, third, (third + 2..end).choose(self.random)?])
    }

    /// The loads from A may be delivered in B.
    fn with_free_b(&mut self, first: usize) -> Option<Breakpoints> {
        let second = self.anywhere(first)?;
        let [_, last] = self.tour.run(second + 1).last()?;
        let third = self.run_end(second, last - 2)?;
        Some([first, second, third, self.run_end(third, last)?])
    }

    /// Or in C.
    fn with_free_c(&mut self, first: usize) -> Option<Breakpoints> {
        let second = self.run_end(first, usize::MAX)?;
        let third = self.anywhere(second)?;
        Some([first, second, third, self.run_end(third, usize::MAX)?])
    }

    /// Or in D.
    fn with_free_d(&mut self, first: usize) -> Option<Breakpoints> {
        let [_, last] = self.tour.run(first + 1).last()?;
        let second = self.run_end(first, last - 2)?;
        self.after_run(first, second)
    }
}
