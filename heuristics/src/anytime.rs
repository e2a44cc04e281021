//! The frame of every default heuristic: runs of simulated annealing that fill the time.
//!
//! A run has to know its length in advance, since it cools on the way. So short runs come first,
//! each four times as long as the last, and they settle a small instance. Then one long run is paced
//! by the clock.

use haulcut_control::Deadline;

use crate::Limits;

/// The share of the time for the short runs.
const SHORT_SHARE: f64 = 0.1;
/// The effort stops growing after this many runs.
const GROWING_RUNS: u64 = 5;
/// The search ends when this many runs have found the best cost.
const AGREEING_RUNS: u32 = 5;

/// The best of the runs, of which `limits.iterations` is the number. `run(effort, deadline)` gives a
/// cost and a route; an infinite effort lasts until the deadline. No route costs less than `floor`.
pub(crate) fn best_of_runs<R>(
    limits: &Limits,
    floor: i64,
    mut run: impl FnMut(f64, Deadline) -> Option<(i64, R)>,
) -> Option<R> {
    let paced = limits.deadline.end().is_some() && limits.iterations.is_none();
    let short = limits.deadline.share(if paced { SHORT_SHARE } else { 1.0 });
    let runs = limits.iterations.unwrap_or(if paced { u64::MAX } else { GROWING_RUNS });
    let floor = floor.max(limits.target_cost);
    let (mut best, mut agreeing): (Option<(i64, R)>, _) = (None, 0);
    for index in 0..runs.max(1) {
        let last = index > 0 && paced && short.passed();
        let found = match last {
            true => run(f64::INFINITY, limits.deadline),
            false => run(
                4f64.powi(index.min(GROWING_RUNS) as i32) / limits.effort_divisor.max(1.0),
                short,
            ),
        };
        if let Some((cost, route)) = found {
            log::debug!("run {index} gives {cost}");
            limits.board.post(None, Some(cost));
            match &best {
                Some(best) if best.0 <= cost => agreeing += u32::from(best.0 == cost),
                _ => (best, agreeing) = (Some((cost, route)), 1),
            }
        }
        let optimal = best.as_ref().is_some_and(|best| best.0 <= floor);
        if last || optimal || agreeing >= AGREEING_RUNS || limits.deadline.passed() {
            break;
        }
    }
    best.map(|(_, route)| route)
}
