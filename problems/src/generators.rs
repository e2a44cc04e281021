//! Seeded instances by the recipes of the papers. A seed gives the same instance on every platform.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::formats::Cvrp;
use crate::shortest_paths::shorten_through;
use crate::{
    Costs, Crane, Fleet, InputError, Instance, Pdtsp, Problem, Rebalancing, Rounding, Swapping,
    Variants, limits,
};

/// Bordenave's points lie in a square of this side.
const SIDE: i32 = 500;
/// The maximum number of nodes whose shortest paths a recipe computes.
const MAX_ASYMMETRIC_NODES: usize = 5000;

fn checked(option: &str, value: usize, min: usize, max: usize) -> Result<(), InputError> {
    let value = value.try_into().unwrap_or(i64::MAX);
    limits::within(value, min as i64..=max as i64)
        .map(drop)
        .map_err(|why| InputError::new(option, why))
}

/// Integer points in a square. Distances are rounded up, which keeps the triangle inequality.
///
/// # Errors
/// If the number of nodes is out of range.
pub fn square(nodes: usize, seed: u64) -> Result<Costs, InputError> {
    checked("--nodes", nodes, 1, limits::NODES as usize)?;
    // A stream of its own, so that the places and the work are independent.
    let mut random = Pcg64Mcg::seed_from_u64(!seed);
    let points = (0..nodes).map(|_| [0; 2].map(|_| random.random_range(0..=SIDE).into()));
    Costs::from_points(points.collect(), Rounding::Up)
}

/// Bordenave's recipe: random points, each with a supply and a demand from 0 to `types`. Every type
/// occurs, and no node but the depot has neither. Types 1 to `droppable` may be set down.
///
/// # Errors
/// If a number is out of range.
pub fn swapping(
    nodes: usize,
    types: usize,
    droppable: usize,
    seed: u64,
) -> Result<Instance, InputError> {
    let costs = square(nodes, seed)?;
    checked("--types", types, 1, nodes)?;
    checked("--droppable", droppable, 0, types)?;
    let (mut random, types) = (Pcg64Mcg::seed_from_u64(seed), types as i64);
    let mut supply: Vec<i64> = (1..=types).collect();
    let mut empty = 0;
    while supply.len() < nodes {
        // Each node with no supply needs a demand, so at most half of them can be such.
        let kind = random.random_range(i64::from(empty >= nodes / 2)..=types);
        empty += usize::from(kind == 0);
        supply.push(kind);
    }
    supply.shuffle(&mut random);
    let mut demand = supply.clone();
    demand.shuffle(&mut random);
    for node in 1..nodes {
        while supply[node] == 0 && demand[node] == 0 {
            let other = random.random_range(0..nodes);
            if supply[other] != 0 {
                demand.swap(node, other);
            }
        }
    }
    let droppable = (1..=droppable as i64).collect();
    Ok(Instance::new(costs, Problem::Swapping(Swapping { supply, demand, droppable })))
}

/// Santos-Hernández's Class III: the first `deliveries` customers, by default half, receive their
/// demands, the others give theirs, and the depot makes up the difference. Each node can store twice
/// its amount. There is one visit to each, and preemption is allowed.
///
/// # Errors
/// If there are too few customers.
pub fn rebalancing(cvrp: Cvrp, deliveries: Option<usize>) -> Result<Instance, InputError> {
    let Cvrp { costs, depot, mut demands, capacity } = cvrp;
    let count = demands.len();
    let deliveries = deliveries.unwrap_or((count - 1) / 2);
    checked("--deliveries", deliveries, 0, count - 1)?;
    demands.remove(depot);
    demands[deliveries..].iter_mut().for_each(|demand| *demand = -*demand);
    demands.insert(depot, -demands.iter().sum::<i64>());
    let problem = Rebalancing {
        initial: demands.iter().map(|&demand| (-demand).max(0)).collect(),
        target: demands.iter().map(|&demand| demand.max(0)).collect(),
        storage: Some(demands.iter().map(|demand| 2 * demand.abs()).collect()),
        capacity,
        max_visits: vec![1; count],
        preemptive: true,
        variants: Variants::default(),
    };
    Ok(Instance { depot, ..Instance::new(costs, Problem::Rebalancing(problem)) })
}

/// The recipe of Quilliot et al.: preemptive requests between distinct random nodes other than the
/// depot, by default as many as fit.
///
/// # Errors
/// If there are too few nodes.
pub fn crane(costs: Costs, requests: Option<usize>, seed: u64) -> Result<Instance, InputError> {
    let count = request_count(requests, costs.node_count())?;
    let requests = random_pairs(costs.node_count(), count, seed);
    Ok(Instance::new(costs, Problem::Crane(Crane { requests, preemptive: true })))
}

/// A PDTSP whose nodes are paired at random. They are the first of `costs`, by default as many as
/// can be paired, or else random points in a square.
///
/// # Errors
/// If there are too few nodes, or too many requests.
pub fn pdtsp(
    costs: Option<Costs>,
    requests: Option<usize>,
    seed: u64,
) -> Result<Instance, InputError> {
    let count =
        request_count(requests, costs.as_ref().map_or(limits::NODES as usize, Costs::node_count))?;
    let nodes = 2 * count + 1;
    let costs = costs.map_or_else(|| square(nodes, seed), |costs| Ok(costs.truncated(nodes)))?;
    let requests = random_pairs(nodes, count, seed);
    Ok(Instance::new(costs, Problem::Pdtsp(Pdtsp { requests, lifo: false })))
}

