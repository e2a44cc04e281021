//! Each separator on a fractional point of 30 and of 200 nodes, and our maximum flow beside petgraph's.

use criterion::{BenchmarkGroup, Criterion, measurement::WallTime};
use haulcut_separators::{self as separators, Network, Site, Support};
use petgraph::graph::DiGraph;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

const CAPACITY: i64 = 10;

/// The demands of a tour in order, and the mean of three tours that differ from it here and there.
fn point(count: usize) -> (Vec<i64>, Support) {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let loads: Vec<i64> = (0..count).map(|_| random.random_range(0..=CAPACITY)).collect();
    let demands: Vec<i64> =
        (0..count).map(|node| loads[(node + count - 1) % count] - loads[node]).collect();
    let mut edges = Vec::new();
    for _ in 0..3 {
        let mut tour: Vec<usize> = (0..count).collect();
        for _ in 0..count / 6 {
            let start = random.random_range(0..count - 8);
            tour[start..start + random.random_range(2..8)].reverse();
        }
        edges.extend((0..count).map(|at| (tour[at], tour[(at + 1) % count], 1.0 / 3.0)));
    }
    (demands.clone(), Support::new(demands, CAPACITY, edges))
}

fn time<T>(group: &mut BenchmarkGroup<'_, WallTime>, name: &str, mut routine: impl FnMut() -> T) {
    group.bench_function(name, |bencher| bencher.iter(&mut routine));
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    for count in [30, 200] {
        let group = &mut criterion.benchmark_group(format!("{count} nodes"));
        let ((demands, graph), never) = (point(count), &|| false);
        time(group, "components", || separators::components(&graph));
        time(group, "subtours", || separators::subtours(&graph, never));
        time(group, "fractional capacity", || separators::fractional_capacity(&graph));
        time(group, "rounded capacity", || separators::rounded_capacity(&graph, never));
        time(group, "blossoms", || separators::blossoms(&graph, never));
        time(group, "combs", || separators::combs(&graph, 0, never));

        let site = |(node, demand): (usize, &i64)| Site {
            initial: CAPACITY - demand,
            target: CAPACITY,
            storage: 2 * CAPACITY,
            preemptive: true,
            visits: node..node + 1,
        };
        let sites: Vec<Site> = demands.iter().enumerate().map(site).collect();
        let legs: Vec<_> = (0..count).map(|node| (node, (node + 1) % count)).collect();
        time(group, "flow cut", || separators::flow_cut(&sites, &legs, CAPACITY));

        let (mut ours, mut theirs) = (Network::new(count), DiGraph::<(), u32, usize>::default());
        for &(u, v, weight) in graph.edges() {
            let thirds = (3.0 * weight).round() as u32;
            ours.join(u, v, thirds.into(), thirds.into());
            theirs.extend_with_edges([(u, v, thirds), (v, u, thirds)]);
        }
        time(group, "maximum flow", || ours.max_flow(0, count / 2, i64::MAX));
        time(group, "maximum flow, petgraph", || {
            petgraph::algo::dinics(&theirs, 0.into(), (count / 2).into())
        });
    }
    criterion.final_summary();
}
