//! What the rules imply for every feasible route: tighter windows, arcs that none uses, and precedences.
//!
//! The solvers and the verifier both start from this, so each step has its reason beside it. No step assumes
//! the triangle inequality: a bound on the time between two nodes is that of the fastest path.

use super::{Clock, Commodity, Rich};
use crate::shortest_paths::shorten_through;
use crate::tours::cycle;
use crate::{Distances, Instance};

/// Longer than any route. Sums of a few of these do not overflow.
const NEVER: i64 = 1 << 56;
/// The windows are tightened in at most this many passes.
const MAX_PASSES: usize = 20;
/// The orders in which one vehicle can visit the pickups (0, 2) and the deliveries (1, 3) of two requests.
const ORDERS: [[usize; 4]; 6] =
    [[0, 1, 2, 3], [2, 3, 0, 1], [0, 2, 3, 1], [2, 0, 1, 3], [0, 2, 1, 3], [2, 0, 3, 1]];

/// The rules of a rich problem in integers, on the arcs that a feasible route may use.
///
/// A limit on length with no windows is stated as windows, since no vehicle then waits. With neither, all
/// times are 0.
#[derive(Clone, Debug)]
pub struct Network {
    /// Where vehicles start.
    pub depot: usize,
    /// The node that each vehicle visits last, if that is fixed.
    pub end: Option<usize>,
    /// For each node, the earliest and the latest start of service. The depot's are the time of leaving and
    /// the latest return.
    pub windows: Vec<[i64; 2]>,
    /// The maximum sum of a vehicle's steps, if the windows do not state that.
    pub max_length: Option<i64>,
    /// By tail and head: the service time at the tail plus the travel time.
    pub steps: Vec<i64>,
    /// The same for the fastest path that does not pass the depot, or a little less.
    pub fastest: Vec<i64>,
    usable: Vec<bool>,
    /// By how much a visit to each node raises the load.
    pub load_changes: Vec<i64>,
    /// The maximum load, if there is one.
    pub capacity: Option<i64>,
    /// What the requests or the precedences carry.
    pub commodities: Vec<Commodity>,
    /// For each node of a `pdtsp`, the number of its request among the commodities.
    pub request_of: Vec<Option<usize>>,
    /// Whether only the last load picked up can be delivered.
    pub lifo: bool,
    /// Whether a vehicle leaves the depot with all that it delivers.
    pub is_cvrp: bool,
    /// Pairs (before, after) that each feasible route keeps. [For one vehicle](Self::for_one_vehicle) they
    /// include those that follow from the windows and from `end`, except under LIFO loading. They form no cycle.
    pub precedences: Vec<(usize, usize)>,
}

impl Network {
    /// The maximum number of nodes for which one is built.
    pub const MAX_NODES: usize = 1_700;

    /// The network for any number of vehicles.
    pub(crate) fn new(instance: &Instance, rich: &Rich, distances: &Distances<'_>) -> Self {
        let (count, depot, clock) = (instance.node_count(), instance.depot, instance.clock());
        let arcs = || (0..count * count).map(|at| (at / count, at % count));
        let usable = Vec::from_iter(arcs().map(|(i, j)| i != j && !distances.is_forbidden(i, j)));
        let step = |((i, j), &usable): ((usize, usize), &bool)| match &clock {
            _ if !usable && i != j => NEVER,
            Some(clock) => clock.step(i, j),
            None => 0,
        };
        let steps = Vec::from_iter(arcs().zip(&usable).map(step));
        let mut request_of = vec![None; count];
        for (number, request) in rich.requests().iter().enumerate() {
            request.iter().for_each(|&node| request_of[node] = Some(number));
        }
        let mut max_length = clock.as_ref().and_then(|clock| clock.max_length);
        let windows = match (&clock, max_length.take_if(|_| rich.rules.windows.is_none())) {
            (_, Some(limit)) => vec![[0, limit]; count],
            (Some(clock), None) => clock.windows.clone(),
            (None, None) => vec![[0, 0]; count],
        };
        let mut network = Self {
            depot,
            end: rich.rules.end,
            windows,
            max_length,
            fastest: fastest_paths(&steps, count, depot, clock.as_ref()),
            steps,
            usable,
            load_changes: rich.load_changes(count),
            capacity: rich.capacity(),
            commodities: rich.commodities(),
            request_of,
            lifo: rich.lifo(),
            is_cvrp: rich.cvrp().is_some(),
            precedences: instance.precedences(),
        };
        network.tighten(false);
        network
    }

    /// The same network, with all that follows if one vehicle visits every node.
    #[must_use]
    pub fn for_one_vehicle(&self) -> Self {
        let mut network = self.clone();
        network.tighten(true);
        let is_empty = network.windows.iter().any(|[earliest, latest]| earliest > latest);
        if is_empty || cycle(self.node_count(), network.precedences.iter().copied()).is_some() {
            // There is no route, so no route uses any arc.
            network.usable.fill(false);
            network.precedences.clone_from(&self.precedences);
        } else if self.lifo {
            network.precedences.clone_from(&self.precedences);
        }
        network
    }

