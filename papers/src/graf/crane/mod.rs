//! The heuristics in chapter 4, "The preemptive stacker crane problem", of Graf's thesis.

mod derivation;
mod request_path;
mod savings;
#[cfg(test)]
mod tests;

use haulcut_problems::ProblemKind;

use self::derivation::derive_tree;
use self::request_path::derive_paths;
use self::savings::merge_tours;
use crate::quilliot::heuristics::insertion::monte_carlo;
use crate::quilliot::heuristics::run::solve;
use crate::{Limits, Method};
use haulcut_heuristics::swapping::crane::cover::Cover::{self, Contracted, Loops, NoLoops};
use haulcut_heuristics::swapping::crane::descent::descend;
use haulcut_heuristics::swapping::crane::drops::Candidates::{self, All, Explicit, Neighbours};
use haulcut_heuristics::swapping::crane::drops::Drops;
use haulcut_heuristics::swapping::crane::network::Network;
use haulcut_heuristics::swapping::crane::patching;
use haulcut_heuristics::swapping::crane::patching::Variant::{self, A, B, C};
use haulcut_heuristics::swapping::crane::tree::Tree;

#[derive(Clone, Copy)]
enum Construction {
    Mci(Candidates),
    Mksd(Variant, Cover),
    Sd(Candidates),
}

#[derive(Clone, Copy)]
enum Improvement {
    Nothing,
    Vnd(Candidates),
    Rpp,
    Botdp,
}

use Construction::{Mci, Mksd, Sd};
use Improvement::{Botdp, Nothing, Rpp, Vnd};

macro_rules! methods {
    ($($name:literal: $construction:expr, $improvement:expr, $summary:literal;)*) => {
        &[$(Method {
            name: $name,
            problem: ProblemKind::Crane,
            summary: $summary,
            run: |instance, distances, limits| {
                let build = |network: &Network<'_>| build(network, limits, $construction, $improvement);
                solve(instance, distances, limits, build)
            },
        }),*]
    };
}

/// A name with no suffix is the variant that the thesis recommends.
pub(crate) const METHODS: &[Method] = methods! {
    "graf-mci": Mci(Explicit), Nothing, "Monte Carlo insertion, with explicit drop nodes (MCI-E)";
    "graf-mci-f": Mci(All), Nothing, "Monte Carlo insertion, with all drop nodes";
    "graf-mci-n": Mci(Neighbours), Nothing, "Monte Carlo insertion, with drop nodes near midpoints";
    "graf-mksd": Mksd(B, Loops), Nothing, "Patching of cycles into the tree, with drops (MKSD-B-Self)";
    "graf-mksd-b-noself": Mksd(B, NoLoops), Nothing, "Patching into the tree, from a cover with no loops";
    "graf-mksd-b-cop2": Mksd(B, Contracted), Nothing, "Patching into the tree, from a contracted cover";
    "graf-mksd-a-self": Mksd(A, Loops), Nothing, "Patching without drops, from a cover with loops";
    "graf-mksd-a-noself": Mksd(A, NoLoops), Nothing, "Patching without drops, from a cover with no loops";
    "graf-mksd-a-cop2": Mksd(A, Contracted), Nothing, "Patching without drops, from a contracted cover";
    "graf-mksd-c-self": Mksd(C, Loops), Nothing, "All three patches, from a cover with loops";
    "graf-mksd-c-noself": Mksd(C, NoLoops), Nothing, "All three patches, from a cover with no loops";
    "graf-mksd-c-cop2": Mksd(C, Contracted), Nothing, "All three patches, from a contracted cover";
    "graf-sd": Sd(Explicit), Nothing, "Savings, with explicit drop nodes (SD-E)";
    "graf-sd-f": Sd(All), Nothing, "Savings, with all drop nodes";
    "graf-mci-vnd": Mci(Explicit), Vnd(Explicit), "graf-mci, then a descent with explicit drop nodes";
    "graf-mci-vnd-f": Mci(Explicit), Vnd(All), "graf-mci, then a descent with all drop nodes";
    "graf-mci-vnd-n": Mci(Explicit), Vnd(Neighbours), "graf-mci, then a descent with drop nodes near midpoints";
    "graf-mci-rpp": Mci(Explicit), Rpp, "graf-mci, then the best drops for each request";
    "graf-mci-botdp": Mci(Explicit), Botdp, "graf-mci, then the best tree with the same level order";
    "graf-mksd-vnd": Mksd(B, Loops), Vnd(Explicit), "graf-mksd, then a descent with explicit drop nodes";
    "graf-mksd-vnd-f": Mksd(B, Loops), Vnd(All), "graf-mksd, then a descent with all drop nodes";
    "graf-mksd-vnd-n": Mksd(B, Loops), Vnd(Neighbours), "graf-mksd, then a descent with drop nodes near midpoints";
    "graf-mksd-rpp": Mksd(B, Loops), Rpp, "graf-mksd, then the best drops for each request";
    "graf-mksd-botdp": Mksd(B, Loops), Botdp, "graf-mksd, then the best tree with the same level order";
};

fn build(
    network: &Network<'_>,
    limits: &Limits,
    construction: Construction,
    improvement: Improvement,
) -> Tree {
    let drops = |candidates| Drops::new(network, candidates);
    // The iterations go to the first part that has any.
    let mut iterations = limits.iterations;
    let tree = match construction {
        Mci(candidates) => monte_carlo(&drops(candidates), limits.seed, iterations.take()),
        Mksd(variant, cover) => patching::patch(&drops(Explicit), cover.cycles(network), variant),
        Sd(candidates) => merge_tours(&drops(candidates)),
    };
    let derived = match improvement {
        Vnd(candidates) => return descend(&drops(candidates), tree, iterations),
        Rpp if network.preemptive => Some(derive_paths(network, tree.clone())),
        Botdp if network.preemptive => derive_tree(network, &tree).map(|(_, tree)| tree),
        Nothing | Rpp | Botdp => None,
    };
    // Both are optimal only under the triangle inequality, which direct costs may break.
    derived.filter(|derived| derived.cost(network) < tree.cost(network)).unwrap_or(tree)
}
