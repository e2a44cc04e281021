//! The LIFO instances of Carrabs, Cordeau and Laporte, each of which is two files.
//!
//! `match_NAME.mtc` has a row `id kind partner` for each node, counted from 0. Kind 3 is the depot,
//! 1 a pickup and 0 a delivery. `NAME.tsp` is a TSPLIB file whose first `DIMENSION` rows count.

use std::path::{Path, PathBuf};

use super::audit::Audit;
use super::partners;
use super::tsplib::Document;
use super::{plain_text, text};
use crate::{Costs, InputError, Instance, Overrides, Pdtsp, Problem};

/// The requests of an `.mtc` file, which has no costs.
#[derive(Clone, Debug)]
pub struct Pairing {
    requests: Vec<[usize; 2]>,
    pub(super) notes: Vec<String>,
}

/// Whether the first line is node 0 in three fields. A file of Li and Lim goes on with nine.
pub(super) fn detect(text: &str) -> bool {
    let mut widths = text::widths(text);
    text.split_whitespace().next() == Some("0")
        && widths.next() == Some(3)
        && widths.next() != Some(9)
}

impl Pairing {
    pub(super) fn parse(text: &str) -> Result<Self, InputError> {
        let fields = text::words_of_nodes(text)?;
        let mut links = Vec::new();
        for (id, row) in fields.chunk_by(|a, b| a.line == b.line).enumerate() {
            let ([_, kind, partner], stated) = partners::row(row, id)?;
            if stated != id {
                return Err(kind.error("the node's id", format!("expected {id}, found {stated}")));
            }
            if id > 0 {
                links.push([kind, partner]);
            } else if (kind.text.parse(), partner.text.parse()) != (Ok(3.0), Ok(0.0)) {
                return Err(kind.error("node 0", "expected the depot's row, \"0 3 0\""));
            }
        }
        Ok(Self { requests: partners::requests(&links, 0, 1)?, notes: Vec::new() })
    }

    /// Where the coordinates of the `.mtc` file at `path` may be: beside it, or else, for a file
    /// within a folder `type2`, at the same place in `type1`.
    pub fn coordinate_files(path: &Path) -> Vec<PathBuf> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let name = format!("{}.tsp", stem.strip_prefix("match_").unwrap_or(&stem));
        let whole = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let in_type_1 = whole.ancestors().skip(1).find_map(|folder| {
            let kind = folder.file_name()?.to_str()?.strip_suffix('2')?;
            let within = whole.strip_prefix(folder).ok()?.with_file_name(&name);
            let is_type = kind.trim_end().eq_ignore_ascii_case("type");
            is_type.then(|| folder.with_file_name(format!("{kind}1")).join(within))
        });
        let files = std::iter::once(path.with_file_name(&name)).chain(in_type_1);
        files.filter(|file| file != path).collect()
    }

    /// Reads the costs from the TSPLIB file that goes with these requests.
    ///
    /// # Errors
    /// With the line of that file which is at fault.
    pub fn read_costs(&mut self, bytes: &[u8], overrides: &Overrides) -> Result<Costs, InputError> {
        let text = plain_text::normalised(&text::decode(bytes)?);
        let mut document = Document::parse(&text)?;
        let (dimension, count) = (document.dimension()?, 2 * self.requests.len() + 1);
        if let Some(stated) = document.value("DIMENSION").filter(|_| dimension != count) {
            let cause = format!("it is {dimension}, but the .mtc file has {count} nodes");
            return Err(stated.error("DIMENSION", cause));
        }
        if dimension < count {
            let cause = format!("it has {dimension} nodes, but the .mtc file has {count}");
            return Err(InputError::new("the file", cause));
        }
        document.keep_rows("NODE_COORD_SECTION", count);
        let costs = document.costs()?;
        Audit::merge(&mut self.notes, Audit::new(overrides).finish("keywords", document.unused())?);
        Ok(costs)
    }

    /// The instance with those costs. Loading is LIFO unless `overrides` say otherwise.
    ///
    /// # Errors
    /// With the option at fault.
    pub fn instance(self, costs: Costs, overrides: &Overrides) -> Result<Instance, InputError> {
        let problem = Problem::Pdtsp(Pdtsp { requests: self.requests, lifo: true });
        let instance = Instance { notes: self.notes, ..Instance::new(costs, problem) };
        instance.finish(&Overrides { coordinates: None, ..overrides.clone() })
    }
}
