//! JSON that other programs write: a matrix or points in an object, a table of OSRM, or a table of pandas.

use serde_json::{Map, Value};

use super::audit::{Audit, Meaning, Unused, folded};
use super::bare::{Grid, NumberRow, is_missing};
use super::tables::write_rows;
use super::{json, rule_names, unsupported};
use crate::wording::quoted;
use crate::{InputError, Instance, Overrides, Places, Problem, limits};

/// The fields that may hold the costs, of which the first counts.
const MATRICES: [&str; 8] = [
    "matrix",
    "costmatrix",
    "distancematrix",
    "durations",
    "distances",
    "timematrix",
    "edgeweight",
    "dist",
];
const POINTS: [&str; 6] = ["points", "coordinates", "coords", "locations", "nodecoord", "cities"];
const HARMLESS: [&str; 7] =
    ["code", "name", "comment", "dimension", "dataversion", "metadata", "fallbackspeedcells"];

/// What such a file holds.
pub(super) enum Foreign {
    /// Costs alone, as a TSP. Its first note says that it is one.
    Tsp(Box<Instance>),
    /// A table, as CSV.
    Table(String),
}

/// Reads a text that begins with a bracket or a brace. Gives `None` for one of our own formats,
/// and for one that no reader knows.
pub(super) fn read(text: &str, overrides: &Overrides) -> Result<Option<Foreign>, InputError> {
    if let Some(rest) = text.trim_start().strip_prefix('[') {
        if !rest.trim_start().starts_with('{') {
            let mut instance = Grid::of_lists(text)?.into_instance()?;
            instance.notes.extend(Audit::new(overrides).finish("fields", [])?);
            return Ok(Some(Foreign::Tsp(instance.into())));
        }
        let records: Vec<Map<String, Value>> = json::parse_foreign(text)?;
        return Ok(Some(Foreign::Table(table_of_records(&records))));
    } else if text.contains("\"problem\"")
        || text.contains("\"costs\"") && text.contains("\"version\"")
    {
        return Ok(None);
    }
    let mut object: Map<String, Value> = match json::parse_foreign(text) {
        Err(_) if text.contains("\"version\"") || text.contains("\"costs\"") => return Ok(None),
        parsed => parsed?,
    };
    unsupported::refuse_json(|field| object.contains_key(field))?;
    let code = object.get("code").and_then(Value::as_str);
    if let Some(code) = code.filter(|_| !object.values().any(Value::is_array)) {
        return Err(InputError::new(
            "code",
            format!("OSRM answered {}, and no table", quoted(code)),
        ));
    } else if let Some(table) = table_of_frame(&object) {
        return Ok(Some(Foreign::Table(table)));
    }
    let mut audit = Audit::new(overrides);
    object.retain(|field, _| !audit.ignores(field));
    Ok(tsp(object, audit)?.map(|instance| Foreign::Tsp(instance.into())))
}

/// Removes the first of some fields that is a list, and returns it with its name.
fn take_list(object: &mut Map<String, Value>, fields: &[&str]) -> Option<(String, Vec<Value>)> {
    let is_list_named =
        |wanted: &str, field: &String| folded(field) == wanted && object[field].is_array();
    let field =
        fields.iter().find_map(|wanted| object.keys().find(|it| is_list_named(wanted, it)))?;
    match object.remove_entry(&field.clone())? {
        (field, Value::Array(list)) => Some((field, list)),
        _ => None,
    }
}

fn grid(field: &str, rows: &[Value]) -> Result<Grid, InputError> {
    let row = |(at, row): (usize, &Value)| {
        let place = format!("{field}[{at}]");
        let number = |cell: &Value| match cell {
            Value::String(text) if !is_missing(text) => text.trim().parse().ok(),
            Value::Null | Value::String(_) => Some(f64::NAN),
            _ => cell.as_f64(),
        };
        match row.as_array().and_then(|cells| cells.iter().map(number).collect()) {
            Some(values) => Ok(NumberRow { place, values }),
            None => Err(InputError::new(place, "expected a list of numbers")),
        }
    };
    Ok(Grid { rows: rows.iter().enumerate().map(row).collect::<Result<_, _>>()?, ids: None })
}

fn tsp(mut object: Map<String, Value>, audit: Audit) -> Result<Option<Instance>, InputError> {
    let (field, costs) = if let Some((field, rows)) = take_list(&mut object, &MATRICES) {
        let costs = grid(&field, &rows)?.into_matrix()?;
        (field, costs)
    } else if let Some((field, points)) = take_list(&mut object, &POINTS) {
        let costs = grid(&field, &points)?.into_points()?;
        (field, costs)
    } else {
        return Ok(None);
    };
    let mut instance = Instance::new(costs, Problem::Tsp);
    instance.name = object.get("name").and_then(Value::as_str).map(String::from);
    instance.display = waypoints(&mut object, instance.node_count())?;
    if let Some(depot) = object.remove("depot") {
        let node =
            depot.as_f64().and_then(|it| usize::try_from(limits::integer(it, it).ok()?).ok());
        instance.depot =
            node.ok_or_else(|| InputError::new("depot", "expected a node, counted from 0"))?;
    }
    let mut note = format!("the costs are those of {}", quoted(&field));
    if let Some((other, _)) = take_list(&mut object, &MATRICES) {
        note += &format!("; --ignore {field} uses {} instead", quoted(&other));
    }
    let unused =
        object.iter().map(|(field, value)| Unused::new(field, field, meaning(field, value)));
    instance.notes = [
        vec!["costs with no rules are read as a TSP".into(), note],
        audit.finish("fields", unused)?,
    ]
    .concat();
    Ok(Some(instance))
}

