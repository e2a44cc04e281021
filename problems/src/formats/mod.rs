//! File formats, and how one is told from another.

mod bike;
mod conversion;
mod cvrp;
pub mod files;
mod gbfs;
mod grubhub;
mod json;
mod json_costs;
mod json_instance;
mod json_writer;
mod li_lim;
mod one_commodity;
mod pairing;
mod partners;
mod planning;
mod renaud;
mod routes;
mod sop;
mod source;
mod split_delivery;
mod tables;
mod text;
mod tsp;
mod tsplib;
mod tsplib_costs;
mod tsplib_writer;
mod verolog;

pub use conversion::{Converted, InstanceFormat, convert};
pub use cvrp::{Cvrp, read_cvrp};
pub use gbfs::Feed;
pub use json_writer::{json_number, whole_if_possible, write_instance};
pub use pairing::Pairing;
pub use planning::Draft;
pub use routes::{
    NamedStop, NodeList, RouteFile, RouteFormat, Solution, read_route, read_solution, write_route,
};
pub use source::{is_standard_stream, load};
pub use tables::text_cell;
pub use text::decode;
pub use verolog::{ScheduleFile, read_schedule, write_schedule};

pub(crate) use self::json::{lists_of_wholes, whole, wholes};

use self::tables::Table;
use crate::{Costs, InputError, Instance, Overrides, ProblemKind};

/// The version of the JSON formats that this release writes, and the newest that it reads.
pub const VERSION: i64 = 1;

/// What a file holds: an instance, or a part of one.
#[derive(Clone, Debug)]
pub enum Contents {
    /// All of one, checked.
    Instance(Instance),
    /// Requests, whose coordinates are in another file.
    Pairing(Pairing),
    /// One of the two files of a feed.
    Feed(Feed),
    /// Stations or requests, whose costs may be in another file.
    Table(Draft),
}

/// Reads a file in any known format.
///
/// # Errors
/// With the line or field at fault.
pub fn read_contents(bytes: &[u8], overrides: &Overrides) -> Result<Contents, InputError> {
    let text = text::decode(bytes)?;
    let first = text.trim_start().chars().next();
    if first != Some('{') && verolog::instance::detect(&text) {
        return verolog::instance::read(&text)?.finish(overrides).map(Contents::Instance);
    } else if first != Some('{')
        && !tsplib::detect(&text)
        && let Some(table) = Table::find(&text, 2)?
    {
        return tables::read(&table, overrides).map(Contents::Table);
    }
    let instance = match first {
        None => return Err(InputError::at_line(1, "the file is empty")),
        Some('{') if gbfs::detect(&text) => return Feed::parse(&text).map(Contents::Feed),
        Some('{') if verolog::json::detect(&text) => verolog::json::read(&text)?,
        Some('{' | '[') => json_instance::read(&text, overrides)?,
        Some('0') if pairing::detect(&text) => return Pairing::parse(&text).map(Contents::Pairing),
        Some(_) if tables::lacks_header(&text) && !tsplib::detect(&text) => {
            let cause = "this looks like a table, but no line names its columns: id, lat, lon, bikes, docks and target for stations, or from and to for requests";
            return Err(InputError::at_line(1, cause));
        }
        Some('0'..='9') if li_lim::detect(&text) => li_lim::read(&text)?,
        Some('0'..='9') if renaud::detect(&text) => renaud::read(&text)?,
        Some('0'..='9') if split_delivery::detect(&text) => split_delivery::read(&text, overrides)?,
        Some('0'..='9' | '+' | '-') => bike::read(&text)?,
        Some(_) => read_tsplib(&text, overrides)?,
    };
    instance.finish(overrides).map(Contents::Instance)
}

/// Reads an instance that takes one file.
///
/// # Errors
/// With the line or field at fault.
pub fn read_instance(bytes: &[u8], overrides: &Overrides) -> Result<Instance, InputError> {
    let cause = match read_contents(bytes, overrides)? {
        Contents::Instance(instance) => return Ok(instance),
        Contents::Table(draft) => return draft.instance(None, overrides),
        Contents::Feed(feed) => format!("this file of a GBFS feed needs its {}", feed.lacks()),
        Contents::Pairing(_) => {
            "this .mtc file holds only requests; its coordinates are in a .tsp file".into()
        }
    };
    Err(InputError::at_line(1, cause))
}

/// Tells the TSPLIB family apart. Sections count before `TYPE`, which many files leave at TSP.
fn read_tsplib(text: &str, overrides: &Overrides) -> Result<Instance, InputError> {
    let document = tsplib::Document::parse(text)?;
    if cvrp::detect(&document, overrides) {
        return cvrp::read(&document, text, overrides);
    }
    if document.section("DEMAND_SECTION").is_ok() || document.value("CAPACITY").is_some() {
        return one_commodity::read(&document);
    }
    if grubhub::detect(&document) {
        return grubhub::read(&document);
    }
    let kind = match (document.value("TYPE"), overrides.problem) {
        (Some(kind), _) => kind,
        (None, Some(ProblemKind::Tsp)) => return tsp::read(document),
        (None, Some(ProblemKind::Sop)) => return sop::read(&document),
        (None, _) => return Err(document.missing("TYPE, such as TSP, and no DEMAND_SECTION")),
    };
    // A remark may follow, as in "TSP (M.~Hofmeister)".
    match kind.text.split_whitespace().next().map(str::to_uppercase).as_deref() {
        Some("TSP" | "ATSP") => tsp::read(document),
        Some("SOP") => sop::read(&document),
        _ => {
            let found = text::quoted(kind.text);
            let cause = format!("{found} is not TSP, ATSP or SOP, and there is no DEMAND_SECTION");
            Err(kind.error("TYPE", cause))
        }
    }
}

/// Reads only the costs, from an instance or from a TSPLIB file of any type.
///
/// # Errors
/// With the line or field at fault.
pub fn read_costs(bytes: &[u8]) -> Result<Costs, InputError> {
    let text = text::decode(bytes)?;
    if tsplib::detect(&text) && !text.trim_start().starts_with('{') {
        return Ok(tsplib::Document::parse(&text)?.costs()?.tabulated());
    }
    read_instance(bytes, &Overrides::default()).map(|instance| instance.costs)
}
