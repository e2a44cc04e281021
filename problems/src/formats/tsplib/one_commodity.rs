//! The 1-PDTSP files of Hernández-Pérez and Salazar-González: TSPLIB with signed demands.

use super::{DEMANDS, Document, pickup_delivery};
use crate::formats::text::Field;
use crate::{InputError, Instance, Problem, Rebalancing, Variants, limits};

/// Stocks reach twice the largest demand.
const LARGEST: i64 = limits::QUANTITY / 2;

/// Whether the file has pickups, and as many deliveries.
pub(super) fn balances(document: &Document<'_>) -> bool {
    let demands = document.per_node(DEMANDS, |[field]| field.number("", Ok)).unwrap_or_default();
    demands.iter().any(|&demand| demand < 0.0) && demands.iter().sum::<f64>() == 0.0
}

pub(super) fn read(document: &Document<'_>) -> Result<Instance, InputError> {
    document.accept_one_vehicle();
    let costs = document.costs()?;
    let (section, demands) = if document.has(pickup_delivery::SECTION) && !document.has(DEMANDS) {
        (pickup_delivery::SECTION, pickup_delivery::demands(document, &costs, LARGEST)?)
    } else {
        let demand = |[field]: [Field<'_>; 1]| field.integer("the demand", -LARGEST..=LARGEST);
        (DEMANDS, document.per_node(DEMANDS, demand)?)
    };
    let sum: i64 = demands.iter().sum();
    if sum != 0 {
        let is_fleet = demands.iter().all(|&demand| demand >= 0);
        let hint = if is_fleet { "; for deliveries from a depot, give --problem cvrp" } else { "" };
        let cause = format!("the demands do not balance: they sum to {sum}, not 0{hint}");
        return Err(document.required(section)?.error(section, cause));
    }
    let capacity = document.required("CAPACITY")?.integer("CAPACITY", 1..=LARGEST)?;
    let level = demands.iter().map(|demand| demand.abs()).fold(capacity, i64::max);
    let count = demands.len();
    let problem = Rebalancing {
        initial: demands.iter().map(|demand| level - demand).collect(),
        target: vec![level; count],
        storage: Some(vec![2 * level; count]),
        capacity,
        max_visits: vec![1; count],
        preemptive: false,
        variants: Variants::default(),
    };
    document.instance(costs, Problem::Rebalancing(problem))
}
