//! What the two files of a feed say of a station, and the stock and the docks that follow.

use std::collections::BTreeMap;

use super::fields::{Fields, TypedCount};
use crate::formats::planning::{Site, Station};
use crate::{InputError, Overrides};

/// A station in `station_information`.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Information {
    pub name: Option<String>,
    pub place: Option<[f64; 2]>,
    /// The places for vehicles of all types, whether they are in use, broken or free.
    capacity: Option<i64>,
    /// Those for the only type that counts, if there is one.
    capacity_for_type: Option<i64>,
    is_virtual: bool,
}

/// A station in `station_status`. The counts are of the vehicles whose type counts.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Status {
    is_open: bool,
    vehicles: i64,
    free_docks: Option<i64>,
    /// The disabled vehicles and docks.
    disabled: i64,
    /// The available vehicles of the types that do not count.
    others: i64,
    /// The available vehicles of each type, if the feed says.
    pub by_type: BTreeMap<String, i64>,
}

/// The sum of the counts that go for a type, or of all. There is none if the list is empty.
fn total(counts: &[TypedCount], wanted: Option<&String>) -> Option<i64> {
    let counted = counts.iter().filter(|it| wanted.is_none_or(|wanted| it.types.contains(wanted)));
    (!counts.is_empty()).then(|| counted.map(|it| it.count).sum())
}

impl Information {
    pub fn new(fields: &Fields<'_>, overrides: &Overrides) -> Result<Self, InputError> {
        let by_type = |wanted: Option<&String>| {
            let version_3 = ["vehicle_types_capacity", "vehicle_docks_capacity"];
            let stated = version_3.iter().find_map(|it| total(&fields.typed_counts(it), wanted));
            // In version 2 the types may share their places, so only the largest count is sure.
            let version_2 =
                ["vehicle_capacity", "vehicle_type_capacity"].map(|it| fields.typed_counts(it));
            let counts = version_2.into_iter().flatten().filter_map(|it| total(&[it], wanted));
            stated.or(counts.max())
        };
        Ok(Self {
            name: fields.text("name"),
            place: fields.place()?,
            // Some feeds leave the capacity at 0.
            capacity: fields.count(&["capacity"])?.filter(|&it| it > 0).or_else(|| by_type(None)),
            capacity_for_type: overrides.vehicle_type.as_ref().and_then(|it| by_type(Some(it))),
            is_virtual: fields.flag("is_virtual_station").unwrap_or_default() == Some(true),
        })
    }

    /// The station in this state. Its docks are those that its vehicles can use.
    pub fn station(self, id: String, origin: String, status: &Status) -> Station {
        let usable = self.capacity.map(|capacity| capacity - status.disabled - status.others);
        let by_type = self.capacity_for_type.map(|capacity| capacity - status.disabled);
        // A virtual station has no docks, and some feeds say so with a 0.
        let has_no_docks =
            self.is_virtual && self.capacity.is_some() && status.free_docks == Some(0);
        let reported =
            status.free_docks.filter(|_| !has_no_docks).map(|free| status.vehicles + free);
        Station {
            open: status.is_open,
            bikes: status.vehicles,
            docks: [usable, by_type, reported]
                .into_iter()
                .flatten()
                .min()
                .map(|docks| docks.max(0)),
            ..Station::new(Site { id, name: self.name, place: self.place, origin })
        }
    }
}

impl Status {
    pub fn new(fields: &Fields<'_>, overrides: &Overrides) -> Result<Self, InputError> {
        let flag = |field| fields.flag(field).map(|flag| flag.unwrap_or(true));
        let is_in_service = flag("is_renting")? & flag("is_returning")?;
        let is_open =
            flag("is_installed")? && (is_in_service || overrides.include_closed == Some(true));
        // Nothing is wrong with a closed station whose counts are.
        let count = |names: &[&str]| {
            fields.count(names).or_else(|why| if is_open { Err(why) } else { Ok(None) })
        };
        let all = count(&["num_bikes_available", "num_vehicles_available"])?;
        let all =
            all.or((!is_open).then_some(0)).ok_or_else(|| fields.missing("num_bikes_available"))?;
        let mut typed = fields.typed_counts("vehicle_types_available");
        if typed.is_empty() {
            typed = fields.typed_counts("num_bikes_available_types");
        }
        let wanted = overrides.vehicle_type.as_ref();
        let vehicles = wanted.map_or(all, |wanted| total(&typed, Some(wanted)).unwrap_or(0));
        let typed_docks = total(&fields.typed_counts("vehicle_docks_available"), wanted);
        let free_docks = count(&["num_docks_available"])?;
        // Some feeds put a placeholder, such as -1, where they do not count what is disabled.
        let disabled =
            [&["num_bikes_disabled", "num_vehicles_disabled"][..], &["num_docks_disabled"]];
        let disabled = disabled.iter().filter_map(|names| fields.count(names).ok()?).sum();
        Ok(Self {
            is_open,
            vehicles,
            free_docks: if wanted.is_some() {
                typed_docks.or(free_docks)
            } else {
                free_docks.or(typed_docks)
            },
            disabled,
            others: (all - vehicles).max(0),
            by_type: typed
                .into_iter()
                .filter_map(|mut it| Some((it.types.pop()?, it.count)))
                .collect(),
        })
    }
}
