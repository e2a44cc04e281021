//! `haulcut export`.

use std::path::PathBuf;
use std::time::Instant;

use clap::{Args, ValueEnum};
use haulcut::{ExportOptions, ModelFormat};

use super::arguments::{Input, Method};
use super::effort::Effort;
use super::{Exit, Failure, output};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Lp,
    Mps,
}

/// Write the model as an LP or MPS file, for another solver
#[derive(Args)]
pub(super) struct Export {
    /// The file format [default: mps if -o ends in .mps, otherwise lp]
    #[arg(long, value_name = "NAME")]
    format: Option<Format>,
    /// Add the cuts that the root's LP ends with
    #[arg(long)]
    root_cuts: bool,
    /// Save the model here; by default it is printed
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    method: Method,
    #[command(flatten)]
    effort: Effort,
}

impl Export {
    pub fn run(self) -> Result<Exit, Failure> {
        let start = Instant::now();
        let instance = self.input.read()?;
        self.path.iter().try_for_each(|path| output::prepare(path, &self.input.files()))?;
        let named_mps = self
            .path
            .as_ref()
            .and_then(|path| path.extension())
            .is_some_and(|end| end.eq_ignore_ascii_case("mps"));
        let mut options = ExportOptions::default();
        if self.format.map_or(named_mps, |format| format == Format::Mps) {
            options.format = ModelFormat::Mps;
        }
        options.formulation = self.method.formulation.into();
        options.cuts = self.method.cuts(&instance);
        options.root_cuts = self.root_cuts || options.cuts.is_some();
        options.time_limit =
            self.effort.time_limit.map(|limit| limit.saturating_sub(start.elapsed()));
        let exported = haulcut::export(&instance, &options)?;
        match &self.path {
            Some(path) => output::save(path, exported.text.as_bytes())?,
            None => output::print(&exported.text)?,
        }
        exported.missing.iter().for_each(output::note);
        Ok(Exit::Done)
    }
}
