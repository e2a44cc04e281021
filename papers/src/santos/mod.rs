//! Santos-Hernández, "The split-demand one-commodity pickup-and-delivery travelling salesman problem".

mod formulation;
pub(crate) mod heuristics;
pub(crate) mod matheuristic;
pub(crate) mod tables;

pub(crate) use self::formulation::{FleetMethod, form, rebalancing};
