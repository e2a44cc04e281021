//! The ranks, and the rows that keep intervals from overlapping: (C8), (C9) and (C11) to (C14).
//!
//! Interval x runs from the odd vertex x to x* = x + 1. With t_xy for "y comes before x*" and p_xy for
//! "x comes before y", the non-overlapping condition is: if both hold, y* comes before x*.

use haulcut_engine::Range;

use crate::Misprint;
use haulcut_models::arc_program::program::Program;

pub(super) struct Intervals {
    /// The column of each vertex's rank.
    ranks: Vec<usize>,
    /// (column, v, w): the column says that v comes before w.
    comparisons: Vec<(usize, usize, usize)>,
}

impl Intervals {
    pub fn new(program: &mut Program, misprint: Option<Misprint>) -> Self {
        let count = program.vertices.len();
        let names: Vec<String> =
            program.vertices.iter().map(|vertex| vertex.name.clone()).collect();
        let rank = |(vertex, name)| {
            let later = i64::from(vertex > 0);
            program.add_column(format!("R_{name}"), later, later * (count as i64 - 1))
        };
        let mut intervals =
            Self { ranks: names.iter().enumerate().map(rank).collect(), comparisons: Vec::new() };
        let starts = (1..count).step_by(2);
        for x in starts.clone() {
            intervals.order(program, format!("open_{}", names[x]), (x, x + 1), &[]);
        }
        for arc in 0..program.arcs.len() {
            let (tail, head) = (program.arcs[arc].tail, program.arcs[arc].head);
            if tail > 0 && head > 0 {
                intervals.order(
                    program,
                    format!("C11_{}", program.ends(arc)),
                    (tail, head),
                    &[(arc, true)],
                );
            }
        }
        for (x, y) in starts
            .clone()
            .flat_map(|x| starts.clone().take_while(move |&y| y < x).map(move |y| (x, y)))
        {
            let pair = |x: usize, y: usize| format!("{}_{}", names[x], names[y]);
            let p = intervals.compare(program, format!("p_{}", pair(x, y)), (x, y));
            for (x, y, x_first) in [(x, y, true), (y, x, false)] {
                // (C12) and (C13).
                let t = intervals.compare(program, format!("t_{}", pair(x, y)), (y, x + 1));
                let conditions = [(t, true), (p, x_first)];
                let used = if misprint == Some(Misprint::NoNesting) { 1 } else { 2 };
                intervals.order(
                    program,
                    format!("C14_{}", pair(x, y)),
                    (y + 1, x + 1),
                    &conditions[..used],
                );
            }
        }
        intervals
    }

    /// Adds a binary column that says whether v comes before w.
    fn compare(&mut self, program: &mut Program, name: String, (v, w): (usize, usize)) -> usize {
        let column = program.add_column(name.clone(), 0, 1);
        self.order(program, format!("if_{name}"), (v, w), &[(column, true)]);
        self.order(program, format!("unless_{name}"), (w, v), &[(column, false)]);
        self.comparisons.push((column, v, w));
        column
    }

    /// `R_v + 1 − R_w ≤ |X*| · (the number of conditions that fail)`, each being a binary column's value.
    fn order(
        &self,
        program: &mut Program,
        name: String,
        (v, w): (usize, usize),
        conditions: &[(usize, bool)],
    ) {
        // The depot has two vertices in X*.
        let size = self.ranks.len() as i64 + 1;
        let terms =
            conditions.iter().map(|&(column, holds)| (column, if holds { size } else { -size }));
        let most = size * conditions.iter().filter(|condition| condition.1).count() as i64 - 1;
        program.require(
            name,
            terms.chain([(self.ranks[v], 1), (self.ranks[w], -1)]),
            Range::at_most(most),
        );
    }

    /// The values of these columns for a path. The reloads that it lacks come after it.
    pub fn values(&self, path: impl Iterator<Item = usize>) -> Vec<(usize, i64)> {
        let mut places = vec![None; self.ranks.len()];
        path.zip(0..).for_each(|(vertex, place)| places[vertex] = Some(place));
        let mut later = places.iter().flatten().count() as i64..;
        let places: Vec<i64> =
            places.into_iter().filter_map(|place| place.or_else(|| later.next())).collect();
        let comparisons = self
            .comparisons
            .iter()
            .map(|&(column, v, w)| (column, i64::from(places[v] < places[w])));
        self.ranks.iter().copied().zip(places.iter().copied()).chain(comparisons).collect()
    }
}
