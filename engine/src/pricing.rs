//! One pass over all columns: it gives the node its safe bound, and the LP the columns it lacks.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::cut_loop::NodeResult;
use crate::node::Node;
use crate::safe_bound::{Claim, ONE, SafeBound, rounded};
use crate::search::Search;
use crate::{Error, Model};

/// The time past the deadline that the last safe bound may take.
const GRACE: Duration = Duration::from_millis(250);
/// A column enters if its reduced cost is below minus this.
const TOLERANCE: i128 = ONE >> 22;

pub(crate) enum Pricing<R> {
    /// The node is closed, or time is up.
    Ended(NodeResult<R>),
    /// Columns have entered the LP.
    Entered,
    /// No column is missing, and the node stays open.
    Done(SafeBound),
}

impl<M: Model> Search<'_, M> {
    pub fn price(
        &mut self,
        node: &mut Node<M::Row>,
        multipliers: &[f64],
        claim: Claim,
    ) -> Result<Pricing<M::Row>, Error> {
        let start = Instant::now();
        let rows =
            self.relaxation.rows().zip(multipliers).map(|((row, range), &y)| (&**row, range, y));
        let deadline = self.settings.deadline;
        let safe = SafeBound::new(self.model, &self.domain, rows, claim, deadline.extended(GRACE));
        let Some(safe) = safe else { return Ok(Pricing::Ended(NodeResult::Interrupted)) };
        let before = node.bound;
        match claim {
            Claim::Cost => node.bound = node.bound.max(safe.ceiling()),
            Claim::Infeasibility if safe.ceiling() > 0 => node.bound = i64::MAX,
            Claim::Infeasibility => {}
        }
        if self.model.max_cost().is_some_and(|max_cost| node.bound > max_cost) {
            node.bound = i64::MAX;
        }
        let rows = self.relaxation.rows().zip(multipliers);
        let rows =
            rows.filter_map(|((row, range), &y)| Some((Arc::clone(row), rounded(y, range)?.0)));
        self.proof_buffer.priced(rows, claim, node.bound > before);
        self.watch.bound(node.bound, self.cutoff)?;
        let (pricing, entered) = if node.bound >= self.cutoff {
            (Pricing::Ended(NodeResult::Closed), 0)
        } else if deadline.passed() || !self.tree.report(self.worker, node) {
            (Pricing::Ended(NodeResult::Interrupted), 0)
        } else {
            let columns = self.entering_columns(&safe, claim);
            let entered = self.relaxation.add_columns(self.model, &self.domain, columns)?;
            (if entered > 0 { Pricing::Entered } else { Pricing::Done(safe) }, entered)
        };
        self.statistics.record("pricing and safe bounds", start, entered);
        Ok(pricing)
    }

    /// The best columns outside the LP that spoil the claim: by reduced cost, or the cheapest if
    /// the LP is infeasible.
    fn entering_columns(&self, safe: &SafeBound, claim: Claim) -> Vec<usize> {
        let mut candidates = Vec::new();
        for priced in &safe.columns {
            // A column outside the LP has 0 as its lower bound.
            let column = priced.column;
            if priced.reduced_cost < -TOLERANCE && self.relaxation.active.position(column).is_none()
            {
                let cost = self.domain.cost(column).into();
                candidates
                    .push((if claim == Claim::Cost { priced.reduced_cost } else { cost }, column));
            }
        }
        let most = self.relaxation.rows().len().max(20);
        if candidates.len() > most {
            candidates.select_nth_unstable(most);
            candidates.truncate(most);
        }
        candidates.into_iter().map(|(_, column)| column).collect()
    }
}
