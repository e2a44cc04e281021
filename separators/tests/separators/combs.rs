//! Blossoms and combs.

use haulcut_separators::{Comb, Support, blossoms, combs, subtours, tour_combs};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::never;
use crate::points::{Case, entries};

/// The conditions under which the inequality is proven.
fn assert_well_formed(comb: &Comb) {
    let mut edges = std::collections::HashSet::new();
    for tooth in &comb.teeth {
        assert!(tooth.inside.iter().all(|node| comb.handle.contains(node)), "{comb:?}");
        assert!(tooth.outside.iter().all(|node| !comb.handle.contains(node)), "{comb:?}");
        for inside in tooth.inside.iter() {
            assert!(
                tooth.outside.iter().all(|outside| edges.insert((inside, outside))),
                "{comb:?}"
            );
        }
    }
}

fn assert_valid(separate: impl Fn(&Support, usize) -> Vec<Comb>) {
    let (mut tight, mut strengthened) = (0, 0);
    for seed in 0..150 {
        let mut case = Case::new(seed);
        let routes = case.routes();
        for (variation, point) in [(); 6].map(|()| case.point()).iter().enumerate() {
            for comb in separate(point, variation) {
                assert_well_formed(&comb);
                assert!(comb.violation(point) > 0.0);
                let (sets, least) =
                    (Vec::from_iter(comb.sets()), comb.min_crossings(|set| point.requirement(set)));
                let sum =
                    |route: &Vec<usize>| sets.iter().map(|set| entries(route, set)).sum::<i64>();
                let fewest = routes.iter().map(sum).min().unwrap();
                assert!(fewest >= least, "seed {seed}: {comb:?} cuts off a route");
                tight += usize::from(fewest == least);
                strengthened += usize::from(fewest == least && least > comb.min_crossings(|_| 1));
            }
        }
    }
    assert!(tight >= 20 && strengthened >= 5, "{tight} tight, {strengthened} strengthened");
}

#[test]
fn blossoms_are_valid() {
    assert_valid(|point, _| blossoms(point, &never));
}

#[test]
fn combs_are_valid() {
    assert_valid(|point, variation| combs(point, variation, &never));
}

/// Two triangles of halves, joined by two whole edges and by `third`, from node 2 to node 5.
fn prism(count: usize, third: &[(usize, usize, f64)]) -> Support {
    let halves = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)].map(|(u, v)| (u, v, 0.5));
    let edges = [&halves[..], &[(0, 3, 1.0), (1, 4, 1.0)], third].concat();
    let point = Support::new(vec![0; count], 1, edges);
    assert!(subtours(&point, &never).is_empty());
    point
}

#[test]
fn a_blossom_cuts_off_the_prism() {
    let point = prism(6, &[(2, 5, 1.0)]);
    let found = blossoms(&point, &never);
    assert_eq!(found.len(), 1);
    assert_eq!((found[0].teeth.len(), found[0].violation(&point)), (3, 0.5));
}

#[test]
fn a_comb_cuts_off_a_point_that_no_blossom_does() {
    let point = prism(8, &[(2, 6, 0.5), (2, 7, 0.5), (6, 7, 1.0), (6, 5, 0.5), (7, 5, 0.5)]);
    assert!(blossoms(&point, &never).is_empty());
    assert!(combs(&point, 0, &never).iter().any(|comb| comb.violation(&point) == 0.5));
}

#[test]
fn the_search_for_tours_grows_a_tooth_of_several_nodes() {
    let point = prism(8, &[(2, 6, 0.5), (2, 7, 0.5), (6, 7, 1.0), (6, 5, 0.5), (7, 5, 0.5)]);
    let found = tour_combs(&point, [].iter(), 0, &never);
    assert!(found.iter().any(|comb| comb.violation(&point) == 0.5));
}

/// Disjoint teeth, odd in number and each on both sides of the handle, make a comb that every tour meets.
#[test]
fn the_combs_of_tours_are_well_formed_and_violated() {
    let (mut count, mut known) = (0, Vec::new());
    for seed in 0..300 {
        // The mean of some covers by cycles, each a small change of the last.
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let (mut order, mut edges) = (Vec::from_iter(0..24), Vec::new());
        let covers = random.random_range(2..=4);
        for _ in 0..covers {
            let start = random.random_range(0..18);
            order[start..start + random.random_range(2..=6)].reverse();
            for cycle in order.chunks([3, 4, 6, 8, 24][random.random_range(0..5)]) {
                let next = cycle.iter().cycle().skip(1);
                edges
                    .extend(cycle.iter().zip(next).map(|(&u, &v)| (u, v, 1.0 / f64::from(covers))));
            }
        }
        let point = Support::new(vec![0; 24], 1, edges);
        known = tour_combs(&point, known.iter(), seed as usize, &never);
        for comb in &known {
            assert_well_formed(comb);
            assert!(comb.teeth.iter().all(|it| !it.inside.is_empty() && !it.outside.is_empty()));
            let mut nodes = std::collections::HashSet::new();
            assert!(comb.sets().skip(1).all(|tooth| tooth.iter().all(|node| nodes.insert(node))));
            assert!(comb.teeth.len() % 2 == 1 && comb.violation(&point) > 0.0, "{comb:?}");
            count += 1;
        }
    }
    assert!(count >= 20, "only {count} combs");
}
