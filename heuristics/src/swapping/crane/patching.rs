//! MKSD: modified Karp-Steele patching with drops (algorithm 4.4).

use super::drops::{Drops, Gaps};
use super::tree::{Place, Tree};

/// The patches that are tried, beside that of a cycle into an empty leg of the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// Two cycles into one.
    A,
    /// A cycle into the tree by a drop.
    B,
    /// Both.
    C,
}

/// A cycle, opened at the deadhead that leads to one of its requests.
#[derive(Clone, Copy, Debug)]
struct Opening {
    cycle: usize,
    first: usize,
    /// The nodes at which the resulting run of requests starts and ends.
    ends: [usize; 2],
    deadhead: i64,
}

#[derive(Clone, Copy, Debug)]
enum Target {
    Tree(Place),
    /// A cycle earlier in the list.
    Cycle(Opening),
}

/// A tree, and the cycles that are not in it yet.
pub struct Patching {
    /// What is joined to the depot.
    pub tree: Tree,
    /// The other requests.
    pub cycles: Vec<Vec<usize>>,
}

/// Joins the cycles of a cover, the cheapest patch first.
pub fn patch(drops: &Drops<'_>, cycles: Vec<Vec<usize>>, variant: Variant) -> Tree {
    let mut patching = Patching::new(Tree::new(drops.network), cycles);
    while patching.step(drops, variant).is_some() {}
    let Patching { mut tree, cycles } = patching;
    // Any are left only if time ran out.
    tree.append(tree.root(), cycles.concat());
    tree
}

impl Patching {
    /// Moves the depot's cycle into the empty `tree`.
    pub fn new(mut tree: Tree, mut cycles: Vec<Vec<usize>>) -> Self {
        cycles.retain(|cycle| {
            let Some(at) = cycle.iter().position(|&vertex| vertex == tree.root()) else {
                return true;
            };
            tree.append(tree.root(), [&cycle[at + 1..], &cycle[..at]].concat());
            false
        });
        Self { tree, cycles }
    }

    /// Makes the cheapest patch and gives its cost, unless no cycle or no time is left.
    pub fn step(&mut self, drops: &Drops<'_>, variant: Variant) -> Option<i64> {
        let (cost, opening, target) = self.cheapest(drops, variant)?;
        let mut run = self.cycles.remove(opening.cycle);
        run.rotate_left(opening.first);
        match target {
            Target::Tree(place) => self.tree.put(place, run),
            Target::Cycle(Opening { cycle, first, .. }) => {
                self.cycles[cycle].splice(first..first, run);
            }
        }
        Some(cost)
    }

    /// Ties go to the patch that the thesis lists first.
    fn cheapest(&self, drops: &Drops<'_>, variant: Variant) -> Option<(i64, Opening, Target)> {
        let (network, gaps) = (drops.network, Gaps::new(&self.tree, self.tree.root()));
        let mut openings = Vec::new();
        for (cycle, requests) in self.cycles.iter().enumerate() {
            let lasts = requests.last().into_iter().chain(requests);
            for (first, (&request, &last)) in requests.iter().zip(lasts).enumerate() {
                let ends = self.tree.ends(&[request, last]);
                openings.push(Opening {
                    cycle,
                    first,
                    ends,
                    deadhead: network.cost(ends[1], ends[0]),
                });
            }
        }
        let in_time = || openings.iter().copied().take_while(|_| !network.is_late());
        let simple = in_time().map(|opening| {
            let (cost, place) = drops.cheapest_gap(&gaps, opening.ends);
            (cost - opening.deadhead, opening, Target::Tree(place))
        });
        let mut best = simple.min_by_key(|&(cost, ..)| cost)?;
        for opening in in_time().filter(|_| variant != Variant::A) {
            let bound = best.0 + opening.deadhead;
            if let Some((cost, place)) =
                drops.cheapest_drop(&gaps.loaded, opening.ends, bound, |_, _| true)
            {
                best = (cost - opening.deadhead, opening, Target::Tree(place));
            }
        }
        for one in in_time().filter(|_| variant != Variant::B) {
            for other in openings.iter().take_while(|other| other.cycle < one.cycle) {
                let added = network.cost(one.ends[1], other.ends[0])
                    + network.cost(other.ends[1], one.ends[0]);
                let cost = added - one.deadhead - other.deadhead;
                if cost < best.0 {
                    best = (cost, one, Target::Cycle(*other));
                }
            }
        }
        Some(best)
    }
}
