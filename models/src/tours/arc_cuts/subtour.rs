//! Subtour elimination constraints: `x(E(S)) ≤ |S| − 1`.

use haulcut_engine::Schedule;
use haulcut_problems::Instance;
use haulcut_proof::Witness;
use haulcut_separators::{self as separators, NodeSet};

use super::{ArcFamily, ArcModel, Separation};
use crate::proof::set;
use crate::row_family::Separator;
use crate::tours::arc_sum::ArcSum;
use crate::tours::order::Order;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Subtour(ArcSum);

impl Subtour {
    pub(super) fn new(set: NodeSet) -> Self {
        Self(ArcSum::crossings([set], 1))
    }
}

pub(super) fn separate(at: &Separation<'_>) -> Vec<Subtour> {
    let mut sets = separators::components(&at.support);
    if sets.is_empty() {
        sets = separators::subtours(&at.support, &|| at.deadline.passed());
    }
    sets.into_iter().map(Subtour::new).collect()
}

impl ArcFamily for Subtour {
    fn separators<M: ArcModel>(_: &Instance) -> Vec<Separator<M>> {
        vec![Separator::new("subtours", Schedule::stage(0), |model: &M, round| {
            model.separate(round, separate)
        })]
    }

    fn sum(&self) -> &ArcSum {
        &self.0
    }

    fn row_name(&self) -> &'static str {
        "subtour"
    }

    fn arc_witness(&self, _: &Order) -> Option<Witness> {
        Some(Witness::Entries(set(&self.0.blocks.first()?.from)))
    }
}
