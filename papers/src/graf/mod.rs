//! Graf's thesis: fleets with unit demands (chapter 3), the preemptive crane (chapter 4) and the
//! VeRoLog challenge (chapter 5). It has no formulation.

mod alns;
pub(crate) mod crane;
pub mod multi_insertion;
pub(crate) mod tables;

use haulcut_problems::ProblemKind;

use crate::PublishedHeuristic;
use crate::method::Run;

pub(crate) const ALNS: PublishedHeuristic = PublishedHeuristic {
    name: "graf-alns",
    problem: ProblemKind::Verolog,
    summary: "adaptive large neighbourhood search with a descent, on trucks or technicians in turn",
    run: Run::Schedule(alns::run),
};
