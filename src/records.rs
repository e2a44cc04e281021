//! The files that a solve keeps beside its result: the checkpoint and the proof.

use std::sync::Arc;

use haulcut_models::{Checkpoint, Recorder};

use crate::{Error, Instance, Options, Run};

#[derive(Default)]
pub(crate) struct Records {
    pub checkpoint: Option<Arc<Checkpoint>>,
    pub proof: Option<Arc<Recorder>>,
}

impl Records {
    /// Fails before any work is done if one could not be saved. A search `to_split` has a checkpoint
    /// even with no file for it.
    pub fn open(
        instance: &Instance,
        run: &Run,
        options: &Options,
        to_split: bool,
    ) -> Result<Self, Error> {
        let (path, formulation) = (options.checkpoint.as_deref(), options.formulation);
        if path.is_none() && options.proof.is_none() && !to_split {
            return Ok(Self::default());
        }
        // An empty file is what `mktemp` and `touch` leave.
        let checkpoint = match path.filter(|path| path.metadata().is_ok_and(|file| file.len() > 0))
        {
            Some(path) => Checkpoint::open(path, &instance.0, run, Some(formulation))
                .map_err(|why| Error::checkpoint(path, why))?,
            None => Checkpoint::new(path, run, formulation),
        };
        if let Some(proof) = options.proof.as_ref().filter(|_| checkpoint.is_begun()) {
            // The proof of a part that is split again is joined with that of its earlier run.
            if !to_split || checkpoint.part().is_none() {
                let cause = "a proof needs the whole search in one run, and the checkpoint holds earlier work; leave one of the two out";
                return Err(Error::refused("--proof", cause));
            } else if proof.metadata().is_ok_and(|file| file.len() > 0) {
                let cause = "the file is there already, and merge needs the proof of the part's earlier run too; name another file";
                return Err(Error::refused("--proof", cause));
            }
        }
        let begin = |path| Recorder::new(path, run, &[]).map_err(Error::write(path));
        let proof = options.proof.as_deref().map(begin).transpose()?.map(Arc::new);
        path.map(|path| checkpoint.write().map_err(Error::write(path))).transpose()?;
        Ok(Self { checkpoint: (path.is_some() || to_split).then(|| Arc::new(checkpoint)), proof })
    }

    /// Saves both. If one fails, the other is still saved.
    pub fn close(&self, options: &Options) -> Result<(), Error> {
        let proof = self.proof.as_ref().zip(options.proof.as_ref());
        let proved =
            proof.map_or(Ok(()), |(proof, path)| proof.finish().map_err(Error::write(path)));
        let checkpoint = self.checkpoint.as_ref().zip(options.checkpoint.as_ref());
        checkpoint.map_or(Ok(()), |(it, path)| it.write().map_err(Error::write(path))).and(proved)
    }
}
