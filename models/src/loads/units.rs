//! The loads of a rebalancing route, as a minimum-cost flow.
//!
//! The network has a vertex for each visit, and an arc for each leg. A preemptive node carries its stock
//! from each visit to the next. Any other node with several visits has one more vertex, which they all draw on.

use haulcut_problems::{Rebalancing, Stop};

use super::flow::{FlowProblem, Terminal};

/// The route through `nodes` that leaves the minimum penalty, or with no penalties the fewest units
/// unserved. Returns `None` if the minimum amounts or the depot load cannot be met.
pub(crate) fn route(problem: &Rebalancing, nodes: &[usize]) -> Option<Vec<Stop>> {
    let visits = &nodes[..nodes.len() - 1];
    let mut network = FlowProblem::new(visits.len());
    let mut legs = Vec::new();
    for (at, &node) in visits.iter().enumerate() {
        let bounds = match problem.variants.depot_load {
            Some(load) if node == nodes[0] => load..=load,
            _ => 0..=problem.capacity,
        };
        legs.push(network.add_arc(at, (at + 1) % visits.len(), bounds));
    }
    let mut visit_counts = vec![0; problem.initial.len()];
    visits.iter().for_each(|&node| visit_counts[node] += 1);
    // For each node, the vertex at which its whole exchange is settled.
    let mut settled_at = vec![None; problem.initial.len()];
    for (at, &node) in visits.iter().enumerate() {
        if problem.preemptive {
            // The flow on this arc is what the node has received so far.
            let initial = problem.initial[node];
            if let Some(before) = settled_at[node].replace(at) {
                network.add_arc(before, at, -initial..=problem.storage(node) - initial);
            }
        } else if visit_counts[node] == 1 {
            settled_at[node] = Some(at);
        } else {
            let store = *settled_at[node].get_or_insert_with(|| network.add_vertex());
            let (tail, head) = if problem.demand(node) < 0 { (store, at) } else { (at, store) };
            network.add_arc(tail, head, problem.min_amount(node)..=problem.demand(node).abs());
        }
    }
    for (node, vertex) in settled_at.into_iter().enumerate() {
        let Some(vertex) = vertex else { continue };
        let surplus = -problem.demand(node);
        let penalty = problem.variants.penalty.as_ref().map_or(1, |penalties| penalties[node]);
        let minimum = problem.min_amount(node) * surplus.signum();
        let supply = surplus.min(minimum)..=surplus.max(minimum);
        network.add_terminal(Terminal { vertex, supply, profit: penalty * surplus.signum() });
    }
    let flows = network.solve()?;
    let loads = Vec::from_iter(legs.iter().chain(legs.last()).map(|&leg| flows[leg]));
    // Units that stay on board all the way round serve no node.
    let idle = if problem.variants.depot_load.is_some() { 0 } else { *loads.iter().min()? };
    Some(nodes.iter().zip(loads).map(|(&node, load)| Stop::new(node, load - idle)).collect())
}
