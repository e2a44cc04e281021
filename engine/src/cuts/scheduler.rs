//! Runs the separators of a round according to their schedules.

use std::time::Instant;

use crate::plugins::{Round, Schedule, Separator};
use crate::statistics::Statistics;

/// The separators that are switched on, in the order in which one worker runs them.
pub(crate) struct Scheduler<'a, R> {
    entries: Vec<Entry<'a, R>>,
}

struct Entry<'a, R> {
    separator: &'a dyn Separator<R>,
    schedule: Schedule,
    /// The number of calls in a row that have found no cut.
    failures: u64,
    /// The number of calls that are still to be skipped because of those failures.
    calls_to_skip: u64,
}

impl<'a, R> Scheduler<'a, R> {
    /// Schedules the separators with the `selected` names, or all of them, and the mandatory ones.
    pub fn new(separators: &'a [Box<dyn Separator<R> + 'a>], selected: Option<&[String]>) -> Self {
        let mut entries = Vec::new();
        for separator in separators {
            let (name, schedule) = (separator.name(), separator.schedule());
            if schedule.mandatory || selected.is_none_or(|all| all.iter().any(|it| it == name)) {
                let separator = &**separator;
                entries.push(Entry { separator, schedule, failures: 0, calls_to_skip: 0 });
            }
        }
        entries.sort_by_key(|entry| entry.schedule.stage);
        Self { entries }
    }

    /// Makes every separator run whenever it is due, however often it has failed.
    pub fn disable_back_off(&mut self) {
        self.entries.iter_mut().for_each(|entry| entry.schedule.backs_off = false);
    }

    /// Runs the separators that are due, and appends their cuts to those already in `cuts`.
    pub fn run(&mut self, round: &Round<'_, R>, cuts: &mut Vec<R>, statistics: &mut Statistics) {
        for stage in self.entries.chunk_by_mut(|a, b| a.schedule.stage == b.schedule.stage) {
            let found_earlier = cuts.len();
            for entry in stage {
                let Schedule { enough_cuts, frequency, backs_off, .. } = entry.schedule;
                let is_due = found_earlier < enough_cuts && frequency.includes(round.depth);
                if !is_due || round.deadline.passed() {
                    continue;
                }
                if entry.calls_to_skip > 0 {
                    entry.calls_to_skip -= 1;
                    continue;
                }
                let start = Instant::now();
                let found = entry.separator.separate(round);
                statistics.record(entry.separator.name(), start, found.len());
                if backs_off {
                    entry.failures = if found.is_empty() { entry.failures + 1 } else { 0 };
                    entry.calls_to_skip = entry.failures.pow(2);
                }
                cuts.extend(found);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use haulcut_control::Deadline;

    use super::*;
    use crate::plugins::{Frequency, Plugins};
    use crate::point::Point;

    type Named = Plugins<'static, &'static str, ()>;

    /// Each separator returns its own name as its one cut.
    fn named(schedules: &[(&'static str, Schedule)]) -> Named {
        schedules.iter().fold(Plugins::default(), |plugins, &(name, schedule)| {
            plugins.separator_fn(name, schedule, move |_| vec![name])
        })
    }

    fn cuts(plugins: &Named, selected: Option<&[String]>, depth: u32) -> String {
        let (point, mut cuts) = (Point::new(0), Vec::new());
        let mut round = Round::new(&point, Deadline::NEVER);
        round.depth = depth;
        let mut scheduler = Scheduler::new(&plugins.separators, selected);
        scheduler.run(&round, &mut cuts, &mut Statistics::default());
        cuts.concat()
    }

    #[test]
    fn a_stage_counts_only_the_cuts_of_lower_stages() {
        let plugins = named(&[
            ("d", Schedule::stage(2).if_fewer_than(3)),
            ("b", Schedule::stage(1).if_fewer_than(2)),
            ("c", Schedule::stage(1).if_fewer_than(2)),
            ("a", Schedule::stage(0)),
            ("e", Schedule::stage(3).mandatory()),
        ]);
        assert_eq!(cuts(&plugins, None, 0), "abce");
        assert_eq!(cuts(&plugins, Some(&["d".into()]), 0), "de");
    }

    #[test]
    fn the_frequency_selects_depths() {
        let first = Schedule::stage(0);
        let plugins = named(&[
            ("r", first.at(Frequency::Root)),
            ("2", first.at(Frequency::Every(2))),
            ("n", first.only_if(false)),
        ]);
        assert_eq!([0, 1, 2].map(|depth| cuts(&plugins, None, depth)), ["r2", "", "2"]);
    }

    #[test]
    fn a_separator_that_keeps_failing_is_called_ever_more_rarely() {
        let schedule = Schedule::stage(0).with_back_off();
        let plugins = Named::default().separator_fn("slow", schedule, |_| Vec::new());
        for (backs_off, calls) in [(true, 4), (false, 18)] {
            let mut scheduler = Scheduler::new(&plugins.separators, None);
            if !backs_off {
                scheduler.disable_back_off();
            }
            let (point, mut statistics) = (Point::new(0), Statistics::default());
            let round = Round::new(&point, Deadline::NEVER);
            (0..18).for_each(|_| scheduler.run(&round, &mut Vec::new(), &mut statistics));
            assert_eq!(statistics.routines["slow"].calls, calls);
        }
    }

    #[test]
    fn shared_work_is_done_once_in_a_round() {
        let point = Point::new(0);
        let round = Round::<()>::new(&point, Deadline::NEVER);
        assert_eq!(*round.shared(|| u32::from(*round.shared(|| 2_u8)) + 1), 3);
        assert_eq!((*round.shared(|| 0_u8), *round.shared(|| 0_u32)), (2, 3));
    }
}
