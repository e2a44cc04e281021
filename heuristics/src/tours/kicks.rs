//! Random moves that keep the precedences, to leave a local optimum.

use rand::Rng;

use super::candidates::CandidateGraph;
use super::tour::{Piece, Tour};
use crate::Random;

/// The steps of the random walk from one cut of a double bridge to the next.
const STEPS: usize = 4;
const ATTEMPTS: usize = 20;

/// Makes a double bridge among near nodes, or if that is not feasible, exchanges a few segments
/// (Martin, Otto and Felten, "Large-step Markov chains for the traveling salesman problem").
pub(super) fn kick(tour: &mut Tour, graph: &CandidateGraph<'_>, random: &mut Random) {
    let mut node = random.random_range(0..tour.len());
    let mut cuts = [0; 4].map(|_| {
        for _ in 0..STEPS {
            node = graph.neighbour(node, random.random(), random);
        }
        tour.position[node] + 1
    });
    cuts.sort_unstable();
    if reorder(tour, graph, [2, 1, 0].map(|at| Piece::forward(cuts[at], cuts[at + 1]))) {
        return;
    }
    let count = tour.len();
    // Each order of magnitude is as likely.
    let length = |random: &mut Random| (count as f32).powf(random.random()) as usize;
    let mut left = random.random_range(2..=4);
    for _ in 0..ATTEMPTS * left {
        node = graph.neighbour(node, random.random(), random);
        let at = tour.position[node] + 1;
        let (first, second) = (length(random), length(random));
        let start = at.saturating_sub([0, first, first + second][random.random_range(0..3)]).max(1);
        let middle = count.min(start + first);
        let end = count.min(middle + second);
        if reorder(tour, graph, [Piece::forward(middle, end), Piece::forward(start, middle)]) {
            left -= 1;
            if left == 0 {
                return;
            }
        }
    }
}

/// Makes the move, if it is one and is feasible.
fn reorder<const N: usize>(
    tour: &mut Tour,
    graph: &CandidateGraph<'_>,
    pieces: [Piece; N],
) -> bool {
    let feasible = pieces.iter().all(|it| it.start < it.end) && graph.rules.allow(tour, &pieces);
    if feasible {
        tour.apply(&pieces, tour.change(&pieces, &graph.search_costs));
    }
    feasible
}
