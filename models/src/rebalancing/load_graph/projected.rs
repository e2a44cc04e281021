//! The rows of the location graph, in which an edge stands for the sum of its legs.

use haulcut_engine::{ColumnSet, Plugins, Point, Range, Round};
use haulcut_problems::{Instance, Stop};
use haulcut_proof::Witness;

use super::{LoadGraph, Row};
use crate::rebalancing::location_graph;
use crate::row_family::{RowFamily, Separator};

/// The separators of the location graph that run here. Its other cuts are seldom violated.
const SEPARATORS: [&str; 4] = ["components", "subtours", "fractional-capacity", "rounded-capacity"];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Projected(pub location_graph::Row);

pub(super) fn rows(rows: Vec<location_graph::Row>) -> Vec<Row> {
    rows.into_iter().map(|row| Projected(row).into()).collect()
}

impl LoadGraph<'_> {
    /// The column of the location graph that a column counts toward.
    #[inline]
    pub(super) fn pair(&self, column: usize) -> usize {
        let (from, to) = self.columns.nodes(column);
        self.locations.pairs.column(from, to)
    }

    /// The point of the location graph.
    pub(super) fn project(&self, point: &Point) -> Point {
        let entries = point.entries().map(|(column, value)| (self.pair(column), value));
        Point::summing(self.locations.pairs.column_count(), entries)
    }

    /// Adds the separators of the location graph, which see the projection of a round's point.
    pub(super) fn projected_separators<'m>(
        &'m self,
        mut plugins: Plugins<'m, Row, Vec<Stop>>,
    ) -> Plugins<'m, Row, Vec<Stop>> {
        let all = location_graph::Row::separators(self.locations.instance).into_iter();
        for Separator { name, schedule, separate } in all.filter(|it| SEPARATORS.contains(&it.name))
        {
            plugins = plugins.separator_fn(name, schedule, move |round| {
                let point = round.shared(|| self.project(round.point));
                let mut projected = Round::new(&point, round.deadline);
                (projected.number, projected.depth) = (round.number, round.depth);
                rows(separate(&self.locations, &projected))
            });
        }
        plugins
    }
}

impl<'a> RowFamily<LoadGraph<'a>> for Projected {
    /// The separators are those of the location graph, which [`LoadGraph::projected_separators`] adds.
    fn separators(_: &Instance) -> Vec<Separator<LoadGraph<'a>>> {
        Vec::new()
    }

    fn range(&self, model: &LoadGraph<'a>) -> Range {
        self.0.range(&model.locations)
    }

    fn expand(
        &self,
        model: &LoadGraph<'a>,
        columns: &ColumnSet,
        mut entry: impl FnMut(usize, i64),
    ) {
        for (position, &column) in columns.members().iter().enumerate() {
            let (from, to) = model.columns.nodes(column);
            match self.0.coefficient(&model.locations, from, to) {
                0 => {}
                coefficient => entry(position, coefficient),
            }
        }
    }

    fn name(&self, model: &LoadGraph<'a>) -> String {
        self.0.name(&model.locations)
    }

    fn witness(&self, model: &LoadGraph<'a>) -> Option<Witness> {
        self.0.witness(&model.locations)
    }
}
