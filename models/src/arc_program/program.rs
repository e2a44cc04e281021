//! A model as it is written down: binary arcs between vertices, further columns, and rows.

use std::collections::BTreeMap;

use haulcut_engine::{Column, KnownSolution, Point, Range};
use haulcut_separators::Digraph;

/// (column, coefficient), in ascending order of columns.
pub type Terms = Vec<(usize, i64)>;

/// Sorts `terms` and adds up those of one column.
pub fn collected(terms: impl IntoIterator<Item = (usize, i64)>) -> Terms {
    let mut terms: Terms = terms.into_iter().collect();
    terms.sort_unstable();
    let sums = terms
        .chunk_by(|a, b| a.0 == b.0)
        .map(|same| (same[0].0, same.iter().map(|term| term.1).sum()));
    sums.filter(|&(_, sum)| sum != 0).collect()
}

/// The sum of `columns`.
pub fn plus(columns: impl IntoIterator<Item = usize>) -> impl Iterator<Item = (usize, i64)> {
    columns.into_iter().map(|column| (column, 1))
}

/// The sum of `added` less that of `subtracted`.
pub fn difference(
    added: impl IntoIterator<Item = usize>,
    subtracted: impl IntoIterator<Item = usize>,
) -> impl Iterator<Item = (usize, i64)> {
    plus(added).chain(subtracted.into_iter().map(|column| (column, -1)))
}

/// A place on the tour, which is visited at most once unless the paper says otherwise.
pub struct Vertex {
    /// Its name in an exported model.
    pub name: String,
    /// The node of the instance.
    pub node: usize,
    /// Whether every route visits it.
    pub required: bool,
}

/// A binary column for going from one vertex to another.
#[derive(Clone, Copy)]
pub struct Arc {
    /// The vertex that it leaves.
    pub tail: usize,
    /// The vertex that it enters.
    pub head: usize,
    /// What is carried, as the number of a layer; 0 if nothing is, or if the model has no layers.
    pub load: usize,
}

/// A row that the model lists.
pub struct Constraint {
    /// Its name in an exported model.
    pub name: String,
    /// Its left side.
    pub terms: Terms,
    /// The values that it may take.
    pub range: Range,
}

/// The tour starts at vertex 0. The arcs are the first columns.
pub struct Program {
    /// The places on the tour.
    pub vertices: Vec<Vertex>,
    /// The arcs, by their columns.
    pub arcs: Vec<Arc>,
    /// The cost and the bounds of each column.
    pub columns: Vec<Column>,
    /// The rows that are listed.
    pub constraints: Vec<Constraint>,
    /// The constraints that enter the LP only when they are violated.
    pub deferred: std::ops::Range<usize>,
    /// For each vertex, the arcs that leave it.
    pub leaving: Vec<Vec<usize>>,
    /// For each vertex, the arcs that enter it.
    pub entering: Vec<Vec<usize>>,
    /// For each vertex, the column that counts its visits, if the model has such.
    pub visits: Vec<usize>,
    /// The columns of the first LP, beside the cheapest arcs.
    pub starting: Vec<usize>,
    /// The names of the columns that are no arcs.
    names: Vec<String>,
}

impl Program {
    /// A program with no column and no row yet.
    pub fn new(vertices: Vec<Vertex>) -> Self {
        Self {
            leaving: vec![Vec::new(); vertices.len()],
            entering: vec![Vec::new(); vertices.len()],
            vertices,
            arcs: Vec::new(),
            columns: Vec::new(),
            constraints: Vec::new(),
            deferred: 0..0,
            visits: Vec::new(),
            starting: Vec::new(),
            names: Vec::new(),
        }
    }

    /// Adds an arc. They come in ascending order of tail, head and load, and before other columns.
    pub fn add_arc(&mut self, tail: usize, head: usize, load: usize, cost: i64) {
        self.leaving[tail].push(self.arcs.len());
        self.entering[head].push(self.arcs.len());
        self.arcs.push(Arc { tail, head, load });
        self.columns.push(Column { cost, lower: 0, upper: 1 });
    }

    /// Adds a column that enters the LP when it is priced, and gives its number.
    pub fn add_priced_column(&mut self, name: String, column: Column) -> usize {
        self.names.push(name);
        self.columns.push(column);
        self.columns.len() - 1
    }

