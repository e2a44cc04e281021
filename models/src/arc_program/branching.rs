//! The branching rules of the papers.

use haulcut_engine::Point;
use haulcut_separators::branching_sets;

use super::cut::Cut;
use super::program::Program;
use crate::Branching;
use crate::projection::Projection;

/// Rule B takes the values within this share of the one closest to a half.
const RULE_B_WIDTH: f64 = 0.2;
/// Rule C takes a set whose crossings are this close to 1.5.
const RULE_C_WIDTH: f64 = 0.1;
/// The number of sets that reliability branching is offered, and that rule C looks at.
const SETS: [usize; 2] = [5, 50];

/// The sets that `rule` offers, by their crossings.
pub(super) fn rows(
    rule: Branching,
    program: &Program,
    projection: impl FnOnce() -> Projection,
) -> Vec<Cut> {
    if !matches!(rule, Branching::RuleC | Branching::Reliability) {
        return Vec::new();
    }
    let projection = projection();
    let mut sets =
        branching_sets(&projection.graph, &|_, _| 1.0, SETS[usize::from(rule == Branching::RuleC)]);
    if rule == Branching::RuleC {
        sets.retain(|set| (projection.graph.crossings(set) - 1.5).abs() <= RULE_C_WIDTH);
        sets.truncate(1);
    }
    let cut = |set| {
        Cut::crossings(
            "subtour",
            program,
            [projection.lift(set)],
            projection.graph.requirement(set),
        )
    };
    sets.iter().filter_map(cut).collect()
}

/// The columns that `rule` offers beside `rows` candidate rows. Ranks and flows are candidates only once all
/// arcs and visits are integer.
pub(super) fn columns(
    rule: Branching,
    program: &Program,
    point: &Point,
    rows: usize,
) -> Vec<usize> {
    let arcs: Vec<_> =
        point.fractional().filter(|&(column, _)| column < program.arcs.len()).collect();
    let visits =
        point.fractional().filter(|(column, _)| program.visits.binary_search(column).is_ok());
    // Values that differ only by rounding errors count as ties.
    let distance = |value: f64| ((value - 0.5).abs() * 1e6).round() as i64;
    let longest = |column: usize| (-program.columns[column].cost, column);
    let closest = arcs.iter().min_by_key(|&&(column, value)| (distance(value), longest(column)));
    let chosen: Vec<(usize, f64)> = match rule {
        Branching::RuleC if rows > 0 => Vec::new(),
        Branching::RuleA | Branching::RuleC => Vec::from_iter(closest.copied()),
        Branching::RuleB => {
            let middle = closest.map_or(0.5, |arc| arc.1);
            let near =
                arcs.into_iter().filter(|arc| (arc.1 - middle).abs() <= RULE_B_WIDTH * middle);
            Vec::from_iter(near.min_by_key(|arc| longest(arc.0)))
        }
        Branching::ClosestToHalf => Vec::from_iter(
            arcs.into_iter().min_by_key(|&(column, value)| (distance(value), column)),
        ),
        Branching::VisitsFirst => {
            Some(Vec::from_iter(visits)).filter(|visits| !visits.is_empty()).unwrap_or(arcs)
        }
        Branching::Reliability => visits.chain(arcs).collect(),
    };
    chosen.into_iter().map(|(column, _)| column).collect()
}
