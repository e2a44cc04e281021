//! Nodes whose LP point is integer, and nodes on which the LP is no help.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;
use std::time::Instant;

use crate::cut_loop::{Flow, NodeResult};
use crate::node::Node;
use crate::safe_bound::{ONE, Priced, SafeBound};
use crate::search::Search;
use crate::{Bound, BranchingObject, Error, Evidence, Incumbent, Model, Verdict};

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
            Verdict::Undecided => return Ok(Break(NodeResult::Interrupted)),
            Verdict::Feasible(()) if node.bound >= self.cutoff => {
                return Ok(Break(NodeResult::Closed));
            }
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
        let (model, point) = (self.model, &self.point);
        let mut broken = model.base_rows();
        broken.retain(|row| !point.meets(model, row, model.range(row)));
        if !broken.is_empty() {
            return Ok(Verdict::Violated(broken));
        }
        let verdict = crate::model::check_point(model, self.plugins, point, self.settings.deadline);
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
    fn split_conflict(&self, node: &Node<M::Row>, bounds: Vec<Bound>) -> NodeResult<M::Row> {
        let (mut children, mut rest) = (Vec::new(), None);
        for &bound in bounds.iter().filter(|&&bound| !self.domain.implies(bound)) {
            let (floor, kept) = match bound {
                Bound::AtMost(_, most) => (most, 0),
                Bound::AtLeast(_, least) => (least - 1, 1),
            };
            let object = BranchingObject::Column(bound.column());
            let mut sides = self.split(rest.as_ref().unwrap_or(node), &object, floor);
            sides.swap(0, kept);
            let [meets, breaks] = sides;
            children.push(Node { depth: node.depth + 1, ..breaks });
            rest = Some(meets);
        }
        if !self.discards_branches {
            let id = rest.map_or(node.id, |rest| rest.id);
            self.proof_buffer.note(id, Evidence::Conflict(&self.point, &bounds));
        }
        NodeResult::Split(children)
    }

    /// Splits the range of a column that is not fixed.
    fn halve(&self, node: &Node<M::Row>, column: usize) -> NodeResult<M::Row> {
        let (lower, upper) = self.domain.bounds(column);
        NodeResult::Split(
            self.split(node, &BranchingObject::Column(column), lower + (upper - lower) / 2).into(),
        )
    }

    /// Makes progress with no LP: splits any free column, or checks the one point left.
    pub fn split_anywhere(&mut self, node: &Node<M::Row>) -> Result<NodeResult<M::Row>, Error> {
        let alive = self.domain.alive.members();
        if let Some(&column) = alive.iter().find(|&&column| !self.domain.is_fixed(column)) {
            return Ok(self.halve(node, column));
        }
        self.point
            .assign(alive.iter().map(|&column| (column, self.domain.bounds(column).0 as f64)));
        Ok(match self.judge()? {
            Verdict::Undecided => NodeResult::Interrupted,
            Verdict::Conflict(bounds) => self.split_conflict(node, bounds),
            Verdict::Feasible(()) => {
                self.proof_buffer.note(node.id, Evidence::Bound(&[]));
                NodeResult::Closed
            }
            Verdict::Violated(rows) => {
                let (model, point) = (self.model, &self.point);
                if let Some(row) =
                    rows.into_iter().find(|row| !point.meets(model, row, model.range(row)))
                {
                    let least = model.range(&row).lower;
                    let short =
                        least.is_some_and(|least| point.activity(model, &row) < least as f64);
                    let ray = [(Arc::new(row), if short { ONE } else { -ONE })];
                    self.proof_buffer.note(node.id, Evidence::Ray(&ray));
                }
                NodeResult::Closed
            }
        })
    }
}
