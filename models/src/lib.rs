//! Formulations: each joins a problem, its separators and its heuristics to the engine.
//!
//! This crate is internal to `haulcut` and changes without notice.

mod checkpoint;
mod choices;
mod crossings;
mod first;
mod guide;
mod loads;
mod matheuristic;
mod methods;
mod pairs;
mod projection;
mod proof;
mod published;
mod rebalancing;
mod settings;
mod swapping;
mod task;
mod tours;

use haulcut_engine::{Incumbent, Statistics, Termination};
use haulcut_problems::{Distances, Instance, Problem, Stop};

pub use crate::checkpoint::{Checkpoint, Merged, Unusable};
pub use crate::choices::{Branching, Formulation};
pub use crate::loads::best_loads;
pub use crate::methods::{methods, search};
pub use crate::proof::Recorder;
pub use crate::published::Misprint;
pub use crate::settings::Settings;
pub use crate::task::{Exported, Task};

/// Why there is no result.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The engine failed.
    #[error(transparent)]
    Engine(#[from] haulcut_engine::Error),
    /// The heuristic does not take the instance.
    #[error(transparent)]
    Unsuitable(#[from] haulcut_heuristics::Unsuitable),
    /// The formulation does not take the instance.
    #[error("{0}")]
    Unsupported(&'static str),
    /// The search for the loads of a list of nodes has reached its limit on time or on size.
    #[error(
        "the search for its loads reached its limit with no answer, so the route is neither accepted nor rejected; give the load at each stop, or allow more time with check --time-limit"
    )]
    LoadsUndecided,
    /// The model would not fit in memory.
    #[error("it would have {columns} columns and {rows} rows, and take about {:.1} GB; the limit is {:.1} GB", *bytes as f64 / 1e9, *limit as f64 / 1e9)]
    TooLarge {
        /// About how many columns it would have.
        columns: u64,
        /// About how many rows.
        rows: u64,
        /// About how much memory it would take.
        bytes: u64,
        /// How much it may.
        limit: u64,
    },
}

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
    fn by_search(bound: i64) -> Self {
        if bound < i64::MAX { Self::AtLeast(bound) } else { Self::Infeasible(None) }
    }

    fn bound(&self) -> i64 {
        if let Self::AtLeast(bound) = *self { bound } else { i64::MAX }
    }

    fn raise_to(&mut self, bound: i64) {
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
    fn without_search(route: Option<Vec<Stop>>, proven: Proven) -> Self {
        Self {
            route,
            proven,
            first_cost: None,
            first_bound: None,
            statistics: Statistics::default(),
            exported: None,
            termination: None,
        }
    }

    fn post(&self, distances: &Distances<'_>, settings: &Settings) {
        if let Proven::AtLeast(bound) = self.proven {
            settings
                .board
                .post(Some(bound), self.route.as_ref().map(|route| distances.cost_of(route)));
        }
    }

    /// Real costs are rounded down trip by trip, so a route with detours can fall below the bound.
    fn allow_for_detours(&mut self, distances: &Distances<'_>) {
        if let (Proven::AtLeast(bound), Some(route), false) =
            (&mut self.proven, &self.route, distances.is_exact())
        {
            *bound = distances.cost_of(route).min(*bound);
        }
    }
}

fn incumbent(route: Vec<Stop>, distances: &Distances<'_>) -> Incumbent<Vec<Stop>> {
    Incumbent { cost: distances.cost_of(&route), solution: route }
}

/// The names of the families of cuts that a formulation of `instance` can separate.
pub fn cut_families(instance: &Instance, formulation: Formulation) -> Vec<&'static str> {
    match (published::Source::of(instance, formulation), &instance.problem) {
        (Some(source), _) => source.cut_families().concat(),
        (None, Problem::Fleet(_)) => [&rebalancing::CUT_FAMILIES[..], &["multistars"]].concat(),
        (None, Problem::Rebalancing(_)) => rebalancing::CUT_FAMILIES.into(),
        (None, Problem::Swapping(_) | Problem::Crane(_)) => swapping::CUT_FAMILIES.into(),
        (None, Problem::Pdtsp(_) | Problem::Tsp | Problem::Sop(_)) => {
            tours::cut_families(&instance.problem, formulation)
        }
        (None, Problem::Verolog(_)) => Vec::new(),
    }
}

/// Solves `instance`.
///
/// # Errors
/// If the engine fails, or the model is too large.
pub fn solve(
    instance: &Instance,
    distances: &Distances<'_>,
    settings: &Settings,
) -> Result<Solved, Error> {
    let settings =
        &Settings { board: settings.board.scaled(distances.scale()), ..settings.clone() };
    settings.board.enter("first route");
    let mut solved = solve_by_problem(instance, distances, settings)?;
    if let Some(checkpoint) = &settings.checkpoint {
        checkpoint.conclude(&mut solved, distances);
    }
    if let Some(proof) = &settings.proof {
        let is_part =
            settings.checkpoint.as_ref().is_some_and(|checkpoint| checkpoint.part().is_some());
        // The bounds of a part's nodes are shown in the proof of the split.
        proof.claim(
            if is_part { &Proven::AtLeast(0) } else { &solved.proven },
            solved.route.as_deref(),
        );
    }
    solved.post(distances, settings);
    Ok(solved)
}

/// Whether proofs cover the model that `formulation` means for `instance`.
pub fn has_proofs(instance: &Instance, formulation: Formulation) -> bool {
    let has_variant = matches!(&instance.problem, Problem::Fleet(fleet) if fleet.min_amount.is_some() || fleet.max_length.is_some());
    formulation == Formulation::Default
        && published::Source::of(instance, formulation).is_none()
        && !has_variant
}

fn solve_by_problem(
    instance: &Instance,
    distances: &Distances<'_>,
    settings: &Settings,
) -> Result<Solved, Error> {
    let source = published::Source::of(instance, settings.formulation);
    if let Some(source) = source.filter(|_| !matches!(instance.problem, Problem::Fleet(_))) {
        return published::solve(source, instance, distances, settings);
    }
    match (&instance.problem, instance.reduction()) {
        (Problem::Verolog(_), _) => Err(Error::Unsupported("verolog has no exact model")),
        (Problem::Fleet(fleet), Some(reduction)) => {
            rebalancing::fleet::solve(instance, (fleet, reduction), distances, settings)
        }
        (_, Some(reduction)) => rebalancing::solve(instance, &reduction, distances, settings),
        (problem, None) => match problem.object_types() {
            Some(types) => swapping::solve(instance.depot, types, distances, settings),
            None => tours::solve(instance, distances, settings),
        },
    }
}
