//! Branch-and-cut-and-price for bounded pure integer programs, on the dual simplex of HiGHS.
//!
//! A problem is a [`Model`]; [`solve`] runs it. The LP only guides the search: every pruning,
//! fixing and reported bound is recomputed from its multipliers in integer arithmetic.
//!
//! This crate is internal to `haulcut` and changes without notice.

mod bounds;
mod branching;
mod column_set;
mod cut_loop;
mod cut_selection;
mod cuts;
mod domain;
mod export;
mod external;
mod frontier;
mod integer_point;
mod known;
mod lp;
mod master;
mod model;
mod node;
mod plugins;
mod point;
mod pool;
mod pricing;
mod program;
mod proof_log;
mod relaxation;
mod root;
mod safe_bound;
mod search;
mod settings;
mod statistics;
mod tableau;
mod threads;
mod tree;
mod workers;

pub use bounds::{Bound, Column, Range};
pub use column_set::ColumnSet;
pub use export::{ModelFile, ModelFormat};
pub use external::{Minimum, MipSolver, solve_externally};
pub use frontier::{Fork, Frontier, Leaf};
pub use haulcut_control::Deadline;
pub use known::KnownSolution;
pub use master::Master;
pub use model::Model;
pub use node::{Branch, BranchingObject};
pub use plugins::{
    BranchingRule, ConstraintHandler, Frequency, Incumbent, Plugins, PrimalHeuristic, Round,
    Schedule, Separator, Verdict,
};
pub use point::Point;
pub use program::Program;
pub use proof_log::{Evidence, Multipliers, ProofLog};
pub use root::{Root, solve_root};
pub use settings::Settings;
pub use statistics::{Routine, Statistics};
pub use tree::Termination;
pub use workers::{Hooks, Outcome, Save, solve, solve_with};

/// A failure of the engine or of the model that it runs.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// HiGHS refused a call.
    #[error("HiGHS refused {0}")]
    Highs(&'static str),
    /// CBC was asked for, and is not built in.
    #[error("this build has no CBC")]
    NoCbc,
    /// A step contradicts [`Settings::known`].
    #[error("the known solution is lost by {0}")]
    KnownSolutionLost(String),
}
