//! Where a couple fits best, and the operators relocate-couple and multi-relocate.

use super::moves::{Move, Tabu};
use super::tour::{Requests, Tour};

/// The nodes that a pickup and its delivery are to follow, in the tour without them: the paper's
/// destination positions. They are the same node, or a run ends at the second and follows the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slots(pub [usize; 2]);

impl Slots {
    /// The present slots of the couple at these positions.
    pub fn of(tour: &Tour<'_>, [a, b]: [usize; 2]) -> Self {
        Self([tour[a - 1], tour[if b == a + 1 { a } else { b } - 1]])
    }

    /// The cheapest slots for a couple that is not among `nodes`, after what it adds there.
    ///
    /// One pass finds them, where the paper tries each pair: for each block still open, it keeps
    /// the cheapest slot for the pickup that lies directly within.
    pub fn cheapest(requests: &Requests<'_>, nodes: &[usize], couple: [usize; 2]) -> (i64, Self) {
        let none = (i64::MAX / 2, requests.depot);
        let (mut best, mut pickup, mut outer) = ((none.0, Self([none.1; 2])), none, Vec::new());
        for (&from, &to) in nodes.iter().zip(&nodes[1..]) {
            if requests.is_pickup[from] {
                outer.push(std::mem::replace(&mut pickup, none));
            } else {
                pickup = outer.pop().unwrap_or(none);
            }
            let detour = |path| requests.detour([from, to], path);
            let together = detour(couple) + requests.cost(couple[0], couple[1]);
            for (cost, first) in [(pickup.0 + detour([couple[1]; 2]), pickup.1), (together, from)] {
                if cost < best.0 {
                    best = (cost, Self([first, from]));
                }
            }
            let alone = detour([couple[0]; 2]);
            if alone < pickup.0 {
                pickup = (alone, from);
            }
        }
        best
    }

    /// `nodes`, with `couple` in these slots and nowhere else.
    pub fn fill(self, nodes: &[usize], couple: [usize; 2]) -> Vec<usize> {
        let mut filled = without(nodes, couple);
        for end in [1, 0] {
            let at = filled.iter().position(|&node| node == self.0[end]);
            filled.insert(1 + at.expect("a slot is in the tour"), couple[end]);
        }
        filled
    }
}

/// `nodes` without `couple`.
pub fn without(nodes: &[usize], couple: [usize; 2]) -> Vec<usize> {
    let mut rest = nodes.to_vec();
    rest.retain(|&node| node != couple[0] && node != couple[1]);
    rest
}

/// The best relocation of a couple.
#[derive(Clone, Copy)]
struct Relocation {
    gain: i64,
    couple: [usize; 2],
    slots: Slots,
}

/// The couples whose best relocation improves and is not tabu, the best first.
fn improving(tour: &Tour<'_>, tabu: &Tabu) -> Vec<Relocation> {
    let requests = tour.requests;
    let relocation = |[a, b]: [usize; 2]| {
        let (couple, around) =
            ([tour[a], tour[b]], |a: usize, b: usize| [tour[a - 1], tour[b + 1]]);
        let alone = |at: usize| requests.detour(around(at, at), [tour[at]; 2]);
        let saving = if b == a + 1 {
            requests.detour(around(a, b), couple) + tour.link(a, b)
        } else {
            alone(a) + alone(b)
        };
        let (cost, slots) = Slots::cheapest(requests, &without(tour.nodes(), couple), couple);
        let worthwhile = cost < saving && tabu.allows(tour, Move::RelocateCouple([a, b], slots));
        worthwhile.then_some(Relocation { gain: saving - cost, couple, slots })
    };
    let in_time = tour.blocks().into_iter().take_while(|_| !requests.is_late());
    let mut queue: Vec<_> = in_time.filter_map(relocation).collect();
    queue.sort_by_key(|relocation| -relocation.gain);
    queue
}

/// Makes the best relocation (section 2.2.4). With `several` it goes on to each other one that is
/// still feasible and gains what it did (section 3.1). Gives the gain.
pub fn relocate(tour: &mut Tour<'_>, tabu: &mut Tabu, several: bool) -> i64 {
    let (mut removable, mut next_available) = (vec![true; tour.end()], vec![true; tour.end()]);
    let (requests, mut moved, mut total) = (tour.requests, Vec::<[usize; 2]>::new(), 0);
    let queue = improving(tour, tabu).into_iter().take(if several { usize::MAX } else { 1 });
    for Relocation { gain, couple, slots } in queue.take_while(|_| !requests.is_late()) {
        let [from, to] = slots.0.map(|node| tour.position(node));
        let is_enclosed = |node: usize| (from + 1..=to).contains(&tour.position(node));
        if couple.iter().any(|&node| !removable[node])
            || slots.0.iter().any(|&node| !next_available[node])
            || moved.iter().any(|&[pickup, delivery]| is_enclosed(pickup) != is_enclosed(delivery))
        {
            continue;
        }
        let mut mark_neighbours = |tour: &Tour<'_>| {
            for at in couple.map(|node| tour.position(node)) {
                (at - 1..=at + 1).for_each(|at| removable[tour[at]] = false);
                (at - 1..=at).for_each(|at| next_available[tour[at]] = false);
            }
        };
        mark_neighbours(tour);
        let step = Move::RelocateCouple(couple.map(|node| tour.position(node)), slots);
        tabu.make(tour, step);
        mark_neighbours(tour);
        moved.push(couple);
        total += gain;
    }
    total
}
