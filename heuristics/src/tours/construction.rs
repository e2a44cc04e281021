//! A first tour of any family: along a discounted arc if one is open, else to the nearest open node.

use std::collections::BTreeSet;

use haulcut_control::Deadline;
use rand::Rng;

use super::candidates::CandidateGraph;
use crate::Random;

/// The maximum number of pairs of nodes that one construction compares.
const WORK: usize = 4_000_000;

/// A feasible order, from depot to depot. When time is up, it only follows the sweep.
pub(super) fn nearest_neighbour(
    graph: &CandidateGraph<'_>,
    random: &mut Random,
    deadline: Deadline,
) -> Vec<usize> {
    let (rules, count) = (&graph.rules, graph.swept.len());
    let mut waiting: Vec<usize> = rules.earlier.iter().map(Vec::len).collect();
    // The ranks of the nodes that may come next, but for the delivery on top of a LIFO stack.
    let is_open =
        |&rank: &usize| graph.swept[rank] != rules.depot && waiting[graph.swept[rank]] == 0;
    let mut open: BTreeSet<usize> = (0..count).filter(is_open).collect();
    let (mut order, mut stack) = (vec![rules.depot], Vec::new());
    let mut window = (WORK / count).max(16);
    for step in 0..count - 1 {
        if step % 64 == 0 && deadline.passed() {
            window = 1;
        }
        let (here, top) = (order[step], stack.last().copied());
        let discounted = (graph.discounted(here, true).iter())
            .filter(|arc| top == Some(arc.0) || open.contains(&graph.rank[arc.0]))
            .map(|&(to, value)| (value * random.random_range(0.5..1.0), to))
            .max_by(|a, b| a.0.total_cmp(&b.0));
        let nearest = || {
            let (ahead, behind) = (open.range(graph.rank[here]..), open.range(..graph.rank[here]));
            let ranks = ahead.take(window).chain(behind.rev().take(window));
            let nodes = ranks.map(|&rank| graph.swept[rank]).chain(top);
            nodes.min_by_key(|&node| graph.search_costs.cost(here, node))
        };
        let next = discounted.map(|arc| arc.1).or_else(nearest).expect("precedences have no cycle");
        order.push(next);
        open.remove(&graph.rank[next]);
        match rules.rise[next] {
            1 => stack.push(rules.partner[next]),
            -1 => stack.truncate(stack.len() - 1),
            _ => {
                for &after in &rules.later[next] {
                    waiting[after] -= 1;
                    if waiting[after] == 0 {
                        open.insert(graph.rank[after]);
                    }
                }
            }
        }
    }
    order.push(rules.depot);
    order
}
