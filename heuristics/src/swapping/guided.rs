//! A plan that follows a fractional point.

use std::collections::{BTreeMap, HashMap};

use super::cover::CycleCover;
use super::plan::Plan;
use super::work::{LayerArc, Work};

/// The cheapest cover when legs are discounted by the point's flow on them, each leg with the
/// detour of its heaviest path.
pub(super) fn follow(
    work: &Work<'_>,
    point: &[(LayerArc, f64)],
    interrupt: impl Fn() -> bool,
) -> Plan {
    let legs = decompose(work, point);
    let key = |tail: usize, head: usize| {
        (work.events[tail].leaving, work.events[tail].node, work.events[head].node)
    };
    let mut discounts = vec![Vec::new(); work.events.len()];
    for (&(layer, from, to), &(weight, _)) in &legs {
        for &tail in work.events_at[from].iter().filter(|&&tail| work.events[tail].leaving == layer)
        {
            discounts[tail].push((to, weight.min(1.0)));
        }
    }
    let cost = |tail: usize, head: usize| {
        let discount = discounts[tail].iter().find(|discount| discount.0 == work.events[head].node);
        (work.cost(tail, head) as f64 * (1.0 - discount.map_or(0.0, |discount| discount.1))) as i64
    };
    let mut plan = Plan::new(work, CycleCover::cheapest_under(work, cost, interrupt).next);
    for tail in (0..work.events.len()).filter(|&tail| {
        work.layers[work.events[tail].leaving].droppable || work.events[tail].leaving == 0
    }) {
        if let Some((_, detour)) = legs.get(&key(tail, plan.next[tail])) {
            plan.set_detour(work, tail, detour.clone());
        }
    }
    plan
}

/// Splits the point into paths from event to event: for each (layer, from, to), their weight and the
/// detour of the first, which is about the heaviest.
fn decompose(
    work: &Work<'_>,
    point: &[(LayerArc, f64)],
) -> HashMap<(usize, usize, usize), (f64, Vec<usize>)> {
    let mut exits: BTreeMap<(usize, usize), Vec<(usize, f64)>> = BTreeMap::new();
    for &(arc, value) in point {
        exits.entry((arc.layer, arc.from)).or_default().push((arc.to, value));
    }
    // What may still end at each (layer, node).
    let mut remaining: HashMap<(usize, usize), f64> = HashMap::new();
    work.events
        .iter()
        .for_each(|event| *remaining.entry((event.arriving, event.node)).or_default() += 1.0);
    let mut legs: HashMap<_, (f64, Vec<usize>)> = HashMap::new();
    for event in &work.events {
        let (layer, mut left) = (event.leaving, 1.0_f64);
        while left > 1e-3 {
            let (mut node, mut weight, mut path) = (event.node, left, Vec::new());
            let mut visited = vec![node];
            loop {
                let candidates = exits.get(&(layer, node)).into_iter().flatten().enumerate();
                let candidates =
                    candidates.filter(|(_, exit)| exit.1 > 1e-3 && !visited.contains(&exit.0));
                let Some((index, &(to, value))) = candidates.max_by(|a, b| a.1.1.total_cmp(&b.1.1))
                else {
                    break;
                };
                path.push((node, index));
                (node, weight) = (to, weight.min(value));
                visited.push(node);
                if let Some(remaining) =
                    remaining.get_mut(&(layer, node)).filter(|remaining| **remaining > 1e-3)
                {
                    weight = weight.min(*remaining);
                    *remaining -= weight;
                    break;
                }
            }
            for &(from, index) in &path {
                exits.entry((layer, from)).and_modify(|candidates| candidates[index].1 -= weight);
            }
            left -= weight;
            let detour = || (0.0, path.iter().skip(1).map(|step| step.0).collect());
            legs.entry((layer, event.node, node)).or_insert_with(detour).0 += weight;
        }
    }
    legs
}
