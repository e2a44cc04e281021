//! When work stops.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// The moment at which work stops: by the clock, or when a flag is raised. The default never comes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Deadline {
    end: Option<Instant>,
    flag: Option<&'static AtomicBool>,
}

impl Deadline {
    /// No limit.
    pub const NEVER: Self = Self { end: None, flag: None };

    /// The moment `limit` from now, or never.
    pub fn after(limit: Option<Duration>) -> Self {
        Self { end: limit.and_then(|limit| Instant::now().checked_add(limit)), flag: None }
    }

    /// A deadline that has passed.
    pub fn now() -> Self {
        Self::after(Some(Duration::ZERO))
    }

    /// This deadline, or as soon as `flag` is raised. Deadlines derived from it keep the flag.
    pub fn or_when(self, flag: Option<&'static AtomicBool>) -> Self {
        Self { flag, ..self }
    }

    /// The flag that ends it early.
    pub fn flag(self) -> Option<&'static AtomicBool> {
        self.flag
    }

    /// Whether the flag is raised.
    #[inline]
    pub fn interrupted(self) -> bool {
        self.flag.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Whether the moment has come.
    #[inline]
    pub fn passed(self) -> bool {
        self.interrupted() || self.end.is_some_and(|end| Instant::now() >= end)
    }

    /// The moment by the clock, if there is one.
    pub fn end(self) -> Option<Instant> {
        self.end
    }

    /// The time left, if it is limited.
    pub fn remaining(self) -> Option<Duration> {
        let by_clock = self.end.map(|end| end.saturating_duration_since(Instant::now()));
        if self.interrupted() { Some(Duration::ZERO) } else { by_clock }
    }

    /// An earlier deadline that allows this share of the remaining time.
    pub fn share(self, share: f64) -> Self {
        Self::after(self.remaining().map(|left| left.mul_f64(share))).or_when(self.flag)
    }

    /// This deadline, or `limit` from now if that is sooner.
    pub fn within(self, limit: Option<Duration>) -> Self {
        Self { end: self.end.into_iter().chain(Self::after(limit).end).min(), ..self }
    }

    /// This deadline, or `minimum` from now if that is later.
    pub fn leaving(self, minimum: Duration) -> Self {
        Self { end: self.end.map(|end| end.max(Instant::now() + minimum)), ..self }
    }

    /// A deadline that comes `grace` later by the clock.
    pub fn extended(self, grace: Duration) -> Self {
        Self { end: self.end.and_then(|end| end.checked_add(grace)), ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_raised_flag_ends_every_derived_deadline() {
        static FLAG: AtomicBool = AtomicBool::new(false);
        let (original, hour) = (Deadline::NEVER.or_when(Some(&FLAG)), Duration::from_secs(3600));
        let derived = [
            original.share(0.5),
            original.within(Some(hour)),
            original.leaving(hour),
            original.extended(hour),
        ];
        assert!(derived.iter().all(|deadline| !deadline.passed()));
        FLAG.store(true, Ordering::Relaxed);
        assert!(derived.iter().all(|deadline| deadline.passed()));
        assert_eq!(original.remaining(), Some(Duration::ZERO));
    }
}
