//! The published tables, whose rows are in `tables/`.

use crate::tables::{Measure, Source, TEN_RUNS, Table, table};

const CARRABS: Source = Source {
    citation: "Carrabs, Cordeau and Laporte, \"Variable neighborhood search for the pickup and \
               delivery traveling salesman problem with LIFO loading\"",
    machine: None,
};

#[rustfmt::skip]
pub(crate) const HEURISTIC: &[Table<Measure>] = &[
    table!("carrabs-2", CARRABS, Measure::Cost, [TEN_RUNS],
        "Table 2: LIFO loading, 25 to 751 nodes, with optima and lower bounds"),
];
