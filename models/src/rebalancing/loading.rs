//! Whether some Euler tour of an integer point can be loaded.
//!
//! The search takes a tour, tests it by the flow cut, and then goes through the tours that leave
//! it first at stop k, for each k. It stops at the first k for which no tour with those k stops
//! can be loaded. That is one more flow, in which all later visits to a location are one visit.
//! It does not depend on how the tour goes on: the later legs form a walk between two fixed ends,
//! so the number that leave a set follows from the number in its cut.

use haulcut_engine::Deadline;
use haulcut_problems::{Rebalancing, Stop};
use haulcut_separators::{Site, flow_cut};

pub(super) enum Loading {
    Route(Vec<Stop>),
    Impossible,
    /// The budget or the time ran out.
    Undecided,
}

/// A connected multigraph of even or balanced degrees, with the stocks at its nodes.
pub(super) struct Multigraph {
    pub sites: Vec<Site>,
    pub capacity: i64,
    /// Where tours begin.
    pub start: usize,
    pub directed: bool,
    /// (from, to, times driven). A pair may come more than once.
    pub trips: Vec<(usize, usize, usize)>,
    /// A node whose visits all exchange goods freely.
    pub outside: Option<usize>,
}

/// For each node, (head, index of the trip).
type Exits = Vec<Vec<(usize, usize)>>;

impl Multigraph {
    pub fn new(
        problem: &Rebalancing,
        depot: usize,
        directed: bool,
        trips: Vec<(usize, usize, usize)>,
    ) -> Self {
        let site = |node: usize| Site {
            initial: problem.initial[node],
            target: problem.target[node],
            storage: problem.storage(node),
            preemptive: problem.preemptive,
            visits: 0..0,
        };
        let sites = (0..problem.initial.len()).map(site).collect();
        Self { sites, capacity: problem.capacity, start: depot, directed, trips, outside: None }
    }

    /// Searches the Euler tours, at most `budget` of them.
    pub fn load(&self, mut budget: usize, deadline: Deadline) -> Loading {
        let mut exits: Exits = vec![Vec::new(); self.sites.len()];
        for (index, &(from, to, _)) in self.trips.iter().enumerate() {
            exits[from].push((to, index));
            if !self.directed {
                exits[to].push((from, index));
            }
        }
        // Beginnings of tours, each with the trips that it has not driven.
        let mut open =
            vec![(vec![self.start], self.trips.iter().map(|trip| trip.2).collect::<Vec<_>>())];
        while let Some((beginning, mut left)) = open.pop() {
            let Some(tour) = complete(&exits, &beginning, left.clone()) else { continue };
            if let Some(loads) = self.loads(&tour, tour.len() - 1) {
                let loads = loads.iter().chain(loads.last());
                return Loading::Route(
                    tour.iter().zip(loads).map(|(&node, &load)| Stop::new(node, load)).collect(),
                );
            }
            budget -= 1;
            if budget == 0 || deadline.passed() {
                return Loading::Undecided;
            }
            for at in beginning.len() - 1..tour.len() - 1 {
                let (taken, mut others): (Vec<&(usize, usize)>, Vec<_>) = exits[tour[at]]
                    .iter()
                    .filter(|exit| left[exit.1] > 0)
                    .partition(|exit| exit.0 == tour[at + 1]);
                others.sort_unstable();
                others.dedup_by_key(|exit| exit.0);
                if !others.is_empty() && self.loads(&tour, at).is_none() {
                    break;
                }
                for &(head, trip) in others {
                    let mut left = left.clone();
                    left[trip] -= 1;
                    open.push(([&tour[..=at], &[head]].concat(), left));
                }
                left[taken[0].1] -= 1;
            }
        }
        Loading::Impossible
    }

    /// Loads for the legs of `tour`, if all visits to a location from stop `known` on are one.
    fn loads(&self, tour: &[usize], known: usize) -> Option<Vec<i64>> {
        let stops = &tour[..tour.len() - 1];
        // First each stop's rank among its site's visits, then its number among all visits.
        let (mut counts, mut pooled) = (vec![0; self.sites.len()], vec![false; self.sites.len()]);
        let mut visits = Vec::with_capacity(stops.len());
        for (at, &node) in stops.iter().enumerate() {
            counts[node] += usize::from(!pooled[node]);
            pooled[node] = at >= known || self.outside == Some(node);
            visits.push(counts[node] - 1);
        }
        let (mut sites, mut total) = (self.sites.clone(), 0);
        for (site, count) in sites.iter_mut().zip(counts) {
            site.visits = total..total + count;
            total += count;
        }
        visits.iter_mut().zip(stops).for_each(|(visit, &node)| *visit += sites[node].visits.start);
        // Any of the later legs into the start may be the last, so the way home leads through the pool.
        if pooled[self.start] {
            visits.push(sites[self.start].visits.end - 1);
        }
        visits.push(visits[0]);
        let legs: Vec<_> = visits.windows(2).map(|leg| (leg[0], leg[1])).collect();
        flow_cut(&sites, &legs, self.capacity).ok()
    }
}

/// An Euler tour that begins so, if there is one (Hierholzer's algorithm).
fn complete(exits: &Exits, beginning: &[usize], mut left: Vec<usize>) -> Option<Vec<usize>> {
    let (&head, driven) = beginning.split_last()?;
    let (mut stack, mut rest) = (vec![head], Vec::new());
    while let Some(&node) = stack.last() {
        if let Some(&(next, trip)) = exits[node].iter().find(|exit| left[exit.1] > 0) {
            left[trip] -= 1;
            stack.push(next);
        } else {
            rest.extend(stack.pop());
        }
    }
    left.iter()
        .all(|&times| times == 0)
        .then(|| driven.iter().copied().chain(rest.into_iter().rev()).collect())
}