/// The number of requests asked for, or else the most that fit on `nodes` beside the depot.
fn request_count(asked: Option<usize>, nodes: usize) -> Result<usize, InputError> {
    let max = (nodes - 1) / 2;
    let count = asked.unwrap_or(max);
    checked("--requests", count, 0, max).map(|()| count)
}

/// `count` pairs of distinct nodes other than the depot.
fn random_pairs(nodes: usize, count: usize, seed: u64) -> Vec<[usize; 2]> {
    let mut nodes: Vec<usize> = (1..nodes).collect();
    nodes.shuffle(&mut Pcg64Mcg::seed_from_u64(seed));
    nodes.chunks_exact(2).take(count).map(|ends| [ends[0], ends[1]]).collect()
}

/// An instance with the defining property of the REL family of Quilliot et al.: with reloads the
/// vehicle never drives empty or out of its way, so the optimum is the sum of the requests' lengths.
///
/// The requests form ever smaller loops, each with a corner on a leg of the one before. A loop is a
/// triangle with sides 3, 4 and 5, or an arc there and back, so all these lengths are integer.
///
/// # Errors
/// If the number of requests is out of range.
pub fn rel(requests: usize, seed: u64) -> Result<Instance, InputError> {
    checked("--requests", requests, 2, 100_000)?;
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let (mut points, mut corner, mut size) = (vec![[0; 2]], [0; 2], 250);
    while points.len() <= 2 * requests {
        let left = requests - points.len() / 2;
        let shape: &[[i32; 2]] =
            if left == 2 || left == 4 { &[[0, 0], [4, 3]] } else { &[[0, 0], [4, 0], [4, 3]] };
        let (signs, swap) = (
            [0; 2].map(|_| if random.random() { 1 } else { -1 }),
            usize::from(random.random::<bool>()),
        );
        let mut corners: Vec<[i32; 2]> = shape
            .iter()
            .map(|step| [0, 1].map(|axis| corner[axis] + size * signs[axis] * step[axis ^ swap]))
            .collect();
        if random.random() {
            corners.reverse();
        }
        let legs: Vec<_> =
            corners.iter().copied().zip(corners.iter().copied().cycle().skip(1)).collect();
        points.extend(legs.iter().flat_map(|&(from, to)| [from, to]));
        let ((from, to), steps) =
            (legs[random.random_range(0..legs.len())], random.random_range(1..size));
        corner = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) / size * steps);
        size = (size * 9 / 10).max(4);
    }
    let costs = Costs::from_points(
        points.into_iter().map(|point| point.map(f64::from)).collect(),
        Rounding::Up,
    )?;
    let requests = (0..requests).map(|request| [2 * request + 1, 2 * request + 2]).collect();
    Ok(Instance::new(costs, Problem::Crane(Crane { requests, preemptive: true })))
}

/// Graf's instance with unit demands. The capacity is the least with which as many vehicles will do as the
/// file's demands fill.
pub fn unit_demands(Cvrp { costs, depot, demands, capacity }: Cvrp) -> Instance {
    let customers = demands.len() as i64 - 1;
    let vehicles = Fleet { demands, capacity, ..Fleet::default() }.min_loads().max(1);
    let capacity = ((customers + vehicles - 1) / vehicles).max(1);
    Instance { first_id: 1, ..unit_fleet(costs, depot, capacity) }
}

/// Graf's large instance: random points with unit demands, of which the first is the depot.
///
/// # Errors
/// If the number of nodes is out of range.
pub fn random_unit_demands(
    nodes: usize,
    capacity: i64,
    is_asymmetric: bool,
    seed: u64,
) -> Result<Instance, InputError> {
    let mut costs = square(nodes, seed)?;
    if is_asymmetric {
        checked("--nodes", nodes, 1, MAX_ASYMMETRIC_NODES)?;
        costs = with_half_the_arcs(&costs, seed)?;
    }
    Ok(unit_fleet(costs, 0, capacity))
}

fn unit_fleet(costs: Costs, depot: usize, capacity: i64) -> Instance {
    let demands = (0..costs.node_count()).map(|node| (node != depot).into()).collect();
    let fleet = Fleet { demands, capacity, ..Fleet::default() };
    Instance { depot, ..Instance::new(costs, Problem::Fleet(fleet)) }
}

/// Removes each arc of a [`square`] with a chance of a half. It then costs the shortest path, if there is one.
fn with_half_the_arcs(direct: &Costs, seed: u64) -> Result<Costs, InputError> {
    // Costs of 16 bits make Floyd and Warshall's algorithm several times as fast.
    const REMOVED: i16 = i16::MAX;
    let (count, mut random) = (direct.node_count(), Pcg64Mcg::seed_from_u64(seed));
    let arcs = || (0..count).flat_map(|from| (0..count).map(move |to| direct.get(from, to)));
    let mut paths =
        Vec::from_iter(arcs().map(|cost| if random.random() { REMOVED } else { cost as i16 }));
    paths.iter_mut().step_by(count + 1).for_each(|cost| *cost = 0);
    for via in 0..count {
        shorten_through(via, &mut paths, count, i16::saturating_add);
    }
    let mut costs =
        arcs().zip(paths).map(|(cost, path)| if path == REMOVED { cost } else { path.into() });
    Costs::from_matrix(
        (0..count).map(|_| costs.by_ref().take(count).collect()).collect(),
        Rounding::Up,
    )
}
