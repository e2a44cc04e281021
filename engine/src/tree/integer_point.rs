//! Nodes whose LP point is integer, and nodes on which the LP is no help.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;
use std::time::Instant;

use crate::bounds::Bound;
use crate::branching::decision::BranchingObject;
use crate::error::Error;
use crate::model::{Model, check_point};
use crate::outcome::Termination;
use crate::plugins::{Incumbent, ONE, Verdict};
use crate::pricing::safe_bound::{PricedColumn, SafeBound};
use crate::tree::node::Node;
use crate::tree::proof_log::Evidence;
use crate::tree::worker::{Context, Flow, NodeResult, Worker};

/// Checks the LP's integer point. The node goes on only if that gives lazy rows that the LP lacks.
pub(super) fn enforce_constraints<M: Model>(
    worker: &mut Worker<'_, M>,
    node: &mut Node<M::Row>,
    safe: &SafeBound,
) -> Flow<M::Row, Vec<Arc<M::Row>>> {
    let rounded: Vec<_> = worker.point.entries().map(|(j, value)| (j, value.round())).collect();
    worker.point.assign(rounded.into_iter());
    match check_and_offer(worker)? {
        Verdict::Undecided => return Ok(Break(NodeResult::Interrupted)),
        Verdict::Feasible(()) if node.bound >= worker.cutoff => {
            return Ok(Break(NodeResult::Closed));
        }
        Verdict::Feasible(()) => {}
        Verdict::Conflict(bounds) => {
            if !bounds.iter().all(|bound| worker.domain.is_listed(bound.column())) {
                return Err(Error::GeneratedColumns("a conflict that bounds one of them"));
            }
            worker.statistics.conflicts += 1;
            node.warm_start = worker.relaxation.warm_start().map(Arc::new);
            return Ok(Break(split_conflict(worker, node, &bounds)));
        }
        Verdict::Violated(mut rows) => {
            rows.retain(|row| worker.relaxation.row_position(row).is_none());
            if !rows.is_empty() {
                return Ok(Continue(rows.into_iter().map(Arc::new).collect()));
            }
        }
    }
    // Only rounding errors keep the node open. Branch on the column where they cost the bound most.
    let loss = |priced: &&PricedColumn| {
        let end = if priced.reduced_cost > 0 { priced.lower } else { priced.upper };
        priced.reduced_cost * i128::from(worker.point.value(priced.column) as i64 - end)
    };
    match safe.columns.iter().max_by_key(loss) {
        Some(priced) => Ok(Break(bisect(worker, node, priced.column))),
        None => branch_without_lp(worker, node).map(Break),
    }
}

/// Checks the worker's point, which is integer, and makes it the incumbent if it is a better solution.
fn check_and_offer<M: Model>(worker: &mut Worker<'_, M>) -> Result<Verdict<M::Row, ()>, Error> {
    let Context { model, plugins, settings, tree, .. } = *worker.context;
    let (point, start) = (&worker.point, Instant::now());
    let mut violated = model.base_rows();
    violated.retain(|row| !point.meets(model, row, model.range(row)));
    if !violated.is_empty() {
        return Ok(Verdict::Violated(violated));
    }
    let verdict = check_point(model, plugins, point, settings.deadline);
    let feasible = matches!(verdict, Verdict::Feasible(_));
    worker.statistics.record("integer points", start, feasible.into());
    match &verdict {
        Verdict::Violated(rows) => rows.iter().try_for_each(|row| worker.debug.row(model, row))?,
        Verdict::Conflict(bounds) => worker.debug.conflict(bounds)?,
        Verdict::Feasible(_) | Verdict::Undecided => {}
    }
    Ok(verdict.and_then(|solution| {
        let cost = point.entries().map(|(j, x)| model.column(j).cost * x as i64).sum();
        tree.offer(Incumbent { cost, solution });
        worker.cutoff = tree.cutoff();
        Verdict::Feasible(())
    }))
}

/// No solution satisfies all of `bounds`, so child k satisfies those before the k-th and violates that one.
fn split_conflict<M: Model>(
    worker: &Worker<'_, M>,
    node: &Node<M::Row>,
    bounds: &[Bound],
) -> NodeResult<M::Row> {
    let (mut children, mut rest) = (Vec::new(), None);
    for &bound in bounds.iter().filter(|&&bound| !worker.domain.implies(bound)) {
        let (floor, satisfying_side) = match bound {
            Bound::AtMost(_, max) => (max, 0),
            Bound::AtLeast(_, min) => (min - 1, 1),
        };
        let object = BranchingObject::Column(bound.column());
        let mut sides = worker.split(rest.as_ref().unwrap_or(node), &object, floor);
        sides.swap(0, satisfying_side);
        let [satisfies, violates] = sides;
        children.push(Node { depth: node.depth + 1, ..violates });
        rest = Some(satisfies);
    }
    if !worker.discards_branches {
        let id = rest.map_or(node.id, |rest| rest.id);
        worker.proof.note(id, Evidence::Conflict(&worker.point, bounds));
    }
    NodeResult::Split(children)
}

/// Splits the range of a listed column that is not fixed.
fn bisect<M: Model>(
    worker: &Worker<'_, M>,
    node: &Node<M::Row>,
    column: usize,
) -> NodeResult<M::Row> {
    let (lower, upper) = worker.domain.bounds(column);
    let floor = lower + (upper - lower) / 2;
    NodeResult::Split(worker.split(node, &BranchingObject::Column(column), floor).into())
}

/// Branches on any listed column that is not fixed, or else checks the only point that is left.
pub(super) fn branch_without_lp<M: Model>(
    worker: &mut Worker<'_, M>,
    node: &Node<M::Row>,
) -> Result<NodeResult<M::Row>, Error> {
    if worker.relaxation.has_pricer {
        // Fixing all listed columns would still leave the generated ones, so the node stays open.
        worker.context.tree.end(Termination::Numerical);
        return Ok(NodeResult::Interrupted);
    }
    let (model, domain) = (worker.context.model, &worker.domain);
    let alive = domain.alive.members();
    if let Some(&column) = alive.iter().find(|&&column| !domain.is_fixed(column)) {
        return Ok(bisect(worker, node, column));
    }
    worker.point.assign(alive.iter().map(|&column| (column, domain.bounds(column).0 as f64)));
    Ok(match check_and_offer(worker)? {
        Verdict::Undecided => NodeResult::Interrupted,
        Verdict::Conflict(bounds) => split_conflict(worker, node, &bounds),
        Verdict::Feasible(()) => {
            worker.proof.note(node.id, Evidence::Bound(&[]));
            NodeResult::Closed
        }
        Verdict::Violated(rows) => {
            let point = &worker.point;
            if let Some(row) =
                rows.into_iter().find(|row| !point.meets(model, row, model.range(row)))
            {
                let min = model.range(&row).lower;
                let is_below = min.is_some_and(|min| point.activity(model, &row) < min as f64);
                let ray = [(Arc::new(row), if is_below { ONE } else { -ONE })];
                worker.proof.note(node.id, Evidence::Ray(&ray));
            }
            NodeResult::Closed
        }
    })
}
