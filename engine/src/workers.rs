//! A whole search: the root on one thread, and then the tree on all.

use std::sync::mpsc::{Receiver, sync_channel};
use std::thread::{self, ScopedJoinHandle};
use std::time::Instant;

use haulcut_control::Notes;

use crate::cut_loop::NodeResult;
use crate::node::Node;
use crate::search::Search;
use crate::tree::Tree;
use crate::{
    Error, Evidence, Frontier, Incumbent, Model, Point, ProofLog, Settings, Statistics,
    Termination, threads,
};

/// A worker gives up after this many LPs that HiGHS could not solve, even from scratch.
const MAX_LP_FAILURES: u32 = 1000;

/// Stores what is left of a search, with the best solution.
pub type Save<'a, M> = &'a (
        dyn Fn(&Frontier<<M as Model>::Row>, Option<&Incumbent<<M as Model>::Solution>>) + Sync + 'a
    );

/// What ties a search to others, and to a proof.
pub struct Hooks<'a, M: Model> {
    /// The nodes to search, in place of the whole tree.
    pub resume: Option<Frontier<M::Row>>,
    /// Called from time to time, and at the end.
    pub save: Option<Save<'a, M>>,
    /// Takes each step of the search.
    pub proof_log: Option<&'a dyn ProofLog<M::Row>>,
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
    model: &M,
    start: Option<Incumbent<M::Solution>>,
    settings: &Settings,
) -> Result<Outcome<M::Solution>, Error> {
    solve_with(model, start, settings, Hooks { resume: None, save: None, proof_log: None })
}

/// Minimises `model` as [`solve`] does, with hooks.
///
/// # Errors
/// As for [`solve`].
pub fn solve_with<'a, M: Model>(
    model: &'a M,
    start: Option<Incumbent<M::Solution>>,
    settings: &'a Settings,
    hooks: Hooks<'a, M>,
) -> Result<Outcome<M::Solution>, Error> {
    let is_new = hooks.resume.as_ref().is_none_or(Frontier::is_root);
    let tree = &Tree::new(settings, hooks.resume, hooks.save);
    let plugins = &model.plugins();
    if let Some(start) = start.filter(|start| plugins.accepts(&start.solution)) {
        tree.offer(start);
    }
    settings.progress.enter("root");
    let mut search = Search::new(model, plugins, settings, tree, hooks.proof_log)?;
    let threads = threads::affordable(settings.threads);
    if let Some(children) = search.root_beside_heuristic(is_new, threads)? {
        settings.progress.enter("tree");
        search.grow_with_others(children, threads)?;
    }
    let bound = tree.bound();
    search.watch.final_bound(bound)?;
    let best = tree.best().as_deref().cloned();
    if let Some(save) = hooks.save {
        save(&tree.frontier(), best.as_ref());
    }
    let ended = tree.ended().filter(|_| bound < tree.cutoff());
    Ok(Outcome {
        termination: ended.unwrap_or(Termination::Complete),
        best,
        lower_bound: (bound < i64::MAX).then_some(bound),
        statistics: search.into_statistics(),
    })
}

/// Ends the search when its worker stops for any reason, so that no other waits for ever.
struct StopGuard<'a, M: Model>(&'a Tree<'a, M>);

impl<M: Model> Drop for StopGuard<'_, M> {
    fn drop(&mut self) {
        self.0.end(Termination::Limit);
    }
}

