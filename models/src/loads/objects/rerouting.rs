//! Disjoint paths for the objects, by rip-up and reroute.
//!
//! An object takes its cheapest path and evicts the objects that hold any part of it. Each eviction raises
//! the price of the contested leg or demand. The prices are also Lagrangian multipliers: if the cheapest
//! paths together cost more than all legs and demands, then no disjoint paths exist.

use std::collections::{HashMap, VecDeque};

use haulcut_engine::Deadline;

use super::paths::{Object, Paths};
use super::walk::Walk;

/// The price of any leg, which makes paths short.
const LEG_PRICE: i64 = 1;
/// The further price of a resource that another object holds.
const HELD_PRICE: i64 = 2;
/// The price of setting an object down on its way. Most routes have few drops.
const DROP_PRICE: i64 = 6;
/// The multipliers are first tested after this many evictions, and again each time that number doubles.
const FIRST_TEST: usize = 16;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Finding {
    /// Every object has a path.
    Loaded,
    /// It is proven that some object must go without.
    Unloadable,
    Undecided,
}

pub(super) struct Rerouting<'a> {
    walk: &'a Walk<'a>,
    search: Paths<'a>,
    objects: Vec<Object>,
    /// The resources that each object holds. They are none while it waits.
    paths: Vec<Vec<usize>>,
    waiting: VecDeque<usize>,
    /// For each resource, the object that holds it, and how often one was evicted from it.
    holders: Vec<Option<usize>>,
    evictions: Vec<i64>,
}

impl<'a> Rerouting<'a> {
    /// Starts with the objects that a single leg takes from their origin to a demand.
    pub fn new(walk: &'a Walk<'a>) -> Self {
        let search = Paths::new(walk);
        let objects = Vec::from_iter(walk.types.iter().enumerate().flat_map(|(index, kind)| {
            kind.suppliers.iter().map(move |&origin| Object { kind: index, origin })
        }));
        let mut rerouting = Self {
            walk,
            paths: vec![Vec::new(); objects.len()],
            waiting: VecDeque::new(),
            holders: vec![None; search.resource_count()],
            evictions: vec![0; search.resource_count()],
            search,
            objects,
        };
        rerouting.assign_direct_legs();
        let has_no_path = |&object: &usize| rerouting.paths[object].is_empty();
        rerouting.waiting = (0..rerouting.objects.len()).filter(has_no_path).collect();
        rerouting
    }

    pub fn object_count(&self) -> usize {
        self.objects.len()
    }

    pub fn waiting_count(&self) -> usize {
        self.waiting.len()
    }

    /// The type that each leg carries now. These loads keep every rule, but may leave demands unmet.
    pub fn loads(&self) -> Vec<Option<usize>> {
        let holders = &self.holders[..self.walk.leg_count()];
        holders.iter().map(|holder| holder.map(|object| self.objects[object].kind)).collect()
    }

    fn assign_direct_legs(&mut self) {
        let walk = self.walk;
        // A node of a crane may hold many objects, so the key has the destination if there is only one.
        let mut by_ends: HashMap<_, Vec<usize>> = HashMap::new();
        for (index, &Object { kind, origin }) in self.objects.iter().enumerate().rev() {
            let demanders = &walk.types[kind].demanders;
            if walk.types[kind].surplus(origin) > 0 {
                let destination = (demanders.len() == 1).then(|| demanders[0]);
                by_ends.entry((origin, destination)).or_default().push(index);
            }
        }
        for (leg, ends) in walk.nodes.windows(2).enumerate() {
            for key in [(ends[0], Some(ends[1])), (ends[0], None)] {
                let Some(candidates) = by_ends.get_mut(&key) else { continue };
                let Some(&object) = candidates.last() else { continue };
                let kind = self.objects[object].kind;
                if let Some(demand) = self.search.demand(kind, ends[1])
                    && walk.types[kind].surplus(ends[1]) < 0
                    && self.holders[demand].is_none()
                {
                    candidates.pop();
                    self.assign(object, vec![leg, demand]);
                    break;
                }
            }
        }
    }

    /// Gives `path` to `object`, and returns the number of objects that it evicts.
    fn assign(&mut self, object: usize, path: Vec<usize>) -> usize {
        for &resource in &path {
            self.evictions[resource] += i64::from(self.holders[resource].is_some());
        }
        let waiting_before = self.waiting.len();
        for &resource in &path {
            if let Some(evicted) = self.holders[resource] {
                self.paths[evicted].drain(..).for_each(|held| self.holders[held] = None);
                self.waiting.push_back(evicted);
            }
            self.holders[resource] = Some(object);
        }
        self.paths[object] = path;
        self.waiting.len() - waiting_before
    }

    /// Routes the waiting objects, with at most `max_searches` searches for a path.
    pub fn run(&mut self, max_searches: usize, deadline: Deadline) -> Finding {
        let (leg_count, mut is_unloadable) = (self.walk.leg_count(), false);
        let (mut evicted, mut next_test) = (0, FIRST_TEST);
        // Each object gets one search before a proof ends the run, so that the loads are near the best.
        let first_round = self.waiting.len();
        for searches in 0..max_searches {
            if deadline.passed() || (is_unloadable && searches >= first_round) {
                break;
            }
            let Some(object) = self.waiting.pop_front() else { break };
            let price = |resource: usize| {
                LEG_PRICE * i64::from(resource < leg_count)
                    + HELD_PRICE * i64::from(self.holders[resource].is_some())
                    + self.evictions[resource]
            };
            match self.search.cheapest(self.objects[object], price, DROP_PRICE) {
                Some(path) => evicted += self.assign(object, path),
                None => is_unloadable = true,
            }
            if evicted >= next_test && searches >= first_round {
                next_test = 2 * evicted;
                is_unloadable |= self.multipliers_refute(deadline);
            }
        }
        match (is_unloadable, self.waiting.is_empty()) {
            (true, _) => Finding::Unloadable,
            (false, true) => Finding::Loaded,
            (false, false) => Finding::Undecided,
        }
    }

    /// Whether the cheapest paths cost more than all resources, at a price of one for each eviction.
    fn multipliers_refute(&mut self, deadline: Deadline) -> bool {
        let price = |resource: usize| self.evictions[resource];
        let price_of = |path: &[usize]| path.iter().copied().map(price).sum::<i64>();
        // The paths that are held give an upper bound, which each search lowers.
        let held: i64 = self.paths.iter().map(|path| price_of(path)).sum();
        let mut surplus = held - self.evictions.iter().sum::<i64>();
        for &object in &self.waiting {
            let Some(path) = self.search.cheapest(self.objects[object], price, 0) else {
                return true;
            };
            surplus += price_of(&path);
        }
        for (&object, path) in self.objects.iter().zip(&self.paths) {
            if price_of(path) == 0 {
                continue;
            } else if surplus <= 0 || deadline.passed() {
                return false;
            }
            let Some(cheapest) = self.search.cheapest(object, price, 0) else { return true };
            surplus -= price_of(path) - price_of(&cheapest);
        }
        surplus > 0
    }
}
