//! The result of a solve, in the units of the distances.

use haulcut_engine::{Incumbent, Statistics, Termination};
use haulcut_problems::verolog::Schedule;
use haulcut_problems::{Distances, Stop};

use crate::{Exported, Settings, Solution};

/// What is proven about all routes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proven {
    /// None costs less than this, in the units of the distances.
    AtLeast(i64),
    /// There is none. The reason is given unless it took a search to show that.
    Infeasible(Option<String>),
}

impl Proven {
    /// From a bound of a search; `i64::MAX` says that it has ruled out every route.
    pub(crate) fn by_search(bound: i64) -> Self {
        if bound < i64::MAX { Self::AtLeast(bound) } else { Self::Infeasible(None) }
    }

    pub(crate) fn bound(&self) -> i64 {
        if let Self::AtLeast(bound) = *self { bound } else { i64::MAX }
    }

    pub(crate) fn raise_to(&mut self, bound: i64) {
        if bound > self.bound() {
            *self = Self::by_search(bound);
        }
    }
}

/// The result of a solve. Its route is yet to be checked.
#[derive(Clone, Debug)]
pub struct Solved {
    /// The best route found.
    pub route: Option<Vec<Stop>>,
    /// The best schedule found, for a problem that has those in place of routes.
    pub schedule: Option<Schedule>,
    /// The lower bound.
    pub proven: Proven,
    /// The cost of the route that the tree started with, in the units of the distances.
    pub first_cost: Option<i64>,
    /// The bound that needed no LP, in the same units.
    pub first_bound: Option<i64>,
    /// Where the work went.
    pub statistics: Statistics,
    /// The model, if the task was to write it and there is one.
    pub exported: Option<Exported>,
    /// Why the search ended, if there was one.
    pub termination: Option<Termination>,
}

impl Solved {
    pub(crate) fn without_search(route: Option<Vec<Stop>>, proven: Proven) -> Self {
        Self {
            route,
            schedule: None,
            proven,
            first_cost: None,
            first_bound: None,
            statistics: Statistics::default(),
            exported: None,
            termination: None,
        }
    }

    /// No solution, and no bound but 0.
    pub(crate) fn unsolved() -> Self {
        Self::without_search(None, Proven::AtLeast(0))
    }

    /// What a heuristic has found, with no bound.
    pub(crate) fn found(solution: Option<Solution>) -> Self {
        match solution {
            Some(Solution::Route(route)) => Self { route: Some(route), ..Self::unsolved() },
            Some(Solution::Schedule(schedule)) => {
                Self { schedule: Some(schedule), ..Self::unsolved() }
            }
            None => Self::unsolved(),
        }
    }

    pub(crate) fn infeasible(reason: String) -> Self {
        Self::without_search(None, Proven::Infeasible(Some(reason)))
    }

    /// The optimum of an instance whose only node is the depot.
    pub(crate) fn staying_at_the_depot() -> Self {
        Self::found(Some(Solution::Route(vec![Stop::new(0, 0); 2])))
    }

    pub(crate) fn post(&self, distances: &Distances<'_>, settings: &Settings) {
        if let Proven::AtLeast(bound) = self.proven {
            settings
                .board
                .post(Some(bound), self.route.as_ref().map(|route| distances.cost_of(route)));
        }
    }

    /// Real costs are rounded down arc by arc, so a route with detours can fall below the bound.
    pub(crate) fn allow_for_detours(&mut self, distances: &Distances<'_>) {
        if let (Proven::AtLeast(bound), Some(route), false) =
            (&mut self.proven, &self.route, distances.is_exact())
        {
            *bound = distances.cost_of(route).min(*bound);
        }
    }
}

/// A route with its cost.
pub fn incumbent(route: Vec<Stop>, distances: &Distances<'_>) -> Incumbent<Vec<Stop>> {
    Incumbent { cost: distances.cost_of(&route), solution: route }
}
