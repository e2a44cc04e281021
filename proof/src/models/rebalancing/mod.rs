//! The models of rebalancing and of fleets.

mod extended_capacity;
mod flow;
mod loading;
pub(super) mod loads;
pub(super) mod locations;
mod no_return;
mod ports;
mod zero_half;

use haulcut_problems::{Instance, Reduction};

use super::family::Family;
use crate::{Checked, ensure};

pub(super) const NOT_PLAIN: &str = "this needs rebalancing or a fleet, with no variant";

/// The problem as rebalancing, if it is that or a fleet, and has no variant.
pub(crate) fn plain(instance: &Instance) -> Checked<Reduction<'_>> {
    ensure([Family::Rebalancing, Family::Fleet].contains(&Family::of(instance)), NOT_PLAIN)?;
    let reduction = instance.reduction().filter(|reduction| reduction.problem.is_plain());
    reduction.ok_or(NOT_PLAIN.into())
}