fn joined<T>(thread: ScopedJoinHandle<'_, T>) -> T {
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Runs the model's heuristic on each point that comes.
fn guide<M: Model>(
    plugins: &crate::Plugins<'_, M::Row, M::Solution>,
    settings: &Settings,
    tree: &Tree<'_, M>,
    points: Receiver<Point>,
) -> Statistics {
    let mut statistics = Statistics::default();
    for point in points {
        for heuristic in &plugins.heuristics {
            let start = Instant::now();
            let found = heuristic.run(&point, tree.best().as_deref(), settings.deadline);
            let better = found.is_some_and(|it| plugins.accepts(&it.solution) && tree.offer(it));
            statistics.record("heuristic beside the root", start, better.into());
        }
    }
    statistics
}

/// The nodes that the root has turned into, if the search goes on.
type Children<R> = Result<Option<Vec<Node<R>>>, Error>;

impl<M: Model> Search<'_, M> {
    fn root_beside_heuristic(&mut self, is_new: bool, threads: usize) -> Children<M::Row> {
        let (plugins, settings, tree) = (self.plugins, self.settings, self.tree);
        if threads < 2 {
            return self.process_root(is_new);
        }
        thread::scope(|scope| {
            let (sender, points) = sync_channel(0);
            let helper = thread::Builder::new()
                .spawn_scoped(scope, Notes::shared(move || guide(plugins, settings, tree, points)));
            // The channel closes, and the helper ends, even if this thread panics.
            let children = {
                let search = Beside(self);
                search.0.beside = Some(sender);
                search.0.process_root(is_new)
            };
            helper.into_iter().for_each(|helper| self.statistics.add(joined(helper)));
            children
        })
    }

    /// A search that is resumed finds the root's cuts and fixings again, and keeps its own nodes.
    fn process_root(&mut self, is_new: bool) -> Children<M::Row> {
        self.proof_buffer.note(0, Evidence::Bound(&[]));
        let Some(mut root) = self.root() else {
            self.tree.clear();
            return Ok(None);
        };
        if !self.tree.enter_root(root.bound) {
            return Ok(None);
        }
        self.discards_branches = !is_new;
        let node_result = self.process_node(&mut root, false)?;
        self.discards_branches = false;
        let bound = if matches!(node_result, NodeResult::Closed) { i64::MAX } else { root.bound };
        self.statistics.root_bound = Some(bound.min(self.cutoff)).filter(|&bound| bound < i64::MAX);
        self.tree.report(0, &root);
        Ok(match node_result {
            NodeResult::Closed => {
                self.tree.clear();
                None
            }
            NodeResult::Interrupted => {
                self.tree.end(Termination::Limit);
                None
            }
            NodeResult::Split(children) if is_new => {
                self.tree.clear();
                Some(children)
            }
            NodeResult::Split(_) => Some(Vec::new()),
        })
    }

    fn grow_with_others(
        &mut self,
        children: Vec<Node<M::Row>>,
        threads: usize,
    ) -> Result<(), Error> {
        let first = self.tree.exchange(0, children);
        let others = if first.is_some() { 1..threads } else { 0..0 };
        let recruits: Vec<_> = others.map(|worker| self.recruit(worker)).collect();
        thread::scope(|scope| {
            // A thread that the system refuses only leaves more nodes to the others.
            let threads = Vec::from_iter(recruits.into_iter().filter_map(|recruit| {
                let work = move || {
                    let mut search = recruit()?;
                    search.grow(search.tree.exchange(search.worker, Vec::new()))?;
                    Ok(search.into_statistics())
                };
                thread::Builder::new().spawn_scoped(scope, Notes::shared(work)).ok()
            }));
            let own = self.grow(first);
            for result in Vec::from_iter(threads.into_iter().map(joined)) {
                self.statistics.add(result?);
            }
            own
        })
    }

    fn grow(&mut self, mut next: Option<(Node<M::Row>, bool)>) -> Result<(), Error> {
        let _farewell = StopGuard(self.tree);
        while let Some((mut node, plunging)) = next {
            let children = match self.process_node(&mut node, plunging)? {
                NodeResult::Closed => Vec::new(),
                NodeResult::Split(children) => children,
                NodeResult::Interrupted => {
                    self.tree.report(self.worker, &node);
                    break;
                }
            };
            if self.lp_failures > MAX_LP_FAILURES {
                self.tree.end(Termination::Numerical);
            }
            next = self.tree.exchange(self.worker, children);
        }
        Ok(())
    }
}

/// A search whose points go to another thread while this lives.
struct Beside<'s, 'a, M: Model>(&'s mut Search<'a, M>);

impl<M: Model> Drop for Beside<'_, '_, M> {
    fn drop(&mut self) {
        self.0.beside = None;
    }
}
