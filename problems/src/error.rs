//! What is wrong with an input, and where.

use std::fmt::Display;

use crate::wording::printable;

/// Input that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct InputError {
    /// The line, field or option.
    pub place: String,
    /// What is wrong there.
    pub cause: String,
}

impl InputError {
    /// An error at a named place. Both texts may quote the user's file, so both are made printable.
    pub fn new(place: impl Display, cause: impl Display) -> Self {
        Self { place: printable(&place.to_string()), cause: printable(&cause.to_string()) }
    }

    /// Refuses the first of some (option, whether it is given, why not) that is given.
    pub(crate) fn refuse_given<'a>(
        options: impl IntoIterator<Item = (&'a str, bool, &'a str)>,
    ) -> Result<(), Self> {
        let found = options.into_iter().find(|&(_, given, _)| given);
        found.map_or(Ok(()), |(option, _, why)| Err(Self::new(option, why)))
    }

    pub(crate) fn at_line(line: usize, cause: impl Display) -> Self {
        Self::new(format_args!("line {line}"), cause)
    }
}
