//! The MIP solver of HiGHS.

use highs::{HighsModelStatus, HighsSolutionStatus, RowProblem, Sense};

use crate::error::Error;
use crate::external::request::{Answer, Request};
use crate::lp::highs::interrupt_on_flag;

pub(super) fn solve(request: &Request<'_>) -> Result<Answer, Error> {
    let mut problem = RowProblem::default();
    let columns: Vec<_> = (request.program.columns.iter().zip(request.objective.coefficients()))
        .map(|(column, cost)| {
            problem.add_integer_column(cost, column.lower as f64..=column.upper as f64)
        })
        .collect();
    for row in &request.program.rows {
        let (lower, upper) = row.range.to_floats();
        problem.add_row(
            lower..=upper,
            row.entries.iter().map(|&(column, value)| (columns[column], value as f64)),
        );
    }
    let mut model =
        problem.try_optimise(Sense::Minimise).map_err(|_| Error::Highs("the program"))?;
    interrupt_on_flag(&mut model, request.deadline)?;
    let seconds = request.deadline.remaining().map_or(f64::INFINITY, |left| left.as_secs_f64());
    for (option, value) in [("mip_rel_gap", 0.0), ("mip_abs_gap", 0.0), ("time_limit", seconds)] {
        model.try_set_option(option, value).map_err(|_| Error::Highs(option))?;
    }
    model.try_set_option("threads", 1).map_err(|_| Error::Highs("threads"))?;
    if let Some(start) = &request.start {
        model
            .try_set_solution(Some(start), None, None, None)
            .map_err(|_| Error::Highs("the first solution"))?;
    }
    let solved = model.try_solve().map_err(|_| Error::Highs("to solve the program"))?;
    let feasible = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
    let values = feasible.then(|| solved.get_solution().columns().to_vec());
    Ok(match (solved.status(), values) {
        (HighsModelStatus::Optimal, Some(values)) => {
            Answer::Optimal(values, solved.objective_value())
        }
        (HighsModelStatus::Infeasible, _) => Answer::Infeasible,
        (HighsModelStatus::ReachedTimeLimit | HighsModelStatus::ReachedInterrupt, values) => {
            Answer::Stopped(
                values,
                solved.double_info_value(c"mip_dual_bound").unwrap_or(f64::NEG_INFINITY),
            )
        }
        (_, values) => Answer::Stopped(values, f64::NEG_INFINITY),
    })
}
