//! Finding, choosing and keeping cuts.

pub(crate) mod scheduler;
