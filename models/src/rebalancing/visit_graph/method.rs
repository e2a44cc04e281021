//! The steps of a solve on the visit graph.

use haulcut_heuristics::Limits;
use haulcut_problems::Rebalancing;

use super::{Form, VisitGraph};
use crate::arc_program::{HEURISTIC_SHARE, memory};
use crate::rebalancing::too_few_visits;
use crate::{
    Branching, Capability, Context, CutFamilies, Error, ExactMethod, Solution, SolvePlan, Solved,
    Steps,
};

/// Branch-and-cut on a graph with a vertex for each visit that is allowed.
#[derive(Clone, Copy, Debug)]
pub struct VisitGraphMethod<'a> {
    /// The problem, with any variants.
    pub problem: &'a Rebalancing,
    /// How the model is written.
    pub form: Form,
}

impl ExactMethod for VisitGraphMethod<'_> {
    fn capability(&self) -> Capability {
        Capability::Model
    }

    fn cut_families(&self) -> CutFamilies {
        let (usual, others): (&[_], &[_]) = match (self.form.is_as_printed, self.form.has_flows) {
            (true, true) => (&["subtours"], &["fractional-capacity", "two-matching"]),
            (true, false) => (&["subtours", "fractional-capacity", "two-matching", "benders"], &[]),
            (false, true) => (
                &["subtours"],
                &["fractional-capacity", "rounded-capacity", "two-matching", "combs", "order"],
            ),
            (false, false) => (
                &["subtours", "fractional-capacity", "rounded-capacity", "two-matching", "benders"],
                &["combs", "order"],
            ),
        };
        CutFamilies::with_optional(usual, others)
    }

    fn presolve(&self, context: Context<'_>) -> Option<Solved> {
        let (_, reason) = too_few_visits(context.instance, self.problem)?;
        self.problem.variants.penalty.is_none().then(|| Solved::infeasible(reason))
    }

    fn solve(&self, context: Context<'_>) -> Result<Solved, Error> {
        let vertices = self.problem.max_visits.iter().sum::<i64>() as u128;
        let flows = if self.form.has_flows { vertices.pow(2) } else { 0 };
        memory::admit(vertices.pow(2) + flows, flows + 6 * vertices, context.settings)?;
        context
            .run(VisitSteps { context, graph: VisitGraph::new(context, self.problem, self.form) })
    }
}

struct VisitSteps<'a> {
    context: Context<'a>,
    graph: VisitGraph<'a>,
}

impl Steps for VisitSteps<'_> {
    const HAS_DETOURS: bool = false;

    fn plan(&self) -> SolvePlan {
        SolvePlan::Proof
    }

    fn first_bound(&mut self) -> Option<i64> {
        None
    }

    fn first_solution(&mut self, _limits: Limits) -> Option<Solution> {
        let (graph, until) =
            (&self.graph, self.context.settings.search.deadline.share(HEURISTIC_SHARE));
        let found = graph.heuristic.run(|heuristic| heuristic.first_route(until));
        let routes = found
            .and_then(|route| graph.adapted(route, until))
            .into_iter()
            .chain(graph.idle_route());
        routes.min_by_key(|route| graph.distances.cost_of(route)).map(Solution::Route)
    }

    fn model(self, first: Solved) -> Result<Solved, Error> {
        self.context.optimise_program(self.graph, Branching::VisitsFirst, first)
    }
}
