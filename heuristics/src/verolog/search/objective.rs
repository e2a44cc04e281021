//! The objective of the search: the plan's cost, and guiding terms that smooth the steps of fixed costs.
//!
//! A tour, a technician or a truck of the busiest day is saved only when the last of its work goes. The
//! guiding terms are concave in the work, so they reward each step toward that.

use std::ops::{AddAssign, SubAssign};

use haulcut_problems::verolog::{Prices, Technician, Verolog};

use super::plan::Truck;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Value {
    pub cost: i64,
    pub guide: f64,
}

impl Value {
    /// What the search minimises, with this much `guidance`.
    #[inline]
    pub fn energy(self, guidance: f64) -> f64 {
        self.cost as f64 + guidance * self.guide
    }
}

impl AddAssign for Value {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = Self { cost: self.cost + other.cost, guide: self.guide + other.guide };
    }
}

impl SubAssign for Value {
    #[inline]
    fn sub_assign(&mut self, other: Self) {
        *self = Self { cost: self.cost - other.cost, guide: self.guide - other.guide };
    }
}

/// The maximum number of trucks on any day, and the number of such days.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Peak {
    pub trucks: usize,
    pub days: usize,
}

impl Peak {
    pub fn of(days: impl Iterator<Item = usize>) -> Self {
        days.fold(Self::default(), Self::raised)
    }

    /// Updates the peak after some day has come to use `trucks` trucks.
    #[inline]
    pub fn raised(self, trucks: usize) -> Self {
        match trucks.cmp(&self.trucks) {
            std::cmp::Ordering::Less => self,
            std::cmp::Ordering::Equal => Self { trucks, days: self.days + 1 },
            std::cmp::Ordering::Greater => Self { trucks, days: 1 },
        }
    }
}

pub(super) struct Objective<'a> {
    prices: &'a Prices,
    /// The guide for a unit of a truck's distance, and for a unit of its square.
    truck_fill: [f64; 2],
    /// That for a unit of each technician's distance.
    tour_fill: Vec<f64>,
}

/// The share of a fixed cost that the guide takes off, if there are only this many pieces of work.
#[inline]
fn rebate(pieces: usize) -> f64 {
    2.0 / (pieces + 2) as f64
}

impl<'a> Objective<'a> {
    pub fn new(problem: &'a Verolog) -> Self {
        let (prices, max) = (&problem.prices, problem.trucks.max_distance.max(1) as f64);
        let (truck_day, tour_day) = (prices.truck_day as f64, prices.technician_day as f64);
        let fill = |it: &Technician| 0.5 * tour_day / it.max_distance.max(1) as f64;
        Self {
            prices,
            truck_fill: [truck_day / max, -0.4 * truck_day / (max * max)],
            tour_fill: problem.technicians.iter().map(fill).collect(),
        }
    }

    #[inline]
    pub fn truck(&self, Truck { length, trips }: Truck) -> Value {
        let cost =
            self.prices.truck_distance * length + self.prices.truck_day * i64::from(trips > 0);
        let [linear, square] = self.truck_fill;
        Value { cost, guide: (linear + square * length as f64) * length as f64 }
    }

    #[inline]
    pub fn peak(&self, Peak { trucks, days }: Peak) -> Value {
        let guide = if trucks > 0 { -rebate(days) * self.prices.truck as f64 } else { 0.0 };
        Value { cost: self.prices.truck * trucks as i64, guide }
    }

    #[inline]
    pub fn tour(&self, technician: usize, length: i64, stops: usize) -> Value {
        if stops == 0 {
            return Value::default();
        }
        let day = self.prices.technician_day;
        Value {
            cost: self.prices.technician_distance * length + day,
            guide: self.tour_fill[technician] * length as f64 - 0.7 * rebate(stops) * day as f64,
        }
    }

    /// What one more tour adds to the cost of a technician who has this many.
    #[inline]
    pub fn further_tour(&self, tours: usize) -> Value {
        let (price, before) = (self.prices.technician, if tours > 0 { rebate(tours) } else { 0.0 });
        Value {
            cost: price * i64::from(tours == 0),
            guide: price as f64 * (before - rebate(tours + 1)),
        }
    }
}
