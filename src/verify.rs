//! Checking a proof.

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
    Ok(haulcut_proof::verify(&instance.0, files::open(proof.as_ref()).map_err(Error::file)?)?)
}
