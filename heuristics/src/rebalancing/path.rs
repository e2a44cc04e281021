//! A feasible tour of a window, cut open at one edge.
//!
//! The pickups add up to zero, so every path that fits the vehicle closes to a tour that fits it.

use super::window::{FIXED, Window};

/// The minimum and the maximum of some loads.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    pub min: i64,
    pub max: i64,
}

impl Span {
    #[inline]
    pub fn of(load: i64) -> Self {
        Self { min: load, max: load }
    }

    #[inline]
    pub fn join(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The span of `offset + load`, or of `offset - load` for a stretch that is reversed.
    #[inline]
    pub fn moved(self, offset: i64, is_reversed: bool) -> Self {
        if is_reversed {
            Self { min: offset - self.max, max: offset - self.min }
        } else {
            Self { min: offset + self.min, max: offset + self.max }
        }
    }

    #[inline]
    pub fn width(self) -> i64 {
        self.max - self.min
    }
}

/// The place before a position of the path, or after the last.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cut {
    /// The cost of the edge here, or [`FIXED`] if it must stay.
    pub cost: i64,
    /// The load here, relative to that at the start.
    pub load: i64,
    /// The loads from the start up to here, and from here to the end.
    pub before: Span,
    pub after: Span,
}

/// A way to reorder the path at two cuts, which divide it into the stretches A, B and C. A prime
/// marks a stretch that is reversed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// A C B'
    SwapTurningMiddle,
    /// A C' B, which is a 2-opt move if B is empty.
    SwapTurningEnd,
    /// A C B
    Swap,
    /// A B' C'
    TurnBoth,
}

impl Shape {
    /// Whether B and C are reversed.
    #[inline]
    fn reversals(self) -> (bool, bool) {
        match self {
            Self::SwapTurningMiddle => (true, false),
            Self::SwapTurningEnd => (false, true),
            Self::Swap => (false, false),
            Self::TurnBoth => (true, true),
        }
    }
}

/// A 2-opt or 3-opt move that keeps the start of the path.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub shape: Shape,
    /// B holds the positions `first..second`.
    pub first: usize,
    pub second: usize,
}

impl Step {
    pub fn apply(self, order: &mut [u32]) {
        let (middle, end) = order[self.first..].split_at_mut(self.second - self.first);
        // Reversing both stretches together swaps them, and reverses each.
        let swaps = self.shape != Shape::TurnBoth;
        let (turns_middle, turns_end) = self.shape.reversals();
        if turns_middle != swaps {
            middle.reverse();
        }
        if turns_end != swaps {
            end.reverse();
        }
        if swaps {
            order[self.first..].reverse();
        }
    }
}

#[derive(Default)]
pub(super) struct Path {
    pub order: Vec<u32>,
    /// The position of each item.
    pub positions: Vec<u32>,
    pub cuts: Vec<Cut>,
}

impl Path {
    /// Computes the positions and the cuts from the order.
    pub fn refresh(&mut self, window: &Window) {
        let count = self.order.len();
        self.positions.resize(count, 0);
        self.cuts.resize(count + 1, Cut { cost: FIXED, ..Cut::default() });
        let (mut load, mut span, mut last) = (0, Span::of(0), self.order[0]);
        for (at, (&item, cut)) in self.order.iter().zip(&mut self.cuts).enumerate() {
            self.positions[item as usize] = at as u32;
            (cut.cost, cut.load, cut.before) = (window.cost(last, item), load, span);
            load += window.pickups[item as usize];
            (span, last) = (span.join(Span::of(load)), item);
        }
        (self.cuts[0].cost, self.cuts[count].before) = (FIXED, span);
        span = Span::of(0);
        for cut in self.cuts.iter_mut().rev() {
            span = span.join(Span::of(cut.load));
            cut.after = span;
        }
    }

    /// Whether the path fits the vehicle after `step`. Nearly all steps that do not are refused in
    /// constant time, by the loads of A and C.
    #[inline(always)]
    pub fn allows(&self, Step { shape, first, second }: Step, capacity: i64) -> bool {
        let (start, end) = (&self.cuts[first], &self.cuts[second]);
        let (middle_offset, end_offset) = match shape {
            Shape::SwapTurningMiddle => (start.load, start.load - end.load),
            Shape::SwapTurningEnd => (-end.load, start.load),
            Shape::Swap => (-end.load, start.load - end.load),
            Shape::TurnBoth => (start.load + end.load, end.load),
        };
        let (turns_middle, turns_end) = shape.reversals();
        let mut span = start.before.join(end.after.moved(end_offset, turns_end));
        span.width() <= capacity
            && self.cuts[first..second].iter().all(|cut| {
                span = span.join(Span::of(cut.load).moved(middle_offset, turns_middle));
                span.width() <= capacity
            })
    }
}
