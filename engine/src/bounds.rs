//! Columns, the ranges of rows, and bounds on single columns.

/// An integer variable. The bounds of a listed column are finite, so any multipliers give a finite
/// safe bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column {
    /// Objective coefficient.
    pub cost: i64,
    /// Minimum value.
    pub lower: i64,
    /// Maximum value.
    pub upper: i64,
}

impl Column {
    /// A generated column: it is at least 0, and only the rows bound it from above.
    pub(crate) const fn generated(cost: i64) -> Self {
        Self { cost, lower: 0, upper: i64::MAX }
    }
}

/// The values that a row may take; `None` is no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    /// Minimum value.
    pub lower: Option<i64>,
    /// Maximum value.
    pub upper: Option<i64>,
}

impl Range {
    /// `row ≥ value`.
    pub fn at_least(value: i64) -> Self {
        Self { lower: Some(value), upper: None }
    }

    /// `row ≤ value`.
    pub fn at_most(value: i64) -> Self {
        Self { lower: None, upper: Some(value) }
    }

    /// `row = value`.
    pub fn exactly(value: i64) -> Self {
        Self { lower: Some(value), upper: Some(value) }
    }

    /// Whether `value` is allowed.
    pub fn contains(self, value: i128) -> bool {
        self.lower.is_none_or(|lower| value >= lower.into())
            && self.upper.is_none_or(|upper| value <= upper.into())
    }

    pub(crate) fn intersection(self, other: Self) -> Self {
        Self {
            lower: self.lower.max(other.lower),
            upper: self.upper.into_iter().chain(other.upper).min(),
        }
    }

    pub(crate) fn is_empty(self) -> bool {
        self.lower.zip(self.upper).is_some_and(|(lower, upper)| lower > upper)
    }

    pub(crate) fn to_floats(self) -> (f64, f64) {
        (
            self.lower.map_or(f64::NEG_INFINITY, |lower| lower as f64),
            self.upper.map_or(f64::INFINITY, |upper| upper as f64),
        )
    }

    /// The distance by which `value` lies outside the range. It is negative for a value inside.
    pub fn violation(self, value: f64) -> f64 {
        let (lower, upper) = self.to_floats();
        (lower - value).max(value - upper)
    }
}

/// A bound on one column, as (column, value).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// `column ≥ value`.
    AtLeast(usize, i64),
    /// `column ≤ value`.
    AtMost(usize, i64),
}

impl Bound {
    pub(crate) fn column(self) -> usize {
        let (Self::AtLeast(column, _) | Self::AtMost(column, _)) = self;
        column
    }

    pub(crate) fn admits(self, value: i64) -> bool {
        match self {
            Self::AtLeast(_, min) => value >= min,
            Self::AtMost(_, max) => value <= max,
        }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::AtLeast(column, min) => Self::AtMost(column, min - 1),
            Self::AtMost(column, max) => Self::AtLeast(column, max + 1),
        }
    }
}
