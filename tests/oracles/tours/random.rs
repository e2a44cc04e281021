//! Seeded instances that are small enough for the oracle.

use haulcut_problems::{Instance, Overrides, Pdtsp, Problem, Sop};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::common::costs;

/// The rules of a tour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Tsp,
    Sop,
    Pdtsp,
    Lifo,
}

pub const FAMILIES: [Family; 4] = [Family::Tsp, Family::Sop, Family::Pdtsp, Family::Lifo];

/// An instance of 1 to `max` nodes, more often many than few. The seeds go through the families.
pub fn tiny(seed: u64, max: usize) -> Instance {
    let mut random = Pcg64Mcg::seed_from_u64(!seed);
    let count = random.random_range(1..=max).max(random.random_range(1..=max));
    instance(FAMILIES[seed as usize % FAMILIES.len()], count, seed)
}

/// An instance of `count` nodes, or of one less if they could not be paired. Any node may be the
/// depot. The costs are whole: Euclidean, symmetric or asymmetric, often with ties and zeros.
pub fn instance(family: Family, count: usize, seed: u64) -> Instance {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let paired = matches!(family, Family::Pdtsp | Family::Lifo);
    let count = count - usize::from(paired && count.is_multiple_of(2));
    let mut nodes: Vec<usize> = (0..count).collect();
    nodes.shuffle(&mut random);
    let depot = nodes.remove(0);
    let problem = match family {
        Family::Tsp => Problem::Tsp,
        Family::Sop => Problem::Sop(Sop { precedences: precedences(&nodes, &mut random) }),
        Family::Pdtsp | Family::Lifo => Problem::Pdtsp(Pdtsp {
            requests: nodes.chunks_exact(2).map(|ends| [ends[0], ends[1]]).collect(),
            lifo: family == Family::Lifo,
        }),
    };
    let instance = Instance { depot, ..Instance::new(costs(count, &mut random), problem) };
    instance.finish(&Overrides::default()).unwrap()
}

/// Some pairs of `order`, from none to all. At times its last node follows all others, as in TSPLIB.
fn precedences(order: &[usize], random: &mut Pcg64Mcg) -> Vec<[usize; 2]> {
    let share = [0.0, 0.1, 0.1, 0.2, 0.3, 0.6, 1.0][random.random_range(0..7)];
    let is_path = random.random_bool(0.25);
    let pairs = (0..order.len()).flat_map(|after| (0..after).map(move |before| [before, after]));
    pairs
        .filter(|pair| (is_path && pair[1] + 1 == order.len()) || random.random_bool(share))
        .map(|pair| pair.map(|at| order[at]))
        .collect()
}
