//! The matrices of Dell'Amico, Hadjicostantinou, Iori and Novellani, "The bike sharing rebalancing
//! problem": n, then n demands (positive for a pickup), the capacity, and n × n costs.
//!
//! Their vehicles leave the depot with any load and make one trip each. One vehicle that makes
//! all the trips, from a depot with stock and room to spare, poses the same problem.

use super::text::Fields;
use crate::{Costs, InputError, Instance, Problem, Rebalancing, Rounding, Variants, limits};

pub(super) fn read(text: &str) -> Result<Instance, InputError> {
    let mut fields = Fields::new(text, 1);
    let what = "the number of nodes";
    let count = fields.expect(what)?.integer(what, 1..=limits::NODES)? as usize;
    let mut pickups = Vec::new();
    for node in 0..count {
        let what = format_args!("the demand of node {node}");
        let field = fields.expect(what)?;
        pickups.push(field.integer(what, -limits::QUANTITY..=limits::QUANTITY)?);
        if pickups[0] != 0 {
            return Err(field.error(what, "the depot's must be 0, since it takes up the balance"));
        }
    }
    let capacity = fields.expect("the capacity")?.integer("the capacity", 1..=limits::QUANTITY)?;
    let rows = fields.matrix(count)?;
    fields.finish(format_args!("the {count} × {count} matrix"))?;

    let mut initial: Vec<i64> = pickups.iter().map(|&pickup| pickup.max(0)).collect();
    let mut target: Vec<i64> = pickups.iter().map(|&pickup| (-pickup).max(0)).collect();
    // The depot starts with all that the stations lack, and ends with all that they have over.
    (initial[0], target[0]) = (target.iter().sum(), initial.iter().sum());
    let mut max_visits = vec![1; count];
    max_visits[0] = (count as i64 - 1).clamp(1, limits::VISITS);
    let problem = Rebalancing {
        initial,
        target,
        storage: None,
        capacity,
        max_visits,
        preemptive: true,
        variants: Variants::default(),
    };
    Ok(Instance::new(Costs::from_matrix(rows, Rounding::None)?, Problem::Rebalancing(problem)))
}
