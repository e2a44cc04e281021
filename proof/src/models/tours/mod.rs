//! The models of the TSP, the SOP and the PDTSP.

pub(super) mod arcs;
pub(super) mod layers;
mod order;
