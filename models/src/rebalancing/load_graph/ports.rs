//! The ends of an edge or arc, as a node sees them.
//!
//! The *level* of an end is the load if the vehicle drives in, and Q minus the load if it drives out.
//! A visit that delivers a has two ends whose levels add up to Q + a. That holds in either direction of
//! travel, so with edges a *port* is just a level. With arcs, the levels out come after the levels in.

/// The ports of a node fit a 64-bit mask.
pub(crate) const MAX_CAPACITY: i64 = 31;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ports {
    pub capacity: usize,
    pub directed: bool,
}

impl Ports {
    /// The number of ports of a node.
    pub fn count(self) -> usize {
        (self.capacity + 1) * (1 + usize::from(self.directed))
    }

    /// The port by which the vehicle leaves with this load. It arrives by the port `load`.
    #[inline]
    pub fn out(self, load: usize) -> usize {
        self.count() - 1 - load
    }

    /// The ports by which the vehicle can arrive, as a mask.
    pub fn entrances(self) -> u64 {
        (1 << (self.capacity + 1)) - 1
    }

    /// The ports by which it can depart.
    pub fn exits(self) -> u64 {
        self.entrances() << self.out(self.capacity)
    }

    #[inline]
    pub fn level(self, port: usize) -> usize {
        if port > self.capacity { port - self.capacity - 1 } else { port }
    }

    /// The other port of a visit that delivers `amount`, if the load allows such a visit.
    pub fn mate(self, port: usize, amount: i64) -> Option<usize> {
        let level =
            usize::try_from(self.capacity as i64 + amount - self.level(port) as i64).ok()?;
        let first = if port > self.capacity { 0 } else { self.count() - 1 - self.capacity };
        (level <= self.capacity).then_some(first + level)
    }
}
