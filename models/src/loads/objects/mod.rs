//! The loads of a swapping or crane route.
//!
//! Each object needs a path of legs to a demand of its type, and no two paths may share a leg or a demand.
//! That is NP-hard: for a crane with no preemption it is the selection of disjoint intervals, one for each
//! job. So counting and a heuristic come first, and an integer program of bounded size decides the rest.

mod paths;
mod program;
mod rerouting;
#[cfg(test)]
mod tests;
mod walk;

use haulcut_engine::Deadline;
use haulcut_problems::{ObjectType, Stop};

use self::rerouting::{Finding, Rerouting};
use self::walk::Walk;
use crate::Error;

/// The path searches for each object before the integer program takes over.
const SEARCHES_PER_OBJECT: usize = 200;
/// On a list that is known to be unloadable, this many further searches find loads that show what is unmet.
const SEARCHES_TO_EXPLAIN: usize = 500;

/// The route through `nodes` with loads that meet every demand. If there are none, its loads meet some.
pub(crate) fn route(
    types: &[ObjectType],
    nodes: &[usize],
    node_count: usize,
    deadline: Deadline,
) -> Result<Vec<Stop>, Error> {
    let walk = &Walk::new(types, nodes, node_count);
    let mut rerouting = Rerouting::new(walk);
    if walk.is_plainly_unloadable() {
        rerouting.run(rerouting.waiting_count() + SEARCHES_TO_EXPLAIN, deadline);
        return Ok(walk.route(&rerouting.loads()));
    }
    let fits = program::fits(walk);
    let finding = if fits {
        rerouting.run(SEARCHES_PER_OBJECT * rerouting.object_count(), deadline.share(0.3))
    } else {
        rerouting.run(usize::MAX, deadline)
    };
    let loads = match finding {
        Finding::Loaded | Finding::Unloadable => rerouting.loads(),
        Finding::Undecided if fits => {
            program::loads(walk, deadline)?.unwrap_or_else(|| rerouting.loads())
        }
        Finding::Undecided => return Err(Error::LoadsUndecided),
    };
    Ok(walk.route(&loads))
}
