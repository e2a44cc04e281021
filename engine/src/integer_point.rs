//! Nodes whose LP point is integer, and nodes on which the LP is no help.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;
use std::time::Instant;

use crate::cut_loop::{Fate, Flow};
use crate::node::{Decision, Node};
use crate::safe_bound::{Priced, SafeBound};
use crate::search::Search;
use crate::{Bound, Error, Incumbent, Model, Verdict};

impl<M: Model> Search<'_, M> {
    /// Puts the LP's integer point to the model. Goes on only with lazy rows that the LP lacks.
    pub fn settle_integer_point(
        &mut self,
        node: &mut Node<M::Row>,
        safe: &SafeBound,
    ) -> Flow<M::Row, Vec<Arc<M::Row>>> {
        let rounded: Vec<_> = self.point.entries().map(|(j, value)| (j, value.round())).collect();
        self.point.assign(rounded.into_iter());
        match self.judge()? {
            Verdict::Undecided => return Ok(Break(Fate::Interrupted)),
            Verdict::Feasible(()) if node.bound >= self.cutoff => return Ok(Break(Fate::Closed)),
            Verdict::Feasible(()) => {}
            Verdict::Conflict(bounds) => {
                self.statistics.conflicts += 1;
                node.warm_start = self.relaxation.warm_start().map(Arc::new);
                return Ok(Break(self.split_conflict(node, bounds)));
            }
            Verdict::Violated(mut rows) => {
                rows.retain(|row| self.relaxation.row_position(row).is_none());
                if !rows.is_empty() {
                    return Ok(Continue(rows.into_iter().map(Arc::new).collect()));
                }
            }
        }
        // Only rounding errors keep the node open. Split where they cost the safe bound most.
        let loss = |priced: &&Priced| {
            let end = if priced.reduced_cost > 0 { priced.lower } else { priced.upper };
            priced.reduced_cost * i128::from(self.point.value(priced.column) as i64 - end)
        };
        match safe.columns.iter().max_by_key(loss) {
            Some(priced) => Ok(Break(self.halve(node, priced.column))),
            None => self.split_anywhere(node).map(Break),
        }
    }

    /// Checks the current point, which is integer, and keeps it if it is a better solution.
    fn judge(&mut self) -> Result<Verdict<M::Row, ()>, Error> {
        let start = Instant::now();
        let (model, point) = (&*self.model, &self.point);
        let mut broken = model.base_rows();
        broken.retain(|row| !point.meets(model, row, model.range(row)));
        if !broken.is_empty() {
            return Ok(Verdict::Violated(broken));
        }
        let verdict = self.model.check(&self.point, self.settings.deadline);
        let feasible = matches!(verdict, Verdict::Feasible(_));
        self.statistics.record("integer points", start, feasible.into());
        Ok(match verdict {
            Verdict::Feasible(solution) => {
                let cost = self.point.entries().map(|(j, x)| self.domain.cost(j) * x as i64).sum();
                self.offer(Incumbent { cost, solution });
                Verdict::Feasible(())
            }
            Verdict::Violated(rows) => {
                rows.iter().try_for_each(|row| self.watch.row(self.model, row))?;
                Verdict::Violated(rows)
            }
            Verdict::Conflict(bounds) => {
                self.watch.conflict(&bounds)?;
                Verdict::Conflict(bounds)
            }
            Verdict::Undecided => Verdict::Undecided,
        })
    }

    /// No solution meets all of `bounds`: child k meets those before the k-th and breaks that one.
    fn split_conflict(&self, node: &Node<M::Row>, mut bounds: Vec<Bound>) -> Fate<M::Row> {
        bounds.retain(|&bound| !self.domain.implies(bound));
        let children = (0..bounds.len()).map(|k| {
            let decisions = bounds[..k].iter().copied().chain([bounds[k].negated()]);
            node.child(decisions.map(Decision::Column).collect())
        });
        Fate::Split(children.collect())
    }

    /// Splits the range of a column that is not fixed.
    fn halve(&self, node: &Node<M::Row>, column: usize) -> Fate<M::Row> {
        let (lower, upper) = self.domain.bounds(column);
        let down = Bound::AtMost(column, lower + (upper - lower) / 2);
        let sides = [down, down.negated()];
        Fate::Split(sides.map(|bound| node.child(vec![Decision::Column(bound)])).into())
    }

    /// Makes progress with no LP: splits any free column, or checks the one point left.
    pub fn split_anywhere(&mut self, node: &Node<M::Row>) -> Result<Fate<M::Row>, Error> {
        let alive = self.domain.alive.members();
        if let Some(&column) = alive.iter().find(|&&column| !self.domain.is_fixed(column)) {
            return Ok(self.halve(node, column));
        }
        self.point
            .assign(alive.iter().map(|&column| (column, self.domain.bounds(column).0 as f64)));
        Ok(match self.judge()? {
            Verdict::Undecided => Fate::Interrupted,
            _ => Fate::Closed,
        })
    }
}