    fn tighten(&mut self, has_one_vehicle: bool) {
        self.tighten_windows(has_one_vehicle);
        let count = self.node_count();
        let arcs = (0..count * count).map(|at| (at / count, at % count));
        self.usable = arcs.map(|(i, j)| self.is_usable(i, j) && self.may_follow(i, j)).collect();
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.windows.len()
    }

    /// The time from the start of service at one node to the arrival at the next.
    #[inline]
    pub fn step(&self, from: usize, to: usize) -> i64 {
        self.steps[from * self.node_count() + to]
    }

    /// A lower bound on that time along any path.
    #[inline]
    pub fn fastest(&self, from: usize, to: usize) -> i64 {
        self.fastest[from * self.node_count() + to]
    }

    /// False only if no feasible route has this arc.
    #[inline]
    pub fn is_usable(&self, from: usize, to: usize) -> bool {
        self.usable[from * self.node_count() + to]
    }

    /// Whether time limits a route.
    pub fn limits_time(&self) -> bool {
        self.windows[self.depot][1] > 0
    }

    /// The nodes other than the depot.
    pub fn customers(&self) -> impl Iterator<Item = usize> + Clone + use<> {
        let depot = self.depot;
        (0..self.node_count()).filter(move |&node| node != depot)
    }

    /// The request of a node, if it is in one.
    pub fn request(&self, node: usize) -> Option<Commodity> {
        self.request_of[node].map(|number| self.commodities[number])
    }

    /// Whether a vehicle that starts its service at `from` as early as can be may still reach `to` in time.
    fn may_precede(&self, from: usize, to: usize) -> bool {
        self.windows[from][0] + self.fastest(from, to) <= self.windows[to][1]
    }

    /// Each node is reached from the depot and after its predecessors, and leaves time for its successors.
    fn tighten_windows(&mut self, has_one_vehicle: bool) {
        let (depot, stated) = (self.depot, self.precedences.clone());
        for _ in 0..MAX_PASSES {
            let before = self.windows.clone();
            let from_depot = self.customers().flat_map(|node| [(depot, node), (node, depot)]);
            for (first, second) in from_depot.chain(self.precedences.clone()) {
                let gap = self.fastest(first, second);
                let (earliest, latest) =
                    (self.windows[first][0] + gap, self.windows[second][1] - gap);
                if second != depot {
                    self.windows[second][0] = self.windows[second][0].max(earliest.min(NEVER));
                }
                if first != depot {
                    self.windows[first][1] = self.windows[first][1].min(latest.max(-NEVER));
                }
            }
            let known = self.precedences.len();
            if has_one_vehicle {
                let pairs = self.customers().flat_map(|i| self.customers().map(move |j| (i, j)));
                let derived = pairs.filter(|&(i, j)| i != j && !self.may_precede(j, i));
                self.precedences = derived.chain(stated.iter().copied()).collect();
                self.precedences.sort_unstable();
                self.precedences.dedup();
            }
            let is_empty = self.windows.iter().any(|[earliest, latest]| earliest > latest);
            if is_empty || (before == self.windows && known == self.precedences.len()) {
                break;
            }
        }
    }

    /// Whether one vehicle may visit `nodes` in this order, by the windows and the length. It goes straight
    /// from each node to the next where `is_direct` accepts that arc, and may pass others elsewhere.
    pub fn fits_in_time(&self, nodes: &[usize], is_direct: impl Fn(usize, usize) -> bool) -> bool {
        let (mut from, mut time, mut length) = (self.depot, self.windows[self.depot][0], 0);
        for &to in nodes.iter().chain([&self.depot]) {
            let step =
                if is_direct(from, to) { self.step(from, to) } else { self.fastest(from, to) };
            (time, length) = ((time + step).max(self.windows[to][0]), length + step);
            if time > self.windows[to][1] {
                return false;
            }
            from = to;
        }
        self.max_length.is_none_or(|limit| length <= limit)
    }

    /// Whether one vehicle may serve both of two customers, with their requests. With `is_adjacent`, it has
    /// to go straight from the first to the second.
    pub(super) fn may_share(&self, [first, second]: [usize; 2], is_adjacent: bool) -> bool {
        let is_direct = |from, to| is_adjacent && (from, to) == (first, second);
        let holds = |load: i64| self.capacity.is_none_or(|capacity| load <= capacity);
        let Some((a, b)) = self
            .request(first)
            .zip(self.request(second))
            .filter(|_| self.request_of[first] != self.request_of[second])
        else {
            let load = -self.load_changes[first] - self.load_changes[second];
            return (!self.is_cvrp || holds(load))
                && (self.fits_in_time(&[first, second], is_direct)
                    || (!is_adjacent && self.fits_in_time(&[second, first], is_direct)));
        };
        let ends = [a.origin, a.destination, b.origin, b.destination];
        // The first two orders serve one request after the other, and the last two are not nested.
        let order_count = if !holds(a.amount + b.amount) {
            2
        } else if self.lifo {
            4
        } else {
            6
        };
        ORDERS[..order_count].iter().any(|order| {
            let nodes = order.map(|at| ends[at]);
            (!is_adjacent || nodes.windows(2).any(|arc| is_direct(arc[0], arc[1])))
                && self.fits_in_time(&nodes, is_direct)
        })
    }

