//! The models of chapters 3 and 4.

mod configurations;
mod non_preemptive;
mod triplicated;

use haulcut_engine::Point;
use haulcut_heuristics::swapping::LayerArc;

pub(super) use self::non_preemptive::NonPreemptive;
pub(super) use self::triplicated::Triplicated;
use haulcut_models::arc_program::program::Program;

/// The arcs of a point between different nodes.
fn arcs(program: &Program, point: &Point) -> Vec<(LayerArc, f64)> {
    let node = |vertex: usize| program.vertices[vertex].node;
    let support = program.support_arcs(point).filter(|(arc, _)| node(arc.tail) != node(arc.head));
    support
        .map(|(arc, value)| {
            (LayerArc { layer: arc.load, from: node(arc.tail), to: node(arc.head) }, value)
        })
        .collect()
}
