//! The TSP, the SOP and the PDTSP against exhaustive search.

mod models;
mod oracle;
mod random;

use haulcut_problems::ProblemKind;

use self::oracle::{cheapest_route, feasible_orders, route};
use self::random::{Family, instance, tiny};
use crate::common::assert_covered;

/// All orders of `count` nodes that begin with `start`, in lexicographic order.
fn permutations(start: Vec<usize>, count: usize) -> Vec<Vec<usize>> {
    if start.len() == count {
        return vec![start];
    }
    let left = (0..count).filter(|node| !start.contains(node));
    left.flat_map(|node| permutations([start.as_slice(), &[node]].concat(), count)).collect()
}

#[test]
fn the_routes_of_the_oracle_pass_the_checker() {
    assert_covered((0..1000).map(|seed| {
        let instance = tiny(seed, 11);
        let (cost, route) = cheapest_route(&instance);
        assert_eq!(instance.check(&route), Ok(cost as f64), "{instance:?}");
        let (costs, count) = (&instance.costs, instance.node_count());
        [
            ("one node", count == 1),
            ("two nodes", count == 2),
            ("another depot", instance.depot > 0),
            ("points", costs.points().is_some()),
            ("a symmetric matrix", costs.points().is_none() && costs.is_symmetric() && cost > 0),
            ("asymmetric costs", !costs.is_symmetric()),
            ("a tour that costs nothing", count > 3 && cost == 0),
            (
                "precedences",
                instance.kind() == ProblemKind::Sop && instance.precedences().len() > 2,
            ),
            ("three loads on board", route.iter().any(|stop| stop.load > 2)),
        ]
    }));
}

#[test]
fn the_checker_accepts_exactly_the_orders_that_the_oracle_lists() {
    for seed in 0..600 {
        let instance = tiny(seed, 7);
        let (mut accepted, mut min) = (Vec::new(), f64::MAX);
        for order in permutations(vec![instance.depot], instance.node_count()) {
            let tour = instance.tour(&order);
            assert_eq!(tour, route(&instance, &order));
            if let Ok(cost) = instance.check(&tour) {
                min = min.min(cost);
                accepted.push(order);
            }
        }
        assert_eq!(accepted, feasible_orders(&instance), "{instance:?}");
        assert_eq!(min, cheapest_route(&instance).0 as f64, "{instance:?}");
    }
}

/// With k = 4 requests there are (2k)! tours, (2k)! / 2^k with precedence, and k! Catalan(k) under LIFO.
#[test]
fn the_oracle_lists_as_many_orders_as_there_are() {
    for (family, count) in [(Family::Tsp, 40320), (Family::Pdtsp, 2520), (Family::Lifo, 24 * 14)] {
        assert_eq!(feasible_orders(&instance(family, 9, 1)).len(), count);
    }
}
