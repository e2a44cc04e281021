//! The engine's errors.

/// A failure of the engine or of the model that it runs.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// HiGHS refused a call.
    #[error("HiGHS refused {0}")]
    Highs(&'static str),
    /// CBC was asked for, and is not built in.
    #[error("this build has no CBC")]
    NoCbc,
    /// A step contradicts [`Settings::known`](crate::Settings::known).
    #[error("the known solution is lost by {0}")]
    KnownSolutionLost(String),
    /// A model with a pricer needs something that only listed columns allow.
    #[error("generated columns do not allow {0}")]
    GeneratedColumns(&'static str),
}
