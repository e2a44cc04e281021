//! The JSON fields of a fleet.

use serde_json::{Value, json};

use super::{Fleet, Vehicles};
use crate::formats::json::Integer;
use crate::formats::json_fields::{Context, File, JsonReader, integers, required};
use crate::formats::json_number;
use crate::{InputError, Problem};

pub(crate) const CVRP: JsonReader = JsonReader {
    fields: &["capacity", "demand", "vehicles", "max_vehicles", "max_length", "service_time"],
    read: |file, context| read(file, context, false),
};

pub(crate) const SDVRP: JsonReader = JsonReader {
    fields: &["capacity", "max_visits", "min_amount", "demand", "vehicles", "max_vehicles"],
    read: |file, context| read(file, context, true),
};

fn read(file: File, context: &Context<'_>, split: bool) -> Result<Problem, InputError> {
    Ok(Problem::Fleet(Fleet {
        demands: integers(required("demand", file.demand)?),
        capacity: context.capacity(file.capacity)?,
        vehicles: match (file.vehicles, file.max_vehicles) {
            (None, None) => Vehicles::Free,
            (Some(Integer(count)), None) => Vehicles::Exactly(count),
            (None, Some(Integer(max))) => Vehicles::AtMost(max),
            (Some(_), Some(_)) => {
                return Err(InputError::new("max_vehicles", "give this or vehicles, not both"));
            }
        },
        split,
        max_visits: file.max_visits.map(|visits| visits.expand(context.node_count)),
        min_amount: file.min_amount.map(|amount| amount.expand(context.node_count)),
        max_length: file.max_length,
        service_time: file.service_time,
    }))
}

pub(super) fn fields(fleet: &Fleet) -> Vec<(&'static str, Value)> {
    let is_limit = matches!(fleet.vehicles, Vehicles::AtMost(_));
    vec![
        ("demand", json!(fleet.demands)),
        ("capacity", json!(fleet.capacity)),
        ("vehicles", json!(fleet.vehicles.most().filter(|_| !is_limit))),
        ("max_vehicles", json!(fleet.vehicles.most().filter(|_| is_limit))),
        ("max_visits", json!(fleet.max_visits)),
        ("min_amount", json!(fleet.min_amount)),
        ("max_length", json!(fleet.max_length.map(json_number))),
        ("service_time", json!(fleet.service_time.map(json_number))),
    ]
}
