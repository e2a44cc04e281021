//! The crane heuristics of Kerivin, Lacroix, Quilliot and Toussaint, "Tree based models and
//! algorithms for the preemptive asymmetric stacker crane problem". Graf's build on the same trees.

pub(crate) mod insertion;
pub(crate) mod run;
#[cfg(test)]
pub(crate) mod tests;

use haulcut_heuristics::swapping::crane::descent;
use haulcut_problems::ProblemKind;

use self::run::solve;
use crate::Method;
use haulcut_heuristics::swapping::crane::drops::{Candidates, Drops};

pub(crate) const METHODS: &[Method] = &[
    Method {
        name: "quilliot-insertion",
        problem: ProblemKind::Crane,
        summary: "The best of 100 cheapest insertions of the requests in random order",
        run: |instance, distances, limits| {
            solve(instance, distances, limits, |network| {
                let drops = Drops::new(network, Candidates::Neighbours);
                insertion::monte_carlo(&drops, limits.seed, limits.iterations)
            })
        },
    },
    Method {
        name: "quilliot-descent",
        problem: ProblemKind::Crane,
        summary: "One insertion in random order, then a descent with six operators on the tree",
        run: |instance, distances, limits| {
            solve(instance, distances, limits, |network| {
                let drops = Drops::new(network, Candidates::Neighbours);
                let tree = insertion::monte_carlo(&drops, limits.seed, Some(1));
                descent::descend(&Drops::new(network, Candidates::All), tree, limits.iterations)
            })
        },
    },
];
