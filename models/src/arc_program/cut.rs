//! The cuts of a program, in one form: sums of x(S : T) whatever the load, and single terms.

use haulcut_engine::{ColumnSet, Range};
use haulcut_separators::{ArcBlock, NodeSet};

use super::program::{Program, Terms, collected};

/// A row with its coefficients.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cut {
    /// The name of its family.
    pub family: &'static str,
    /// The values that it may take.
    pub range: Range,
    /// For each vertex, bit k says that it is in the k-th S, and in the k-th T. Empty if there is none.
    masks: Vec<[u64; 2]>,
    /// The factor on each x(S : T).
    sign: i64,
    /// The single terms. If there are masks, none of these is an arc.
    terms: Terms,
}

impl Cut {
    /// A row given by its terms.
    pub fn of_terms(
        family: &'static str,
        terms: impl IntoIterator<Item = (usize, i64)>,
        range: Range,
    ) -> Self {
        Self { family, range, masks: Vec::new(), sign: 0, terms: collected(terms) }
    }

    /// `Σ x(S : T) ≥ least`, over at most 64 pairs (S, T).
    pub fn passages(
        family: &'static str,
        program: &Program,
        passages: &[ArcBlock],
        min: i64,
    ) -> Self {
        let mut masks = vec![[0; 2]; program.vertices.len()];
        for (index, ArcBlock { from, to }) in passages.iter().enumerate() {
            from.iter().for_each(|vertex| masks[vertex][0] |= 1 << index);
            to.iter().for_each(|vertex| masks[vertex][1] |= 1 << index);
        }
        Self { family, range: Range::at_least(min), masks, sign: 1, terms: Vec::new() }
    }

    /// `Σ x(δ⁺(S)) ≥ least`; `None` with more than 64 sets. Where visits have columns, each term is
    /// written as y(S) − x(S : S) on the smaller side, which is sparser.
    pub fn crossings(
        family: &'static str,
        program: &Program,
        sets: impl IntoIterator<Item = NodeSet>,
        min: i64,
    ) -> Option<Self> {
        let inner = !program.visits.is_empty();
        let passage = |from: NodeSet| ArcBlock {
            to: if inner { from.clone() } else { from.complement() },
            from,
        };
        let passages: Vec<_> = sets.into_iter().map(NodeSet::smaller_side).map(passage).collect();
        let cut =
            (passages.len() <= 64).then(|| Self::passages(family, program, &passages, min))?;
        let visits = passages
            .iter()
            .flat_map(|passage| passage.from.iter())
            .map(|vertex| (program.visits[vertex], 1));
        Some(if inner { Self { sign: -1, terms: collected(visits), ..cut } } else { cut })
    }

    /// The vertices of the first S.
    pub fn first_set(&self) -> impl Iterator<Item = usize> {
        (0..self.masks.len()).filter(|&vertex| self.masks[vertex][0] & 1 == 1)
    }

    /// Subtracts a column that is not an arc from the row.
    pub fn less(self, column: usize) -> Self {
        Self { terms: collected(self.terms.into_iter().chain([(column, -1)])), ..self }
    }

    /// It goes through the columns, the arcs out of each S or the arcs into each T, whichever are fewest.
    pub fn expand(
        &self,
        program: &Program,
        columns: &ColumnSet,
        mut entry: impl FnMut(usize, i64),
    ) {
        expand_terms(&self.terms, columns, &mut entry);
        let coefficient = |arc: usize| {
            let arc = program.arcs[arc];
            self.sign * i64::from((self.masks[arc.tail][0] & self.masks[arc.head][1]).count_ones())
        };
        let lists = |side: usize| {
            let arcs = [&program.leaving, &program.entering][side];
            self.masks
                .iter()
                .zip(arcs)
                .filter(move |(masks, _)| masks[side] != 0)
                .map(|(_, arcs)| arcs)
        };
        let sizes = [0, 1].map(|side| lists(side).map(Vec::len).sum::<usize>());
        let side = usize::from(sizes[1] < sizes[0]);
        let mut report = |position: usize, arc: usize| match coefficient(arc) {
            0 => {}
            value => entry(position, value),
        };
        if columns.members().len() < sizes[side] {
            let arcs = columns
                .members()
                .iter()
                .enumerate()
                .filter(|&(_, &column)| column < program.arcs.len());
            arcs.for_each(|(position, &arc)| report(position, arc));
        } else {
            for &arc in lists(side).flatten() {
                columns.position(arc).into_iter().for_each(|position| report(position, arc));
            }
        }
    }
}

/// Calls `entry(position, coefficient)` for each member of `columns` that has a term.
pub fn expand_terms(terms: &Terms, columns: &ColumnSet, mut entry: impl FnMut(usize, i64)) {
    if 8 * columns.members().len() < terms.len() {
        for (position, column) in columns.members().iter().enumerate() {
            if let Ok(at) = terms.binary_search_by_key(column, |term| term.0) {
                entry(position, terms[at].1);
            }
        }
    } else {
        for &(column, coefficient) in terms {
            columns.position(column).into_iter().for_each(|position| entry(position, coefficient));
        }
    }
}
