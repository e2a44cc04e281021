//! How a stretch of a route fits the vehicle, in a form that joins in constant time.

/// The load along the stretch is clamped between 0 and the capacity. Whatever
/// does not fit, or is not on board, counts as violation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Loads {
    /// The minimum violation, over all loads on entry.
    pub violation: i64,
    /// The range of entry loads that achieve that minimum.
    pub min: i64,
    pub max: i64,
    /// The change in load from entry to exit, for an entry load in that range.
    pub shift: i64,
}

impl Loads {
    /// One visit that takes `pickup` on board; negative for a drop.
    #[inline]
    pub fn visit(pickup: i64, capacity: i64) -> Self {
        let shift = pickup.clamp(-capacity, capacity);
        let violation = (pickup - shift).abs();
        Self { violation, min: (-shift).max(0), max: capacity - shift.max(0), shift }
    }

    /// Concatenates this stretch and `next`.
    #[inline]
    pub fn then(self, next: Self) -> Self {
        let lacking = (next.min - self.shift - self.max).max(0);
        let over = (self.min + self.shift - next.max).max(0);
        Self {
            violation: self.violation + next.violation + lacking + over,
            min: (next.min - self.shift).clamp(self.min, self.max),
            max: (next.max - self.shift).clamp(self.min, self.max),
            shift: self.shift + next.shift + lacking - over,
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::Loads;

    #[test]
    fn joined_stretches_give_the_least_violation_of_a_drive() {
        let mut random = crate::Random::seed_from_u64(1);
        for _ in 0..5000 {
            let capacity = random.random_range(1..8);
            let pickups: Vec<i64> = (0..8).map(|_| random.random_range(-8..=8)).collect();
            let drive = |mut load: i64| {
                let forced = pickups.iter().map(|pickup| {
                    let wanted = load + pickup;
                    load = wanted.clamp(0, capacity);
                    (wanted - load).abs()
                });
                forced.sum::<i64>()
            };
            let join = |part: &[i64]| {
                let visits = part.iter().map(|&pickup| Loads::visit(pickup, capacity));
                visits.fold(Loads::visit(0, capacity), Loads::then)
            };
            let (head, tail) = pickups.split_at(random.random_range(0..8));
            let total = join(head).then(join(tail));
            assert_eq!(Some(total.violation), (0..=capacity).map(drive).min());
            assert_eq!([drive(total.min), drive(total.max)], [total.violation; 2]);
        }
    }
}
