//! Columns, the ranges of rows, and bounds on single columns.

/// An integer variable. Its bounds are finite, so any multipliers give a finite safe bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column {
    /// Objective coefficient.
    pub cost: i64,
    /// Least value.
    pub lower: i64,
    /// Greatest value.
    pub upper: i64,
}

/// The values that a row may take; `None` is no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    /// Least value.
    pub lower: Option<i64>,
    /// Greatest value.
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

    /// How far `value` lies outside; negative inside.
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
            Self::AtLeast(_, least) => value >= least,
            Self::AtMost(_, most) => value <= most,
        }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::AtLeast(column, least) => Self::AtMost(column, least - 1),
            Self::AtMost(column, most) => Self::AtLeast(column, most + 1),
        }
    }
}
