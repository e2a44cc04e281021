//! The formulations of the papers. `docs/published.md` states them, and `docs/errata.md` their errors.

mod bordenave;
mod branching;
mod cut;
mod model;
mod objects;
mod program;
mod quilliot;
mod santos;
mod size;
mod tour_cuts;

use haulcut_problems::{Distances, Instance, ObjectType, Problem};

use self::model::{Published, PublishedFormulation};
use crate::{Branching, Error, Formulation, Settings, Solved};

/// An error in a paper that changes the optimum of its model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misprint {
    /// Bordenave, Proposition 3.2.1 (5): the condition is put on the tail.
    DiscardedAtTheTail,
    /// Bordenave, Proposition 4.2.10 (6): the last copy may be left empty only.
    NoReloadAtAnEmptyVertex,
    /// Bordenave, Proposition 4.2.12 (3): the second copy may not be skipped.
    NoSkippedSecondCopy,
    /// Bordenave, (4.5) and (4.6): a depot that holds what it wants has to lend it.
    DepotMustLend,
    /// Bordenave, (4.16) and (4.29): the demand counts as a drop.
    DemandIsReloaded,
    /// Bordenave, (4.30) and (4.31): it is the transshipment vertices that must be visited.
    InvertedDegrees,
    /// Quilliot et al., (C14): no two intervals may nest.
    NoNesting,
    /// Santos-Hernández, section 3.2.3: the least amount holds for visits that are not made, too.
    AmountWithoutVisit,
    /// Santos-Hernández, (3.9): nothing orders the visits.
    UnorderedVisits,
}

/// Which paper's model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// Bordenave, chapter 3.
    NonPreemptive,
    /// Bordenave, chapter 4.
    Triplicated,
    Quilliot,
    /// Santos-Hernández, with the flows projected out.
    Benders,
    /// Santos-Hernández, with the flows.
    Compact,
}

impl Source {
    /// The model that `formulation` means for `instance`, unless that is one of ours. Tours have their own.
    pub fn of(instance: &Instance, formulation: Formulation) -> Option<Self> {
        let is_dropped = |kind: &ObjectType| kind.droppable && kind.suppliers != kind.demanders;
        Some(match &instance.problem {
            Problem::Rebalancing(_) | Problem::Fleet(_)
                if formulation == Formulation::PublishedCompact =>
            {
                Self::Compact
            }
            // The location graph knows no variant.
            Problem::Rebalancing(problem) if !problem.is_plain() => Self::Benders,
            _ if formulation == Formulation::Default => return None,
            Problem::Rebalancing(_) | Problem::Fleet(_) => Self::Benders,
            Problem::Swapping(problem) if problem.object_types().iter().any(is_dropped) => {
                Self::Triplicated
            }
            Problem::Swapping(_) => Self::NonPreemptive,
            Problem::Crane(_) => Self::Quilliot,
            Problem::Pdtsp(_) | Problem::Tsp | Problem::Sop(_) | Problem::Verolog(_) => {
                return None;
            }
        })
    }

    /// The families that are usually on, and those that are on only if they are named.
    pub fn cut_families(self) -> [&'static [&'static str]; 2] {
        match self {
            Self::NonPreemptive => [&["subtours", "combs"], &[]],
            Self::Triplicated => {
                [&["subtours", "combs", "pi", "sigma"], &["generalized-order", "mtz"]]
            }
            Self::Quilliot => [&["labels", "pi", "sigma"], &[]],
            Self::Benders => [
                &["subtours", "fractional-capacity", "rounded-capacity", "two-matching", "benders"],
                &["combs", "order"],
            ],
            Self::Compact => [
                &["subtours"],
                &["fractional-capacity", "rounded-capacity", "two-matching", "combs", "order"],
            ],
        }
    }

    fn branching(self) -> Branching {
        match self {
            Self::NonPreemptive => Branching::ClosestToHalf,
            Self::Triplicated => Branching::RuleB,
            Self::Quilliot => Branching::Reliability,
            Self::Benders | Self::Compact => Branching::VisitsFirst,
        }
    }
}

pub(crate) fn solve(
    source: Source,
    instance: &Instance,
    distances: &Distances<'_>,
    settings: &Settings,
) -> Result<Solved, Error> {
    let usual = || source.cut_families()[0].iter().map(|&name| name.into()).collect();
    let settings =
        &Settings { cuts: Some(settings.cuts.clone().unwrap_or_else(usual)), ..settings.clone() };
    if let Problem::Rebalancing(problem) = &instance.problem {
        return santos::solve(source, instance, problem, distances, settings);
    }
    let types = instance.problem.object_types().unwrap_or_default();
    objects::solve(source, instance.depot, types, distances, settings)
}

fn run(
    paper: impl PublishedFormulation,
    first: Solved,
    source: Source,
    distances: &Distances<'_>,
    settings: &Settings,
) -> Result<Solved, Error> {
    let rule = settings.branching.unwrap_or(source.branching());
    let model = Published::new(paper, rule, first.route.as_deref());
    first.continued(&model, distances, settings)
}
