//! The heuristics in chapter 3, "The vehicle routing problem with unit demands", of Graf's thesis.
//!
//! Each gives the customers of each route, without the depot, or `None` if the fleet cannot serve
//! them. `docs/methods/vrpu.md` lists what we chose where the thesis is silent.

mod descent;
mod fleet;
mod flow;
mod greedy;
mod methods;
mod moves;
mod reinsertion;
mod search;
mod selection;
mod start;
#[cfg(test)]
mod tests;

pub use self::fleet::UnitFleet;
pub(crate) use self::methods::METHODS;
pub use self::search::{Repair, Settings, anneal};
pub use self::selection::{Evaluator, Selector};
pub use self::start::Start;
use crate::Limits;

/// MIN-SA: simulated annealing in the multi-insertion neighbourhood.
pub fn min_sa(fleet: &UnitFleet<'_>, limits: &Limits) -> Option<Vec<Vec<usize>>> {
    anneal(fleet, limits, Settings::MIN_SA)
}

/// MIN-VND: MIN-SA with a variable neighbourhood descent from each neighbour.
pub fn min_vnd(fleet: &UnitFleet<'_>, limits: &Limits) -> Option<Vec<Vec<usize>>> {
    anneal(fleet, limits, Settings { descent: true, ..Settings::MIN_SA })
}

/// LNS-MC: MIN-SA with the cheapest insertion first, in place of the flow.
pub fn lns_mc(fleet: &UnitFleet<'_>, limits: &Limits) -> Option<Vec<Vec<usize>>> {
    anneal(fleet, limits, Settings { repair: Repair::Cheapest, ..Settings::MIN_SA })
}

/// LNS-R2: MIN-SA with regret-2 insertion, in place of the flow.
pub fn lns_r2(fleet: &UnitFleet<'_>, limits: &Limits) -> Option<Vec<Vec<usize>>> {
    anneal(fleet, limits, Settings { repair: Repair::Regret, ..Settings::MIN_SA })
}
