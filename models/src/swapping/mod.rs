//! Swapping and the stacker crane, on the state graph.

mod legs;
mod reach;
mod request_paths;
mod solver;
mod state_graph;
mod states;

pub(crate) use self::solver::Solver;
use self::state_graph::cut_families;
