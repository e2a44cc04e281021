//! CBC, through good_lp.

use good_lp::solvers::coin_cbc::coin_cbc;
use good_lp::{Expression, ProblemVariables, SolverModel, variable};

use crate::external::request::{Answer, Request};

pub(super) fn solve(request: &Request<'_>) -> Answer {
    let (program, mut problem) = (request.program, ProblemVariables::new());
    let variables: Vec<_> = (program.columns.iter())
        .map(|column| {
            problem.add(variable().integer().min(column.lower as f64).max(column.upper as f64))
        })
        .collect();
    let costs = request.objective.coefficients().zip(&variables);
    let objective: Expression = costs.map(|(cost, &x)| cost * x).sum();
    let mut model = problem.minimise(objective).using(coin_cbc);
    for row in &program.rows {
        let sum: Expression =
            row.entries.iter().map(|&(column, value)| value as f64 * variables[column]).sum();
        match row.range.to_floats() {
            (lower, upper) if lower == upper => _ = model.add_constraint(sum.eq(lower)),
            (lower, upper) => {
                let sides = [
                    lower.is_finite().then(|| sum.clone().geq(lower)),
                    upper.is_finite().then(|| sum.leq(upper)),
                ];
                sides.into_iter().flatten().for_each(|side| _ = model.add_constraint(side));
            }
        }
    }
    // Given a first solution that it cannot improve, CBC returns some other point as the optimum.
    // So it gets only a cutoff, just above that solution's cost.
    if let Some(start) = &request.start {
        let value = request.objective.value(start);
        let cutoff = value + 0.5 + 1e-6 * value.abs();
        model.set_parameter("cutoff", &cutoff.to_string());
    }
    for (name, value) in [
        ("log", "0"),
        ("slog", "0"),
        ("ratioGap", "0"),
        ("allowableGap", "0"),
        ("timeMode", "elapsed"),
    ] {
        model.set_parameter(name, value);
    }
    if let Some(left) = request.deadline.remaining() {
        model.set_parameter("seconds", &left.as_secs_f64().to_string());
    }
    // good_lp's own result has no bound, and calls some stopped runs optimal.
    let solution = model.as_inner().solve();
    let result = solution.raw();
    let values = result.col_solution().to_vec();
    // CBC reports a preprocessing that runs out of time as infeasibility.
    if request.deadline.passed() || result.is_seconds_limit_reached() {
        Answer::Stopped(Some(values), result.best_possible_value())
    } else if result.is_proven_infeasible() {
        Answer::Infeasible
    } else if result.is_proven_optimal() {
        Answer::Optimal(values, result.obj_value())
    } else {
        Answer::Stopped(Some(values), f64::NEG_INFINITY)
    }
}
