//! Crane routes as trees of requests and drops, after Kerivin, Lacroix, Quilliot and Toussaint, "Tree
//! based models and algorithms for the preemptive asymmetric stacker crane problem", with the patching
//! of chapter 4 of Graf's thesis. The default starts from these, and the papers' methods build on them.

pub mod cover;
pub mod descent;
pub mod drops;
pub mod network;
pub mod operators;
pub mod patching;
pub mod tree;

use haulcut_control::Deadline;
use haulcut_problems::{Crane, Stop};

use self::cover::Cover;
use self::drops::{Candidates, Drops};
use self::network::Network;
use self::patching::Variant;
use super::{LayerArc, Work};

/// The arcs of a route by patching and descent, if the work is that of a crane.
pub(super) fn best_arcs(work: &Work<'_>, deadline: Deadline) -> Option<Vec<LayerArc>> {
    let (kinds, preemptive) = (&work.layers[1..], work.layers.get(1)?.droppable);
    let requests = kinds.iter().map(|kind| match (&kind.suppliers[..], &kind.demanders[..]) {
        (&[from], &[to]) if kind.droppable == preemptive => Some([from, to]),
        _ => None,
    });
    let crane = Crane { requests: requests.collect::<Option<_>>()?, preemptive };
    let network = Network::new(work.paths, work.depot, &crane, deadline);
    let drops = || Drops::new(&network, Candidates::Explicit);
    let patched = patching::patch(&drops(), Cover::Loops.cycles(&network), Variant::B);
    let stops = descent::descend(&drops(), patched, None).stops();
    let arc =
        |leg: &[Stop]| LayerArc { layer: leg[0].load as usize, from: leg[0].node, to: leg[1].node };
    Some(stops.windows(2).map(arc).filter(|arc| arc.from != arc.to).collect())
}
