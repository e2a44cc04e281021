//! Deliveries and installations over several days: a lower bound and a heuristic, and no model.

use haulcut_engine::Deadline;
use haulcut_heuristics::Limits;
use haulcut_heuristics::verolog::{Map, best_schedule, lower_bound};
use haulcut_problems::Stop;
use haulcut_problems::verolog::Verolog;

use crate::{
    Capability, Context, CutFamilies, Error, ExactMethod, ProblemSolver, Solution, SolvePlan,
    Solved, Steps,
};

pub(crate) struct Solver<'a> {
    pub problem: &'a Verolog,
}

impl ExactMethod for Solver<'_> {
    fn capability(&self) -> Capability {
        Capability::BoundOnly
    }

    fn cut_families(&self) -> CutFamilies {
        CutFamilies::default()
    }

    fn presolve(&self, context: Context<'_>) -> Option<Solved> {
        Map::new(context.instance, self.problem).unservable().map(Solved::infeasible)
    }

    fn solve(&self, context: Context<'_>) -> Result<Solved, Error> {
        context.run(Map::new(context.instance, self.problem))
    }
}

impl ProblemSolver for Solver<'_> {
    fn heuristic(&self, context: Context<'_>, limits: &Limits) -> Result<Solved, Error> {
        let schedule = best_schedule(&Map::new(context.instance, self.problem), limits);
        Ok(Solved::found(schedule.map(Solution::Schedule)))
    }

    fn loads(&self, _nodes: &[usize], _deadline: Deadline) -> Result<Option<Vec<Stop>>, Error> {
        Err(Error::Unsupported("verolog has schedules, not routes"))
    }
}

impl Steps for Map<'_> {
    const HAS_DETOURS: bool = false;

    fn plan(&self) -> SolvePlan {
        SolvePlan::NoModel
    }

    fn first_bound(&mut self) -> Option<i64> {
        Some(lower_bound(self))
    }

    fn first_solution(&mut self, limits: Limits) -> Option<Solution> {
        limits.board.enter("search");
        best_schedule(self, &limits).map(Solution::Schedule)
    }

    fn model(self, _first: Solved) -> Result<Solved, Error> {
        Err(Error::Unsupported("verolog has no exact model"))
    }
}