fn meaning(field: &str, value: &Value) -> Meaning {
    match folded(field).as_str() {
        name if HARMLESS.contains(&name) => Meaning::Harmless,
        "numvehicles" | "vehicles" if value.as_f64() == Some(1.0) => Meaning::Harmless,
        "vehicles" => Meaning::Rule("a number of vehicles"),
        "demand" | "demands" => Meaning::Rule("demands"),
        "capacity" | "vehiclecapacity" | "vehiclecapacities" => {
            Meaning::Rule("a vehicle's capacity")
        }
        "pickupsdeliveries" | "requests" => Meaning::Rule("pickups and deliveries"),
        "open" | "start" | "starts" | "end" | "ends" => Meaning::Rule("where routes begin or end"),
        _ => rule_names::meaning(field),
    }
}

/// The places of a table of OSRM, whose rows and columns must be the same places.
fn waypoints(object: &mut Map<String, Value>, count: usize) -> Result<Option<Places>, InputError> {
    let [sources, destinations] = ["sources", "destinations"].map(|field| {
        let (_, list) = take_list(object, &[field])?;
        let location = |waypoint: &Value| serde_json::from_value(waypoint["location"].clone()).ok();
        list.iter().map(location).collect::<Option<Vec<[f64; 2]>>>()
    });
    if sources.is_some() && destinations.is_some() && sources != destinations {
        let cause = "they are not the sources; ask OSRM for the table between all places";
        return Err(InputError::new("destinations", cause));
    }
    let places = sources.map(|points| Places { points, geographic: true });
    Ok(places.filter(|places| places.check(count).is_ok()))
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// The table of a list of objects, whose fields are the columns.
fn table_of_records(records: &[Map<String, Value>]) -> String {
    let header = std::collections::BTreeSet::from_iter(records.iter().flat_map(Map::keys));
    let row = |record: &Map<String, Value>| {
        Vec::from_iter(header.iter().map(|&column| record.get(column).map_or(String::new(), cell)))
    };
    let header_row = header.iter().map(|&column| column.clone()).collect();
    write_rows(std::iter::once(header_row).chain(records.iter().map(row)))
}

/// The table of a frame of pandas in the orientation `split` or `columns`, or of lists of one length.
fn table_of_frame(object: &Map<String, Value>) -> Option<String> {
    let is_cell = |value: &Value| !value.is_array() && !value.is_object();
    let list = |value: &Value| {
        Some(Vec::from_iter(value.as_array().filter(|it| it.iter().all(is_cell))?.iter().map(cell)))
    };
    let (header, index, rows): (Vec<String>, Option<Vec<String>>, Vec<Vec<String>>);
    if let (Some(columns), Some(data)) = (object.get("columns"), object.get("data")) {
        (header, index) = (list(columns)?, object.get("index").and_then(list));
        rows = data.as_array()?.iter().map(list).collect::<Option<_>>()?;
    } else {
        header = in_natural_order(object.keys());
        let first = object.values().next().filter(|_| object.len() > 1)?;
        index = first.as_object().map(|cells| in_natural_order(cells.keys()));
        let column = |name: &String| match &index {
            Some(index) => index
                .iter()
                .map(|row| object[name].get(row).filter(|it| is_cell(it)).map(cell))
                .collect(),
            None => list(&object[name]),
        };
        let columns = header.iter().map(column).collect::<Option<Vec<Vec<String>>>>()?;
        let count = columns[0].len();
        columns.iter().all(|column| column.len() == count).then_some(())?;
        rows = (0..count).map(|row| columns.iter().map(|it| it[row].clone()).collect()).collect();
    }
    let is_whole = rows.iter().all(|row| row.len() == header.len())
        && index.as_ref().is_none_or(|index| index.len() == rows.len());
    let labels = std::iter::once(String::new()).chain(index.iter().flatten().cloned()).map(Some);
    let labels =
        labels.take(index.as_ref().map_or(0, |_| usize::MAX)).chain(std::iter::repeat(None));
    let lines = std::iter::once(header).chain(rows).zip(labels);
    is_whole.then(|| write_rows(lines.map(|(row, label)| label.into_iter().chain(row))))
}

/// The keys of an object have no order, so numbers are sorted by their values.
fn in_natural_order<'a>(keys: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut keys = Vec::from_iter(keys.cloned());
    keys.sort_by_key(|key| key.parse::<i64>().ok());
    keys
}
