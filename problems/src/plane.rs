//! Costs that grow with the distance between points, so that a box of points can be ruled out whole.

use crate::Distances;

/// The points of an instance whose costs come from them.
#[derive(Clone, Copy, Debug)]
pub struct Plane<'a> {
    /// Of each node.
    pub points: &'a [[f64; 2]],
    pub(crate) distances: &'a Distances<'a>,
}

impl Plane<'_> {
    /// No arc between `node` and a point in the box from `low` to `high` costs fewer units.
    #[inline]
    pub fn to_box(&self, node: usize, low: [f64; 2], high: [f64; 2]) -> i64 {
        // Each step from coordinates to units is monotone, in floats too.
        let point = self.points[node];
        let nearest = [0, 1].map(|axis| point[axis].max(low[axis]).min(high[axis]));
        self.distances.between_points(point, nearest)
    }
}
