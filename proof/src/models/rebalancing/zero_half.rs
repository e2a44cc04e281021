//! Zero-half cuts on visits y and arcs x: half of a sum of rows, rounded up. That holds for any sets, since
//! all columns are integer and none is negative.

use fixedbitset::FixedBitSet;

use crate::models::{Column, Row, at_least};
use crate::{Checked, ZeroHalf, ensure};

const MAX_SETS: usize = 64;

/// Sums 2 y_i − x(δ(i)) = 0 over the handle, y(S) − x(E(S)) ≥ r(S) over the sets and the single nodes,
/// and −y_i ≥ −`visit_limits` over the full nodes.
pub(super) fn row<'a>(
    cut: &ZeroHalf,
    visit_limits: &[i64],
    r: impl Fn(&FixedBitSet) -> i64,
) -> Checked<Row<'a>> {
    ensure(cut.sets.len() <= MAX_SETS, "the zero-half cut has too many sets")?;
    let count = visit_limits.len();
    let sets = cut.sets.iter().map(|set| set.within(count)).collect::<Checked<Vec<_>>>()?;
    let (handle, single) = (cut.handle.within(count)?, cut.single.within(count)?);
    let full = cut.full.within(count)?;
    let alone = single.ones().map(|node| {
        let mut set = FixedBitSet::with_capacity(count);
        set.insert(node);
        r(&set)
    });
    let min = sets.iter().map(&r).chain(alone).sum::<i64>()
        - full.ones().map(|node| visit_limits[node]).sum::<i64>();
    let half = |sum: i64| (sum + 1).div_euclid(2);
    Ok(Row::new(at_least(half(min)), move |column: &Column| {
        let (i, j) = (column.from(), column.to());
        let both = sets.iter().filter(|set| set[i] && set[j]).count() as i64
            + i64::from(handle[i])
            + i64::from(handle[j]);
        half(if i == j { both + i64::from(single[i]) - i64::from(full[i]) } else { -both })
    }))
}
