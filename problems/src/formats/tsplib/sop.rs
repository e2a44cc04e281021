//! TSPLIB's files of `TYPE` SOP: a full matrix, in which −1 at (i, j) says that j comes before i.
//!
//! The route is a path from the first node to the last. It becomes a tour: the last node comes
//! after all others, and the arc from there to the first is free.

use super::costs::BEFORE;
use super::{Document, MATRIX};
use crate::{Costs, InputError, Instance, Problem, Rounding, Sop, tours};

pub(super) fn read(document: &Document<'_>) -> Result<Instance, InputError> {
    document.accept_one_vehicle();
    let layout = document.required("EDGE_WEIGHT_FORMAT")?;
    if !layout.text.eq_ignore_ascii_case("FULL_MATRIX") {
        return Err(layout.error("EDGE_WEIGHT_FORMAT", "a SOP file needs FULL_MATRIX"));
    }
    let mut rows = document.explicit_matrix(true)?;
    let (last, line) = (rows.len() - 1, document.section(MATRIX)?.0);
    let refuse = |cause: String| Err(InputError::at_line(line, format!("{MATRIX}: {cause}")));
    let mut precedences: Vec<_> = (1..last).map(|node| [node, last]).collect();
    for (after, row) in rows.iter_mut().enumerate() {
        for (before, cost) in row.iter_mut().enumerate().filter(|(_, cost)| **cost == BEFORE) {
            *cost = 0.0;
            if after == 0 || before == last {
                let (before, after, last) = (before + 1, after + 1, last + 1);
                return refuse(format!(
                    "the -1 in row {after} puts node {before} before node {after}, but the path runs from node 1 to node {last}"
                ));
            }
            precedences.extend((before != 0 && after != last).then_some([before, after]));
        }
    }
    rows[last][0] = 0.0;
    precedences.sort_unstable();
    if document.depot()? != 0 {
        let cause = "the path of a SOP file begins at its first node";
        return Err(document.required("DEPOT_SECTION")?.error("DEPOT_SECTION", cause));
    }
    let problem = Problem::Sop(Sop { precedences: precedences.clone() });
    let instance = Instance {
        name: document.name(),
        first_id: 1,
        display: document.display(),
        ..Instance::new(Costs::from_matrix(rows, Rounding::None)?, problem)
    };
    match tours::precedence_fault(&instance, &precedences) {
        Some(fault) => refuse(fault.cause),
        None => Ok(instance),
    }
}
