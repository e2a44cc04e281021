//! Grubhub's PDTSP files: a TSPLIB matrix, a label for each node, and requests by label.
//!
//! The route is a path from `+0` to `-0`. It becomes a tour: `-0` is dropped, and an arc back to
//! `+0` costs what that to `-0` does.

use std::collections::{HashMap, HashSet};

use super::Document;
use crate::formats::text::{Field, quoted};
use crate::{Costs, InputError, Instance, Pdtsp, Places, Problem, Rounding, limits, tours};

/// The first keyword of the form that has only a matrix.
pub(super) const HEADER: &str = "GRUBHUB";
const LABELS: &str = "NODE_COORD_SECTION";
const REQUESTS: &str = "PRECEDENCE_SECTION";
const START: &str = "+0";
const END: &str = "-0";

pub(super) fn detect(document: &Document<'_>) -> bool {
    let first_label = document.rows_below(LABELS).and_then(|mut fields| fields.next());
    document.has(REQUESTS) && !document.has(super::DEMANDS)
        || first_label.is_some_and(|label| label.text == START)
}

pub(super) fn read(document: &Document<'_>) -> Result<Instance, InputError> {
    document.accept_one_vehicle();
    let mut rows = document.explicit_matrix(false)?;
    let mut labels = labels(document, rows.len())?;
    let labels_line = document.section(LABELS)?.0;
    let position = |labels: &[&str], label: &str| {
        let cause = || format!("{LABELS} has no node {label}; a route runs from {START} to {END}");
        let found = labels.iter().position(|&other| other == label);
        found.ok_or_else(|| InputError::at_line(labels_line, cause()))
    };
    let (start, end) = (position(&labels, START)?, position(&labels, END)?);
    for row in &mut rows {
        row[start] = row[end];
        row.remove(end);
    }
    rows.remove(end);
    labels.remove(end);
    let depot = position(&labels, START)?;
    rows[depot][depot] = 0.0;

    let nodes: HashMap<&str, usize> = labels.iter().copied().zip(0..).collect();
    let node = |field: Field<'_>| {
        let why =
            if field.text == END { "is the end, which can be in no request" } else { "is no node" };
        let unknown = || field.error(REQUESTS, format!("{} {why}", quoted(field.text)));
        nodes.get(field.text).copied().ok_or_else(unknown)
    };
    let (mut requests, mut lines) = (Vec::new(), Vec::new());
    for [pickup, delivery] in document.rows(REQUESTS)? {
        if [pickup.text, delivery.text] != [START, END] {
            requests.push([node(pickup)?, node(delivery)?]);
            lines.push(pickup.line);
        }
    }
    let problem = Problem::Pdtsp(Pdtsp { requests, lifo: false });
    let instance = Instance {
        name: document.name(),
        depot,
        display: display(document)?,
        names: Some(labels.into_iter().map(String::from).collect()),
        ..Instance::new(Costs::from_matrix(rows, Rounding::None)?, problem)
    };
    let Some(fault) = tours::request_fault(&instance) else { return Ok(instance) };
    let line = fault.pair.map_or(document.section(REQUESTS)?.0, |pair| lines[pair]);
    Err(InputError::at_line(line, format!("{REQUESTS}: {}", fault.cause)))
}

/// Reads the form with only a name, the dimension and a full matrix. Node 0 is the depot, and each
/// odd node is a pickup whose delivery is the next node.
pub(super) fn read_matrix(document: &Document<'_>) -> Result<Instance, InputError> {
    let (count, (line, mut fields)) = (document.dimension()?, document.section("DIMENSION")?);
    if count % 2 == 0 {
        let cause = format!("DIMENSION: {count} is even, but the nodes are a depot and pairs");
        return Err(InputError::at_line(line, cause));
    }
    let costs = Costs::from_matrix(fields.matrix(count)?, Rounding::None)?;
    fields.finish(format_args!("the matrix of {count} nodes"))?;
    let requests = (1..count).step_by(2).map(|pickup| [pickup, pickup + 1]).collect();
    let name = document.value(HEADER).map(|name| name.text.into());
    Ok(Instance { name, ..Instance::new(costs, Problem::Pdtsp(Pdtsp { requests, lifo: false })) })
}

/// The labels of the `count` rows of the matrix. The coordinates beside them are for drawing.
fn labels<'a>(document: &Document<'a>, count: usize) -> Result<Vec<&'a str>, InputError> {
    let (rows, mut seen) = (document.rows::<3>(LABELS)?, HashSet::new());
    if let Some([label, ..]) = rows.iter().find(|[label, ..]| !seen.insert(label.text)) {
        return Err(label.error(LABELS, format!("node {} comes twice", label.text)));
    }
    if rows.len() != count {
        let cause = format!("{LABELS} has {} nodes, but DIMENSION is {count}", rows.len());
        return Err(InputError::at_line(document.section(LABELS)?.0, cause));
    }
    Ok(rows.into_iter().map(|[label, ..]| label.text).collect())
}

/// Those coordinates, if they all are numbers.
fn display(document: &Document<'_>) -> Result<Option<Places>, InputError> {
    let number = |field: Field<'_>| field.number(LABELS, limits::coordinate).ok();
    let rows = document.rows::<3>(LABELS)?.into_iter().filter(|[label, ..]| label.text != END);
    let points: Option<_> = rows.map(|[_, x, y]| Some([number(x)?, number(y)?])).collect();
    Ok(points.map(|points| Places { points, geographic: false }))
}
