//! The published tables, whose rows are in `tables/`.

use crate::tables::{Measure, Source, TEN_RUNS, Table, table};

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
const GRAF_COVER: &str = "Our copy of the thesis lacks the bodies of Tables 4.3 and 4.6, so our version \
                          of its methods stands in. Its text has every MKSD method within 5% of the \
                          cycle cover over all sets. It also implies that the best known routes are \
                          about 13.7% above the cover on lc1, and 0.13% on lr2. The thesis has about \
                          ten files for each set and size; above 100 nodes we have one.";
const GRAF_MEANS: &str = "The source's figures are means over all its instances, of up to 529 requests. \
                          Ours are over the 56 of Li and Lim with about 50, so they compare only roughly.";

#[rustfmt::skip]
pub(crate) const HEURISTIC: &[Table<Measure>] = &[
    table!("graf-4.3", GRAF, Measure::AboveCover, [GRAF_COVER],
        "Tables 4.3 and 4.6: constructions for the crane on Li and Lim's files, 50 to 529 requests"),
    table!("graf-4.4", GRAF, Measure::Drops, [GRAF_MEANS],
        "Table 4.4: the drops of each construction for the crane"),
    table!("graf-4.5", GRAF, Measure::Saving, [GRAF_MEANS],
        "Table 4.5: what RPP and BOTDP save on a construction for the crane"),
];

#[rustfmt::skip]
pub(crate) const HEURISTIC_FLEETS: &[Table<Measure>] = &[
    table!("graf-3.6", GRAF_UNITS, Measure::AboveBest, [GRAF_BEST],
        "Table 3.6: fleets with unit demands, 16 to 1,001 nodes, in 60 seconds"),
    table!("graf-5.3", GRAF_DAYS, Measure::Cost, [TEN_RUNS, GRAF_LIMITS],
        "Table 5.3: the VeRoLog Solver Challenge 2019, 75 to 1,200 requests"),
];
