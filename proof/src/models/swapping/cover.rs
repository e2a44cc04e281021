//! The cycle cover of swapping and the crane. Some optimal route is made of legs, each with one load
//! from a pickup, a delivery or the depot to the next. The legs of each load form an assignment.

use haulcut_problems::{Instance, ObjectType, ShortestPaths};

use crate::models::family::Family;
use crate::{Checked, ensure};

/// Duals are refused past this size, so that no sum of three numbers overflows.
const LARGEST_DUAL: u64 = 1 << 60;

/// A load, with the nodes at which its legs begin and those at which they end, each with its dual.
pub(super) struct Load {
    pub kind: ObjectType,
    pub ends: [Vec<(usize, i64)>; 2],
}

pub(crate) struct Cover<'a> {
    pub(super) paths: &'a ShortestPaths<'a>,
    pub(super) depot: usize,
    /// No load, and then the types of which something has to move.
    pub(super) loads: Vec<Load>,
    /// No route costs less.
    pub bound: i64,
}

impl<'a> Cover<'a> {
    pub fn new(
        instance: &Instance,
        paths: &'a ShortestPaths<'a>,
        duals: Vec<[Vec<i64>; 2]>,
    ) -> Checked<Self> {
        let (Family::Swapping, Some(mut kinds)) =
            (Family::of(instance), instance.problem.object_types())
        else {
            return Err("a cover is for swapping or a crane".into());
        };
        ensure(paths.is_complete(), "the instance is too large for its shortest paths")?;
        kinds.retain(|kind| kind.suppliers != kind.demanders);
        let depot = instance.depot;
        let with_depot = |nodes: fn(&ObjectType) -> &Vec<usize>| {
            Vec::from_iter([depot].into_iter().chain(kinds.iter().flat_map(nodes).copied()))
        };
        let mut ends =
            vec![[with_depot(|kind| &kind.demanders), with_depot(|kind| &kind.suppliers)]];
        ends.extend(kinds.iter().map(|kind| [kind.suppliers.clone(), kind.demanders.clone()]));
        ends.iter_mut().flatten().for_each(|nodes| nodes.sort_unstable());
        kinds.insert(0, ObjectType::default());
        ensure(duals.len() == ends.len(), "the cover has the wrong number of loads")?;
        let (mut loads, mut sum) = (Vec::new(), 0i128);
        for ((kind, nodes), duals) in kinds.into_iter().zip(ends).zip(duals) {
            let fits = (0..2).all(|side| nodes[side].len() == duals[side].len());
            ensure(fits, "the cover has the wrong number of duals")?;
            let mut all = duals.iter().flatten();
            ensure(all.all(|dual| dual.unsigned_abs() < LARGEST_DUAL), "a dual is too large")?;
            sum += duals.iter().flatten().map(|&dual| i128::from(dual)).sum::<i128>();
            let ends = [0, 1]
                .map(|side| Vec::from_iter(nodes[side].iter().copied().zip(duals[side].clone())));
            for &(from, u) in &ends[0] {
                if let Some((to, _)) = ends[1].iter().find(|&&(to, v)| u + v > paths.get(from, to))
                {
                    return Err(format!("the duals of a leg from {from} to {to} exceed its cost"));
                }
            }
            loads.push(Load { kind, ends });
        }
        let bound = i64::try_from(sum).or(Err("the sum of the duals overflows"))?;
        Ok(Self { paths, depot, loads, bound })
    }

    /// A route with an arc from i to j under `load` costs at least the bound, the first term of i, the
    /// arc and the second term of j: the arc's leg comes to i from a first end, and goes on to a last.
    pub(super) fn terms(&self, load: &Load, node: usize) -> [i64; 2] {
        let before = load.ends[0].iter().map(|&(from, u)| self.paths.get(from, node) - u);
        let after = load.ends[1].iter().map(|&(to, v)| self.paths.get(node, to) - v);
        [before.min().unwrap_or(0), after.min().unwrap_or(0)]
    }
}
