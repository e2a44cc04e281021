//! The improvement phase of section 5.2.2.

use std::time::Duration;

use haulcut_heuristics::Limits;
use haulcut_problems::{Distances, Instance, Rebalancing, Stop};

use super::partial_route::PartialRoute;
use haulcut_models::Settings;

/// p1: the visits of a partial route.
const LENGTH: usize = 20;
/// p2: the step past one that shares a location with the rest of the route.
const SHORT_STEP: usize = 1;
/// p3: the step past one whose subproblem gives no gain.
const LONG_STEP: usize = 5;
/// The time of a subproblem.
const TIME_LIMIT: Duration = Duration::from_secs(10);
/// The nodes of its tree, in place of that time, in a run that has to repeat itself.
const NODE_LIMIT: u64 = 1_000;

pub(super) struct Phase<'a> {
    instance: &'a Instance,
    problem: &'a Rebalancing,
    distances: &'a Distances<'a>,
    limits: Limits,
    /// Those whose subproblem has been run. A second run would end as the first did.
    tried: Vec<PartialRoute>,
}

impl<'a> Phase<'a> {
    pub fn new(
        instance: &'a Instance,
        problem: &'a Rebalancing,
        distances: &'a Distances<'a>,
        limits: Limits,
    ) -> Self {
        Self { instance, problem, distances, limits, tried: Vec::new() }
    }

    /// `route` with its first partial route that can be improved replaced, if there is one.
    pub fn improve(&mut self, route: &[Stop]) -> Option<Vec<Stop>> {
        let (mut circuit, mut start) = (route.split_last()?.1.to_vec(), 0);
        while start < circuit.len() && !self.is_over() {
            let mut step = SHORT_STEP;
            if let Some(partial) = PartialRoute::leading(&circuit, LENGTH) {
                step = LONG_STEP;
                if !self.tried.contains(&partial) {
                    let better = self.replace(&partial, &circuit[partial.stops.len()..]);
                    self.tried.push(partial);
                    if better.is_some() {
                        return better;
                    }
                }
            }
            let shift = step % circuit.len();
            circuit.rotate_left(shift);
            start += step;
        }
        None
    }

    fn is_over(&self) -> bool {
        self.limits.iterations.is_some_and(|most| self.tried.len() as u64 >= most)
            || self.limits.deadline.passed()
    }

    /// The route through a cheaper stand-in for `partial`, and then `rest`.
    fn replace(&self, partial: &PartialRoute, rest: &[Stop]) -> Option<Vec<Stop>> {
        let is_counted = self.limits.iterations.is_some();
        let settings = Settings {
            deadline: self.limits.deadline.within((!is_counted).then_some(TIME_LIMIT)),
            node_limit: is_counted.then_some(NODE_LIMIT),
            seed: self.limits.seed,
            ..Settings::default()
        };
        let stops = partial.solve(self.instance, self.problem, &settings)?;
        let cost = |stops: &[Stop]| {
            let trips = stops.windows(2).map(|leg| self.distances.get(leg[0].node, leg[1].node));
            trips.sum::<i64>()
        };
        if cost(&stops) >= cost(&partial.stops) {
            return None;
        }
        from_depot(self.instance, &[&stops, rest].concat())
    }
}

/// The route that drives `circuit` from a visit to the depot. With preemption, the start decides the
/// order of a node's visits, so it may be that no start keeps the stocks in bounds.
pub(super) fn from_depot(instance: &Instance, circuit: &[Stop]) -> Option<Vec<Stop>> {
    let starts = (0..circuit.len()).filter(|&at| circuit[at].node == instance.depot);
    let mut routes = starts.map(|at| {
        let mut route = [&circuit[at..], &circuit[..at]].concat();
        route.push(Stop::new(instance.depot, route[route.len() - 1].load));
        route
    });
    routes.find(|route| instance.check(route).is_ok())
}
