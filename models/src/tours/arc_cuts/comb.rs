//! The blossoms and combs of the TSP.

use haulcut_engine::Schedule;
use haulcut_problems::Instance;
use haulcut_proof::Witness;
use haulcut_separators::{self as separators, Support};

use super::{ArcFamily, ArcModel, FEW_CUTS, Separation, rows};
use crate::proof::comb_witness;
use crate::row_family::Separator;
use crate::tours::arc_sum::ArcSum;
use crate::tours::order::Order;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Comb {
    comb: separators::Comb,
    sum: ArcSum,
}

impl Comb {
    fn new(comb: separators::Comb, support: &Support) -> Self {
        let sum =
            ArcSum::crossings(comb.sets(), comb.min_crossings(|set| support.requirement(set)));
        Self { comb, sum }
    }
}

fn blossoms(at: &Separation<'_>) -> Vec<Comb> {
    let combs = separators::blossoms(&at.support, &|| at.deadline.passed());
    combs.into_iter().map(|comb| Comb::new(comb, &at.support)).collect()
}

fn combs(at: &Separation<'_>, round_number: usize) -> Vec<Comb> {
    let combs = separators::combs(&at.support, round_number, &|| at.deadline.passed());
    combs.into_iter().map(|comb| Comb::new(comb, &at.support)).collect()
}

impl ArcFamily for Comb {
    fn separators<M: ArcModel>(_: &Instance) -> Vec<Separator<M>> {
        let if_few = |stage| Schedule::stage(stage).if_fewer_than(FEW_CUTS);
        vec![
            Separator::new("blossoms", if_few(1), |model, round| {
                rows(blossoms(&Separation::of(model, round)))
            }),
            Separator::new("combs", if_few(3), |model, round| {
                rows(combs(&Separation::of(model, round), round.number))
            }),
        ]
    }

    fn sum(&self) -> &ArcSum {
        &self.sum
    }

    fn row_name(&self) -> &'static str {
        "comb"
    }

    fn arc_witness(&self, _: &Order) -> Option<Witness> {
        Some(comb_witness(&self.comb))
    }
}
