//! `haulcut generate`.

use std::path::PathBuf;

use clap::{Args, Subcommand};
use haulcut::{Overrides, Rounding};
use haulcut_problems::formats::{read_costs, write_instance};
use haulcut_problems::{InputError, generators};

use super::{Exit, Failure, output};

/// Write a random instance by the recipe of a paper, as JSON
#[derive(Args)]
pub(super) struct Generate {
    #[command(subcommand)]
    recipe: Recipe,
    /// Fixes the instance
    #[arg(long, value_name = "N", default_value = "0", global = true)]
    seed: u64,
    /// Make every object droppable; a crane's are by default
    #[arg(long, overrides_with = "no_preemptive", global = true)]
    preemptive: bool,
    /// Make none droppable
    #[arg(long, global = true)]
    no_preemptive: bool,
    /// How distances become costs: nearest, up, down or none [default: up, or that of --on]
    #[arg(long, value_name = "RULE", global = true)]
    rounding: Option<Rounding>,
    /// Save the instance here; by default it is printed
    #[arg(short = 'o', long = "output", value_name = "FILE", global = true)]
    path: Option<PathBuf>,
    /// Print the instance even with -o
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Subcommand)]
enum Recipe {
    /// Bordenave: random points in a square of 500, with random supplies and demands
    Swapping {
        /// The number of nodes, the depot included
        #[arg(long, value_name = "N")]
        nodes: usize,
        /// The number of types
        #[arg(long, value_name = "M", default_value = "3")]
        types: usize,
        /// How many of the types are droppable
        #[arg(long, value_name = "K", default_value = "0", conflicts_with_all = ["preemptive", "no_preemptive"])]
        droppable: usize,
    },
    /// Quilliot et al.: requests between random nodes of a TSPLIB file
    Crane {
        /// The file with the nodes and costs; its first node is the depot
        #[arg(long, value_name = "FILE", required_unless_present = "nodes")]
        on: Option<PathBuf>,
        /// In place of a file, so many random points in a square of 500
        #[arg(long, value_name = "N", conflicts_with = "on")]
        nodes: Option<usize>,
        /// The number of requests [default: as many as have nodes of their own]
        #[arg(long, value_name = "K")]
        requests: Option<usize>,
    },
    /// Quilliot et al.'s REL family: a crane instance in which reloads save every empty trip
    Rel {
        /// The number of requests
        #[arg(long, value_name = "K")]
        requests: usize,
    },
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Usage(error.to_string())
    }
}

impl Generate {
    pub fn run(self) -> Result<Exit, Failure> {
        let seed = self.seed;
        let (name, mut instance) = match &self.recipe {
            &Recipe::Swapping { nodes, types, droppable } => (
                format!("swapping-n{nodes}-m{types}"),
                generators::swapping(nodes, types, droppable, seed)?,
            ),
            &Recipe::Rel { requests } => {
                (format!("rel{requests}"), generators::rel(requests, seed)?)
            }
            Recipe::Crane { on: Some(path), requests, .. } => {
                self.path.iter().try_for_each(|target| output::prepare(target, [path]))?;
                let refuse = |cause: String| Failure::Usage(format!("{}: {cause}", path.display()));
                let bytes = std::fs::read(path)
                    .map_err(|error| refuse(format!("cannot read it: {error}")))?;
                let costs = read_costs(&bytes).map_err(|error| refuse(error.to_string()))?;
                let stem = path.file_stem().unwrap_or_default().to_string_lossy();
                (format!("crane-{stem}"), generators::crane(costs, *requests, seed)?)
            }
            &Recipe::Crane { nodes, requests, .. } => {
                let nodes = nodes.unwrap_or_default();
                (
                    format!("crane-n{nodes}"),
                    generators::crane(generators::square(nodes, seed)?, requests, seed)?,
                )
            }
        };
        instance.name = Some(format!("{name}-seed{seed}"));
        let mut overrides = Overrides::default();
        overrides.preemptive = (self.preemptive || self.no_preemptive).then_some(self.preemptive);
        overrides.rounding = self.rounding;
        let text = write_instance(&instance.finish(&overrides)?);
        self.path.iter().try_for_each(|path| output::save(path, text.as_bytes()))?;
        if self.json || self.path.is_none() {
            output::print(&text)?;
        }
        Ok(Exit::Done)
    }
}
