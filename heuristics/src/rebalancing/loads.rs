//! How a stretch of a route fits the vehicle, in a form that joins in constant time.

/// The vehicle drives the stretch with its load kept within 0 and the capacity by force: whatever
/// does not fit, or is not on board, counts as violation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Loads {
    /// The least violation, over all loads on entry.
    pub violation: i64,
    /// The loads on entry that achieve it.
    pub least: i64,
    pub most: i64,
    /// The change in load from entry to exit, for those.
    pub shift: i64,
}

impl Loads {
    /// One visit that takes `pickup` on board; negative for a drop.
    #[inline]
    pub fn visit(pickup: i64, capacity: i64) -> Self {
        let shift = pickup.clamp(-capacity, capacity);
        let violation = (pickup - shift).abs();
        Self { violation, least: (-shift).max(0), most: capacity - shift.max(0), shift }
    }

    /// This stretch, then `next`.
    #[inline]
    pub fn then(self, next: Self) -> Self {
        let lacking = (next.least - self.shift - self.most).max(0);
        let over = (self.least + self.shift - next.most).max(0);
        Self {
            violation: self.violation + next.violation + lacking + over,
            least: (next.least - self.shift).clamp(self.least, self.most),
            most: (next.most - self.shift).clamp(self.least, self.most),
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
            let whole = join(head).then(join(tail));
            assert_eq!(Some(whole.violation), (0..=capacity).map(drive).min());
            assert_eq!([drive(whole.least), drive(whole.most)], [whole.violation; 2]);
        }
    }
}
