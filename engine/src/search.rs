//! The tree: best bound first, with plunges.

use std::collections::BinaryHeap;
use std::time::{Duration, Instant};

use crate::branching::PseudoCosts;
use crate::cut_loop::Fate;
use crate::domain::Domain;
use crate::known::Watch;
use crate::node::{Decision, Node};
use crate::relaxation::Relaxation;
use crate::safe_bound::SafeBound;
use crate::{Bound, Error, Incumbent, Model, Point, Settings, Statistics};

/// A plunge goes on while the child's estimate is within this share of the gap.
const PLUNGE_SHARE: f64 = 0.5;
/// The search gives up after this many LPs that HiGHS could not solve, even from scratch.
const MOST_LP_FAILURES: u32 = 1000;
/// Past this many open nodes, new ones keep no basis, which is most of a node's size.
const MOST_WARM_STARTS: usize = 200_000;

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Termination {
    /// No node is left: the best solution is optimal within the gap, or there is none.
    Complete,
    /// The deadline or the node limit was reached.
    Limit,
    /// The LP solver kept failing. The solution and the bound still hold.
    Numerical,
}

/// The result of a search.
#[derive(Debug)]
pub struct Outcome<S> {
    /// Why it ended.
    pub termination: Termination,
    /// The best solution found.
    pub best: Option<Incumbent<S>>,
    /// No solution costs less. `None` says that there is no solution.
    pub lower_bound: Option<i64>,
    /// Where the work went.
    pub statistics: Statistics,
}

/// Minimises `model`, starting from a solution if one is at hand.
///
/// # Errors
/// If HiGHS refuses a call, or a step contradicts [`Settings::known`].
pub fn solve<M: Model>(
    model: &mut M,
    start: Option<Incumbent<M::Solution>>,
    settings: &Settings,
) -> Result<Outcome<M::Solution>, Error> {
    let mut search = Search::new(model, settings)?;
    if let Some(start) = start {
        search.offer(start);
    }
    let (termination, bound) = search.run()?;
    search.watch.final_bound(bound)?;
    search.statistics.lp_iterations = search.relaxation.lp.iterations;
    Ok(Outcome {
        termination,
        best: search.best,
        lower_bound: (bound < i64::MAX).then_some(bound),
        statistics: search.statistics,
    })
}

pub(crate) struct Search<'a, M: Model> {
    pub model: &'a mut M,
    pub settings: &'a Settings,
    pub domain: Domain,
    pub relaxation: Relaxation<M::Row>,
    /// The LP's last point.
    pub point: Point,
    pub best: Option<Incumbent<M::Solution>>,
    /// Only solutions cheaper than this are sought.
    pub cutoff: i64,
    /// The root's reduced costs, which fix more columns each time that the cutoff falls.
    pub root_duals: Option<SafeBound>,
    /// The cutoff for which they last did.
    pub fixed_for: i64,
    pub pseudo_costs: PseudoCosts<M::Row>,
    /// The node count at which the model's heuristic runs next.
    next_heuristic: u64,
    pub lp_failures: u32,
    pub watch: Watch,
    pub statistics: Statistics,
}

impl<'a, M: Model> Search<'a, M> {
    pub fn new(model: &'a mut M, settings: &'a Settings) -> Result<Self, Error> {
        let domain = Domain::new(model);
        Ok(Self {
            relaxation: Relaxation::new(model, &domain)?,
            watch: Watch::new(model, settings.known.as_ref())?,
            point: Point::new(model.column_count()),
            model,
            settings,
            domain,
            best: None,
            cutoff: i64::MAX,
            root_duals: None,
            fixed_for: i64::MAX,
            pseudo_costs: PseudoCosts::new(),
            next_heuristic: 0,
            lp_failures: 0,
            statistics: Statistics::default(),
        })
    }

    /// Returns why the search ended, and its bound: `i64::MAX` if there is no solution.
    fn run(&mut self) -> Result<(Termination, i64), Error> {
        let Some(root) = self.root() else { return Ok((Termination::Complete, self.cutoff)) };
        let mut open = BinaryHeap::from([root]);
        let mut plunge = None;
        let mut logged = Instant::now();
        let termination = loop {
            let plunging = plunge.is_some();
            let Some(mut node) = plunge.take().or_else(|| open.pop()) else {
                break Termination::Complete;
            };
            if node.bound >= self.cutoff {
                self.watch.enter(self.model, &node.path);
                self.watch.bound(node.bound, self.cutoff)?;
                continue;
            }
            if let Some(termination) = self.reason_to_stop() {
                open.push(node);
                break termination;
            }
            self.statistics.nodes += 1;
            let fate =
                if self.enter(&node, plunging)? { self.process(&mut node)? } else { Fate::Closed };
            if node.depth == 0 {
                let bound = if matches!(fate, Fate::Closed) { i64::MAX } else { node.bound };
                self.statistics.root_bound = Some(bound.min(self.cutoff)).filter(|&b| b < i64::MAX);
            }
            match fate {
                Fate::Closed => {}
                Fate::Interrupted => {
                    open.push(node);
                    break Termination::Limit;
                }
                Fate::Split(mut children) => {
                    if open.len() > MOST_WARM_STARTS {
                        children.iter_mut().for_each(|child| child.warm_start = None);
                    }
                    children.sort();
                    let least = open.peek().map_or(node.bound, |top| top.bound.min(node.bound));
                    let reach = least as f64 + PLUNGE_SHARE * (self.cutoff as f64 - least as f64);
                    plunge = children.pop_if(|child| child.estimate <= reach);
                    open.extend(children);
                    if node.depth == 0 || logged.elapsed() > Duration::from_secs(5) {
                        logged = Instant::now();
                        let (nodes, best) =
                            (self.statistics.nodes, self.best.as_ref().map(|b| b.cost));
                        log::info!(
                            "{nodes} nodes, {} open, bound {least}, best {best:?}",
                            open.len()
                        );
                    }
                }
            }
        };
        Ok((termination, open.peek().map_or(self.cutoff, |node| node.bound.min(self.cutoff))))
    }

