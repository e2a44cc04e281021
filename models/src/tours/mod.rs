//! Tours that visit each node once: the TSP, the SOP, and the PDTSP with and without LIFO loading.

mod arc_cuts;
mod arc_graph;
mod arc_sum;
mod families;
mod layered_graph;
mod layers;
mod order;

use std::time::Instant;

use haulcut_engine::{Deadline, Incumbent};
use haulcut_heuristics::tours::Heuristic;
use haulcut_problems::{Distances, Instance, Pdtsp, Problem, Stop};

use self::arc_cuts::Trip;
use self::arc_graph::ArcGraph;
use self::layered_graph::LayeredGraph;
use self::order::Order;
use crate::first::SolvePlan;
use crate::guide::Guide;
use crate::{Error, Formulation, Proven, Settings, Solved, Task, incumbent};

/// The most columns for which a tree is grown: 2,000 nodes on edges, and 1,400 on arcs.
const MAX_COLUMNS: usize = 2_000_000;
/// Past this many requests the layers' LP is too slow to pay, and plain arcs give the bound.
const MAX_LAYERED_REQUESTS: usize = 100;
/// Past this many nodes a proof is rare: with precedences, and without.
const MAX_PROVEN: [usize; 2] = [110, 1_000];

/// What the columns of a model are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Edges,
    Arcs,
    Layers,
}

impl Shape {
    fn of(instance: &Instance, distances: &Distances<'_>, settings: &Settings) -> Self {
        let is_default = settings.formulation == Formulation::Default;
        // A tour of two nodes would drive its edge twice.
        let has_edges = distances.is_symmetric() && instance.node_count() > 2;
        match &instance.problem {
            Problem::Pdtsp(problem) if problem.lifo => {
                let fits = problem.requests.len().pow(3)
                    <= settings.max_columns(MAX_LAYERED_REQUESTS.pow(3));
                if is_default && fits { Self::Layers } else { Self::Arcs }
            }
            Problem::Pdtsp(_) if has_edges && !is_default => Self::Edges,
            Problem::Tsp if has_edges => Self::Edges,
            _ => Self::Arcs,
        }
    }
}

/// The families of cuts of a tour problem.
pub(crate) fn cut_families(problem: &Problem, formulation: Formulation) -> Vec<&'static str> {
    let mut families = vec!["subtours", "blossoms", "combs"];
    if !matches!(problem, Problem::Tsp) {
        families.extend(["pi", "sigma", "pi-sigma", "generalized-order"]);
    }
    if matches!(problem, Problem::Pdtsp(problem) if problem.lifo) {
        families.extend(["lifo", "lifo-pairs"]);
        if formulation == Formulation::Default {
            families.extend(["descents", "layer-subtours"]);
        }
    }
    families
}

pub(crate) fn solve(
    instance: &Instance,
    distances: &Distances<'_>,
    settings: &Settings,
) -> Result<Solved, Error> {
    let (count, deadline) = (instance.node_count(), settings.deadline);
    if count == 1 {
        return Ok(Solved::without_search(Some(instance.tour(&[0])), Proven::AtLeast(0)));
    }
    let shape = Shape::of(instance, distances, settings);
    let fits = count * (count - 1) / (1 + usize::from(shape == Shape::Edges))
        <= settings.max_columns(MAX_COLUMNS);
    let small = count <= MAX_PROVEN[usize::from(instance.problem == Problem::Tsp)];
    let mut heuristic =
        settings.uses_heuristics().then(|| Heuristic::new(instance, distances, settings.seed));
    let nested = nested_requests(instance, settings).filter(|_| !small);
    let prospect = SolvePlan::of(fits || nested.is_some(), small);
    let mut first = Solved::first(distances, (&|_| 1, true), prospect, settings, |limits| {
        Some(heuristic.as_mut()?.best_route(limits))
    });
    if let Some(requests) = nested {
        let (start, board) = (Instant::now(), &settings.board);
        board.enter("families of requests");
        let post = |bound| board.post(Some(bound), None);
        first.proven.raise_to(families::bound(
            distances,
            instance.depot,
            requests,
            deadline,
            post,
        )?);
        first.statistics.record("families of requests", start, 0);
    }
    if !fits || deadline.passed() {
        return Ok(first);
    }

    let order = &Order::new(instance);
    let (tours, route) = (
        Tours { instance, distances, order, heuristic: Guide::new(heuristic) },
        first.route.as_deref(),
    );
    if shape == Shape::Layers {
        let model = LayeredGraph::new(tours, route);
        first.continued(&model, distances, settings)
    } else {
        let model = ArcGraph::new(tours, shape == Shape::Arcs, route);
        first.continued(&model, distances, settings)
    }
}

/// The requests, if they nest and may be bounded by their families.
fn nested_requests<'a>(instance: &'a Instance, settings: &Settings) -> Option<&'a [[usize; 2]]> {
    let Problem::Pdtsp(Pdtsp { requests, lifo: true }) = &instance.problem else { return None };
    let is_usual = settings.task == Task::Tree && settings.formulation == Formulation::Default;
    (is_usual && settings.proof.is_none() && requests.len() <= families::MAX_REQUESTS)
        .then_some(requests)
}

/// What both models need of the problem.
struct Tours<'a> {
    instance: &'a Instance,
    distances: &'a Distances<'a>,
    order: &'a Order,
    heuristic: Guide<Heuristic<'a>>,
}

impl Tours<'_> {
    /// The `count` cheapest allowed trips out of each node, and into it.
    fn nearest(&self, count: usize) -> Vec<(usize, usize)> {
        let (nodes, mut near) = (0..self.order.node_count, Vec::new());
        for (node, outward) in nodes.clone().flat_map(|node| [(node, true), (node, false)]) {
            let trips =
                nodes.clone().map(|other| if outward { (node, other) } else { (other, node) });
            let mut trips: Vec<_> = trips.filter(|&(i, j)| self.order.allows(i, j)).collect();
            if trips.len() > count {
                trips.select_nth_unstable_by_key(count, |&(i, j)| self.distances.get(i, j));
            }
            near.extend(trips.iter().take(count));
        }
        near
    }

    /// The route of an integer point with the right degrees, if it is a tour that keeps the rules.
    fn route(&self, trips: &[Trip], directed: bool) -> Option<Vec<Stop>> {
        let (count, depot) = (self.order.node_count, self.order.depot);
        let mut next = vec![Vec::new(); count];
        for &(from, to, _) in trips {
            next[from].push(to);
            next[to].extend((!directed).then_some(from));
        }
        let (mut nodes, mut seen) = (vec![depot], vec![false; count]);
        while nodes.len() < count {
            let at = nodes[nodes.len() - 1];
            seen[at] = true;
            nodes.push(*next[at].iter().find(|&&to| !seen[to] && self.order.allows(at, to))?);
        }
        Some(self.instance.tour(&nodes)).filter(|route| self.instance.check(route).is_ok())
    }

    /// A route that leans toward the trips of a point.
    fn improve(
        &self,
        trips: &[Trip],
        best: Option<&Incumbent<Vec<Stop>>>,
        deadline: Deadline,
    ) -> Option<Incumbent<Vec<Stop>>> {
        let (best, until) = (best.map(|best| &best.solution[..]), deadline.share(0.5));
        self.heuristic
            .run(|it| Some(incumbent(it.guided_route(trips, best, until), self.distances)))
    }
}
