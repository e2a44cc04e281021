//! What comes before the tree in the models on nodes: a bound with no LP, and a route.

use std::time::{Duration, Instant};

use haulcut_engine::{Deadline, Statistics};
use haulcut_heuristics::{Limits, spanning_tree};
use haulcut_problems::{Distances, Stop};
use haulcut_proof::Record;

use crate::{Proven, Settings, Solved};

/// The share of the time that the first route may take, if a tree is to follow.
const HEURISTIC_SHARE: f64 = 0.4;
/// Under a long limit it takes no more than this for each pair of nodes: a minute at 100 nodes.
const PER_PAIR: Duration = Duration::from_millis(6);
/// Before a likely proof, the first run is this many times shorter: the LP is the better guide.
const EFFORT_DIVISOR: f64 = 16.0;
/// Small instances get their bound even with no time at all.
pub(crate) const GRACE: Duration = Duration::from_millis(50);

/// A verifier would take too long over the cheapest trips of more nodes than this.
const MAX_CERTIFIED: usize = 20_000;

/// What can be hoped of the tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SolvePlan {
    /// A proof, so the first route should be quick.
    Proof,
    /// A bound, so the route is up to the heuristic.
    Bound,
    /// Nothing: the LP would be too large.
    NoTree,
}

impl SolvePlan {
    /// By whether the LP `fits`, and the instance is `small` enough for a proof.
    pub fn of(fits: bool, small: bool) -> Self {
        match (fits, small) {
            (false, _) => Self::NoTree,
            (true, false) => Self::Bound,
            (true, true) => Self::Proof,
        }
    }

    /// The limits of the default heuristic: one quick run, or all that its share of the time allows.
    /// It stops at a route that is near enough to `floor`.
    pub fn limits(self, settings: &Settings, floor: i64) -> Limits {
        let share = if self == Self::NoTree { 1.0 } else { HEURISTIC_SHARE };
        let deadline = settings.deadline.share(share);
        let resumed = settings.checkpoint.as_ref().is_some_and(|saved| saved.has_search());
        let quick = self == Self::Proof || deadline.end().is_none() || resumed;
        let good_enough = floor.max((floor as f64 / (1.0 - settings.gap)) as i64 - 1);
        Limits {
            seed: settings.seed,
            deadline,
            iterations: quick.then_some(1),
            haste: if self == Self::Proof { EFFORT_DIVISOR } else { 1.0 },
            good_enough,
            board: settings.board.clone(),
        }
    }
}

impl Solved {
    /// What is known after the heuristic, with no bound yet: the cheapest of its route and those given.
    pub(crate) fn with_first_route(
        found: Option<Vec<Stop>>,
        distances: &Distances<'_>,
        statistics: Statistics,
        settings: &Settings,
    ) -> Self {
        let saved = settings.checkpoint.as_ref().and_then(|checkpoint| checkpoint.route());
        let given = [settings.start.clone(), saved]
            .into_iter()
            .flatten()
            .filter(|_| settings.seeks_routes());
        let route = given.chain(found).min_by_key(|route| distances.cost_of(route));
        let first_cost = route.as_ref().map(|route| distances.cost_of(route));
        settings.board.post(None, first_cost);
        Self { first_cost, statistics, ..Self::without_search(route, Proven::AtLeast(0)) }
    }

    /// The bound and the route to start with. Each node has at least `min_visits`, and with `once`
    /// no more than one.
    pub(crate) fn first(
        distances: &Distances<'_>,
        (min_visits, once): (&dyn Fn(usize) -> i64, bool),
        prospect: SolvePlan,
        settings: &Settings,
        search: impl FnOnce(&Limits) -> Option<Vec<Stop>>,
    ) -> Self {
        if settings.exports() && prospect == SolvePlan::NoTree {
            return Self::without_search(None, Proven::AtLeast(0));
        }
        let (start, mut statistics) = (Instant::now(), Statistics::default());
        let until = settings.deadline.share(0.3).extended(GRACE);
        let mut floor = 0;
        if prospect != SolvePlan::Proof && settings.proof.is_none() {
            let priced = once && prospect == SolvePlan::NoTree;
            floor = spanning_tree::bound(distances, priced, &|| until.passed());
        }
        let count = distances.node_count();
        if (prospect != SolvePlan::NoTree || floor == 0)
            && (settings.proof.is_none() || count <= MAX_CERTIFIED)
        {
            settings.record(|| Record::CheapestTrips);
            floor = floor.max(degree_bound(distances, min_visits, until.extended(GRACE)));
        }
        if prospect == SolvePlan::NoTree {
            let by = if settings.proof.is_none() { "spanning trees" } else { "the cheapest trips" };
            haulcut_control::note!(
                "{count} nodes are too many for the LP: the bound is that of {by}"
            );
        }
        settings.board.post(Some(floor), None);
        statistics.record("first bound", start, 0);
        let start = Instant::now();
        let mut limits = prospect.limits(settings, floor);
        if prospect == SolvePlan::Bound && limits.iterations.is_none() {
            limits.deadline = limits.deadline.within(Some(PER_PAIR * (count * count) as u32));
        }
        let route = search(&limits);
        statistics.record("first route", start, route.iter().count());
        Self {
            proven: Proven::AtLeast(floor),
            first_bound: Some(floor),
            ..Self::with_first_route(route, distances, statistics, settings)
        }
    }
}

/// Each visit to a node is followed by a trip that costs at least the cheapest out of it.
/// Nodes not reached by the deadline count as nothing.
fn degree_bound(
    distances: &Distances<'_>,
    min_visits: impl Fn(usize) -> i64,
    deadline: Deadline,
) -> i64 {
    let nodes = 0..distances.node_count();
    let cheapest =
        |from| nodes.clone().filter(|&to| to != from).map(|to| distances.get(from, to)).min();
    let reached = nodes.clone().take_while(|_| !deadline.passed());
    reached.map(|node| min_visits(node) * cheapest(node).unwrap_or(0)).sum()
}
