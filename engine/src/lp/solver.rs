//! What the engine asks of an LP solver.

use haulcut_control::Deadline;

use crate::error::Error;
use crate::lp::data::{Basis, Batch, Status, Vertex};

/// An LP that keeps its basis through changes. Rows and columns are known by their positions.
pub(crate) trait LpSolver {
    fn add_rows(&mut self, rows: &Batch) -> Result<(), Error>;

    fn add_columns(&mut self, costs: &[f64], columns: &Batch) -> Result<(), Error>;

    /// Deletes the rows at these ascending positions.
    fn delete_rows(&mut self, positions: &[usize]) -> Result<(), Error>;

    /// Deletes the columns at these ascending positions.
    fn delete_columns(&mut self, positions: &[usize]) -> Result<(), Error>;

    /// Sets the bounds of the columns at these ascending positions.
    fn set_column_bounds(&mut self, bounds: &[(usize, (f64, f64))]) -> Result<(), Error>;

    fn set_row_bounds(&mut self, row: usize, bounds: (f64, f64)) -> Result<(), Error>;

    /// Chooses the primal or the dual simplex for the runs that follow.
    fn use_primal(&mut self, primal: bool) -> Result<(), Error>;

    fn has_coefficients(&mut self) -> bool;

    /// Runs the simplex from the current basis, until the dual objective passes `cutoff`.
    fn run(&mut self, cutoff: f64, deadline: Deadline) -> Result<Status, Error>;

    /// The number of iterations in all runs.
    fn iterations(&self) -> u64;

    /// The work of all runs, in units of about a nanosecond. It is counted, so it repeats exactly.
    fn work(&self) -> u64;

    fn objective(&mut self) -> f64;

    /// The column values and row duals of the last run, if it left any.
    fn solution(&mut self) -> Option<(Vec<f64>, Vec<f64>)>;

    /// Row multipliers that the solver believes to prove infeasibility, after a run that has ended so.
    fn farkas_ray(&mut self) -> Option<Vec<f64>>;

    /// The solution of the last run, if it has left a basis. Nothing may have changed since.
    fn vertex(&mut self) -> Option<Vertex>;

    /// Solves a system in the basis of [`LpSolver::vertex`], or in its transpose. A failure gives zeros.
    fn solve(&mut self, right: &[f64], transposed: bool) -> Vec<f64>;

    fn basis(&mut self) -> Option<Basis>;

    /// Installs a basis, which is repaired if it is singular or has the wrong count.
    fn set_basis(&mut self, basis: &Basis);

    /// Makes the next run start from scratch.
    fn forget_basis(&mut self);
}
