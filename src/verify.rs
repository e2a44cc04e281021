//! Checking a proof.

use std::io::Read;
use std::path::Path;

use haulcut_problems::formats::files;

use crate::{Error, Instance, Verdict};

/// Checks the proof in a file, in exact arithmetic and with no LP solver, and says what it proves of
/// `instance`. [`crate::Options::proof`] writes one.
///
/// # Errors
/// [`Error::Read`], or [`Error::Flawed`] with the first step that fails.
pub fn verify(instance: &Instance, proof: impl AsRef<Path>) -> Result<Verdict, Error> {
    instance.check_has_model("verify")?;
    verify_stream(instance, files::open(proof.as_ref()).map_err(Error::file)?)
}

/// Does the same with a proof that comes from a stream, packed with gzip or not.
///
/// # Errors
/// [`Error::Flawed`] with the first step that fails or cannot be read.
pub fn verify_stream(instance: &Instance, proof: impl Read) -> Result<Verdict, Error> {
    instance.check_has_model("verify")?;
    Ok(haulcut_proof::verify_with(&instance.0, &instance.1.stored, proof)?)
}
