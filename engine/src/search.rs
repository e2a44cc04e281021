//! One worker of a search: its LP, and the bounds of the node in its hands.

use std::sync::mpsc::SyncSender;
use std::time::Instant;

use crate::Plugins;
use crate::cut_loop::NodeResult;
use crate::cuts::scheduler::Scheduler;
use crate::domain::Domain;
use crate::known::DebugSolution;
use crate::node::Node;
use crate::proof_log::ProofBuffer;
use crate::relaxation::Relaxation;
use crate::safe_bound::SafeBound;
use crate::tree::Tree;
use crate::{
    Bound, Branch, BranchingObject, Error, Evidence, Incumbent, Model, Point, ProofLog, Settings,
    Statistics,
};

pub(crate) struct Search<'a, M: Model> {
    pub model: &'a M,
    pub plugins: &'a Plugins<'a, M::Row, M::Solution>,
    pub scheduler: Scheduler<'a, M::Row>,
    pub settings: &'a Settings,
    pub tree: &'a Tree<'a, M>,
    pub worker: usize,
    pub domain: Domain,
    pub relaxation: Relaxation<M::Row>,
    /// The LP's last point.
    pub point: Point,
    /// The tree's cutoff when it was last read.
    pub cutoff: i64,
    /// The root's reduced costs, which fix more columns each time that the cutoff falls.
    pub root_duals: Option<SafeBound>,
    /// The cutoff for which they last did.
    pub fixed_for: i64,
    /// The node count at which the model's heuristic runs next.
    next_heuristic: Vec<u64>,
    /// Takes points for that heuristic on another thread, when it is idle.
    pub beside: Option<SyncSender<Point>>,
    /// Rounds of separation so far.
    pub rounds: usize,
    /// How much of the bulletin it has read.
    pub cuts_seen: usize,
    pub lp_failures: u32,
    /// Whether the current node's children will be dropped, so that the journal must not have them.
    pub discards_branches: bool,
    pub proof_buffer: ProofBuffer<'a, M::Row>,
    pub watch: DebugSolution,
    pub statistics: Statistics,
}

impl<'a, M: Model> Search<'a, M> {
    pub fn new(
        model: &'a M,
        plugins: &'a Plugins<'a, M::Row, M::Solution>,
        settings: &'a Settings,
        tree: &'a Tree<'a, M>,
        proof_log: Option<&'a dyn ProofLog<M::Row>>,
    ) -> Result<Self, Error> {
        Self::on(Domain::new(model), model, plugins, settings, tree, proof_log)
    }

    fn on(
        domain: Domain,
        model: &'a M,
        plugins: &'a Plugins<'a, M::Row, M::Solution>,
        settings: &'a Settings,
        tree: &'a Tree<'a, M>,
        proof_log: Option<&'a dyn ProofLog<M::Row>>,
    ) -> Result<Self, Error> {
        Ok(Self {
            relaxation: Relaxation::new(model, &domain, settings.deadline)?,
            watch: DebugSolution::new(model, settings.known.as_ref())?,
            point: Point::new(model.column_count()),
            model,
            settings,
            tree,
            worker: 0,
            domain,
            cutoff: tree.cutoff(),
            root_duals: None,
            fixed_for: i64::MAX,
            next_heuristic: vec![0; plugins.heuristics.len()],
            plugins,
            scheduler: Scheduler::new(&plugins.separators, settings.cuts.as_deref()),
            beside: None,
            rounds: 0,
            cuts_seen: 0,
            lp_failures: 0,
            discards_branches: false,
            proof_buffer: ProofBuffer::new(proof_log),
            statistics: Statistics::default(),
        })
    }

