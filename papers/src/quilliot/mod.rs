//! Kerivin, Lacroix, Quilliot and Toussaint, "Tree based models and algorithms for the preemptive
//! asymmetric stacker crane problem".

mod formulation;
pub(crate) mod heuristics;
pub(crate) mod tables;

use haulcut_models::{Branching, Context, CutFamilies, Error, ExactMethod, Solved};
use haulcut_problems::ObjectType;

use self::formulation::TreeProgram;
use crate::Misprint;
use crate::objects::{ObjectMethod, ObjectModel, Objects};

pub(crate) fn formulation(
    types: Vec<ObjectType>,
    misprint: Option<Misprint>,
) -> Box<dyn ExactMethod> {
    ObjectMethod::<TreeModel>::boxed(types, misprint)
}

/// The program on trees of requests and drops.
struct TreeModel;

impl ObjectModel for TreeModel {
    fn cut_families() -> CutFamilies {
        CutFamilies::with_optional(&["labels", "pi", "sigma"], &[])
    }

    fn admit(
        context: Context<'_>,
        types: &[ObjectType],
        misprint: Option<Misprint>,
    ) -> Result<(), Error> {
        TreeProgram::admit(context.instance.node_count(), types, context.settings, misprint)
    }

    fn optimise(
        context: Context<'_>,
        objects: Objects<'_>,
        misprint: Option<Misprint>,
        first: Solved,
    ) -> Result<Solved, Error> {
        context.optimise_program(
            TreeProgram::new(objects, context.settings, misprint),
            Branching::Reliability,
            first,
        )
    }
}
