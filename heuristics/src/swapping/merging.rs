//! Joins the cycles of a large cover in bulk, cheapest exchange first, as in Kruskal's method.
//!
//! Patching takes linear time for each cycle, and chooses better. So merging leaves it as many cycles as it has time for.

use haulcut_control::Deadline;
use petgraph::unionfind::UnionFind;

use super::nearby::Nearby;
use super::plan::Plan;
use super::work::Work;

/// The maximum product of cycles and events that are left to patching.
const PATCHING_WORK: usize = 20_000_000;

pub(super) fn merge(work: &Work<'_>, nearby: &mut Nearby<'_>, plan: &mut Plan, deadline: Deadline) {
    let events = 0..plan.next.len();
    // Cycles that meet at a node are joined there at no cost.
    let mut cycles = UnionFind::<usize>::new(events.len());
    for event in events.clone() {
        cycles.union(event, plan.next[event]);
        cycles.union(event, work.events_at[work.events[event].node][0]);
    }
    let mut sizes = vec![0; events.len()];
    let required = events.clone().filter(|&event| work.events[event].required);
    required.clone().for_each(|event| sizes[cycles.find_mut(event)] += 1);
    let mut left = sizes.iter().filter(|&&size| size > 0).count();
    let max = (PATCHING_WORK / events.len()).max(1);
    if left <= max {
        return;
    }
    let largest = events.clone().max_by_key(|&cycle| sizes[cycle]);
    let mut exchanges = Vec::new();
    for tail in required.take_while(|_| !deadline.passed()) {
        let cycle = cycles.find_mut(tail);
        if Some(cycle) != largest {
            let mut others = nearby.events(plan.next[tail], false).to_vec();
            others.extend(nearby.events(tail, true).iter().map(|&head| plan.previous[head]));
            others.retain(|&other| cycles.find(other) != cycle && sizes[cycles.find(other)] > 0);
            exchanges
                .extend(others.iter().map(|&it| (plan.exchange_price(work, tail, it), tail, it)));
        }
    }
    exchanges.sort_unstable();
    for (price, a, b) in exchanges {
        // An earlier exchange may have changed one of the legs.
        if left > max && plan.exchange_price(work, a, b) <= price && cycles.union(a, b) {
            plan.exchange(work, a, b);
            left -= 1;
        }
    }
    plan.commit();
}
