//! The files of Li and Lim, "A metaheuristic for the pickup and delivery problem with time windows".
//!
//! After a line about the fleet, each line is a node: id, x, y, demand, three times, and the ids of
//! its pickup and its delivery. As in Graf's thesis, times and volumes are dropped, which leaves
//! a preemptive crane.

use super::text::{self, Field};
use crate::{Costs, Crane, InputError, Instance, Problem, Rounding, limits};

/// Whether the first line has three fields, where a bike-sharing matrix has one.
pub(super) fn detect(text: &str) -> bool {
    text::widths(text).next() == Some(3)
}

pub(super) fn read(text: &str) -> Result<Instance, InputError> {
    let fields = text::words_of_nodes(text)?;
    let (fleet, nodes) = fields.split_at(3);
    let lines: Vec<&[Field<'_>]> = nodes.chunk_by(|a, b| a.line == b.line).collect();
    if lines.is_empty() {
        return Err(InputError::at_line(fleet[0].line, "the data end before the depot"));
    }
    let (mut points, mut partners) = (Vec::new(), Vec::new());
    for (node, line) in lines.iter().enumerate() {
        let &&[id, x, y, demand, opens, closes, service, pickup, delivery] = line else {
            return Err(line[0].error(
                format!("node {node}"),
                format!("expected 9 fields, found {}", line.len()),
            ));
        };
        if id.integer("the node's id", 0..=limits::NODES)? != node as i64 {
            return Err(id.error("the node's id", format!("expected {node}")));
        }
        for field in [demand, opens, closes, service] {
            field.number(format_args!("node {node}"), Ok)?;
        }
        points.push([x.number("x", limits::coordinate)?, y.number("y", limits::coordinate)?]);
        let partner = |field: Field<'_>| {
            field.integer("the partner's id", 0..=limits::NODES).map(|id| id as usize)
        };
        partners.push([partner(pickup)?, partner(delivery)?]);
    }
    let mut requests = Vec::new();
    for (node, &[pickup, delivery]) in partners.iter().enumerate().skip(1) {
        let refuse = |cause: String| Err(lines[node][0].error(format!("node {node}"), cause));
        let (partner, expected) = match (pickup, delivery) {
            (0, 1..) => (delivery, [node, 0]),
            (1.., 0) => (pickup, [0, node]),
            _ => return refuse("it must name either its pickup or its delivery".into()),
        };
        match partners.get(partner) {
            None => return refuse(format!("its partner, node {partner}, does not exist")),
            Some(&found) if found != expected => {
                return refuse(format!("its partner, node {partner}, does not name it back"));
            }
            Some(_) => requests.extend((pickup == 0).then_some([node, delivery])),
        }
    }
    let costs = Costs::from_points(points, Rounding::None)?;
    let note = "a file of Li and Lim is read as a preemptive crane: its time windows, service times, capacity and fleet are left out";
    let crane = Problem::Crane(Crane { requests, preemptive: true });
    Ok(Instance { notes: vec![note.into()], ..Instance::new(costs, crane) })
}
