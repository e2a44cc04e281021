//! One station in either file of a feed. Real feeds write numbers as text, ids as numbers and flags
//! as 0 or 1, so any value is let in.

use serde_json::{Map, Value};

use crate::wording::{quoted, tidy};
use crate::{InputError, Places, limits};

/// The fields of the specification, which are either used or of no concern to rebalancing.
const SPECIFIED: &str = "station_id name short_name lat lon address city cross_street region_id \
    post_code station_opening_hours rental_methods is_virtual_station station_area parking_type \
    parking_hoop contact_phone capacity vehicle_capacity vehicle_type_capacity vehicle_types_capacity \
    vehicle_docks_capacity is_valet_station is_charging_station rental_uris num_bikes_available \
    num_vehicles_available num_bikes_disabled num_vehicles_disabled num_docks_available \
    num_docks_disabled vehicle_types_available vehicle_docks_available is_installed is_renting \
    is_returning last_reported num_bikes_available_types";

pub(super) fn is_specified(field: &str) -> bool {
    SPECIFIED.split(' ').any(|known| known == field)
}

pub(super) struct Fields<'a> {
    pub values: &'a Map<String, Value>,
    /// Where the file has it.
    pub origin: String,
}

/// A number of vehicles or docks that goes for any of some types of vehicle.
pub(super) struct TypedCount {
    pub types: Vec<String>,
    pub count: i64,
}

impl Fields<'_> {
    fn get(&self, field: &str) -> &Value {
        self.values.get(field).unwrap_or(&Value::Null)
    }

    pub fn fault(&self, field: &str, why: impl std::fmt::Display) -> InputError {
        InputError::new(format!("{}.{field}", self.origin), why)
    }

    pub fn missing(&self, field: &str) -> InputError {
        self.fault(field, "this field is missing")
    }

    /// Whether it says what or where the station is, which a status does not.
    pub fn is_information(&self) -> bool {
        !self.get("lat").is_null()
            || !self.get("name").is_null() && self.get("is_renting").is_null()
    }

    pub fn text(&self, field: &str) -> Option<String> {
        text(self.get(field))
    }

    /// The number in the first of some fields that the station has.
    pub fn count(&self, fields: &[&str]) -> Result<Option<i64>, InputError> {
        let Some(field) = fields.iter().find(|field| !self.get(field).is_null()) else {
            return Ok(None);
        };
        count(self.get(field)).map_err(|why| self.fault(field, why))
    }

    /// The longitude and the latitude. Feeds put a station that has no place at 0, 0.
    pub fn place(&self) -> Result<Option<[f64; 2]>, InputError> {
        let [lon, lat] = [(0, "lon"), (1, "lat")].map(|(axis, field)| {
            let checked =
                |value: Option<f64>| value.map(|it| Places::coordinate(true, axis, it)).transpose();
            number(self.get(field)).and_then(checked).map_err(|why| self.fault(field, why))
        });
        Ok(lon?.zip(lat?).map(<[f64; 2]>::from).filter(|&it| it != [0.0; 2]))
    }

    pub fn flag(&self, field: &str) -> Result<Option<bool>, InputError> {
        let value = self.get(field);
        match text(value).unwrap_or_else(|| value.to_string()).to_lowercase().as_str() {
            "null" => Ok(None),
            "true" | "1" => Ok(Some(true)),
            "false" | "0" => Ok(Some(false)),
            _ => Err(self.fault(field, format!("{} is not true or false", shown(value)))),
        }
    }

    /// The counts in a field. It is a list of `count`s with the ids of their types, or else maps
    /// ids to counts. An entry of another form is passed over.
    pub fn typed_counts(&self, field: &str) -> Vec<TypedCount> {
        let entries = match self.get(field) {
            Value::Array(entries) => entries.as_slice(),
            single => std::slice::from_ref(single),
        };
        let mut counts = Vec::new();
        for entry in entries.iter().filter_map(Value::as_object) {
            let mut push = |types, value| {
                counts.extend(count(value).ok().flatten().map(|count| TypedCount { types, count }));
            };
            match (entry.get("count"), entry.get("vehicle_type_ids").and_then(Value::as_array)) {
                (Some(count), Some(ids)) => push(ids.iter().filter_map(text).collect(), count),
                (Some(count), None) => {
                    push(Vec::from_iter(entry.get("vehicle_type_id").and_then(text)), count)
                }
                (None, _) => entry.iter().for_each(|(id, count)| push(vec![id.clone()], count)),
            }
        }
        counts
    }
}

/// An id or a name. Of a name in several languages, as in version 3, this is the first.
fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(tidy(text)).filter(|text| !text.is_empty()),
        Value::Number(number) => Some(json_id(number)),
        Value::Array(languages) => languages.iter().find_map(|entry| text(&entry["text"])),
        _ => None,
    }
}

/// 7.0 is the same id as 7.
fn json_id(number: &serde_json::Number) -> String {
    let text = number.to_string();
    text.strip_suffix(".0").unwrap_or(&text).into()
}

fn number(value: &Value) -> Result<Option<f64>, String> {
    let found = match value {
        Value::Null => return Ok(None),
        Value::String(text) => text.trim().parse().ok(),
        _ => value.as_f64(),
    };
    let found = found.filter(|number| number.is_finite()).map(Some);
    found.ok_or_else(|| format!("{} is not a number", shown(value)))
}

fn count(value: &Value) -> Result<Option<i64>, String> {
    let integer = |it| limits::within(limits::integer(it, it)?, 0..=limits::QUANTITY / 2);
    number(value)?.map(integer).transpose()
}

fn shown(value: &Value) -> String {
    value.as_str().map_or_else(|| quoted(&value.to_string()), quoted)
}
