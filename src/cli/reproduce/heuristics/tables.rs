//! The published tables of heuristics. Their figures are for comparing: no method sees them.

use haulcut::Error;
use serde::Deserialize;

use crate::cli::reproduce::tables::{BORDENAVE, QUILLIOT, SANTOS, Source};

pub(in crate::cli::reproduce) struct Table {
    pub id: &'static str,
    pub title: &'static str,
    pub source: &'static Source,
    pub(super) measure: Measure,
    /// What a reader of the page has to know.
    pub(super) notes: &'static [&'static str],
    lines: &'static str,
}

/// What the figures of a table are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Measure {
    /// Costs, on the source's own instances.
    Cost,
    /// Percent above the cycle cover.
    AboveCover,
    /// Percent above the optimum, for which our bound stands in.
    AboveBound,
    /// Percent above the best route of all our runs.
    AboveBest,
    /// Drops for 100 requests.
    Drops,
    /// Percent saved on the method whose name lacks the last part.
    Saving,
}

/// Instances, and what the source prints for them.
pub(in crate::cli::reproduce) struct Row {
    pub name: String,
    /// Rows of a group are averaged.
    pub(super) group: String,
    /// Each is a file and its options, or `generate` and its arguments.
    pub(super) instances: Vec<String>,
    pub(super) figures: Vec<Figure>,
}

/// A line of a table's file. Only the first of a row has the group and the instances.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Figure {
    row: String,
    group: String,
    instances: String,
    pub method: String,
    /// The mean over the source's runs and instances.
    pub value: Option<f64>,
    /// The best of those runs.
    pub best: Option<f64>,
    /// The best cost that anyone had found.
    pub known: Option<f64>,
    pub seconds: Option<f64>,
    /// The time that the source allows for the row.
    pub limit: Option<f64>,
}

const CARRABS: Source = Source {
    citation: "Carrabs, Cordeau and Laporte, \"Variable neighborhood search for the pickup and \
               delivery traveling salesman problem with LIFO loading\"",
    machine: None,
};
const GRAF: Source = Source {
    citation: "Graf's PhD thesis, chapter 4, \"The preemptive stacker crane problem\"",
    machine: None,
};

const GRAF_UNITS: Source = Source {
    citation: "Graf's PhD thesis, chapter 3, \"The vehicle routing problem with unit demands\"",
    machine: None,
};

const GRAF_DAYS: Source = Source {
    citation: "Graf's PhD thesis, chapter 5, \"Adaptively solving a multi-period vehicle and technician \
               routing problem\"",
    machine: None,
};

const GRAF_LIMITS: &str = "Unless --time-limit is given, a run has the source's time of (requests + 10) / 2 \
                           seconds. The source's mean costs are computed from its percentages, and are \
                           exact to 0.005%. Its hidden set is not available.";
const GRAF_BEST: &str = "The source's figures are means over a whole set and ten runs of 60 s, above its best \
                         known values. Those of the derived sets are not published, so ours are above the \
                         best of all our runs. We have 15 of its 100 X instances.";
const TEN_RUNS: &str =
    "The source's figures for its search are over ten runs, and ours are of one.";
const SANTOS_COSTS: &str = "The source prints percentages above the best cost known. Its costs here \
                            are computed from those, and are exact to 0.005%.";
const OTHER_INSTANCES: &str = "The source's instances are not available. Ours follow its recipe, so \
                               only the size of the figures compares.";
const PREEMPTIVE_BOUND: &str = "As in the source, a row without preemption is measured against the \
                                preemptive optimum too.";
const GRAF_COVER: &str = "Our copy of the thesis lacks the bodies of Tables 4.3 and 4.6, so our version \
                          of its methods stands in. Its text has every MKSD method within 5% of the \
                          cycle cover over all sets. It also implies that the best known routes are \
                          about 13.7% above the cover on lc1, and 0.13% on lr2. The thesis has about \
                          ten files for each set and size; above 100 nodes we have one.";
const GRAF_MEANS: &str = "The source's figures are means over all its instances, of up to 529 requests. \
                          Ours are over the 56 of Li and Lim with about 50, so they compare only roughly.";

/// A table with the lines of `published/ID.csv`.
macro_rules! table {
    ($id:literal, $source:ident, $measure:ident, $notes:expr, $title:literal) => {
        Table {
            id: $id,
            title: $title,
            source: &$source,
            measure: Measure::$measure,
            notes: &$notes,
            lines: include_str!(concat!("published/", $id, ".csv")),
        }
    };
}

