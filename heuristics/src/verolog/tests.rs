//! The rule on days off, against enumeration.

use super::map::max_working_days;

/// Whether the days whose bits are set keep the rule on days off.
pub(super) fn is_rested(days: u64) -> bool {
    (0..57).all(|first| days >> first & 31 != 31 || days >> (first + 5) & 3 == 0)
}

#[test]
fn the_most_working_days_agree_with_enumeration() {
    for days in 0..=16 {
        let most = (0..1u64 << days).filter(|&it| is_rested(it)).map(u64::count_ones).max();
        assert_eq!(most, Some(max_working_days(days) as u32), "{days}");
    }
}
