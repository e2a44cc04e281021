//! The external solvers, behind one call.

#[cfg(feature = "cbc")]
use super::cbc;
use super::highs;
use crate::error::Error;
use crate::external::objective::Objective;
use crate::external::request::{Answer, Request};

/// An external MIP solver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MipSolver {
    /// The MIP solver of HiGHS.
    Highs,
    /// CBC, if the `cbc` feature is on.
    Cbc,
}

impl MipSolver {
    /// Whether this build has it.
    pub fn is_available(self) -> bool {
        self == Self::Highs || cfg!(feature = "cbc")
    }

    pub(super) fn call(self, request: &Request<'_>) -> Result<Answer, Error> {
        match self {
            _ if request.program.is_contradictory() => Ok(Answer::Infeasible),
            Self::Highs => highs::solve(request),
            #[cfg(feature = "cbc")]
            Self::Cbc => Ok(cbc::solve(request)),
            #[cfg(not(feature = "cbc"))]
            Self::Cbc => Err(Error::NoCbc),
        }
    }
}

impl Request<'_> {
    /// Calls `solver`. If the costs are too large for its tolerances, it has to find the program
    /// infeasible without them too. A point that it finds then comes with no bound.
    pub(super) fn answer(&self, solver: MipSolver) -> Result<Answer, Error> {
        let answer = solver.call(self)?;
        if !matches!(answer, Answer::Infeasible) || self.objective.margin(0.0) < 1.0 {
            return Ok(answer);
        }
        let objective = &Objective::zero(self.program.columns.len());
        Ok(match solver.call(&Request { objective, start: None, ..*self })? {
            Answer::Optimal(values, _) => Answer::Optimal(values, f64::NEG_INFINITY),
            Answer::Stopped(values, _) => Answer::Stopped(values, f64::NEG_INFINITY),
            Answer::Infeasible => Answer::Infeasible,
        })
    }
}
