//! The ports of the load-indexed model. A leg arrives by the port that is its load, and departs by the
//! last port minus its load. With edges these are the same ports, and the route also runs backward
//! with Q minus each load.

#[derive(Clone, Copy)]
pub(super) struct Ports {
    pub capacity: i64,
    pub directed: bool,
}

impl Ports {
    /// The port by which a load departs. It is also the load that departs by a port.
    pub fn departure(self, load: i64) -> i64 {
        (if self.directed { 2 * self.capacity + 1 } else { self.capacity }) - load
    }

    /// The load if the vehicle drives in, and Q minus the load if it drives out.
    pub fn level(self, port: i64) -> i64 {
        port % (self.capacity + 1)
    }

    /// The port by which a visit departs that arrives with `load` and delivers `amount`.
    pub fn after(self, load: i64, amount: i64) -> Option<i64> {
        let loads = 0..=self.capacity;
        (loads.contains(&load) && loads.contains(&(load - amount)))
            .then(|| self.departure(load - amount))
    }
}
