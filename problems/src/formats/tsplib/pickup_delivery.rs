//! LKH's `PICKUP_AND_DELIVERY_SECTION`, whose rows are `id demand earliest latest service pickup delivery`.
//!
//! In a PDTSP the last two are the id of a delivery's pickup and that of a pickup's delivery. In a
//! 1-PDTSP they are amounts.

use super::{Document, nodes};
use crate::formats::rule_names::TIME_WINDOWS;
use crate::formats::text::Field;
use crate::{Costs, InputError, Instance, Pdtsp, Problem, limits, tours};

pub(super) const SECTION: &str = "PICKUP_AND_DELIVERY_SECTION";

#[derive(Clone)]
struct Row<'a> {
    demand: Field<'a>,
    window: [f64; 2],
    service: f64,
    pickup: Field<'a>,
    delivery: Field<'a>,
}

/// The row of each node. Time windows that may bind are left to be refused.
fn rows<'a>(document: &Document<'a>, costs: &Costs) -> Result<Vec<Row<'a>>, InputError> {
    let rows =
        document.per_node(SECTION, |[demand, earliest, latest, service, pickup, delivery]| {
            let time = |field: Field<'_>| field.number("a time", Ok);
            let window = [time(earliest)?, time(latest)?];
            Ok(Row { demand, window, service: time(service)?, pickup, delivery })
        })?;
    let ceiling = costs.ceiling();
    let longest_tour: f64 = rows.iter().map(|row| ceiling + row.service).sum();
    let may_bind = |row: &&Row<'_>| {
        row.window != [0.0; 2] && (row.window[0] > 0.0 || row.window[1] < longest_tour)
    };
    if let Some(row) = rows.iter().find(may_bind) {
        document.leave_rule("TIME_WINDOWS", row.demand.line, TIME_WINDOWS);
    }
    Ok(rows)
}

/// What each node of a 1-PDTSP has to receive, up to `max` either way.
pub(super) fn demands(
    document: &Document<'_>,
    costs: &Costs,
    max: i64,
) -> Result<Vec<i64>, InputError> {
    let demand = |row: &Row<'_>| {
        let stated = row.demand.integer("the demand", -max..=max)?;
        let net = row.delivery.integer("the delivery", 0..=max)?
            - row.pickup.integer("the pickup", 0..=max)?;
        if stated != 0 && net != 0 && stated.abs() != net.abs() {
            let cause = format!("it is {stated}, but the delivery less the pickup is {net}");
            return Err(row.demand.error("the demand", cause));
        }
        Ok(if net == 0 { stated } else { net })
    };
    rows(document, costs)?.iter().map(demand).collect()
}

/// Reads a PDTSP.
pub(super) fn read_pairs(document: &Document<'_>, lifo: bool) -> Result<Instance, InputError> {
    let costs = document.costs()?;
    let (rows, first_id) = (rows(document, &costs)?, document.first_id());
    let partner = |field: Field<'_>| match field.text.parse() == Ok(0.0) {
        true => Ok(None),
        false => nodes::node(field, "the partner's id", first_id, rows.len()).map(Some),
    };
    let (mut requests, mut max_load) = (Vec::new(), 0.0);
    for (node, row) in rows.iter().enumerate() {
        let refuse = |cause| Err(row.pickup.error(format_args!("node {}", node + first_id), cause));
        let named_back = match (partner(row.pickup)?, partner(row.delivery)?) {
            (None, None) => continue,
            (Some(_), Some(_)) => return refuse("it names both a pickup and a delivery"),
            (Some(pickup), None) => rows[pickup].delivery,
            (None, Some(delivery)) => {
                requests.push([node, delivery]);
                max_load += row.demand.number("the demand", limits::coordinate)?.abs().max(1.0);
                rows[delivery].pickup
            }
        };
        if partner(named_back)? != Some(node) {
            return refuse("its partner does not name it back");
        }
    }
    // A capacity that holds all requests at once is no rule.
    if document
        .peek("CAPACITY")
        .is_some_and(|it| it.text.parse().is_ok_and(|it: f64| it >= max_load))
    {
        document.mark_used("CAPACITY");
    }
    document.accept_one_vehicle();
    let instance = document.instance(costs, Problem::Pdtsp(Pdtsp { requests, lifo }))?;
    match tours::request_fault(&instance) {
        Some(fault) => Err(document.required(SECTION)?.error(SECTION, fault.cause)),
        None => Ok(instance),
    }
}
