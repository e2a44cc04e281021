//! Subtour constraints within a layer: a set is entered at least as often as one of its members.

use haulcut_engine::{ColumnSet, Range, Schedule};
use haulcut_problems::Instance;
use haulcut_proof::Witness;
use haulcut_separators as separators;

use super::LayeredGraph;
use crate::proof::set;
use crate::row_family::{RowFamily, Separator};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Subtour(separators::LayerSubtour);

impl<'a> RowFamily<LayeredGraph<'a>> for Subtour {
    fn separators(_: &Instance) -> Vec<Separator<LayeredGraph<'a>>> {
        vec![Separator::new("layer-subtours", Schedule::stage(0), |model, round| {
            let layers = model.layers.split(round.point);
            let cuts = separators::layer_subtours(&layers, &|| round.deadline.passed());
            cuts.into_iter().map(|cut| Subtour(cut).into()).collect()
        })]
    }

    fn range(&self, _: &LayeredGraph<'a>) -> Range {
        Range::at_least(0)
    }

    fn expand(&self, model: &LayeredGraph<'a>, columns: &ColumnSet, entry: impl FnMut(usize, i64)) {
        let (layers, mut put) = (&model.layers, model.by_column(columns, entry));
        let separators::LayerSubtour { layer, ref set, member } = self.0;
        // The arcs into the member from outside are on both sides, and cancel.
        for j in set.iter().filter(|&j| j != member) {
            put(layers.column(layer, j, member), -1);
            let outside = (0..layers.count).filter(|&i| !set.contains(i));
            outside.for_each(|i| put(layers.column(layer, i, j), 1));
        }
    }

    fn name(&self, _: &LayeredGraph<'a>) -> String {
        "layer_subtour".into()
    }

    fn witness(&self, _: &LayeredGraph<'a>) -> Option<Witness> {
        Some(Witness::LayerSubtour(self.0.layer, set(&self.0.set), self.0.member))
    }
}
