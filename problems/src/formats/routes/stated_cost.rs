//! The cost that a file states for its route.

use crate::{Instance, Rejection, Rounding, Stop};

/// A stated cost may be off by this share, unless the true one is an integer: other programs round.
const PRINTED_PRECISION: f64 = 1e-6;

/// By how much a cost that JSON states may differ from the true `cost`.
pub(super) fn tolerance(cost: f64) -> f64 {
    if cost.fract() == 0.0 { 1e-6 } else { PRINTED_PRECISION * cost }
}

/// By how much a cost may be off that is printed as `text`: half a unit of its last digit.
pub(super) fn tolerance_of_digits(text: &str) -> f64 {
    let decimals = text.split_once('.').map_or(0, |parts| parts.1.len().min(6));
    0.501 * 0.1f64.powi(decimals as i32)
}

/// Rejects a `stated` cost that is not the true `cost` of a route. If another rounding would explain
/// it, the rejection names that.
pub(super) fn check(
    instance: &Instance,
    route: &[Stop],
    cost: f64,
    [stated, tolerance]: [f64; 2],
) -> Result<(), Rejection> {
    if (stated - cost).abs() <= tolerance {
        return Ok(());
    }
    let travel = |rounding| -> f64 {
        route.windows(2).map(|arc| instance.costs.rounded(arc[0].node, arc[1].node, rounding)).sum()
    };
    let penalties = cost - travel(instance.costs.rounding);
    let tolerance = tolerance.max(tolerance_of_digits(&stated.to_string()));
    let roundings =
        [Rounding::Nearest, Rounding::Dimacs, Rounding::None, Rounding::Up, Rounding::Down];
    let others = roundings.into_iter().filter(|&rounding| rounding != instance.costs.rounding);
    let errors = others.map(|rounding| ((travel(rounding) + penalties - stated).abs(), rounding));
    let best = errors.min_by(|a, b| a.0.total_cmp(&b.0));
    let explains = |(error, rounding): &(f64, Rounding)| {
        *error <= tolerance && (travel(*rounding) + penalties - cost).abs() > 1e-9
    };
    let hint =
        best.filter(explains).map(|(_, it)| format!("; that is its cost with --rounding {it}"));
    Err(Rejection::new(format!("the route costs {cost}, not {stated}{}", hint.unwrap_or_default())))
}
