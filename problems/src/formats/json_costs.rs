//! The costs in our own format for instances.

use serde::Deserialize;

use super::bare::NO_COST;
use super::json::{AtMost, List};
use crate::{Costs, InputError, Metric, Rounding};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with \"points\" or \"matrix\"")]
pub(crate) struct CostFields {
    points: Option<List<Point>>,
    metric: Option<Metric>,
    matrix: Option<List<List<Option<f64>>>>,
    rounding: Option<Rounding>,
}

impl CostFields {
    pub fn into_costs(self) -> Result<Costs, InputError> {
        match (self.points, self.matrix, self.metric) {
            (Some(AtMost(points)), None, metric) => {
                let metric = metric.unwrap_or(Metric::Euclidean);
                Costs::from_metric(metric, &points, self.rounding.unwrap_or(metric.rounding()))
            }
            (None, Some(AtMost(rows)), None) => {
                let rows =
                    rows.into_iter().enumerate().map(matrix_row).collect::<Result<_, _>>()?;
                Costs::from_matrix(rows, self.rounding.unwrap_or(Rounding::None))
            }
            (None, Some(_), Some(_)) => {
                Err(InputError::new("costs.metric", "a matrix takes no metric"))
            }
            _ => Err(InputError::new("costs", "give either \"points\" or \"matrix\"")),
        }
    }
}

/// A row of a matrix. Only its entry on the diagonal may be null.
fn matrix_row((from, AtMost(row)): (usize, List<Option<f64>>)) -> Result<Vec<f64>, InputError> {
    let cost = |(to, entry): (usize, Option<f64>)| {
        let missing = || InputError::new(format!("costs.matrix[{from}][{to}]"), NO_COST);
        entry.or((to == from).then_some(0.0)).ok_or_else(missing)
    };
    let mut row = row.into_iter().enumerate().map(cost).collect::<Result<Vec<_>, _>>()?;
    row.shrink_to_fit();
    Ok(row)
}

/// Up to three coordinates, kept off the heap since there may be a million points.
#[derive(Deserialize)]
#[serde(from = "AtMost<f64, 3>")]
struct Point([f64; 3], usize);

impl From<AtMost<f64, 3>> for Point {
    fn from(AtMost(values): AtMost<f64, 3>) -> Self {
        Self([0, 1, 2].map(|axis| values.get(axis).copied().unwrap_or(0.0)), values.len())
    }
}

impl AsRef<[f64]> for Point {
    fn as_ref(&self) -> &[f64] {
        &self.0[..self.1]
    }
}
