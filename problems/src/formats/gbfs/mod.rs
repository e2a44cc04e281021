//! The General Bikeshare Feed Specification, versions 1 to 3: `station_information` says where the
//! stations are, and `station_status` what they hold.

mod fields;
mod listing;
mod station;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::{Map, Value};

use self::fields::Fields;
use self::listing::Listed;
use self::station::{Information, Status};
use super::audit::{Audit, Meaning, Unused};
use super::json::{self, AtMost};
use super::planning::{Draft, Survey};
use crate::wording::{all_of, counted, quoted, some_of};
use crate::{InputError, Overrides, ProblemKind, limits};

const INFORMATION: &str = "station_information";
const STATUS: &str = "station_status";

#[derive(Deserialize)]
#[serde(expecting = "a GBFS file")]
struct File {
    data: Data,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with \"stations\"")]
struct Data {
    stations: Option<AtMost<Map<String, Value>, { limits::ROWS }>>,
}

/// One of the two files of a feed.
#[derive(Clone, Debug)]
pub struct Feed {
    stations: Stations,
    /// The names of the fields that its stations have.
    fields: BTreeSet<String>,
    pub(super) notes: Vec<String>,
}

#[derive(Clone, Debug)]
enum Stations {
    Information(Vec<Listed<Information>>),
    Status(Vec<Listed<Status>>),
}

/// Whether a JSON object has `data`, as every file of a feed does and no instance may.
pub(super) fn detect(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Probe {
        data: Option<IgnoredAny>,
    }
    // A damaged feed is still a feed.
    let fallback = || text.contains("\"station_id\"");
    text.contains("\"data\"")
        && serde_json::from_str(text)
            .map_or_else(|_| fallback(), |probe: Probe| probe.data.is_some())
}

impl Feed {
    pub(super) fn parse(text: &str, overrides: &Overrides) -> Result<Self, InputError> {
        let listed = json::parse_foreign::<File>(text)?.data.stations.map(|AtMost(list)| list);
        let mut listed = listed.filter(|list| !list.is_empty()).ok_or_else(|| {
            let cause = format!("there are none; of a GBFS feed, give {INFORMATION} or {STATUS}");
            InputError::new("data.stations", cause)
        })?;
        let fields = BTreeSet::from_iter(listed.iter().flat_map(Map::keys));
        let fields = BTreeSet::from_iter(fields.into_iter().cloned());
        let mut audit = Audit::new(overrides);
        for ignored in fields.iter().filter(|field| audit.ignores(field)) {
            listed.iter_mut().for_each(|station| _ = station.remove(ignored));
        }
        let entry = |(at, values)| Fields { values, origin: format!("data.stations[{at}]") };
        let (entries, mut notes) =
            (Vec::from_iter(listed.iter().enumerate().map(entry)), Vec::new());
        let stations = if entries.iter().any(Fields::is_information) {
            Stations::Information(listing::read(
                &entries,
                |it| Information::new(it, overrides),
                &mut notes,
            )?)
        } else {
            Stations::Status(listing::read(&entries, |it| Status::new(it, overrides), &mut notes)?)
        };
        Ok(Self { stations, fields, notes })
    }

    /// Reads a file that must be one of a feed.
    ///
    /// # Errors
    /// With the field at fault.
    pub fn read(bytes: &[u8], overrides: &Overrides) -> Result<Self, InputError> {
        Self::parse(&super::text::decode(bytes)?, overrides)
    }