    /// What builds another worker on its own thread, with the root's fixings, columns and cuts.
    pub fn recruit(
        &self,
        worker: usize,
    ) -> impl FnOnce() -> Result<Self, Error> + Send + use<'a, M> {
        let (model, plugins, settings, tree) = (self.model, self.plugins, self.settings, self.tree);
        let (mut domain, proof_log) = (self.domain.clone(), self.proof_buffer.proof_log);
        let (root_duals, fixed_for) = (self.root_duals.clone(), self.fixed_for);
        let columns = self.relaxation.active.members().to_vec();
        let pool = self.relaxation.pool.clone();
        move || {
            domain.reset();
            let mut search = Self::on(domain, model, plugins, settings, tree, proof_log)?;
            search.relaxation.add_columns(model, &search.domain, columns)?;
            search.relaxation.remove_empty_base_rows(model, &search.domain.alive)?;
            search.relaxation.pool = pool;
            Ok(Self { worker, root_duals, fixed_for, ..search })
        }
    }

    pub fn into_statistics(mut self) -> Statistics {
        self.statistics.lp_iterations += self.relaxation.lp.iterations;
        self.statistics
    }

    /// Works on a node until it is closed or split, or the search has to stop.
    pub fn process_node(
        &mut self,
        node: &mut Node<M::Row>,
        plunging: bool,
    ) -> Result<NodeResult<M::Row>, Error> {
        self.cutoff = self.tree.cutoff();
        if node.bound >= self.cutoff {
            self.watch.enter(self.model, &node.path);
            self.watch.bound(node.bound, self.cutoff)?;
            return Ok(NodeResult::Closed);
        }
        self.statistics.nodes += 1;
        let node_result =
            if self.enter(node, plunging)? { self.process(node)? } else { NodeResult::Closed };
        self.proof_buffer.leave(node.id);
        Ok(node_result)
    }

    /// The lower and the upper child of a node.
    pub fn split(
        &self,
        node: &Node<M::Row>,
        object: &BranchingObject<M::Row>,
        floor: i64,
    ) -> [Node<M::Row>; 2] {
        let proof_log = self.proof_buffer.proof_log.filter(|_| !self.discards_branches);
        let ids = proof_log.map_or([0; 2], |proof_log| proof_log.branch(node.id, object, floor));
        [false, true].map(|up| {
            node.child(Branch { object: object.clone(), floor, up }, ids[usize::from(up)])
        })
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

    /// Sets up the domain and the LP for `node`. Says whether its decisions can all hold.
    fn enter(&mut self, node: &Node<M::Row>, plunging: bool) -> Result<bool, Error> {
        let start = Instant::now();
        let shrunk = self.fix_globally()?;
        self.watch.enter(self.model, &node.path);
        self.domain.reset();
        let (mut nonzero, mut consistent) = (Vec::new(), true);
        for bound in node.path.bounds() {
            consistent &= self.domain.tighten(bound);
            nonzero.extend((!bound.admits(0)).then_some(bound.column()));
        }
        let ranges = Vec::from_iter(node.path.ranges());
        if !consistent || !self.relaxation.impose_ranges(self.model, &ranges)? {
            self.watch.bound(i64::MAX, self.cutoff)?;
            self.proof_buffer.note(node.id, Evidence::Bound(&[]));
            return Ok(false);
        }
        // The basis may be another worker's.
        nonzero
            .extend(node.warm_start.iter().filter(|_| !plunging).flat_map(|start| start.columns()));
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
        if !(fixings.is_empty() && joint.is_empty()) {
            self.proof_buffer.fixed_globally(self.cutoff);
        }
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
        let better = self.tree.offer(found);
        self.cutoff = self.tree.cutoff();
        better
    }

    /// Runs the heuristics that are due on the current point, ever more rarely as the tree grows.
    pub fn improve(&mut self) {
        let (nodes, plugins) = (self.statistics.nodes, self.plugins);
        for (index, heuristic) in plugins.heuristics.iter().enumerate() {
            if nodes < self.next_heuristic[index] {
                continue;
            }
            let start = Instant::now();
            let best = self.tree.best();
            let found = heuristic.run(&self.point, best.as_deref(), self.settings.deadline);
            let better = found.is_some_and(|it| plugins.accepts(&it.solution) && self.offer(it));
            self.next_heuristic[index] = nodes + if better { 1 } else { 5 + (nodes / 4).min(200) };
            self.statistics.record(heuristic.name(), start, better.into());
        }
    }
}
