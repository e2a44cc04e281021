//! Models as files for other solvers.

use std::time::Duration;

use haulcut_engine::{Deadline, ModelFormat};
use haulcut_models::{Exported, Proven, Settings, Task};

use crate::options::checked_model;
use crate::{Error, Formulation, Instance};

/// What to write.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The model.
    pub formulation: Formulation,
    /// The file format.
    pub format: ModelFormat,
    /// Whether to add the cuts that the root's LP ends with.
    pub root_cuts: bool,
    /// The families to take them from, of [`Instance::cut_families_of`]. The default is as in a solve.
    pub cuts: Option<Vec<String>>,
    /// The most time for building the model and finding cuts.
    pub time_limit: Option<Duration>,
}

/// The model of `instance`, with readable names.
///
/// # Errors
/// [`Error::Input`] if a family of cuts is unknown, or there is no model to write.
pub fn export(instance: &Instance, options: &ExportOptions) -> Result<Exported, Error> {
    instance.check_has_model("export")?;
    let settings = Settings {
        task: Task::Export { format: options.format, root_cuts: options.root_cuts },
        deadline: Deadline::after(options.time_limit),
        ..checked_model(instance, options.formulation, &options.cuts)?
    };
    let solved = haulcut_models::solve(
        &*instance.method(options.formulation),
        &instance.0,
        &instance.0.distances(),
        &settings,
    )
    .map_err(Error::model)?;
    solved.exported.ok_or_else(|| {
        let cause = match (solved.proven, solved.route) {
            (Proven::Infeasible(Some(reason)), _) => {
                format!("the instance is infeasible: {reason}")
            }
            (Proven::Infeasible(None), _) => "the instance is infeasible".into(),
            (_, Some(_)) => "the vehicle has nothing to do".into(),
            _ if settings.deadline.passed() => "time ran out before it was built".into(),
            _ => "it is too large".into(),
        };
        Error::refused("no model to write", cause)
    })
}