    /// What the other file of the feed is called.
    pub fn lacks(&self) -> &'static str {
        match self.stations {
            Stations::Information(_) => STATUS,
            Stations::Status(_) => INFORMATION,
        }
    }

    /// The files in `folder` that may be a feed's list of stations, sorted.
    pub fn files_in(folder: &Path) -> Vec<PathBuf> {
        files_named(folder, INFORMATION)
    }

    /// The files beside that at `path` which may be the feed's other half, called `lacking`: the one
    /// whose name differs in just that word, or else all that have the word.
    pub fn other_files(path: &Path, lacking: &str) -> Vec<PathBuf> {
        if super::is_standard_stream(path) {
            return Vec::new();
        }
        let name =
            |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let mut files = files_named(folder.unwrap_or(Path::new(".")), lacking);
        let twin = name(path).replace(STATUS, lacking).replace(INFORMATION, lacking);
        if files.iter().any(|file| name(file) == twin) {
            files.retain(|file| name(file) == twin);
        }
        files
    }

    /// All the files that a feed named by `path`, a folder or a file, may be read from.
    pub fn files_at(path: &Path) -> Vec<PathBuf> {
        let files = |word| {
            if path.is_dir() { files_named(path, word) } else { Self::other_files(path, word) }
        };
        [INFORMATION, STATUS].into_iter().flat_map(files).collect()
    }

    /// The rebalancing of the stations that both files list.
    ///
    /// # Errors
    /// If the files do not go together, or with the option at fault.
    pub fn join(self, other: Self, overrides: &Overrides) -> Result<Draft, InputError> {
        let lacking = self.lacks();
        let (information, status) = match (self.stations, other.stations) {
            (Stations::Information(information), Stations::Status(status))
            | (Stations::Status(status), Stations::Information(information)) => {
                (information, status)
            }
            _ => return Err(InputError::new("--feed", format!("neither file is a {lacking}"))),
        };
        let (mut survey, mut unknown, mut unplaced) = (Survey::new(true), Vec::new(), Vec::new());
        let unused = self.fields.union(&other.fields).map(|field| {
            let meaning =
                if fields::is_specified(field) { Meaning::Harmless } else { Meaning::Unknown };
            Unused::new(field, field, meaning)
        });
        survey.notes =
            [self.notes, other.notes, Audit::new(overrides).finish("fields", unused)?].concat();
        survey.notes.dedup();
        survey.notes.extend(vehicle_types(&status, overrides)?);
        let mut strays: HashMap<_, _> =
            status.iter().map(|it| (it.id.as_str(), &it.details)).collect();
        for Listed { id, origin, details, .. } in information {
            let label = details.name.clone().unwrap_or_else(|| id.clone());
            match strays.remove(id.as_str()) {
                None => unknown.push(label),
                Some(_) if details.place.is_none() && overrides.matrix.is_none() => {
                    unplaced.push(label)
                }
                Some(status) => survey.stations.push(details.station(id, origin, status)),
            }
        }
        if survey.stations.is_empty() {
            let cause = format!("none has a place in {INFORMATION} and the same id in {STATUS}");
            return Err(InputError::new("data.stations", cause));
        }
        let mut strays: Vec<String> = strays.into_keys().map(String::from).collect();
        strays.sort_unstable();
        for (names, lack) in
            [(unknown, STATUS), (strays, INFORMATION), (unplaced, "position, or at 0, 0")]
        {
            let (count, shown) = (counted(names.len(), "station"), some_of(&names));
            let note = format!("left out {count} with no {lack}: {shown}");
            survey.notes.extend((!names.is_empty()).then_some(note));
        }
        let is_tour = overrides.problem == Some(ProblemKind::Tsp);
        let mut draft =
            if is_tour { survey.tour(overrides) } else { survey.rebalancing(overrides) }?;
        draft.is_feed = true;
        Ok(draft)
    }
}

/// Checks `--vehicle-type` against the feed. With none, returns a note if there are several types.
fn vehicle_types(
    status: &[Listed<Status>],
    overrides: &Overrides,
) -> Result<Option<String>, InputError> {
    let mut totals = BTreeMap::<&str, i64>::new();
    for (id, count) in status.iter().flat_map(|station| &station.details.by_type) {
        *totals.entry(id).or_default() += count;
    }
    let ids = all_of(&Vec::from_iter(totals.keys()));
    let cause = match overrides.vehicle_type.as_deref() {
        None => {
            let note = format!(
                "the vehicle types {ids} are counted as one, as if any could replace any other at any dock; --vehicle-type plans for one of them"
            );
            return Ok((totals.len() > 1).then_some(note));
        }
        Some(wanted) if totals.contains_key(wanted) => return Ok(None),
        Some(_) if totals.is_empty() => "this feed does not count its vehicles by type".into(),
        Some(wanted) => format!("there is no type {}; the feed has {ids}", quoted(wanted)),
    };
    Err(InputError::new("--vehicle-type", cause))
}

fn files_named(folder: &Path, word: &str) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let named = entries.filter(|entry| {
        let name = entry.file_name().to_string_lossy().to_lowercase();
        name.contains(word) && !name.starts_with('.')
    });
    let mut files: Vec<_> = named.map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    files.sort_unstable();
    files
}
