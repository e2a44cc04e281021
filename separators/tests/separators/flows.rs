//! Maximum flows, and the Benders flow cut.

use haulcut_separators::{Network, Site, VisitArc, flow_cut};
use petgraph::graph::{DiGraph, NodeIndex};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

#[test]
fn maximum_flows_equal_petgraphs_and_their_cuts() {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    for _ in 0..2000 {
        let count = random.random_range(2..12);
        let mut draw = |most: usize| random.random_range(0..most);
        let arcs: Vec<_> =
            (0..3 * count).map(|_| (draw(count), draw(count), draw(9) as u32)).collect();
        let (mut network, mut graph) = (Network::new(count), DiGraph::<(), u32>::new());
        (0..count).for_each(|_| _ = graph.add_node(()));
        for &(tail, head, capacity) in &arcs {
            network.join(tail, head, capacity.into(), 0);
            graph.add_edge(NodeIndex::new(tail), NodeIndex::new(head), capacity);
        }
        let (expected, _) = petgraph::algo::ford_fulkerson(&graph, 0.into(), 1.into());
        assert_eq!(network.max_flow(0, 1, 3), expected.min(3).into());
        assert_eq!(network.max_flow(0, 1, i64::MAX), expected.into());
        let cut = arcs
            .iter()
            .filter(|arc| network.on_source_side(arc.0) && !network.on_source_side(arc.1));
        assert_eq!(cut.map(|arc| arc.2).sum::<u32>(), expected);
    }
}

/// Whether these loads on leaving each visit of `order` keep all stocks within their rules.
fn keeps_rules(sites: &[Site], order: &[usize], loads: &[i64]) -> bool {
    sites.iter().all(|site| {
        let mut stock = site.initial;
        let fits = site.visits.clone().all(|visit| {
            let at = order.iter().position(|&other| other == visit).unwrap();
            let drop = loads[(at + loads.len() - 1) % loads.len()] - loads[at];
            stock += drop;
            (0..=site.storage).contains(&stock)
                && (site.preemptive || drop * (site.target - stock) >= 0)
        });
        fits && stock == site.target
    })
}

fn can_be_loaded(sites: &[Site], order: &[usize], capacity: i64) -> bool {
    let base = capacity + 1;
    let digits =
        |code: i64| Vec::from_iter((0..order.len() as u32).map(|at| code / base.pow(at) % base));
    (0..base.pow(order.len() as u32)).any(|code| keeps_rules(sites, order, &digits(code)))
}

fn legs(order: &[usize]) -> Vec<VisitArc> {
    order.iter().copied().zip(order.iter().copied().cycle().skip(1)).collect()
}

#[test]
fn the_flow_cut_gives_loads_or_a_cut_that_every_loadable_route_meets() {
    let (mut loaded, mut tested) = (0, 0);
    for seed in 0..400 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let capacity = random.random_range(1..=2);
        let mut stocks = [0; 4].map(|_| random.random_range(0..=3));
        let initial = stocks;
        stocks.shuffle(&mut random);
        let sites = [(0, 0..2), (1, 2..4), (2, 4..5), (3, 5..6)].map(|(site, visits)| Site {
            initial: initial[site],
            target: stocks[site],
            storage: initial[site].max(stocks[site]) + random.random_range(0..=1),
            preemptive: random.random(),
            visits,
        });
        let orders = [(); 8].map(|()| {
            let mut order = [0, 1, 2, 3, 4, 5];
            order.shuffle(&mut random);
            (order, can_be_loaded(&sites, &order, capacity))
        });
        for (order, loadable) in orders {
            match flow_cut(&sites, &legs(&order), capacity) {
                Ok(loads) => {
                    assert!(loads.iter().all(|load| (0..=capacity).contains(load)));
                    assert!(keeps_rules(&sites, &order, &loads), "seed {seed}");
                    loaded += 1;
                }
                Err(cut) => {
                    let leaving = |order: &[usize]| {
                        legs(order)
                            .iter()
                            .filter(|leg| cut.visits[leg.0] && !cut.visits[leg.1])
                            .count() as i64
                    };
                    assert!(!loadable && leaving(&order) < cut.min_arcs, "seed {seed}");
                    for (other, _) in orders.iter().filter(|other| other.1) {
                        assert!(leaving(other) >= cut.min_arcs, "seed {seed}");
                        tested += 1;
                    }
                }
            }
        }
    }
    assert!(loaded > 500 && tested > 500, "{loaded} loaded, {tested} cuts tested");
}
