//! Distances that are computed from coordinates.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use crate::{InputError, Places, Rounding, limits};

/// The mean radius of the Earth, in metres.
const EARTH: f64 = 6_371_008.8;
/// TSPLIB's radius of the Earth, in kilometres.
const TSPLIB_EARTH: f64 = 6378.388;

/// How far apart two points are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Metric {
    /// In a straight line.
    Euclidean,
    /// The sum over the axes.
    Manhattan,
    /// The maximum difference along one axis.
    Maximum,
    /// TSPLIB's ATT: the straight line over √10.
    Att,
    /// TSPLIB's GEO: kilometres between [latitude, longitude] in degrees.minutes.
    Geo,
    /// LKH's GEOM: metres on TSPLIB's Earth between [latitude, longitude] in degrees.
    Geom,
    /// Metres over the Earth between [longitude, latitude] in degrees.
    GreatCircle,
    /// TSPLIB's XRAY1: a hundred times the longest turn of three motors.
    Xray1,
    /// TSPLIB's XRAY2: likewise, with motors of different speeds.
    Xray2,
}

impl Metric {
    /// The rounding that goes with it by convention.
    pub(crate) fn rounding(self) -> Rounding {
        if matches!(self, Self::Att | Self::Geo | Self::Geom) {
            Rounding::Up
        } else {
            Rounding::Nearest
        }
    }

    /// Checks the number and the size of the coordinates. There is one point at least.
    pub(crate) fn check(self, points: &[impl AsRef<[f64]>]) -> Result<(), InputError> {
        let width = match self {
            Self::Euclidean | Self::Manhattan | Self::Maximum => {
                points[0].as_ref().len().clamp(2, 3)
            }
            Self::Att | Self::Geo | Self::Geom | Self::GreatCircle => 2,
            Self::Xray1 | Self::Xray2 => 3,
        };
        for (node, point) in points.iter().map(AsRef::as_ref).enumerate() {
            if point.len() != width {
                let cause = format!("expected {width} coordinates, found {}", point.len());
                return Err(InputError::new(format!("costs.points[{node}]"), cause));
            }
            for (axis, &value) in point.iter().enumerate() {
                Places::coordinate(self == Self::GreatCircle, axis, value)
                    .map_err(|why| InputError::new(format!("costs.points[{node}][{axis}]"), why))?;
            }
        }
        Ok(())
    }

    /// A point in the form that [`Self::distance`] takes.
    fn prepare(self, point: &[f64]) -> [f64; 3] {
        let (first, second) = (point[0], point[1]);
        match self {
            Self::Geo => {
                #[expect(clippy::approx_constant, reason = "TSPLIB fixes this value of π")]
                let radians = |angle| 3.141592 * degrees(angle) / 180.0;
                [radians(first), radians(second), 0.0]
            }
            Self::Geom => on_unit_sphere(second, first),
            Self::GreatCircle => on_unit_sphere(first, second),
            _ => [first, second, point.get(2).copied().unwrap_or(0.0)],
        }
    }

    #[inline]
    fn distance(self, a: [f64; 3], b: [f64; 3]) -> f64 {
        let [dx, dy, dz] = [0, 1, 2].map(|axis| (a[axis] - b[axis]).abs());
        let (square, turn) = (dx * dx + dy * dy + dz * dz, dx.min((dx - 360.0).abs()));
        match self {
            Self::Euclidean => square.sqrt(),
            Self::Manhattan => dx + dy + dz,
            Self::Maximum => dx.max(dy).max(dz),
            Self::Att => (square / 10.0).sqrt(),
            Self::Geo => {
                let cosine = (1.0 + dy.cos()) * dx.cos() - (1.0 - dy.cos()) * (a[0] + b[0]).cos();
                TSPLIB_EARTH * (cosine / 2.0).clamp(-1.0, 1.0).acos()
            }
            Self::Geom => 2e3 * TSPLIB_EARTH * (square.sqrt() / 2.0).min(1.0).asin(),
            Self::GreatCircle => 2.0 * EARTH * (square.sqrt() / 2.0).min(1.0).asin(),
            Self::Xray1 => 100.0 * turn.max(dy).max(dz),
            Self::Xray2 => 100.0 * (turn / 1.25).max(dy / 1.5).max(dz / 1.15),
        }
    }
}

fn on_unit_sphere(longitude: f64, latitude: f64) -> [f64; 3] {
    let (east, north) = (longitude.to_radians(), latitude.to_radians());
    [north.cos() * east.cos(), north.cos() * east.sin(), north.sin()]
}

/// An angle in degrees.minutes, as degrees.
fn degrees(angle: f64) -> f64 {
    angle.trunc() + angle.fract() * 5.0 / 3.0
}

/// Points with their metric.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Measured {
    pub metric: Metric,
    /// As the user gave them.
    pub points: Vec<Vec<f64>>,
    prepared: Vec<[f64; 3]>,
}

impl Measured {
    /// The points have passed [`Metric::check`].
    pub fn new(metric: Metric, points: &[impl AsRef<[f64]>]) -> Result<Self, InputError> {
        limits::within(points.len() as i64, 1..=limits::MEASURED_NODES as i64).map_err(|why| {
            InputError::new("costs.points", format!("the number of nodes with this metric: {why}"))
        })?;
        let points: Vec<_> = points.iter().map(|point| point.as_ref().to_vec()).collect();
        let prepared = points.iter().map(|point| metric.prepare(point)).collect();
        Ok(Self { metric, points, prepared })
    }

    /// The cost of the arc between two different nodes.
    pub fn cost(&self, from: usize, to: usize, rounding: Rounding) -> f64 {
        let distance = self.metric.distance(self.prepared[from], self.prepared[to]);
        match (self.metric, rounding) {
            // TSPLIB's way of rounding up, by which two nodes in one place are 1 apart.
            (Metric::Geo | Metric::Geom, Rounding::Up) => (distance + 1.0).floor(),
            _ => rounding.apply(distance),
        }
    }

    /// A cost that no arc exceeds, with any rounding.
    pub fn ceiling(&self) -> f64 {
        let corner = |start, pick: fn(f64, f64) -> f64| {
            [0, 1, 2].map(|axis| self.prepared.iter().map(|point| point[axis]).fold(start, pick))
        };
        let (low, high) = (corner(f64::MAX, f64::min), corner(f64::MIN, f64::max));
        let longest = match self.metric {
            Metric::Geo => TSPLIB_EARTH * PI,
            Metric::Xray1 | Metric::Xray2 => 100.0 * Metric::Maximum.distance(low, high),
            growing => growing.distance(low, high),
        };
        longest.floor() + 1.0
    }

    pub fn truncate(&mut self, count: usize) {
        self.points.truncate(count);
        self.prepared.truncate(count);
    }

    /// Where to draw the points. A third coordinate is dropped.
    pub fn places(&self) -> Places {
        let place = |point: &Vec<f64>| match self.metric {
            Metric::Geo => [degrees(point[1]), degrees(point[0])],
            Metric::Geom => [point[1], point[0]],
            _ => [point[0], point[1]],
        };
        let mut places = Places {
            points: self.points.iter().map(place).collect(),
            geographic: matches!(self.metric, Metric::Geo | Metric::Geom | Metric::GreatCircle),
        };
        // TSPLIB sets no bounds to its angles.
        places.geographic = places.geographic && places.check(self.points.len()).is_ok();
        places
    }
}