    /// The root, with the bound that the columns give alone. `None` if a range is empty.
    pub fn root(&self) -> Option<Node<M::Row>> {
        let mut bound = 0;
        for column in 0..self.model.column_count() {
            let (cost, (lower, upper)) = (self.domain.cost(column), self.domain.bounds(column));
            if lower > upper {
                return None;
            }
            bound += cost * if cost > 0 { lower } else { upper };
        }
        Some(Node::root(bound))
    }

    fn reason_to_stop(&self) -> Option<Termination> {
        let enough = self.settings.node_limit.is_some_and(|limit| self.statistics.nodes >= limit);
        if enough || self.settings.deadline.passed() {
            Some(Termination::Limit)
        } else {
            (self.lp_failures > MOST_LP_FAILURES).then_some(Termination::Numerical)
        }
    }

    /// Sets up the domain and the LP for `node`. Says whether its decisions can all hold.
    fn enter(&mut self, node: &Node<M::Row>, plunging: bool) -> Result<bool, Error> {
        let start = Instant::now();
        let shrunk = self.fix_globally()?;
        self.watch.enter(self.model, &node.path);
        self.domain.reset();
        let (mut ranges, mut nonzero, mut consistent) = (Vec::new(), Vec::new(), true);
        for decision in node.path.all_decisions() {
            match decision {
                Decision::Row(row, range) => ranges.push((row, *range)),
                Decision::Column(bound) => {
                    consistent &= self.domain.tighten(*bound);
                    nonzero.extend((!bound.admits(0)).then_some(bound.column()));
                }
            }
        }
        if !consistent || !self.relaxation.impose_ranges(self.model, &ranges)? {
            self.watch.bound(i64::MAX, self.cutoff)?;
            return Ok(false);
        }
        self.relaxation.add_columns(self.model, &self.domain, nonzero)?;
        self.relaxation.impose_bounds(&self.domain)?;
        if let Some(warm_start) = node.warm_start.as_ref().filter(|_| shrunk || !plunging) {
            self.relaxation.restore(self.model, warm_start)?;
        }
        self.statistics.record("node set-up", start, 0);
        Ok(true)
    }

    /// Applies the root's reduced costs if the cutoff has fallen, and says whether it did.
    pub fn fix_globally(&mut self) -> Result<bool, Error> {
        let Some(root) = self.root_duals.as_mut().filter(|_| self.cutoff < self.fixed_for) else {
            return Ok(false);
        };
        self.fixed_for = self.cutoff;
        let fixings: Vec<Bound> = root.fixings(self.cutoff).collect();
        self.watch.fixings(&fixings, true, self.cutoff)?;
        self.statistics.fixed_columns += self.domain.tighten_globally(&fixings);
        // That also left the current node, so these hold for the whole tree.
        let joint = root.joint_fixings(self.model, &self.domain, self.cutoff);
        self.watch.fixings(&joint, true, self.cutoff)?;
        self.statistics.fixed_columns += self.domain.tighten_globally(&joint);
        root.columns.retain(|priced| !self.domain.is_fixed(priced.column));
        let alive = &self.domain.alive;
        // These columns may be basic, and HiGHS drops a basis that loses one.
        let basis = if joint.is_empty() { None } else { self.relaxation.warm_start() };
        self.relaxation.remove_columns(|column| alive.position(column).is_none())?;
        if let Some(basis) = basis {
            self.relaxation.remove_empty_base_rows(self.model, alive)?;
            self.relaxation.restore(self.model, &basis)?;
        }
        // A few more columns in the LP cost less than pricing them in one by one.
        if alive.len() <= 2 * self.relaxation.active.len() {
            self.relaxation.add_columns(
                self.model,
                &self.domain,
                alive.members().iter().copied(),
            )?;
        }
        let nonzero = fixings.iter().filter(|bound| !bound.admits(0)).map(|bound| bound.column());
        self.relaxation.add_columns(self.model, &self.domain, nonzero)?;
        Ok(true)
    }

    /// Keeps a solution if it is the best so far, and says whether it is.
    pub fn offer(&mut self, found: Incumbent<M::Solution>) -> bool {
        let better = self.best.as_ref().is_none_or(|best| found.cost < best.cost);
        if better {
            self.cutoff = self.cutoff.min(self.settings.cutoff(found.cost));
            log::debug!("solution of cost {} at node {}", found.cost, self.statistics.nodes);
            self.best = Some(found);
        }
        better
    }

    /// Runs the model's heuristic on the current point, ever more rarely as the tree grows.
    pub fn improve(&mut self) {
        let nodes = self.statistics.nodes;
        if nodes < self.next_heuristic {
            return;
        }
        let start = Instant::now();
        let found = self.model.improve(&self.point, self.best.as_ref(), self.settings.deadline);
        let better = found.is_some_and(|found| self.offer(found));
        self.next_heuristic = nodes + if better { 1 } else { 5 + (nodes / 4).min(200) };
        self.statistics.record("LP-guided heuristic", start, better.into());
    }
}
