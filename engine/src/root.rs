//! The linear relaxation with the chosen cuts, and nothing else: no solution, fixing or branching.

use std::ops::ControlFlow::{Break, Continue};

use crate::cut_loop::{NodeResult, PRICING_INTERVAL};
use crate::node::Node;
use crate::pricing::Pricing;
use crate::safe_bound::Claim;
use crate::search::Search;
use crate::tree::Tree;
use crate::{Error, Model, Settings, Statistics};

/// What the cut loop reached at the root.
#[derive(Debug)]
pub struct Root<R> {
    /// No solution costs less. `None` says that there is no solution.
    pub lower_bound: Option<i64>,
    /// The cuts in the last LP.
    pub cuts: Vec<R>,
    /// Where the work went.
    pub statistics: Statistics,
}

/// Adds cuts until the separators find none, or time is up.
///
/// # Errors
/// If HiGHS refuses a call, or a step contradicts [`Settings::known`].
pub fn solve_root<M: Model>(model: &M, settings: &Settings) -> Result<Root<M::Row>, Error> {
    settings.progress.enter("root");
    let tree = Tree::new(settings, None, None);
    let plugins = model.plugins();
    let mut search = Search::new(model, &plugins, settings, &tree, None)?;
    search.scheduler.disable_back_off();
    let mut bound = i64::MAX;
    if let Some(mut node) = search.root() {
        search.statistics.nodes = 1;
        let closed = matches!(search.exhaust_cuts(&mut node)?, Some(NodeResult::Closed));
        bound = if closed { search.cutoff } else { node.bound };
    }
    search.watch.final_bound(bound)?;
    let lower_bound = (bound < i64::MAX).then_some(bound);
    search.statistics.root_bound = lower_bound;
    let cuts = search.relaxation.cuts().cloned().collect();
    Ok(Root { lower_bound, cuts, statistics: search.into_statistics() })
}

impl<M: Model> Search<'_, M> {
    /// Gives the node's result if it ends before the cuts do.
    fn exhaust_cuts(
        &mut self,
        node: &mut Node<M::Row>,
    ) -> Result<Option<NodeResult<M::Row>>, Error> {
        let (mut rounds, mut highest) = (0, f64::MIN);
        loop {
            let duals = match self.solve_lp(node)? {
                Continue(duals) => duals,
                Break(node_result) => return Ok(Some(node_result)),
            };
            let (objective, cuts) = (self.relaxation.objective(), self.separate(node, &[])?);
            let mut rose = objective > highest + 1e-6 * objective.abs();
            if cuts.is_empty() || rounds % PRICING_INTERVAL == 0 {
                match self.price(node, &duals, Claim::Cost)? {
                    Pricing::Ended(node_result) => return Ok(Some(node_result)),
                    Pricing::Entered => (highest, rose) = (f64::MIN, false),
                    Pricing::Done(_) if cuts.is_empty() => return Ok(None),
                    Pricing::Done(_) => {}
                }
            }
            // Rows leave only after a rise, so the loop cannot go round in a circle.
            if rose {
                highest = objective;
                self.relaxation.age_rows()?;
            }
            self.relaxation.add_rows(self.model, cuts)?;
            rounds += 1;
        }
    }
}
