//! Models that list their columns and rows: binary arcs between vertices, with further columns. The
//! visit graph of rebalancing is one, and so are the papers' formulations.

mod branching;
pub mod cut;
pub mod memory;
pub mod model;
pub mod program;
pub mod tour_cuts;

use self::model::{ArcFormulation, ProgramModel};
use crate::{Branching, Context, Error, Solved};

/// The share of the time that the first route may take.
pub const HEURISTIC_SHARE: f64 = 0.3;

impl Context<'_> {
    /// Hands such a model to the engine. It branches by its `usual_rule`, unless the settings name one.
    ///
    /// # Errors
    /// If the engine fails.
    pub fn optimise_program(
        self,
        formulation: impl ArcFormulation,
        usual_rule: Branching,
        first: Solved,
    ) -> Result<Solved, Error> {
        let rule = self.settings.branching.unwrap_or(usual_rule);
        self.optimise(&ProgramModel::new(formulation, rule, first.route.as_deref()), first)
    }
}
