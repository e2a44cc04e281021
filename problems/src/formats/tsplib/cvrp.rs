//! The CVRP files of TSPLIB and CVRPLIB.

use std::path::Path;

use super::{DEMANDS, Document};
use crate::formats::{plain_text, text};
use crate::{Costs, Fleet, InputError, Instance, Overrides, Problem, Vehicles, limits};

const SERVICE_TIMES: &str = "SERVICE_TIME_SECTION";

/// Customers with demands, and vehicles of one size, for a recipe to start from.
#[derive(Clone, Debug)]
pub struct Cvrp {
    /// The costs of the arcs.
    pub costs: Costs,
    /// The node that is no customer.
    pub depot: usize,
    /// What each node asks for.
    pub demands: Vec<i64>,
    /// The maximum amount that a vehicle can hold.
    pub capacity: i64,
}

impl Cvrp {
    /// A file needs no capacity if an option gives `capacity`.
    fn of(document: &Document<'_>, capacity: Option<i64>) -> Result<Self, InputError> {
        let (costs, depot) = (document.costs()?, document.depot()?);
        let demands = document
            .per_node(DEMANDS, |[field]| field.integer("the demand", 0..=limits::QUANTITY / 2))?;
        let capacity = match capacity.filter(|_| !document.has("CAPACITY")) {
            Some(capacity) => capacity,
            None => document.required("CAPACITY")?.integer("CAPACITY", 1..=limits::QUANTITY)?,
        };
        Ok(Self { costs, depot, demands, capacity })
    }
}

/// Reads the nodes and the capacity of a CVRP file.
///
/// # Errors
/// With the line at fault.
pub fn read_cvrp(bytes: &[u8]) -> Result<Cvrp, InputError> {
    Cvrp::of(&Document::parse(&plain_text::normalised(&text::decode(bytes)?))?, None)
}

/// Whether some node has a demand, and none has a pickup.
pub(super) fn has_deliveries_only(document: &Document<'_>) -> bool {
    let demands = document.per_node(DEMANDS, |[field]| field.number("", Ok)).unwrap_or_default();
    demands.iter().all(|&demand| demand >= 0.0) && demands.iter().any(|&demand| demand > 0.0)
}

/// The number in a name such as `A-n32-k5`. In the X set of Uchoa et al. it is only the least.
fn vehicles_in_name(name: &str) -> Option<i64> {
    let name = name.to_lowercase();
    let count =
        name.split(['-', '.']).skip(1).find_map(|part| part.strip_prefix('k')?.parse().ok());
    count.filter(|&count| (1..=limits::NODES).contains(&count) && !name.starts_with("x-n"))
}

/// The fleet that the name of a `.vrp` file fixes for so many customers, with a note.
pub(in crate::formats) fn vehicles_of_file_name(
    path: &Path,
    customers: usize,
) -> Option<(Vehicles, String)> {
    let name = path.file_name()?.to_str().filter(|name| name.to_lowercase().contains(".vrp"))?;
    Some(fixed_fleet("the file's name", vehicles_in_name(name)?, customers))
}

/// The fleet of `count` vehicles that `source` states, with a note on how that is read.
fn fixed_fleet(source: &str, count: i64, customers: usize) -> (Vehicles, String) {
    if count > customers as i64 {
        let note =
            format!("{source} gives more vehicles than customers, so {count} is taken as a limit");
        return (Vehicles::AtMost(count), note);
    }
    let note = format!(
        "by {source}, the vehicles that leave the depot number exactly {count}; --max-vehicles {count} also allows fewer"
    );
    (Vehicles::Exactly(count), note)
}

fn vehicles(
    document: &Document<'_>,
    customers: usize,
    overrides: &Overrides,
) -> Result<Vehicles, InputError> {
    let mut stated: Option<(&str, i64)> = None;
    for keyword in ["VEHICLES", "SALESMEN", "MAX_VEHICLES"] {
        let Some(field) = document.peek(keyword) else { continue };
        let count = field.integer(keyword, 1..=limits::NODES)?;
        // A second number that differs from the first is left to be refused.
        if stated.get_or_insert((keyword, count)).1 == count || overrides.vehicles.is_some() {
            document.mark_used(keyword);
        }
    }
    let in_comment = || {
        document.comments().iter().map(|comment| comment.to_lowercase()).find_map(|comment| {
            let rest = comment.split_once("no of trucks:")?.1.trim_start();
            Some(("the COMMENT", rest.split(|it: char| !it.is_ascii_digit()).next()?.parse().ok()?))
        })
    };
    let in_name = || Some(("the NAME", vehicles_in_name(&document.name()?)?));
    Ok(match stated.or_else(in_comment).or_else(in_name) {
        None => Vehicles::Free,
        Some(("MAX_VEHICLES", count)) => Vehicles::AtMost(count),
        Some((source, count)) => {
            let (vehicles, note) = fixed_fleet(source, count, customers);
            if overrides.vehicles.is_none() {
                document.note(note);
            }
            vehicles
        }
    })
}

/// The limit on a route's length, and the service time that counts toward it. A second limit is
/// left to be refused.
fn length_limit(document: &Document<'_>, depot: usize) -> Result<[Option<f64>; 2], InputError> {
    let number = |key| document.value(key).map(|it| it.number(key, limits::cost)).transpose();
    let limit = match ["DISTANCE", "VEHICLES_MAX_DURATION"].into_iter().find(|it| document.has(it))
    {
        Some(keyword) => number(keyword)?,
        // Service times are no distance.
        None if document.has("VEHICLES_MAX_DISTANCE") => {
            return Ok([number("VEHICLES_MAX_DISTANCE")?, None]);
        }
        None => None,
    };
    let service_time = number("SERVICE_TIME")?;
    if limit.is_none() || !document.has(SERVICE_TIMES) {
        return Ok([limit, service_time]);
    }
    let mut times = document
        .per_node(SERVICE_TIMES, |[field]| field.number("the service time", limits::cost))?;
    let at_depot = times.remove(depot);
    let common = service_time.or(times.first().copied());
    if at_depot > 0.0 || times.iter().any(|&time| Some(time) != common) {
        let line = document.required(SERVICE_TIMES)?.line;
        document.leave_rule(SERVICE_TIMES, line, "service times that differ between nodes");
    }
    Ok([limit, common])
}

pub(super) fn read(
    document: &Document<'_>,
    split: bool,
    overrides: &Overrides,
) -> Result<Instance, InputError> {
    let Cvrp { costs, demands, capacity, depot } = Cvrp::of(document, overrides.capacity)?;
    let vehicles = vehicles(document, demands.len() - 1, overrides)?;
    let [max_length, service_time] = length_limit(document, depot)?;
    let fleet =
        Fleet { demands, capacity, vehicles, split, max_length, service_time, ..Fleet::default() };
    document.instance(costs, Problem::Fleet(fleet))
}