#[rustfmt::skip]
pub(in crate::cli::reproduce) const TABLES: [Table; 21] = [
    table!("santos-5.1", SANTOS, Cost, [TEN_RUNS, SANTOS_COSTS],
        "Table 5.1: the neighbourhood search for rebalancing, 30 locations"),
    table!("santos-5.2", SANTOS, Cost, [TEN_RUNS, SANTOS_COSTS],
        "Table 5.2: the neighbourhood search for rebalancing, 40 to 60 locations"),
    table!("santos-5.3", SANTOS, Cost, [TEN_RUNS, SANTOS_COSTS],
        "Table 5.3: the neighbourhood search for rebalancing, 100 to 500 locations"),
    table!("santos-5.4", SANTOS, Cost, [TEN_RUNS, SANTOS_COSTS],
        "Table 5.4: the matheuristic for rebalancing, 30 locations"),
    table!("santos-5.5", SANTOS, Cost, [TEN_RUNS, SANTOS_COSTS],
        "Table 5.5: the matheuristic for rebalancing, 40 to 60 locations"),
    table!("santos-5.6", SANTOS, Cost, [TEN_RUNS, SANTOS_COSTS],
        "Table 5.6: the matheuristic for rebalancing, 100 to 500 locations"),
    table!("santos-5.7", SANTOS, Cost, [TEN_RUNS, SANTOS_COSTS],
        "Table 5.7: both heuristics for rebalancing, 100 to 500 locations, capacity 5"),
    table!("bordenave-5.2", BORDENAVE, AboveCover, [OTHER_INSTANCES],
        "Tables 5.1 and 5.2: the basic heuristic for mixed swapping, 100 to 10,000 nodes"),
    table!("bordenave-5.4", BORDENAVE, AboveCover, [OTHER_INSTANCES],
        "Tables 5.3 and 5.4: exchanges of 3 and 4 arcs for mixed swapping, 100 to 1,000 nodes"),
    table!("quilliot-5", QUILLIOT, AboveBound, [OTHER_INSTANCES],
        "Tables 1 and 5: insertion and descent for the crane on gr24"),
    table!("quilliot-6", QUILLIOT, AboveBound, [OTHER_INSTANCES],
        "Tables 2 and 6: insertion and descent for the crane on hk48"),
    table!("quilliot-7", QUILLIOT, AboveBound, [OTHER_INSTANCES],
        "Tables 3 and 7: insertion and descent for the crane on gr120"),
    table!("quilliot-8", QUILLIOT, AboveBound, [OTHER_INSTANCES],
        "Tables 4 and 8: insertion and descent for the crane on REL"),
    table!("quilliot-9", QUILLIOT, AboveBound, [OTHER_INSTANCES, PREEMPTIVE_BOUND],
        "Table 9: the descent with and without preemption on REL"),
    table!("quilliot-10", QUILLIOT, AboveBound, [OTHER_INSTANCES, PREEMPTIVE_BOUND],
        "Table 10: the descent with and without preemption on hk48"),
    table!("graf-4.3", GRAF, AboveCover, [GRAF_COVER],
        "Tables 4.3 and 4.6: constructions for the crane on Li and Lim's files, 50 to 529 requests"),
    table!("graf-4.4", GRAF, Drops, [GRAF_MEANS],
        "Table 4.4: the drops of each construction for the crane"),
    table!("graf-4.5", GRAF, Saving, [GRAF_MEANS],
        "Table 4.5: what RPP and BOTDP save on a construction for the crane"),
    table!("carrabs-2", CARRABS, Cost, [TEN_RUNS],
        "Table 2: LIFO loading, 25 to 751 nodes, with optima and lower bounds"),
    table!("graf-3.6", GRAF_UNITS, AboveBest, [GRAF_BEST],
        "Table 3.6: fleets with unit demands, 16 to 1,001 nodes, in 60 seconds"),
    table!("graf-5.3", GRAF_DAYS, Cost, [TEN_RUNS, GRAF_LIMITS],
        "Table 5.3: the VeRoLog Solver Challenge 2019, 75 to 1,200 requests"),
];

impl Table {
    pub fn rows(&self) -> Result<Vec<Row>, Error> {
        let mut rows: Vec<Row> = Vec::new();
        for line in csv::Reader::from_reader(self.lines.as_bytes()).deserialize() {
            let line: Figure =
                line.map_err(|error| Error::Internal(format!("{}: {error}", self.id)))?;
            match rows.last_mut() {
                Some(row) if row.name == line.row => row.figures.push(line),
                _ => rows.push(Row {
                    name: line.row.clone(),
                    group: line.group.clone(),
                    instances: line.instances.split(';').map(String::from).collect(),
                    figures: vec![line],
                }),
            }
        }
        Ok(rows)
    }
}

impl Measure {
    /// The method that a figure of `method` is measured against, if there is one.
    pub fn base(self, method: &str) -> Option<&str> {
        Some(method.rsplit_once('-').filter(|_| self == Self::Saving)?.0)
    }
}
