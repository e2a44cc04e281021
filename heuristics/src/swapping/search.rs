//! Simulated annealing on plans: remove an expensive leg, patch, and keep or undo the result.

use std::time::Instant;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::patching::{Patcher, Tabu};
use super::plan::Plan;
use crate::Random;
use crate::annealing::{Schedule, allowance};

/// The best plan met, starting from a connected one.
pub(super) fn anneal(
    patcher: &mut Patcher<'_>,
    mut plan: Plan,
    schedule: Schedule,
    random: &mut Random,
) -> Plan {
    let work = patcher.work;
    let bound = patcher.nearby.cover.bound();
    // Only the legs that cost more than their duals stand between a plan and the bound.
    let expensive_legs = |patcher: &Patcher<'_>, plan: &Plan| {
        let expensive = |&tail: &usize| {
            let head = plan.next[tail];
            plan.leg_cost(work, tail) - work.cost(tail, head)
                + patcher.nearby.cover.reduced_cost(work, tail, head)
                > 0
        };
        Vec::from_iter((0..plan.next.len()).filter(expensive))
    };
    plan.commit();
    let (mut best, mut expensive) = (plan.clone(), expensive_legs(patcher, &plan));
    let (start, mut done) = (Instant::now(), 0);
    while let Some(progress) = schedule.progress(done, start).filter(|_| best.cost > bound) {
        done += 1;
        let max = plan.cost + allowance(schedule.temperature(progress), random) as i64;
        let anywhere = random.random_range(0..plan.next.len());
        let tail = expensive
            .choose(random)
            .copied()
            .filter(|_| random.random_bool(0.7))
            .unwrap_or(anywhere);
        let Some(tabu) = take_apart(patcher, &mut plan, tail, random) else { continue };
        if plan.cost <= max && patcher.connect(&mut plan, tabu, max, schedule.deadline) {
            plan.commit();
            expensive = expensive_legs(patcher, &plan);
            if plan.cost < best.cost {
                best.clone_from(&plan);
            }
        } else {
            plan.undo(work);
        }
    }
    best
}

/// Removes a detour from the leg out of `tail`, or exchanges its head with that of a near leg.
pub(super) fn take_apart(
    patcher: &mut Patcher<'_>,
    plan: &mut Plan,
    tail: usize,
    random: &mut Random,
) -> Option<Tabu> {
    let work = patcher.work;
    if let Some(&node) = plan.detours[tail].choose(random).filter(|_| random.random_bool(0.4)) {
        // The detour that meets this one goes too.
        for leg in 0..plan.next.len() {
            if plan.detours[leg].contains(&node) {
                plan.set_detour(
                    work,
                    leg,
                    plan.detours[leg].iter().copied().filter(|&other| other != node).collect(),
                );
            }
        }
        return Some(if random.random() { Tabu::Detour(tail, node) } else { Tabu::Nothing });
    }
    let outward = random.random();
    let near = patcher.nearby.events(if outward { tail } else { plan.next[tail] }, outward);
    let pick = near[(random.random::<f64>().powi(2) * near.len() as f64) as usize];
    let other = if outward { plan.previous[pick] } else { pick };
    if other == tail {
        return None;
    }
    for leg in [tail, other] {
        if !plan.detours[leg].is_empty() {
            plan.set_detour(work, leg, Vec::new());
        }
    }
    plan.exchange(work, tail, other);
    Some(Tabu::Exchange(tail.min(other), tail.max(other)))
}
