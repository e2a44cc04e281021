//! Row families: each keeps its coefficients, range, name, proof witness and separators in one file.
//!
//! A model lists its families in [`row_families!`]. That list gives its row type, its separator
//! plug-ins and the names that `--cuts` accepts.

use haulcut_engine::{ColumnSet, Model, Plugins, Range, Round, Schedule};
use haulcut_proof::Witness;

/// A model whose rows are [`RowFamily`]s.
pub(crate) trait FamilyModel: Model + Sized {
    /// What decides which separators it has. This is known before the model is built.
    type Scope;
}

/// A family of rows of the model `M`. A value is one row: the data that identifies it.
pub(crate) trait RowFamily<M: FamilyModel> {
    /// The separators that find its rows. Base rows and rows for branching have none.
    fn separators(scope: &M::Scope) -> Vec<Separator<M>>;

    /// The row's lower and upper side.
    fn range(&self, model: &M) -> Range;

    /// Calls `entry(position, coefficient)` once for each member of `columns` with a nonzero
    /// coefficient. A coefficient depends on the row and the column alone.
    fn expand(&self, model: &M, columns: &ColumnSet, entry: impl FnMut(usize, i64));

    /// The name of a base row, or of a cut's family, in an exported model.
    fn name(&self, model: &M) -> String;

    /// The data from which the verifier rebuilds the row.
    fn witness(&self, model: &M) -> Option<Witness>;
}

/// Returns rows that the point of a round violates.
type Separate<M> = fn(&M, &Round<'_, <M as Model>::Row>) -> Vec<<M as Model>::Row>;

/// A separator plug-in that is not yet bound to a model.
pub(crate) struct Separator<M: Model> {
    pub name: &'static str,
    pub schedule: Schedule,
    pub separate: Separate<M>,
}

impl<M: Model> Separator<M> {
    /// `name` is its name for `--cuts` and in the statistics.
    pub fn new(name: &'static str, schedule: Schedule, separate: Separate<M>) -> Self {
        Self { name, schedule, separate }
    }
}

/// The separators of all families of `model`, as the engine's plug-ins.
pub(crate) fn separator_plugins<'a, M: FamilyModel<Row: RowFamily<M>>>(
    model: &'a M,
    scope: &M::Scope,
) -> Plugins<'a, M::Row, M::Solution> {
    let mut plugins = Plugins::default();
    for Separator { name, schedule, separate } in M::Row::separators(scope) {
        plugins = plugins.separator_fn(name, schedule, move |round| separate(model, round));
    }
    plugins
}

/// The names of the separators of all families of `M`, in the order of registration.
pub(crate) fn separator_names<M: FamilyModel<Row: RowFamily<M>>>(
    scope: &M::Scope,
) -> Vec<&'static str> {
    M::Row::separators(scope).iter().map(|separator| separator.name).collect()
}

/// Declares an enum with one variant for each family, and makes it a [`RowFamily`] itself. Each
/// method is a `match`, so `expand` is inlined and makes no indirect call.
macro_rules! row_families {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $row:ident $(<$parameter:ident: $bound:ident>)? for $model:ty {
            $($variant:ident($family:ty),)+
        }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        $visibility enum $row {
            $($variant($family),)+
        }

        $(impl From<$family> for $row {
            fn from(row: $family) -> Self {
                Self::$variant(row)
            }
        })+

        impl<'a, $($parameter: $bound)?> $crate::row_family::RowFamily<$model> for $row {
            fn separators(
                scope: &<$model as $crate::row_family::FamilyModel>::Scope,
            ) -> Vec<$crate::row_family::Separator<$model>> {
                let mut all = Vec::new();
                $(all.extend(<$family as $crate::row_family::RowFamily<$model>>::separators(scope));)+
                all
            }

            fn range(&self, model: &$model) -> haulcut_engine::Range {
                match self { $(Self::$variant(row) => row.range(model),)+ }
            }

            #[inline]
            fn expand(
                &self,
                model: &$model,
                columns: &haulcut_engine::ColumnSet,
                entry: impl FnMut(usize, i64),
            ) {
                match self { $(Self::$variant(row) => row.expand(model, columns, entry),)+ }
            }

            fn name(&self, model: &$model) -> String {
                match self { $(Self::$variant(row) => row.name(model),)+ }
            }

            fn witness(&self, model: &$model) -> Option<haulcut_proof::Witness> {
                match self { $(Self::$variant(row) => row.witness(model),)+ }
            }
        }
    };
}

pub(crate) use row_families;
