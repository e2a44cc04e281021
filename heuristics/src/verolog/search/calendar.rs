//! The days on which a technician works.

/// This many days before or after a day bear on whether it may be worked.
const REACH: usize = 6;

/// A bit for each day of up to a year, with a margin on both sides.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Calendar([u32; 13]);

impl Calendar {
    #[inline]
    pub fn toggle(&mut self, day: usize) {
        self.0[(day + REACH) / 32] ^= 1 << ((day + REACH) % 32);
    }

    #[inline]
    pub fn without(mut self, day: usize) -> Self {
        self.toggle(day);
        self
    }

    /// Whether the day is free, and with it no five days in a row are followed by work within two.
    #[inline]
    pub fn allows(&self, day: usize) -> bool {
        let near =
            (u64::from(self.0[day / 32]) | u64::from(self.0[day / 32 + 1]) << 32) >> (day % 32);
        let days = near & ((2 << (2 * REACH)) - 1) | 1 << REACH;
        let stretches = days & days >> 1 & days >> 2 & days >> 3 & days >> 4;
        near >> REACH & 1 == 0 && stretches & (days >> 5 | days >> 6) == 0
    }
}

#[cfg(test)]
mod tests {
    use super::Calendar;
    use crate::verolog::tests::is_rested;

    #[test]
    fn a_day_is_allowed_just_if_it_keeps_the_rule() {
        for first in [1, 22, 353] {
            for worked in (0..1u64 << 14).filter(|&it| is_rested(it)) {
                let mut calendar = Calendar::default();
                (0..14)
                    .filter(|at| worked >> at & 1 == 1)
                    .for_each(|at| calendar.toggle(first + at));
                for at in 0..14 {
                    let is_allowed = worked >> at & 1 == 0 && is_rested(worked | 1 << at);
                    assert_eq!(calendar.allows(first + at), is_allowed, "{worked:b} {at}");
                }
            }
        }
    }
}
