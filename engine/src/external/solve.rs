//! An external MIP solver gets the whole model with the root's cuts and the
//! first solution, again and again while its answer violates a lazy constraint.
//!
//! Solutions are checked as always. The bound is the one that the external solver states, less a margin for its
//! tolerances.

use std::time::Instant;

use crate::error::Error;
use crate::external::objective::Objective;
use crate::external::program::Program;
use crate::external::request::{Answer, Request};
use crate::external::solver::MipSolver;
use crate::model::{Model, check_point};
use crate::outcome::{Outcome, Termination};
use crate::plugins::{Incumbent, Verdict};
use crate::point::Point;
use crate::settings::{KnownSolution, Settings};
use crate::tree::root::solve_root;

/// The share of the time that the root's cuts may take.
const ROOT_SHARE: f64 = 0.3;
/// The maximum number of solutions that are excluded because the solver misstates their cost.
const MAX_EXCLUSIONS: usize = 3;

/// Minimises `model` with an external solver. `best` is a solution, and `start_point` its columns.
///
/// # Errors
/// If a solver refuses a call or is missing, or a cut of the root contradicts [`Settings::known`].
pub fn solve_externally<M: Model>(
    model: &M,
    solver: MipSolver,
    mut best: Option<Incumbent<M::Solution>>,
    mut start_point: Option<KnownSolution>,
    settings: &Settings,
) -> Result<Outcome<M::Solution>, Error> {
    let (deadline, plugins) = (settings.deadline, model.plugins());
    if plugins.pricer.is_some() {
        return Err(Error::GeneratedColumns("an external solver"));
    }
    if best.take_if(|best| !plugins.accepts(&best.solution)).is_some() {
        start_point = None;
    }
    let root =
        solve_root(model, &Settings { deadline: deadline.share(ROOT_SHARE), ..settings.clone() })?;
    let (mut bound, mut statistics) = (root.lower_bound.unwrap_or(i64::MAX), root.statistics);
    settings.progress.enter("external solver");
    let mut program = Program::new(model, &root.cuts);
    let mut start_point = start_point.filter(|start| program.admits(&program.complete(&start.0)));
    let mut start_cost =
        start_point.as_ref().map(|start| program.cost(&program.complete(&start.0)));
    let objective_for = |program: &Program, incumbent: Option<i64>, bound: i64| {
        let resolution = settings.relative_gap * incumbent.unwrap_or(bound).abs() as f64;
        Objective::new(&program.columns, incumbent, resolution.max(1.0))
    };
    let mut point = Point::new(model.column_count());
    let mut exclusions = 0;
    let termination = loop {
        let cutoff = best.as_ref().map_or(i64::MAX, |best| settings.cutoff(best.cost));
        let cost = best.as_ref().map(|best| best.cost);
        bound = bound.min(cost.unwrap_or(i64::MAX));
        settings.progress.post((bound < i64::MAX).then_some(bound), cost);
        if bound >= cutoff {
            break Termination::Complete;
        } else if cost.is_some_and(|cost| settings.is_within_gap(cost, bound)) {
            break Termination::Gap;
        } else if deadline.passed() {
            break Termination::Limit;
        }
        let (began, start) =
            (Instant::now(), start_point.as_ref().map(|start| program.complete(&start.0)));
        let objective = &objective_for(&program, cost, bound);
        let answer = Request { program: &program, objective, start, deadline }.answer(solver)?;
        statistics.record("external solver", began, 0);
        // If the solver has finished, `optimum` is the value that it claims, in its units.
        let (values, optimum) = match answer {
            Answer::Optimal(values, stated) => {
                // HiGHS can improve the first solution in presolve, and return it unchanged as the optimum.
                let value = objective.value(&Vec::from_iter(values.iter().map(|it| it.round())));
                let excess = objective.to_cost(value - stated);
                if excess > 0.5 + objective.margin(value) && start_point.take().is_some() {
                    continue;
                }
                (Some(values), Some(stated.min(value)))
            }
            // With an incumbent, that cannot be true, unless it was excluded.
            Answer::Infeasible if best.is_some() && exclusions == 0 => {
                break Termination::Numerical;
            }
            Answer::Infeasible => {
                bound = i64::MAX;
                continue;
            }
            Answer::Stopped(values, reached) => {
                // A solver with no bound yet gives an infinity, or a huge number of either sign.
                if objective.to_cost(reached).abs() < cutoff as f64 {
                    bound = bound.max(objective.trusted_bound(reached - 1e-6 * reached.abs()));
                }
                (values, None)
            }
        };
        let stopped = if deadline.remaining().is_some() {
            Termination::Limit
        } else {
            Termination::Numerical
        };
        let Some(values) =
            values.map(|values| Vec::from_iter(values.iter().map(|value| value.round())))
        else {
            break stopped;
        };
        if !program.admits(&values) {
            break if optimum.is_some() { Termination::Numerical } else { stopped };
        }
        let cost = program.cost(&values);
        point.assign(values.iter().copied().take(model.column_count()).enumerate());
        if let Some(optimum) = optimum {
            let trusted = objective.trusted_bound(optimum);
            if start_cost.is_some_and(|start| settings.cutoff(trusted) > start) {
                // The solver calls a point optimal that is worse than the one it was given.
                break Termination::Numerical;
            }
            bound = bound.max(trusted.min(settings.cutoff(cost)));
        }
        let mut is_solution = false;
        match check_point(model, &plugins, &point, deadline) {
            Verdict::Feasible(solution) => {
                is_solution = true;
                if best.as_ref().is_none_or(|best| cost < best.cost) {
                    best = Some(Incumbent { cost, solution });
                }
            }
            Verdict::Undecided => {}
            Verdict::Violated(rows) => rows.iter().for_each(|row| program.add_cut(model, row)),
            Verdict::Conflict(bounds) => {
                statistics.conflicts += 1;
                program.add_conflict(&bounds);
            }
        }
        let Some(optimum) = optimum else { break stopped };
        if let Some(best) = best.as_ref().filter(|_| is_solution)
            && bound < settings.cutoff(best.cost)
            && !settings.is_within_gap(best.cost, bound)
        {
            let next = objective_for(&program, Some(best.cost), bound);
            let if_stated_exactly = objective.trusted_bound(objective.value(&values));
            if optimum.is_infinite() {
                break Termination::Tolerance;
            } else if 2.0 * next.margin(0.0) <= objective.margin(0.0) {
                // The new incumbent caps the costs, so the next call has a smaller margin.
                continue;
            } else if if_stated_exactly < settings.cutoff(best.cost) || exclusions == MAX_EXCLUSIONS
            {
                break Termination::Tolerance;
            }
            // The solver's point was only nearly integer, and it pruned by that point's lower cost. A call
            // without this solution shows whether another lies in between.
            program.exclude(&values);
            (start_point, start_cost, exclusions) = (None, None, exclusions + 1);
        }
    };
    let bound = best.as_ref().map_or(bound, |best| bound.min(best.cost));
    Ok(Outcome { termination, best, lower_bound: (bound < i64::MAX).then_some(bound), statistics })
}
