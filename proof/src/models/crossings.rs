//! Sums of crossings. c(S) counts the entries of a closed walk into S, and each model has a number r(S)
//! that they reach.

use fixedbitset::FixedBitSet;

use crate::set::{complement, size};
use crate::{Checked, Witness, ensure};

/// A comb's teeth are compared in pairs, so their number is limited.
const MAX_TEETH: usize = 5_000;

/// `Σ c(S) ≥ min`.
pub(super) struct Crossings {
    pub sets: Vec<FixedBitSet>,
    pub min: i64,
    pub remark: &'static str,
}

/// A set and its complement are entered equally often. Of two halves, this is the one without node 0.
pub(super) fn smaller_side(set: FixedBitSet) -> FixedBitSet {
    let rest = complement(&set);
    if (size(&rest), rest[0]) < (size(&set), set[0]) { rest } else { set }
}

impl Crossings {
    /// The inequality of a set or a comb on `count` nodes.
    pub fn new(witness: &Witness, count: usize, r: impl Fn(&FixedBitSet) -> i64) -> Checked<Self> {
        let (handle, teeth) = match witness {
            Witness::Entries(set) => {
                let set = set.within(count)?;
                return Ok(Self { min: r(&set), sets: vec![set], remark: "" });
            }
            Witness::Comb(handle, teeth) => (handle.within(count)?, teeth),
            _ => return Err(super::NO_SUCH_ROW.into()),
        };
        // The arcs between A and B number c(A) + c(B) − c(T), and cross the cut of H. So
        // 2 c(H) ≥ Σ (r(A) + r(B) − c(T)). Add Σ c(T) ≥ Σ r(T), halve, and round up.
        ensure(teeth.len() <= MAX_TEETH, "the comb has too many teeth")?;
        let (mut sum, mut sets) = (0, vec![smaller_side(handle.clone())]);
        let mut earlier: Vec<[FixedBitSet; 2]> = Vec::new();
        for [inside, outside] in teeth {
            let (a, b) = (inside.within(count)?, outside.within(count)?);
            ensure(
                !a.is_clear() && !b.is_clear() && a.is_subset(&handle) && b.is_disjoint(&handle),
                "a tooth does not fit the handle",
            )?;
            let apart = earlier.iter().all(|[c, d]| a.is_disjoint(c) || b.is_disjoint(d));
            ensure(apart, "two teeth share a trip")?;
            let tooth = &a | &b;
            sum += r(&a) + r(&b) + r(&tooth);
            sets.push(smaller_side(tooth));
            earlier.push([a, b]);
        }
        let remark = if sum % 2 == 0 {
            ": the comb's teeth are even, so rounding gains nothing"
        } else {
            ""
        };
        Ok(Self { sets, min: (sum + 1) / 2, remark })
    }

    /// How many of the sets hold both nodes.
    pub fn inner(&self, from: usize, to: usize) -> i64 {
        self.sets.iter().map(|set| i64::from(set[from] & set[to])).sum()
    }
}

/// Whether a set holds some node, but not all.
pub(super) fn is_proper(set: &FixedBitSet) -> bool {
    !set.is_clear() && !set.is_full()
}
