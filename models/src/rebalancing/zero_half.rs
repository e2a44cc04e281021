//! Zero-half cuts as rows.

use haulcut_engine::ColumnSet;
use haulcut_proof::{self as proof, Witness};
use haulcut_separators::{NodeSet, Support, ZeroHalf};

use crate::pairs::Pairs;
use crate::proof::set;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
struct Roles {
    /// Bit k says that the node is in set k.
    sets: u8,
    handle: u8,
    /// The coefficient of its visits.
    visits: u8,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct ZeroHalfRow {
    cut: ZeroHalf,
    nodes: Vec<Roles>,
    pub least: i64,
}

impl ZeroHalfRow {
    pub fn new(cut: ZeroHalf, graph: &Support, visit_limits: &[i64]) -> Self {
        let ZeroHalf { handle, sets, single, full } = &cut;
        let mut nodes = vec![Roles::default(); visit_limits.len()];
        for (index, set) in sets.iter().enumerate() {
            set.iter().for_each(|node| nodes[node].sets |= 1 << index);
        }
        for (node, roles) in nodes.iter_mut().enumerate() {
            let [handle, single, full] =
                [handle, single, full].map(|set| u8::from(set.contains(node)));
            let visits = handle + (roles.sets.count_ones() as u8 + single + 1 - full) / 2;
            *roles = Roles { handle, visits, ..*roles };
        }
        let alone = single.iter().map(|node| graph.requirement(&NodeSet::new(nodes.len(), [node])));
        let sum = sets.iter().map(|set| graph.requirement(set)).chain(alone).sum::<i64>()
            - full.iter().map(|node| visit_limits[node]).sum::<i64>();
        Self { cut, nodes, least: (sum + 1).div_euclid(2) }
    }

    pub fn witness(&self) -> Witness {
        let ZeroHalf { handle, sets, single, full } = &self.cut;
        let [handle, single, full] = [handle, single, full].map(set);
        Witness::ZeroHalf(proof::ZeroHalf {
            handle,
            sets: sets.iter().map(set).collect(),
            single,
            full,
        })
    }

    /// That of a trip, or with the same node twice, of its visits.
    #[inline]
    fn coefficient(&self, from: usize, to: usize) -> i64 {
        let (a, b) = (&self.nodes[from], &self.nodes[to]);
        if from == to {
            return a.visits.into();
        }
        -i64::from(((a.sets & b.sets).count_ones() as u8 + a.handle + b.handle) / 2)
    }

    pub fn expand(&self, pairs: &Pairs, columns: &ColumnSet, mut entry: impl FnMut(usize, i64)) {
        for (position, &column) in columns.members().iter().enumerate() {
            let (from, to) = pairs.ends(column);
            match self.coefficient(from, to) {
                0 => {}
                coefficient => entry(position, coefficient),
            }
        }
    }
}