    /// Adds a column of no cost to the first LP, and gives its number.
    pub fn add_column(&mut self, name: String, lower: i64, upper: i64) -> usize {
        self.starting.push(self.columns.len());
        self.add_priced_column(name, Column { cost: 0, lower, upper })
    }

    /// Adds a row, unless it is empty and holds anyway.
    pub fn require(
        &mut self,
        name: String,
        terms: impl IntoIterator<Item = (usize, i64)>,
        range: Range,
    ) {
        let terms = collected(terms);
        if !terms.is_empty() || !range.contains(0) {
            self.constraints.push(Constraint { name, terms, range });
        }
    }

    /// The name of a column that is no arc.
    pub fn name(&self, column: usize) -> &str {
        &self.names[column - self.arcs.len()]
    }

    /// The names of an arc's ends, as `tail_head`.
    pub fn ends(&self, arc: usize) -> String {
        let Arc { tail, head, .. } = self.arcs[arc];
        format!("{}_{}", self.vertices[tail].name, self.vertices[head].name)
    }

    /// The arcs from `tail` to `head`, with any load.
    pub fn between(&self, tail: usize, head: usize) -> impl Iterator<Item = usize> {
        let leaving = &self.leaving[tail];
        let first = leaving.partition_point(|&arc| self.arcs[arc].head < head);
        leaving[first..].iter().copied().take_while(move |&arc| self.arcs[arc].head == head)
    }

    /// The arc from `tail` to `head` with `load`, if there is one.
    pub fn arc(&self, tail: usize, head: usize, load: usize) -> Option<usize> {
        self.between(tail, head).find(|&arc| self.arcs[arc].load == load)
    }

    /// The arcs that leave `vertex` with `load`.
    pub fn out_of(&self, vertex: usize, load: usize) -> Vec<usize> {
        self.leaving[vertex].iter().copied().filter(|&arc| self.arcs[arc].load == load).collect()
    }

    /// The arcs that enter `vertex` with `load`.
    pub fn in_to(&self, vertex: usize, load: usize) -> Vec<usize> {
        self.entering[vertex].iter().copied().filter(|&arc| self.arcs[arc].load == load).collect()
    }

    /// The arcs of a point, with their values.
    pub fn support_arcs(&self, point: &Point) -> impl Iterator<Item = (Arc, f64)> {
        point.entries().filter_map(|(column, value)| Some((*self.arcs.get(column)?, value)))
    }

    /// The point on the vertices, with its loads ignored.
    pub fn digraph(&self, point: &Point) -> Digraph {
        let arcs =
            self.support_arcs(point).map(|(arc, value)| (arc.tail, arc.head, value)).collect();
        Digraph { node_count: self.vertices.len(), arcs, free_arcs: Vec::new() }
    }

    /// The vertices of an integer point in the order of the route, if it enters none twice.
    pub fn tour(&self, point: &Point) -> Vec<usize> {
        let mut next = vec![0; self.vertices.len()];
        self.support_arcs(point).for_each(|(arc, _)| next[arc.tail] = arc.head);
        let onward = |&vertex: &usize| Some(next[vertex]).filter(|&vertex| vertex != 0);
        std::iter::successors(Some(0), onward).take(next.len()).collect()
    }

    /// The deferred constraints that a point violates.
    pub fn violated(&self, point: &Point) -> impl Iterator<Item = usize> {
        self.deferred.clone().filter(|&number| {
            let Constraint { terms, range, .. } = &self.constraints[number];
            range.violation(terms.iter().map(|&(column, a)| a as f64 * point.value(column)).sum())
                > 1e-6
        })
    }

    /// These (column, value) pairs as a solution, if they meet all bounds and rows.
    pub fn solution(
        &self,
        values: impl IntoIterator<Item = (usize, i64)>,
    ) -> Option<KnownSolution> {
        let values = BTreeMap::from_iter(collected(values));
        let value = |column: usize| values.get(&column).copied().unwrap_or(0);
        let within =
            |(at, column): (usize, &Column)| (column.lower..=column.upper).contains(&value(at));
        let met = |row: &Constraint| {
            row.range.contains(
                row.terms
                    .iter()
                    .map(|&(column, a)| i128::from(a) * i128::from(value(column)))
                    .sum(),
            )
        };
        let feasible =
            self.columns.iter().enumerate().all(within) && self.constraints.iter().all(met);
        feasible.then(|| KnownSolution(values.into_iter().collect()))
    }
}
