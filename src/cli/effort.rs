//! The options that limit a run.

use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use clap::Args;
use haulcut::Options;

/// The time and the means that a run may use.
#[derive(Args)]
#[command(next_help_heading = "Running")]
pub(super) struct Effort {
    /// Stop after this time, with the best route and bound so far
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub time_limit: Option<Duration>,
    /// The most threads to use; with one, a run with no time limit repeats exactly
    #[arg(long, value_name = "N", default_value = "1")]
    pub threads: NonZeroUsize,
    /// Fixes the random choices
    #[arg(long, value_name = "N", default_value = "0")]
    pub seed: u64,
}

impl Effort {
    /// The options for a run that began at `start`, with `default` if no time limit is given.
    pub fn options(&self, start: Instant, default: Option<Duration>) -> Options {
        let mut options = Options::default();
        self.apply(&mut options, start, default);
        options
    }

    /// Sets those in `options`.
    pub fn apply(&self, options: &mut Options, start: Instant, default: Option<Duration>) {
        (options.time_limit, options.time_spent) = (self.time_limit.or(default), start.elapsed());
        (options.seed, options.threads) = (self.seed, self.threads.get());
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    non_negative(text).map(|seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub(super) fn non_negative(text: &str) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number >= 0.0);
    number.ok_or_else(|| "expected a number that is not negative".into())
}
