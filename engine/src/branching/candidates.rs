//! The rows and columns that a node can branch on.

use std::sync::Arc;

use crate::branching::decision::BranchingObject;
use crate::error::Error;
use crate::model::Model;
use crate::plugins::BranchingRule;
use crate::point::{Point, is_fractional};

/// A row is a candidate if its value is at least this far from an integer.
const MIN_FRACTIONALITY: f64 = 0.01;

/// An object with its fractional value.
pub(crate) type Fractional<R> = (BranchingObject<R>, f64);

/// Returns the fractional rows that the rules propose and the fractional listed columns that they
/// allow, with their values. Each proposed row has to pass `validate`.
pub(crate) fn fractional_objects<M: Model>(
    model: &M,
    rules: &[Box<dyn BranchingRule<M::Row> + '_>],
    point: &Point,
    validate: impl Fn(&M::Row) -> Result<(), Error>,
) -> Result<Vec<Fractional<M::Row>>, Error> {
    let (mut objects, mut nearly_integer) = (Vec::new(), Vec::new());
    for row in rules.iter().flat_map(|rule| rule.rows(point)) {
        validate(&row)?;
        let value = point.activity(model, &row);
        if (value - value.round()).abs() > MIN_FRACTIONALITY {
            objects.push((BranchingObject::Row(Arc::new(row)), value));
        } else if is_fractional(value) {
            nearly_integer.push((BranchingObject::Row(Arc::new(row)), value));
        }
    }
    let lists = rules.iter().filter_map(|rule| rule.columns(point, objects.len()));
    let allowed = lists.reduce(|all, more| [all, more].concat());
    let mut columns = Vec::from_iter(point.fractional().filter(|it| it.0 < model.column_count()));
    if let Some(allowed) = allowed
        && (!objects.is_empty() || columns.iter().any(|it| allowed.contains(&it.0)))
    {
        columns.retain(|it| allowed.contains(&it.0));
    }
    objects.extend(
        columns.into_iter().map(|(column, value)| (BranchingObject::Column(column), value)),
    );
    // Nothing else may be left if only generated columns are fractional.
    Ok(if objects.is_empty() { nearly_integer } else { objects })
}
