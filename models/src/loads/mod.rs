//! The loads of a route of which only the nodes are known.
//!
//! Units of one commodity are a network flow. Objects of several types need a search. The checker then
//! judges the route.

mod flow;
pub(crate) mod objects;
pub(crate) mod units;
