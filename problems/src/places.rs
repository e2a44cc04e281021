//! Where the nodes are drawn.

use serde::Deserialize;

use crate::costs::Source;
use crate::{InputError, Instance, limits};

/// A place for each node, which has no bearing on the costs.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with \"points\"")]
pub struct Places {
    /// [x, y], or [longitude, latitude] in degrees.
    pub points: Vec<[f64; 2]>,
    /// Whether it is the latter.
    #[serde(default)]
    pub geographic: bool,
}

impl Places {
    /// Accepts the coordinate of a place on `axis`, or says why not.
    pub(crate) fn coordinate(geographic: bool, axis: usize, value: f64) -> Result<f64, String> {
        let (what, max) = if axis == 0 { ("longitude", 180.0) } else { ("latitude", 90.0) };
        if geographic && value.abs() > max {
            return Err(format!("{value:?} is no {what}, which is from -{max} to {max} degrees"));
        }
        limits::coordinate(value)
    }

    pub(crate) fn check(&self, count: usize) -> Result<(), InputError> {
        if self.points.len() != count {
            let cause = format!("{} entries for {count} nodes", self.points.len());
            return Err(InputError::new("places.points", cause));
        }
        for (node, point) in self.points.iter().enumerate() {
            for (axis, &value) in point.iter().enumerate() {
                Self::coordinate(self.geographic, axis, value).map_err(|why| {
                    InputError::new(format!("places.points[{node}][{axis}]"), why)
                })?;
            }
        }
        Ok(())
    }
}

impl Instance {
    /// Where to draw each node, and whether that is [longitude, latitude] rather than [x, y]: the
    /// places for display, or else the coordinates that the costs come from.
    pub fn places(&self) -> Option<(Vec<[f64; 2]>, bool)> {
        let places = match (&self.display, &self.costs.source) {
            (Some(places), _) => places.clone(),
            (None, Source::Points(points)) => return Some((points.clone(), false)),
            (None, Source::Measured(measured)) => measured.places(),
            (None, Source::Matrix(_)) => return None,
        };
        Some((places.points, places.geographic))
    }
}
