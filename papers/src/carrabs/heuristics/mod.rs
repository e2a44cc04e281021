//! The heuristics of Carrabs, Cordeau and Laporte, "Variable neighborhood search for the pickup and
//! delivery traveling salesman problem with LIFO loading", with those of Cassani and Righini that
//! they describe.

mod construction;
mod couples;
mod double_bridge;
mod moves;
mod operators;
mod search;
#[cfg(test)]
mod tests;
mod tour;

use haulcut_problems::{Distances, Instance, ProblemKind};
use rand::SeedableRng;

use self::construction::Start::{self, Ci, Fi, Li, Ni, Nn, RanNn, RevNn, RevRanNn};
use self::operators::Operator::{
    self, BlockExchange, CoupleExchange, MultiRelocate, RelocateBlock, TwoOptL,
};
use self::tour::Requests;
use crate::{Found, Limits, Method, Random};

#[derive(Clone, Copy)]
enum Improvement {
    Nothing,
    Vnd,
    Vns,
    VnsWithout(Operator),
}

use Improvement::{Nothing, Vnd, Vns, VnsWithout};

macro_rules! methods {
    ($($name:literal: $start:expr, $improvement:expr, $summary:literal;)*) => {
        &[$(Method {
            name: $name,
            problem: ProblemKind::Pdtsp,
            summary: $summary,
            run: |instance, distances, limits| run(instance, distances, limits, $start, $improvement),
        }),*]
    };
}

pub(crate) const METHODS: &[Method] = methods! {
    "carrabs-ci": Ci, Nothing, "LIFO: cheapest insertion";
    "carrabs-li": Li, Nothing, "LIFO: largest insertion";
    "carrabs-fi": Fi, Nothing, "LIFO: farthest insertion";
    "carrabs-ni": Ni, Nothing, "LIFO: nearest insertion";
    "carrabs-nn": Nn, Nothing, "LIFO: nearest neighbour";
    "carrabs-ran-nn": RanNn, Nothing, "LIFO: one of the three nearest neighbours, at random";
    "carrabs-rev-nn": RevNn, Nothing, "LIFO: nearest neighbour, from the end of the tour";
    "carrabs-rev-ran-nn": RevRanNn, Nothing, "LIFO: random near neighbour, from the end of the tour";
    "carrabs-vnd": RanNn, Vnd, "LIFO: the descent of Cassani and Righini, from carrabs-ran-nn";
    "carrabs-vns": RanNn, Vns, "LIFO: variable neighbourhood search, from carrabs-ran-nn";
    "carrabs-vns-ci": Ci, Vns, "LIFO: carrabs-vns from carrabs-ci";
    "carrabs-vns-li": Li, Vns, "LIFO: carrabs-vns from carrabs-li";
    "carrabs-vns-fi": Fi, Vns, "LIFO: carrabs-vns from carrabs-fi";
    "carrabs-vns-ni": Ni, Vns, "LIFO: carrabs-vns from carrabs-ni";
    "carrabs-vns-nn": Nn, Vns, "LIFO: carrabs-vns from carrabs-nn";
    "carrabs-vns-rev-nn": RevNn, Vns, "LIFO: carrabs-vns from carrabs-rev-nn";
    "carrabs-vns-rev-ran-nn": RevRanNn, Vns, "LIFO: carrabs-vns from carrabs-rev-ran-nn";
    "carrabs-vns-no-ce": RanNn, VnsWithout(CoupleExchange), "LIFO: carrabs-vns without couple-exchange";
    "carrabs-vns-no-be": RanNn, VnsWithout(BlockExchange), "LIFO: carrabs-vns without block-exchange";
    "carrabs-vns-no-rb": RanNn, VnsWithout(RelocateBlock), "LIFO: carrabs-vns without relocate-block";
    "carrabs-vns-no-mr": RanNn, VnsWithout(MultiRelocate), "LIFO: carrabs-vns without multi-relocate";
    "carrabs-vns-no-2optl": RanNn, VnsWithout(TwoOptL), "LIFO: carrabs-vns without 2-opt-L";
};

fn run(
    instance: &Instance,
    distances: &Distances<'_>,
    limits: &Limits,
    start: Start,
    improvement: Improvement,
) -> Found {
    let requests = Requests::new(instance, distances, limits.deadline)?;
    let mut random = Random::seed_from_u64(limits.seed);
    let tour = start.build(&requests, &mut random);
    let tour = match improvement {
        Nothing => tour,
        Vnd => search::vnd(tour, limits.iterations),
        Vns => search::vns(tour, None, limits.iterations, &mut random),
        VnsWithout(operator) => search::vns(tour, Some(operator), limits.iterations, &mut random),
    };
    Ok(Some(instance.tour(&tour.nodes()[..tour.end()])))
}
