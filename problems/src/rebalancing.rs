//! Rebalancing: the split-demand one-commodity pickup-and-delivery TSP, and its route checker.

use crate::limits::checked;
use crate::{InputError, Instance, Overrides, Rejection, Stop, Variants, Vehicles, limits};

/// One vehicle brings the stock of each node from `initial` to `target`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rebalancing {
    /// Each node's stock at the start.
    pub initial: Vec<i64>,
    /// Each node's stock at the end.
    pub target: Vec<i64>,
    /// The most that each node can hold; `None` is no limit anywhere.
    pub storage: Option<Vec<i64>>,
    /// The most that the vehicle can hold.
    pub capacity: i64,
    /// The most visits to each node.
    pub max_visits: Vec<i64>,
    /// Whether a stock may move away from its target.
    pub preemptive: bool,
    /// Changes to the rules.
    pub variants: Variants,
}

/// The stocks of a [`Rebalancing`].
#[derive(Clone, Debug)]
pub struct Stocks {
    /// At the start.
    pub initial: Vec<i64>,
    /// At the end.
    pub target: Vec<i64>,
    /// At most.
    pub storage: Option<Vec<i64>>,
}

impl Rebalancing {
    /// What `node` has to receive; negative if it has to give.
    #[inline]
    pub fn demand(&self, node: usize) -> i64 {
        self.target[node] - self.initial[node]
    }

    /// The most that `node` can hold. With no limit, that is more than its visits can bring.
    pub fn storage(&self, node: usize) -> i64 {
        match &self.storage {
            Some(storage) => storage[node],
            None => self.initial[node] + self.target[node] + self.max_visits[node] * self.capacity,
        }
    }

    /// The fewest visits that can serve `node`.
    pub fn min_visits(&self, node: usize) -> i64 {
        (self.demand(node).unsigned_abs().div_ceil(self.capacity as u64) as i64).max(1)
    }

    /// What each visit to `node` delivers at least, whatever the route: its demand, if it has only one.
    pub fn sure_delivery(&self, node: usize) -> i64 {
        if self.max_visits[node] == 1 { self.demand(node).max(0) } else { 0 }
    }

    pub(crate) fn finish(
        &mut self,
        count: usize,
        depot: usize,
        overrides: &Overrides,
    ) -> Result<(), InputError> {
        self.capacity = match overrides.capacity {
            Some(capacity) => checked("--capacity", capacity, 1..=limits::QUANTITY)?,
            None => checked("capacity", self.capacity, 1..=limits::QUANTITY)?,
        };
        if let Some(visits) = overrides.max_visits {
            self.max_visits = vec![checked("--max-visits", visits, 1..=limits::VISITS)?; count];
        }
        self.preemptive = overrides.preemptive.unwrap_or(self.preemptive);
        limits::per_node("initial", &self.initial, count, 0..=limits::QUANTITY)?;
        limits::per_node("target", &self.target, count, 0..=limits::QUANTITY)?;
        limits::per_node("max_visits", &self.max_visits, count, 1..=limits::VISITS)?;
        match overrides.vehicles {
            None => {}
            Some(Vehicles::AtMost(most)) => {
                self.max_visits[depot] = checked("--max-vehicles", most, 1..=limits::VISITS)?;
            }
            Some(_) => {
                return Err(InputError::new("--vehicles", "rebalancing takes --max-vehicles"));
            }
        }
        if let Some(storage) = &self.storage {
            limits::per_node("storage", storage, count, 0..=limits::QUANTITY)?;
            for (field, stocks) in [("initial", &self.initial), ("target", &self.target)] {
                if let Some(node) = (0..count).find(|&node| stocks[node] > storage[node]) {
                    let cause =
                        format!("{} is above the storage of {}", stocks[node], storage[node]);
                    return Err(InputError::new(format!("{field}[{node}]"), cause));
                }
            }
        }
        let (initial, target) = (self.initial.iter().sum::<i64>(), self.target.iter().sum::<i64>());
        if initial != target {
            let cause = format!(
                "the demands do not balance: the targets sum to {target}, the initial stocks to {initial}"
            );
            return Err(InputError::new("target", cause));
        }
        self.finish_variants(overrides)
    }

    /// Checks a route from depot to depot whose nodes exist.
    pub(crate) fn check_route(&self, instance: &Instance, route: &[Stop]) -> Result<(), Rejection> {
        let capacity = self.capacity;
        if let Some(at) = route.iter().position(|stop| !(0..=capacity).contains(&stop.load)) {
            let cause = format!("the load {} is outside 0 to {capacity}", route[at].load);
            return Err(Rejection::at(at, cause));
        }
        let last = route.len() - 1;
        let (mut stock, mut visits) = (self.initial.clone(), vec![0; self.initial.len()]);
        let mut load = route[last].load;
        let may_stay = stock.len() == 1 || (self.variants.optional && last == 1);
        for (at, stop) in route[..last].iter().enumerate() {
            let node = stop.node;
            let refuse = |cause: String| {
                Err(Rejection::at(at, format!("{} {cause}", instance.describe(node))))
            };
            if route[at + 1].node == node && !may_stay {
                return refuse("comes twice in a row".into());
            }
            visits[node] += 1;
            if visits[node] > self.max_visits[node] {
                return refuse(format!(
                    "has more visits than the {} allowed",
                    self.max_visits[node]
                ));
            }
            let (before, target) = (stock[node], self.target[node]);
            let after = before + load - stop.load;
            if after < 0 {
                return refuse(format!("holds {before}, but {} are taken", before - after));
            }
            if after > self.storage(node) {
                return refuse(format!(
                    "would hold {after}, above its storage of {}",
                    self.storage(node)
                ));
            }
            if !self.preemptive && !(before.min(target)..=before.max(target)).contains(&after) {
                return refuse(format!(
                    "goes from {before} to {after} with a target of {target}, which needs preemption"
                ));
            }
            let (moved, least) = ((after - before).abs(), self.min_amount(node));
            if moved < least {
                return refuse(format!("is served {moved}, below its minimum amount of {least}"));
            }
            if let Some(fixed) = self.variants.depot_load
                && node == instance.depot
                && stop.load != fixed
            {
                return refuse(format!(
                    "is left with {} on board, not the depot load of {fixed}",
                    stop.load
                ));
            }
            (stock[node], load) = (after, stop.load);
        }
        if load != route[last].load {
            let start = route[last].load;
            let cause = format!("the vehicle returns with {load}, but started with {start}");
            return Err(Rejection::at(last, cause));
        }
        for (node, (&stock, &target)) in stock.iter().zip(&self.target).enumerate() {
            if visits[node] == 0 && !self.variants.optional {
                return Err(Rejection::new(format!(
                    "{} is never visited",
                    instance.describe(node)
                )));
            }
            let initial = self.initial[node];
            let wanted = match self.variants.penalty {
                None if stock != target => format!("its target of {target}"),
                Some(_) if !(initial.min(target)..=initial.max(target)).contains(&stock) => {
                    format!("between its initial stock of {initial} and its target of {target}")
                }
                _ => continue,
            };
            let node = instance.describe(node);
            return Err(Rejection::new(format!("{node} ends with {stock}, not {wanted}")));
        }
        Ok(())
    }
}
