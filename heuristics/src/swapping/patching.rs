//! Joins the cycles of a plan to the depot's, one at a time and each in the cheapest way at hand.

use haulcut_control::Deadline;

use super::nearby::Nearby;
use super::plan::{Plan, Reach};
use super::work::Work;

/// A detour to a node on one arc of a leg.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Detour {
    tail: usize,
    hop: usize,
    node: usize,
}

#[derive(Clone, Copy, Debug)]
enum Patch {
    /// Two legs exchange their heads.
    Exchange(usize, usize),
    /// A loaded leg makes a detour to a node of the other cycle, or to one that it detours to.
    Hang(Detour, Option<Detour>),
}

/// The connection that the last change removed. It is tabu, so that patching does not restore it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tabu {
    Nothing,
    Exchange(usize, usize),
    /// (event, node).
    Detour(usize, usize),
}

pub(super) struct Patcher<'a> {
    pub work: &'a Work<'a>,
    pub nearby: Nearby<'a>,
    reach: Reach,
    droppable: Vec<usize>,
    /// For each node, the cheapest detour by which an unreached cycle comes there empty.
    entries: Vec<(i64, Option<Detour>)>,
}

impl<'a> Patcher<'a> {
    pub fn new(work: &'a Work<'a>, nearby: Nearby<'a>) -> Self {
        let droppable =
            (0..work.events.len()).filter(|&tail| work.layers[work.events[tail].leaving].droppable);
        Self {
            work,
            nearby,
            reach: Reach::default(),
            droppable: droppable.collect(),
            entries: Vec::new(),
        }
    }

    /// Patches until all work is reached, and then drops the detours that lead nowhere. Gives up,
    /// and says so, once the plan costs more than `max`.
    pub fn connect(&mut self, plan: &mut Plan, tabu: Tabu, max: i64, deadline: Deadline) -> bool {
        let work = self.work;
        // On a large instance, making the lists of one step can take long.
        let in_time = || work.events_at.len() < 500 || !deadline.passed();
        loop {
            plan.explore(work, &mut self.reach);
            if self.reach.missed.is_empty() {
                break;
            } else if plan.cost > max {
                return false;
            } else if deadline.passed() {
                join_anyhow(work, plan);
                continue;
            }
            let exchange = self.best_exchange(plan, tabu, &in_time);
            match self.best_hang(plan, tabu, exchange.0, &in_time).unwrap_or(exchange.1) {
                Patch::Exchange(a, b) => plan.exchange(work, a, b),
                Patch::Hang(loaded, empty) => {
                    for Detour { tail, hop, node } in empty.into_iter().chain([loaded]) {
                        let detour = &plan.detours[tail];
                        plan.set_detour(
                            work,
                            tail,
                            [&detour[..hop], &[node], &detour[hop..]].concat(),
                        );
                    }
                }
            }
        }
        for tail in 0..work.events.len() {
            let used = |node: &usize| self.reach.used.contains(&(tail, *node));
            if !plan.detours[tail].iter().all(used) {
                plan.set_detour(
                    work,
                    tail,
                    plan.detours[tail].iter().copied().filter(used).collect(),
                );
            }
        }
        plan.cost <= max
    }

    fn best_exchange(
        &mut self,
        plan: &Plan,
        tabu: Tabu,
        in_time: &impl Fn() -> bool,
    ) -> (i64, Patch) {
        let (work, reach) = (self.work, &self.reach);
        let price = |a: usize, b: usize| (plan.exchange_price(work, a, b), a, b);
        // Each missed cycle has an empty leg, which the depot's can always take.
        let first = reach.missed[0];
        let mut best =
            price(0, if work.events[first].leaving == 0 { first } else { plan.previous[first] });
        for &missed in reach.missed.iter().take_while(|_| in_time()) {
            let mut offer = |tail: usize| {
                if reach.events[tail] && tabu != Tabu::Exchange(tail.min(missed), tail.max(missed))
                {
                    best = best.min(price(tail, missed));
                }
            };
            self.nearby.events(missed, true).iter().for_each(|&head| offer(plan.previous[head]));
            self.nearby.events(plan.next[missed], false).iter().for_each(|&tail| offer(tail));
        }
        (best.0, Patch::Exchange(best.1, best.2))
    }

    /// The cheapest attachment of a cycle by a detour, if it costs less than `min`.
    fn best_hang(
        &mut self,
        plan: &Plan,
        tabu: Tabu,
        mut min: i64,
        in_time: &impl Fn() -> bool,
    ) -> Option<Patch> {
        if self.droppable.is_empty() || min <= 0 {
            return None;
        }
        let work = self.work;
        self.entries.clear();
        self.entries.resize(work.events_at.len(), (min, None));
        for &tail in self.reach.missed.iter().take_while(|_| in_time()) {
            self.entries[work.events[tail].node] = (0, None);
            for (hop, (from, to)) in
                plan.hops(work, tail).enumerate().filter(|_| work.events[tail].leaving == 0)
            {
                for &(extra, node) in
                    self.nearby.detours(from, to).iter().take_while(|it| it.0 < min)
                {
                    if extra < self.entries[node].0 {
                        self.entries[node] = (extra, Some(Detour { tail, hop, node }));
                    }
                }
            }
        }
        let mut best = None;
        for &tail in
            self.droppable.iter().filter(|&&tail| self.reach.events[tail]).take_while(|_| in_time())
        {
            for (hop, (from, to)) in plan.hops(work, tail).enumerate() {
                for &(extra, node) in self.nearby.detours(from, to) {
                    if extra >= min {
                        break;
                    }
                    let (entry, empty) = self.entries[node];
                    if extra.max(0) + entry < min && tabu != Tabu::Detour(tail, node) {
                        min = extra.max(0) + entry;
                        best = Some(Patch::Hang(Detour { tail, hop, node }, empty));
                    }
                }
            }
        }
        best
    }
}

/// Joins every cycle to the one before by their empty legs, in linear time.
fn join_anyhow(work: &Work<'_>, plan: &mut Plan) {
    let (mut seen, mut firsts) = (vec![false; plan.next.len()], Vec::new());
    for &first in &work.tails[0] {
        firsts.extend((!seen[first]).then_some(first));
        let mut event = first;
        while !std::mem::replace(&mut seen[event], true) {
            event = plan.next[event];
        }
    }
    firsts.windows(2).for_each(|pair| plan.exchange(work, pair[0], pair[1]));
}
