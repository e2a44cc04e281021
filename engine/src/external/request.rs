//! What goes to an external solver, and what comes back.

use haulcut_control::Deadline;

use crate::external::objective::Objective;
use crate::external::program::Program;

/// One call of a solver. Its gap tolerances are set to 0.
pub(super) struct Request<'a> {
    pub program: &'a Program,
    /// The costs, which replace those of the program's columns.
    pub objective: &'a Objective,
    pub start: Option<Vec<f64>>,
    pub deadline: Deadline,
}

pub(super) enum Answer {
    /// With the point's cost as the solver states it, in its units.
    Optimal(Vec<f64>, f64),
    Infeasible,
    /// With what may be a point, and a bound in the solver's units.
    Stopped(Option<Vec<f64>>, f64),
}
