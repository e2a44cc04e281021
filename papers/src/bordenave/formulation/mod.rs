//! The models of chapters 3 and 4.

mod configurations;
mod non_preemptive;
mod triplicated;

use haulcut_engine::Point;
use haulcut_heuristics::swapping::Trip;

pub(super) use self::non_preemptive::NonPreemptive;
pub(super) use self::triplicated::Triplicated;
use haulcut_models::arc_program::program::Program;

/// The arcs of a point between different nodes.
fn trips(program: &Program, point: &Point) -> Vec<(Trip, f64)> {
    let node = |vertex: usize| program.vertices[vertex].node;
    let arcs = program.driven(point).filter(|(arc, _)| node(arc.tail) != node(arc.head));
    arcs.map(|(arc, value)| {
        (Trip { layer: arc.load, from: node(arc.tail), to: node(arc.head) }, value)
    })
    .collect()
}
