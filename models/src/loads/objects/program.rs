//! The exact method: an integer program with a binary column for each leg and each type that it may carry.

use std::collections::BTreeMap;

use haulcut_engine::{Column, Deadline, Program, Range};

use super::walk::Walk;
use crate::Error;

/// The maximum number of pairs of a type and a leg. HiGHS then takes up to about 700 MB.
const MAX_PAIRS: usize = 250_000;

/// Whether the program is small enough to be built.
pub(super) fn fits(walk: &Walk<'_>) -> bool {
    walk.spans.iter().map(ExactSizeIterator::len).sum::<usize>() <= MAX_PAIRS
}

/// The type that each leg carries, or `None` if no loads meet all demands.
pub(super) fn loads(
    walk: &Walk<'_>,
    deadline: Deadline,
) -> Result<Option<Vec<Option<usize>>>, Error> {
    let mut program = Program::default();
    let mut choices = vec![Vec::new(); walk.leg_count()];
    for kind in 0..walk.types.len() {
        for (leg, column) in add_type(walk, kind, &mut program) {
            choices[leg].push((kind, column));
        }
    }
    for choice in &choices {
        program.require(choice.iter().map(|&(_, column)| (column, 1)), Range::at_most(1));
    }
    let minimum = program.minimise(None, deadline)?;
    let Some(values) = minimum.values else {
        return if minimum.proven { Ok(None) } else { Err(Error::LoadsUndecided) };
    };
    let chosen = |choice: &Vec<(usize, usize)>| {
        choice.iter().find(|&&(_, column)| values[column] == 1).map(|&(kind, _)| kind)
    };
    Ok(Some(choices.iter().map(chosen).collect()))
}

/// The columns of one type at one node.
#[derive(Default)]
struct Site {
    /// The objects that have been set down there so far, less those taken.
    received: Option<usize>,
    /// For a type that is not droppable, whether each stop makes the node's one delivery.
    deliveries: Vec<usize>,
}

/// Adds the flow of one type, and returns its (leg, column) pairs.
fn add_type(walk: &Walk<'_>, index: usize, program: &mut Program) -> Vec<(usize, usize)> {
    const BINARY: Column = Column { cost: 0, lower: 0, upper: 1 };
    let (kind, span) = (walk.types[index], &walk.spans[index]);
    let (mut carried, mut arriving) = (Vec::new(), None);
    let mut sites: BTreeMap<usize, Site> = BTreeMap::new();
    for stop in span.start..=span.end {
        let node = walk.nodes[stop];
        let may_leave = stop < span.end && walk.allows(stop, index);
        let leaving = may_leave.then(|| program.add_column(BINARY));
        carried.extend(leaving.map(|column| (stop, column)));
        // These terms sum to the number of objects that are set down at this stop.
        let mut set_down = Vec::from_iter(arriving.map(|column| (column, 1)));
        set_down.extend(leaving.map(|column| (column, -1)));
        arriving = leaving;
        let (supplies, demands) = (kind.is_supplied_at(node), kind.is_demanded_at(node));
        if set_down.is_empty() {
            continue;
        } else if !(kind.droppable || supplies || demands) {
            program.require(set_down, Range::exactly(0));
            continue;
        }
        let site = sites.entry(node).or_default();
        if !kind.droppable {
            let delivery = demands.then(|| program.add_column(BINARY));
            site.deliveries.extend(delivery);
            let terms = set_down.iter().copied().chain(delivery.map(|column| (column, -1)));
            program.require(terms, Range::at_most(0));
        }
        let (lower, upper) = (-i64::from(supplies), kind.suppliers.len() as i64);
        let received = program.add_column(Column { cost: 0, lower, upper });
        set_down.extend(site.received.replace(received).map(|before| (before, 1)));
        set_down.push((received, -1));
        program.require(set_down, Range::exactly(0));
    }
    for &node in &kind.demanders {
        let site = sites.remove(&node).unwrap_or_default();
        program.require(site.received.map(|it| (it, 1)), Range::at_least(-kind.surplus(node)));
        program.require(site.deliveries.into_iter().map(|it| (it, 1)), Range::at_most(1));
    }
    carried
}