    /// False only if no feasible route goes straight from one node to the other.
    fn may_follow(&self, from: usize, to: usize) -> bool {
        let is_pickup = |node| self.request(node).is_some_and(|it| it.origin == node);
        let is_delivery = |node| self.request(node).is_some_and(|it| it.destination == node);
        let is_direct = |tail, head| (tail, head) == (from, to);
        if from == self.depot {
            // A vehicle leaves only to serve a request, if there are any.
            let has_requests = self.request_of.iter().any(Option::is_some);
            (is_pickup(to) || !has_requests) && self.fits_in_time(&[to], is_direct)
        } else if to == self.depot {
            !is_pickup(from) && self.fits_in_time(&[from], is_direct)
        } else if is_delivery(from) && self.request_of[from] == self.request_of[to] {
            false
        } else {
            self.may_share([from, to], true)
        }
    }

    /// The minimum number of times that vehicles enter a set without the depot, by what has to get in and out.
    pub fn min_entries(&self, contains: impl Fn(usize) -> bool) -> i64 {
        let crossing = |is_inward: bool| -> i64 {
            let crosses = |it: &&Commodity| {
                contains(it.destination) == is_inward && contains(it.origin) != is_inward
            };
            self.commodities.iter().filter(crosses).map(|it| it.amount).sum()
        };
        let load = crossing(true).max(crossing(false));
        self.capacity.map_or(1, |capacity| ((load + capacity - 1) / capacity).max(1))
    }

    /// A unit of time, and the most of those that the steps of a tour sum to if each is rounded down. The unit keeps
    /// that below 2³⁰.
    pub fn length_limit(&self) -> (i64, i64) {
        let [departure, latest] = self.windows[self.depot];
        let limit = self.max_length.unwrap_or(i64::MAX).min(latest - departure).max(0);
        let unit = (limit >> 30) + 1;
        (unit, limit / unit)
    }

    /// A step in the unit of that limit. One that is longer counts as just above it.
    pub fn length_of(&self, from: usize, to: usize) -> i64 {
        let (unit, limit) = self.length_limit();
        (self.step(from, to) / unit).min(limit + 1)
    }

    /// True only if no route of a single vehicle goes straight through the nodes of `path`. The depot may be the
    /// first of them, and none may come twice.
    pub fn is_infeasible_path(&self, path: &[usize]) -> bool {
        let count = self.node_count();
        let mut position = vec![None; count];
        path.iter().enumerate().for_each(|(at, &node)| position[node] = Some(at));
        let is_start = path.first() == Some(&self.depot);
        let is_direct = |from: usize, to: usize| {
            position[from].is_some_and(|at| position[to] == Some(at + 1))
                || (to == self.depot && is_start && path.len() == count)
        };
        if !self.fits_in_time(&path[usize::from(is_start)..], is_direct) {
            return true;
        }
        // Each commodity with an end on the path is on board from its origin, or from before the path.
        let mut changes = vec![0; path.len() + 1];
        let mut spans = Vec::new();
        for &Commodity { origin, destination, amount } in &self.commodities {
            let (from, to) = (position[origin], position[destination]);
            if from.is_some() || to.is_some() {
                let span = [from.map_or(0, |at| at + 1), to.map_or(path.len() + 1, |at| at + 1)];
                changes[span[0]] += amount;
                changes.get_mut(span[1]).into_iter().for_each(|change| *change -= amount);
                spans.push(span);
            }
        }
        let mut load = 0;
        let is_overloaded = changes.iter().any(|change| {
            load += change;
            self.capacity.is_some_and(|capacity| load > capacity)
        });
        let crosses = |a: &[usize; 2], b: &[usize; 2]| a[0] < b[0] && b[0] < a[1] && a[1] < b[1];
        let is_reversed =
            |&(before, after): &(usize, usize)| match (position[before], position[after]) {
                (Some(before), Some(after)) => before > after,
                (None, Some(_)) => is_start,
                (_, None) => false,
            };
        self.precedences.iter().any(is_reversed)
            || is_overloaded
            || (self.lifo && spans.iter().any(|a| spans.iter().any(|b| crosses(a, b))))
    }
}

/// Lower bounds on the times of the paths that do not pass the depot, by Floyd and Warshall's algorithm.
fn fastest_paths(steps: &[i64], count: usize, depot: usize, clock: Option<&Clock<'_>>) -> Vec<i64> {
    let is_complete = steps.iter().all(|&step| step < NEVER);
    if is_complete && clock.is_none_or(Clock::is_metric) {
        return steps.iter().map(|&step| (step - 2 * count as i64).max(0)).collect();
    }
    let mut fastest = steps.to_vec();
    for via in (0..count).filter(|&via| via != depot) {
        // No sum overflows, and the unchecked one can be vectorised.
        shorten_through(via, &mut fastest, count, i64::wrapping_add);
    }
    fastest
}
