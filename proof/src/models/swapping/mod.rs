//! The bound and the model of swapping and the crane.

mod cover;
pub(super) mod states;

pub(crate) use self::cover::Cover;
