//! The work at one node: solve, price and separate until it closes or has to be split.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;
use std::time::Instant;

use haulcut_control::lock;

use crate::lp::Status;
use crate::node::{Node, Step};
use crate::pricing::Pricing;
use crate::safe_bound::{Claim, SafeBound};
use crate::search::Search;
use crate::{Bound, Error, Model};

/// While cuts are being found, columns are priced every so many rounds.
pub(crate) const PRICING_INTERVAL: usize = 4;

/// How the work at a node ended.
pub(crate) enum NodeResult<R> {
    /// It holds no solution below the cutoff.
    Closed,
    Split(Vec<Node<R>>),
    Interrupted,
}

/// Either the node's result, or what the cut loop goes on with.
pub(crate) type Flow<R, T> = Result<ControlFlow<NodeResult<R>, T>, Error>;

impl<M: Model> Search<'_, M> {
    pub fn process(&mut self, node: &mut Node<M::Row>) -> Result<NodeResult<M::Row>, Error> {
        // The LP's values since columns last entered.
        let mut objectives = Vec::new();
        let mut rounds = 0;
        loop {
            self.cutoff = self.tree.cutoff();
            let duals = match self.solve_lp(node)? {
                Continue(duals) => duals,
                Break(node_result) => return Ok(node_result),
            };
            node.estimate = self.relaxation.objective();
            if let Some(origin) = node.origin.take() {
                lock(&self.tree.pseudo_costs).observe(&origin, node.estimate);
            }
            objectives.push(node.estimate);
            if let Some(beside) = self.beside.as_ref().filter(|_| rounds % PRICING_INTERVAL == 3) {
                _ = beside.try_send(self.point.clone());
            }
            let integer = self.point.fractional().next().is_none();
            let sparse = self.relaxation.active.len() < self.domain.alive.len();
            let due = (node.depth == 0 || sparse) && rounds % PRICING_INTERVAL == 0;
            let price_first = due || integer || node.estimate > self.lp_cutoff();
            let mut cuts = Vec::new();
            if !price_first {
                cuts = self.separate(node, &objectives)?;
            }
            if cuts.is_empty() {
                let safe = match self.price(node, &duals, Claim::Cost)? {
                    Pricing::Done(safe) => safe,
                    Pricing::Ended(node_result) => return Ok(node_result),
                    Pricing::Entered => {
                        objectives.clear();
                        continue;
                    }
                };
                if integer {
                    match self.settle_integer_point(node, &safe)? {
                        Continue(lazy) => cuts = lazy,
                        Break(node_result) => return Ok(node_result),
                    }
                } else if price_first {
                    cuts = self.separate(node, &objectives)?;
                }
                if cuts.is_empty() {
                    return self.leave(node, safe);
                }
                self.relaxation.age_rows()?;
                self.fix(node, safe)?;
            } else {
                self.relaxation.age_rows()?;
            }
            let start = Instant::now();
            let added = self.relaxation.add_rows(self.model, cuts)?;
            self.statistics.record("new rows", start, added);
            rounds += 1;
        }
    }

    /// The LP value above which a safe bound is expected to reach the cutoff.
    pub fn lp_cutoff(&self) -> f64 {
        if self.cutoff == i64::MAX {
            return f64::INFINITY;
        }
        (self.cutoff - 1) as f64 + 1e-3 + 1e-10 * self.cutoff.abs() as f64
    }

    /// Solves the LP to optimality and gives its duals, unless the node ends on the way.
    pub fn solve_lp(&mut self, node: &mut Node<M::Row>) -> Flow<M::Row, Vec<f64>> {
        let (mut cutoff, mut from_scratch) = (self.lp_cutoff(), false);
        loop {
            let start = Instant::now();
            let status = self.relaxation.run(cutoff, self.settings.deadline)?;
            let (multipliers, claim) = match status {
                Status::Infeasible => (self.relaxation.farkas_ray(), Claim::Infeasibility),
                Status::Failed => (None, Claim::Cost),
                _ => (self.relaxation.read_solution(&mut self.point), Claim::Cost),
            };
            self.statistics.record("LP", start, 0);
            if let Some(multipliers) = multipliers {
                if status == Status::Optimal {
                    return Ok(Continue(multipliers));
                }
                if let Some(origin) = node.origin.take().filter(|_| cutoff.is_finite()) {
                    lock(&self.tree.pseudo_costs).observe(&origin, cutoff);
                }
                match self.price(node, &multipliers, claim)? {
                    Pricing::Ended(node_result) => return Ok(Break(node_result)),
                    Pricing::Entered => continue,
                    Pricing::Done(_) => {}
                }
            }
            // HiGHS's word could not be confirmed: ask for more, and then do without it.
            if status == Status::TimeLimit || self.settings.deadline.passed() {
                return Ok(Break(NodeResult::Interrupted));
            } else if status == Status::CutOff && cutoff.is_finite() {
                cutoff = f64::INFINITY;
            } else if !from_scratch {
                from_scratch = true;
                self.relaxation.lp.forget_basis();
            } else {
                log::debug!("an LP ended with an unconfirmed {status:?}");
                self.lp_failures += 1;
                return self.split_anywhere(node).map(Break);
            }
        }
    }

    /// Fixes columns by their reduced costs: at the root for good, elsewhere for the subtree.
    fn fix(&mut self, node: &mut Node<M::Row>, safe: SafeBound) -> Result<(), Error> {
        if node.depth == 0 {
            (self.root_duals, self.fixed_for) = (Some(safe), i64::MAX);
            self.proof_buffer.keep_for_root();
            self.fix_globally()?;
        } else if self.cutoff < i64::MAX {
            // Bounds on columns outside the LP would only fill memory.
            let in_lp = |bound: &Bound| self.relaxation.active.position(bound.column()).is_some();
            let mut fixings: Vec<Bound> = safe.fixings(self.cutoff).filter(in_lp).collect();
            self.watch.fixings(&fixings, false, self.cutoff)?;
            fixings.retain(|&bound| self.domain.tighten(bound));
            if !fixings.is_empty() {
                self.proof_buffer.fixed(node.id, &fixings, self.cutoff);
                node.path = node.path.then(Step::Fixed(fixings));
                self.watch.enter(self.model, &node.path);
            }
        }
        self.relaxation.impose_bounds(&self.domain)
    }

    /// Ends a node whose point is fractional and yields no more cuts.
    fn leave(
        &mut self,
        node: &mut Node<M::Row>,
        safe: SafeBound,
    ) -> Result<NodeResult<M::Row>, Error> {
        self.improve();
        if node.bound >= self.cutoff {
            return Ok(NodeResult::Closed);
        }
        if self.settings.deadline.passed() {
            return Ok(NodeResult::Interrupted);
        }
        let choice = self.choose_branch(node)?;
        self.relaxation.age_rows()?;
        node.warm_start = self.relaxation.warm_start().map(Arc::new);
        self.fix(node, safe)?;
        Ok(NodeResult::Split(self.branch(node, &choice)))
    }
}
