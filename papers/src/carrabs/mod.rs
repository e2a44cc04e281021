//! Carrabs, Cordeau and Laporte, "Variable neighborhood search for the pickup and delivery traveling
//! salesman problem with LIFO loading". It has no formulation.

pub(crate) mod heuristics;
pub(crate) mod tables;
