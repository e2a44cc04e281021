//! When the primal heuristics run.

use std::sync::mpsc::{Receiver, SyncSender};
use std::time::Instant;

use crate::model::Model;
use crate::plugins::PrimalHeuristic;
use crate::point::Point;
use crate::statistics::Statistics;
use crate::tree::worker::{Context, Worker};

/// The heuristics of one worker.
pub(super) struct Heuristics {
    /// For each heuristic, the worker's node count at which it runs next.
    next_run: Vec<u64>,
    /// The channel to a thread that runs the heuristics while this worker processes the root.
    pub background: Option<SyncSender<Point>>,
}

impl Heuristics {
    pub fn new(count: usize) -> Self {
        Self { next_run: vec![0; count], background: None }
    }

    /// Runs the heuristics that are due on the worker's point. One that finds no better solution
    /// waits for more nodes the larger the tree is.
    pub fn run_due<M: Model>(&mut self, worker: &mut Worker<'_, M>) {
        let (context, nodes) = (worker.context, worker.statistics.nodes);
        for (heuristic, next_run) in context.plugins.heuristics.iter().zip(&mut self.next_run) {
            if nodes >= *next_run {
                let start = Instant::now();
                let improved = improves_incumbent(context, &**heuristic, &worker.point);
                *next_run = nodes + if improved { 1 } else { 5 + (nodes / 4).min(200) };
                worker.statistics.record(heuristic.name(), start, improved.into());
                worker.cutoff = context.tree.cutoff();
            }
        }
    }

    /// Sends `point` to the background thread, if there is one and it is idle.
    pub fn send_to_background(&self, point: &Point) {
        if let Some(sender) = &self.background {
            _ = sender.try_send(point.clone());
        }
    }
}

/// Runs all heuristics on each point that arrives, until the channel closes.
pub(super) fn run_in_background<M: Model>(
    context: &Context<'_, M>,
    points: Receiver<Point>,
) -> Statistics {
    let mut statistics = Statistics::default();
    for point in points {
        for heuristic in &context.plugins.heuristics {
            let start = Instant::now();
            let improved = improves_incumbent(context, &**heuristic, &point);
            statistics.record("heuristic beside the root", start, improved.into());
        }
    }
    statistics
}

/// Runs a heuristic, and returns whether its solution has become the incumbent.
fn improves_incumbent<M: Model>(
    context: &Context<'_, M>,
    heuristic: &dyn PrimalHeuristic<M::Solution>,
    point: &Point,
) -> bool {
    let Context { plugins, settings, tree, .. } = context;
    let found = heuristic.run(point, tree.incumbent().as_deref(), settings.deadline);
    found.is_some_and(|found| plugins.accepts(&found.solution) && tree.offer(found))
}
