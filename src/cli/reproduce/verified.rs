//! Backs a proven row with a proof that has been verified.

use std::path::Path;
use std::time::{Duration, Instant};

use haulcut::{Error, Instance};

use super::{Reproduce, create_folder};
use crate::cli::{Failure, output};

/// A larger proof is not kept.
const MAX_BYTES: u64 = 1_000_000;

impl Reproduce {
    /// Solves again with a proof, so that the row's time is free of it, and says whether that verifies
    /// `optimum`. `None` is infeasible. The proof is kept if it has a `name` and is small.
    pub(super) fn verifies(
        &self,
        instance: &Instance,
        optimum: Option<f64>,
        limit: Duration,
        name: Option<(&str, &str)>,
    ) -> Result<bool, Failure> {
        let failed = |path: &Path, source| Failure::Write { path: path.to_owned(), source };
        let scratch = tempfile::tempdir().map_err(|why| failed(&std::env::temp_dir(), why))?;
        let (path, mut options) =
            (scratch.path().join("proof"), self.effort.options(Instant::now(), Some(limit)));
        options.proof = Some(path.clone());
        let outcome = match haulcut::solve(instance, &options) {
            // Proofs do not cover this model.
            Err(Error::Input { .. }) => return Ok(false),
            outcome => outcome?,
        };
        Failure::if_unsaved(&outcome)?;
        let verdict =
            haulcut::verify(instance, &path).map_err(|why| Error::Internal(why.to_string()))?;
        if !verdict.optimal && verdict.lower_bound.is_some() {
            return Ok(false);
        }
        let differs = |(a, b): (f64, f64)| (a - b).abs() > verdict.tolerance * a.max(b);
        if verdict.cost.is_some() != optimum.is_some()
            || verdict.cost.zip(optimum).is_some_and(differs)
        {
            return Err(Error::Internal(format!("the row's result is not that of its proof, {verdict}; if the instance has changed, rerun with --again")).into());
        }
        let is_small = path.metadata().is_ok_and(|file| file.len() < MAX_BYTES);
        if let Some((table, row)) = name.filter(|_| is_small) {
            let folder = self.folder.join("proofs").join(table);
            create_folder(&folder)?;
            output::save(
                &folder.join(format!("{row}.proof")),
                &std::fs::read(&path).map_err(|why| failed(&path, why))?,
            )?;
        }
        Ok(true)
    }
}
