//! Sets of nodes in one machine word, for the searches that handle very many sets of a small graph.

use crate::NodeSet;

/// A set whose bit v says that node v is a member.
pub(crate) type Mask = u128;

/// The maximum number of nodes of a graph whose sets are masks.
pub const MAX_MASK_NODES: usize = Mask::BITS as usize;

#[inline]
pub(crate) fn single(node: usize) -> Mask {
    1 << node
}

pub(crate) fn mask(nodes: impl Iterator<Item = usize>) -> Mask {
    nodes.fold(0, |all, node| all | single(node))
}

/// The set of the nodes 0 to `count` − 1, of which there is at least one.
pub(crate) fn all(count: usize) -> Mask {
    Mask::MAX >> (MAX_MASK_NODES - count)
}

/// The members in ascending order.
#[inline]
pub(crate) fn members(mask: Mask) -> impl Iterator<Item = usize> {
    let (mut word, mut high, mut offset) = (mask as u64, (mask >> 64) as u64, 0);
    std::iter::from_fn(move || {
        if word == 0 {
            if high == 0 {
                return None;
            }
            (word, high, offset) = (high, 0, 64);
        }
        let node = offset + word.trailing_zeros() as usize;
        word &= word - 1;
        Some(node)
    })
}

pub(crate) fn node_set(count: usize, mask: Mask) -> NodeSet {
    NodeSet::new(count, members(mask))
}
