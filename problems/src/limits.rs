//! The largest inputs that are accepted. Within them no sum overflows.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::InputError;

/// Nodes in an instance.
pub const NODES: i64 = 1_000_000;
/// Units of stock at one node, or in the vehicle.
pub const QUANTITY: i64 = 1_000_000_000;
/// Visits to one node.
pub const VISITS: i64 = 1_000;
/// The cost of one trip, and the size of a coordinate.
pub const COST: f64 = 1e12;
/// The cost of the dearest conceivable route. A float holds every integer up to it.
pub const ROUTE_COST: f64 = 9e15;

/// Accepts a number in `range`, or says why not.
pub(crate) fn within(value: i64, range: RangeInclusive<i64>) -> Result<i64, String> {
    if value < *range.start() {
        Err(format!("{value} is below the least allowed, {}", range.start()))
    } else if value > *range.end() {
        Err(format!("{value} is above the most allowed, {}", range.end()))
    } else {
        Ok(value)
    }
}

/// Accepts a coordinate, or says why not.
pub(crate) fn coordinate(value: f64) -> Result<f64, String> {
    if value.is_nan() {
        Err("NaN is not a number".into())
    } else if value.abs() > COST {
        Err(format!("{value:e} is larger than the limit of {COST:e}"))
    } else {
        Ok(value)
    }
}

/// Accepts the cost of a trip, or says why not.
pub(crate) fn cost(value: f64) -> Result<f64, String> {
    if value < 0.0 { Err(format!("the cost {value} is negative")) } else { coordinate(value) }
}

/// Accepts a float that is a whole number, such as `3.0`, or says why not.
pub(crate) fn whole(value: f64, shown: impl Display) -> Result<i64, String> {
    if value.fract() != 0.0 {
        Err(format!("{shown} is not a whole number"))
    } else if value.abs() > ROUTE_COST {
        Err(format!("{shown} is too large"))
    } else {
        Ok(value as i64)
    }
}

/// Checks that a field has one value in `range` for each node.
pub(crate) fn per_node(
    field: &str,
    values: &[i64],
    count: usize,
    range: RangeInclusive<i64>,
) -> Result<(), InputError> {
    if values.len() != count {
        return Err(InputError::new(field, format!("{} entries for {count} nodes", values.len())));
    }
    for (node, &value) in values.iter().enumerate() {
        within(value, range.clone())
            .map_err(|why| InputError::new(format!("{field}[{node}]"), why))?;
    }
    Ok(())
}
