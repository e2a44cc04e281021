//! Exhaustive search over the orders of the nodes. It reads the rules off the instance's fields, and
//! shares no code with the checker or with any model.

use std::collections::BTreeMap;

use haulcut_problems::{Instance, Problem, Stop};

/// All that decides how a partial tour can go on.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    /// Bit k says that node k is visited.
    visited: u64,
    node: usize,
    /// Under LIFO, the deliveries that are due, the next one last.
    due: Vec<usize>,
}

struct Rules<'a> {
    instance: &'a Instance,
    /// Before and after.
    pairs: &'a [[usize; 2]],
    lifo: bool,
}

impl<'a> Rules<'a> {
    fn of(instance: &'a Instance) -> Self {
        let (pairs, lifo): (&[_], _) = match &instance.problem {
            Problem::Tsp => (&[], false),
            Problem::Sop(rules) => (&rules.precedences, false),
            Problem::Pdtsp(rules) => (&rules.requests, rules.lifo),
            _ => panic!("not a tour problem"),
        };
        Self { instance, pairs, lifo }
    }

    fn start(&self) -> State {
        State { visited: 1 << self.instance.depot, node: self.instance.depot, due: Vec::new() }
    }

    /// The states that one more visit leads to.
    fn steps(&self, state: &State) -> impl Iterator<Item = State> {
        let seen = |node: usize| state.visited >> node & 1 == 1;
        (0..self.instance.node_count()).filter_map(move |node| {
            if seen(node) || self.pairs.iter().any(|pair| pair[1] == node && !seen(pair[0])) {
                return None;
            }
            let mut due = state.due.clone();
            if self.lifo {
                match self.pairs.iter().find(|pair| pair[0] == node) {
                    Some(request) => due.push(request[1]),
                    None => _ = due.pop().filter(|&next| next == node)?,
                }
            }
            Some(State { visited: state.visited | 1 << node, node, due })
        })
    }
}

/// Every feasible order, each with the depot first and no return, in lexicographic order.
pub fn feasible_orders(instance: &Instance) -> Vec<Vec<usize>> {
    let rules = Rules::of(instance);
    let mut partial = vec![(rules.start(), vec![instance.depot])];
    for _ in 1..instance.node_count() {
        let longer = partial.iter().flat_map(|(state, order)| {
            rules.steps(state).map(|next| {
                let order = [order.as_slice(), &[next.node]].concat();
                (next, order)
            })
        });
        partial = longer.collect();
    }
    partial.into_iter().map(|(_, order)| order).collect()
}

/// A cheapest route and its cost, by dynamic programming over subsets. The costs must be whole.
pub fn cheapest_route(instance: &Instance) -> (i64, Vec<Stop>) {
    let rules = Rules::of(instance);
    let arc = |from: usize, to: usize| instance.costs.get(from, to) as i64;
    let mut layer = BTreeMap::from([(rules.start(), (0, vec![instance.depot]))]);
    for _ in 1..instance.node_count() {
        let mut longer: BTreeMap<State, (i64, Vec<usize>)> = BTreeMap::new();
        for (state, (cost, order)) in &layer {
            for next in rules.steps(state) {
                let (node, cost) = (next.node, cost + arc(state.node, next.node));
                if longer.get(&next).is_none_or(|best| cost < best.0) {
                    longer.insert(next, (cost, [order.as_slice(), &[node]].concat()));
                }
            }
        }
        layer = longer;
    }
    let closed = layer
        .into_iter()
        .map(|(state, (cost, order))| (cost + arc(state.node, instance.depot), order));
    let (cost, order) = closed.min().expect("there is always a tour");
    (cost, route(instance, &order))
}

/// The stops of an order, with the return. A load counts the requests of which one end is visited.
pub fn route(instance: &Instance, order: &[usize]) -> Vec<Stop> {
    let requests: &[_] = match &instance.problem {
        Problem::Pdtsp(rules) => &rules.requests,
        _ => &[],
    };
    let stops = (0..order.len()).map(|at| {
        let seen = |node: &usize| i64::from(order[..=at].contains(node));
        Stop::new(order[at], requests.iter().map(|[from, to]| seen(from) - seen(to)).sum())
    });
    stops.chain([Stop::new(instance.depot, 0)]).collect()
}
