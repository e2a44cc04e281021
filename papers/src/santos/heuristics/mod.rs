//! Santos-Hernández, "The split-demand one-commodity pickup-and-delivery travelling salesman problem",
//! section 5.1: demands are cut into pieces, and a variable neighbourhood search orders those.
//! `docs/methods/papers/rebalancing.md` lists our choices where it leaves one.

mod construction;
mod descent;
mod map;
mod moves;
mod pieces;
mod rounds;
mod search;
#[cfg(test)]
mod tests;
mod tour;

use std::time::Duration;

use haulcut_control::Deadline;
use haulcut_problems::{Distances, Instance, ProblemKind, Stop};
use rand::SeedableRng;

use self::map::Map;
pub use self::pieces::Strategy;
use self::pieces::{Piece, visits_of};
use self::tour::Tour;
use crate::{Found, Limits, Method, Random, Unsuitable};

/// This many tours are constructed in search of a feasible one.
const ATTEMPTS: usize = 200;
/// This many of them come before any is repaired, which takes far longer.
const UNREPAIRED: usize = 50;
/// After this many, large amounts are sought twice as widely: left for last, they fit in no order.
const PER_BREADTH: usize = 5;
/// The time that they get even if the deadline has passed.
const GRACE: Duration = Duration::from_millis(80);

pub(crate) const METHODS: &[Method] = &[
    Method {
        name: "santos-construction",
        problem: ProblemKind::Rebalancing,
        summary: "Goes on to the largest demand nearby that the vehicle can serve",
        run: construct,
    },
    Method {
        name: "santos-gvns-0",
        problem: ProblemKind::Rebalancing,
        summary: "General variable neighbourhood search with one visit to each node (Strategy 0)",
        run: |instance, distances, limits| Strategy::Whole.solve(instance, distances, limits),
    },
    Method {
        name: "santos-gvns-1",
        problem: ProblemKind::Rebalancing,
        summary: "The same search on demands cut into powers of two (Strategy 1)",
        run: |instance, distances, limits| Strategy::Powers.solve(instance, distances, limits),
    },
    Method {
        name: "santos-gvns-2",
        problem: ProblemKind::Rebalancing,
        summary: "The same search on the halved visits of nearest-neighbour tours (Strategy 2)",
        run: |instance, distances, limits| Strategy::Halves.solve(instance, distances, limits),
    },
];

fn construct(instance: &Instance, distances: &Distances<'_>, limits: &Limits) -> Found {
    let Some(map) = &Map::new(instance, distances)? else { return Ok(None) };
    let (lots, random) = (Strategy::Whole.lots(map), &mut Random::seed_from_u64(limits.seed));
    let tour = first_feasible(map, limits, |breadth, end| {
        construction::construct(map, &lots, breadth, random, end)
    });
    Ok(tour.map(|tour| tour.route()))
}

impl Strategy {
    /// The basic approach with this strategy.
    ///
    /// # Errors
    /// If the instance is too large or has a variant, or Strategy 0 cannot serve some node.
    pub fn solve(self, instance: &Instance, distances: &Distances<'_>, limits: &Limits) -> Found {
        let Some(map) = &Map::new(instance, distances)? else { return Ok(None) };
        if self == Self::Whole
            && let Some(node) = map.nodes().find(|&node| map.problem.min_visits(node) > 1)
        {
            return Err(Unsuitable(format!(
                "Strategy 0 visits each node once, but the demand of node {} is above the capacity",
                instance.label(node)
            )));
        }
        let (lots, random) = (self.lots(map), &mut Random::seed_from_u64(limits.seed));
        let first = first_feasible(map, limits, |breadth, end| match self {
            Self::Halves => Some(self.cut_all(map, &rounds::construct(map, breadth, random, end)?)),
            _ => construction::construct(map, &lots, breadth, random, end),
        });
        Ok(first.map(|tour| search::search(tour, limits, random, |_| true).route()))
    }

    /// Searches on from a feasible `route`, whose visits this strategy cuts. The result is no more expensive.
    pub fn resume(
        self,
        instance: &Instance,
        distances: &Distances<'_>,
        route: Vec<Stop>,
        limits: &Limits,
    ) -> Vec<Stop> {
        let Ok(Some(map)) = &Map::new(instance, distances) else { return route };
        let tour = Tour::new(map, self.cut_all(map, &visits_of(&route)));
        // With preemption, the order of a node's visits decides whether its stock stays in bounds.
        let in_bounds = |tour: &Tour<'_>| instance.check(&tour.route()).is_ok();
        search::search(tour, limits, &mut Random::seed_from_u64(limits.seed), in_bounds).route()
    }
}

/// The first result of `construct` that is feasible or can be made so. It gets a breadth and a
/// deadline.
fn first_feasible<'a>(
    map: &'a Map<'a>,
    limits: &Limits,
    mut construct: impl FnMut(usize, Deadline) -> Option<Vec<Piece>>,
) -> Option<Tour<'a>> {
    let deadline = limits.deadline.leaving(GRACE);
    (0..ATTEMPTS).take_while(|_| !deadline.passed()).find_map(|attempt| {
        let breadth = 1 << (attempt % UNREPAIRED / PER_BREADTH);
        let mut tour = Tour::new(map, construct(breadth, deadline)?);
        let fits = tour.width() <= map.problem.capacity;
        (fits || (attempt >= UNREPAIRED && descent::repair(&mut tour, deadline))).then_some(tour)
    })
}
