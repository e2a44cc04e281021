//! Constraint handlers enforce constraints that the LP does not hold.

use haulcut_control::Deadline;

use crate::bounds::Bound;
use crate::point::Point;

/// The result of checking an integer point that satisfies the base rows.
#[derive(Clone, Debug)]
pub enum Verdict<R, S> {
    /// The point is this solution.
    Feasible(S),
    /// The point violates these lazy rows.
    Violated(Vec<R>),
    /// The point satisfies all of these bounds, and no solution does. The engine branches them away.
    Conflict(Vec<Bound>),
    /// The deadline passed before the check was finished.
    Undecided,
}

impl<R, S> Verdict<R, S> {
    /// Replaces a feasible verdict by the result of `next`, and keeps any other.
    pub(crate) fn and_then<T>(self, next: impl FnOnce(S) -> Verdict<R, T>) -> Verdict<R, T> {
        match self {
            Self::Feasible(solution) => next(solution),
            Self::Violated(rows) => Verdict::Violated(rows),
            Self::Conflict(bounds) => Verdict::Conflict(bounds),
            Self::Undecided => Verdict::Undecided,
        }
    }
}

/// A constraint on top of those that [`Model::check`](crate::Model::check) enforces.
///
/// A solution becomes the incumbent only if every handler accepts it, wherever it comes from.
pub trait ConstraintHandler<R, S>: Sync {
    /// Whether a solution from a heuristic, or the starting solution, satisfies the constraint.
    fn accepts(&self, solution: &S) -> bool;

    /// Checks an integer `point`, which the model has turned into `solution`.
    fn check(&self, point: &Point, solution: &S, deadline: Deadline) -> Verdict<R, ()>;
}
