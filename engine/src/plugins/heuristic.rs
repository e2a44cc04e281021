//! Primal heuristics build solutions during the search.

use haulcut_control::{Budget, Deadline};

use crate::point::Point;

/// A solution and its cost.
#[derive(Clone, Debug)]
pub struct Incumbent<S> {
    /// Its objective value.
    pub cost: i64,
    /// The solution, in the model's terms.
    pub solution: S,
}

/// Builds solutions from fractional points, quickly. The engine calls it less often while it finds no
/// better ones.
///
/// A function `|point: &Point, incumbent: Option<&Incumbent<S>>, deadline| solution` is a heuristic.
pub trait PrimalHeuristic<S>: Sync {
    /// The name under which its work is counted.
    fn name(&self) -> &'static str {
        "LP-guided heuristic"
    }

    /// Returns a solution of the model, which need not be better than the incumbent.
    fn run(
        &self,
        point: &Point,
        incumbent: Option<&Incumbent<S>>,
        deadline: Deadline,
    ) -> Option<Incumbent<S>>;
}

impl<S, F> PrimalHeuristic<S> for F
where
    F: Fn(&Point, Option<&Incumbent<S>>, Deadline) -> Option<Incumbent<S>> + Sync,
{
    fn run(
        &self,
        point: &Point,
        incumbent: Option<&Incumbent<S>>,
        deadline: Deadline,
    ) -> Option<Incumbent<S>> {
        self(point, incumbent, deadline)
    }
}

/// Searches for a better solution with as much work as the engine grants it. The budgets grow during
/// a search, and faster while the heuristic closes more of the gap than the tree does.
///
/// A function `|point: &Point, incumbent: Option<&Incumbent<S>>, budget| solution` is one.
pub trait ImprovementHeuristic<S>: Sync {
    /// Returns a solution of the model, which need not be better than the incumbent. `point` is
    /// that of the last LP.
    fn run(
        &self,
        point: &Point,
        incumbent: Option<&Incumbent<S>>,
        budget: Budget,
    ) -> Option<Incumbent<S>>;
}

impl<S, F> ImprovementHeuristic<S> for F
where
    F: Fn(&Point, Option<&Incumbent<S>>, Budget) -> Option<Incumbent<S>> + Sync,
{
    fn run(
        &self,
        point: &Point,
        incumbent: Option<&Incumbent<S>>,
        budget: Budget,
    ) -> Option<Incumbent<S>> {
        self(point, incumbent, budget)
    }
}
