//! Schedules in files: the challenge's solutions, and our results.

use serde::Deserialize;
use serde_json::json;

use super::lines::{Lines, heading};
use crate::formats::json::{self, Integer};
use crate::formats::text::{self, Field, Fields};
use crate::formats::{RouteFormat, VERSION};
use crate::limits::{QUANTITY, verolog};
use crate::verolog::{CostTerms, Schedule, TechnicianTour, TruckTour};
use crate::{InputError, Instance, Rejection};

const FIGURES: [&str; 8] = [
    "TRUCK_DISTANCE",
    "NUMBER_OF_TRUCK_DAYS",
    "NUMBER_OF_TRUCKS_USED",
    "TECHNICIAN_DISTANCE",
    "NUMBER_OF_TECHNICIAN_DAYS",
    "NUMBER_OF_TECHNICIANS_USED",
    "IDLE_MACHINE_COSTS",
    "TOTAL_COST",
];
const TRUCKS: &str = "NUMBER_OF_TRUCKS";
const TECHNICIANS: &str = "NUMBER_OF_TECHNICIANS";

/// The values of the [`FIGURES`].
fn figures(terms: &CostTerms) -> [i64; 8] {
    [
        terms.truck_distance,
        terms.truck_days,
        terms.trucks,
        terms.technician_distance,
        terms.technician_days,
        terms.technicians,
        terms.idle_cost,
        terms.total,
    ]
}

/// A schedule as a file states it, not yet checked.
#[derive(Debug, Default, Deserialize)]
#[serde(expecting = "a solution")]
pub struct ScheduleFile {
    version: Option<Integer>,
    cost: Option<f64>,
    schedule: Option<Schedule>,
    /// Those of the [`FIGURES`] that a file of the challenge has.
    #[serde(skip)]
    figures: [Option<f64>; 8],
}

impl ScheduleFile {
    /// Checks the schedule, and the cost of a result. As in the challenge, a wrong figure in one of its
    /// files is only a warning.
    ///
    /// # Errors
    /// With the first rule that it breaks.
    pub fn check(self, instance: &Instance) -> Result<(Schedule, CostTerms), Rejection> {
        let schedule = self.schedule.ok_or_else(|| Rejection::new("the file holds no schedule"))?;
        let terms = instance.check_schedule(&schedule)?;
        if let Some(stated) = self.cost.filter(|&stated| stated != terms.total as f64) {
            return Err(Rejection::new(format!(
                "the schedule costs {}, not {stated}",
                terms.total
            )));
        }
        for ((key, stated), actual) in FIGURES.iter().zip(self.figures).zip(figures(&terms)) {
            if let Some(stated) = stated.filter(|&stated| stated != actual as f64) {
                log::warn!("note: {key} is {actual}, not {stated} as the solution states");
            }
        }
        Ok((schedule, terms))
    }
}

/// Reads a result, or a solution of the challenge.
///
/// # Errors
/// With the line or field at fault.
pub fn read_schedule(bytes: &[u8]) -> Result<ScheduleFile, InputError> {
    let text = text::decode(bytes)?;
    if text.trim_start().starts_with('{') {
        let file: ScheduleFile = json::parse(&text)?;
        return json::check_version(file.version).map(|()| file);
    }
    let mut lines = Lines::new(&text);
    if Lines::new(&text).begin_with(&["TRUCK_CAPACITY"]) {
        return Err(InputError::at_line(1, "this is an instance, not a solution"));
    }
    let known = [&["DATASET", "NAME", "DAY", TRUCKS, TECHNICIANS][..], &FIGURES].concat();
    let (mut file, mut schedule, mut today) = (ScheduleFile::default(), Schedule::default(), None);
    while let Some((key, value)) = lines.entry(&known)? {
        if let Some(at) = FIGURES.iter().position(|&figure| figure == key) {
            file.figures[at] = Some(value.number(key, Ok)?);
        } else if key == "DAY" {
            today = Some(value.integer(key, 0..=QUANTITY)? as usize);
        } else if [TRUCKS, TECHNICIANS].contains(&key) {
            let day = today.ok_or_else(|| value.error(key, "it comes before any DAY"))?;
            for row in lines.rows(key, value, verolog::REQUESTS)? {
                match key {
                    TRUCKS => schedule.trucks.push(truck_tour(day, row)?),
                    _ => schedule.technicians.push(technician_tour(day, row)?),
                }
            }
        }
    }
    today.ok_or_else(|| lines.missing("DAY"))?;
    Ok(ScheduleFile { schedule: Some(schedule), ..file })
}

fn index(field: Field<'_>, what: &str) -> Result<usize, InputError> {
    Ok(field.integer(what, 1..=QUANTITY)? as usize - 1)
}

/// The truck's own number means nothing. A 0 is a return to the depot.
fn truck_tour(day: usize, mut row: Fields<'_>) -> Result<TruckTour, InputError> {
    row.expect("a truck")?.integer("a truck", 0..=QUANTITY)?;
    let id = |field: Field<'_>| field.integer("a request", 0..=QUANTITY).map(|id| id as usize);
    let ids = row.map(id).collect::<Result<Vec<_>, _>>()?;
    let trips = ids.split(|&id| id == 0).filter(|trip| !trip.is_empty());
    Ok(TruckTour::new(day, trips.map(|trip| trip.iter().map(|id| id - 1).collect()).collect()))
}

fn technician_tour(day: usize, mut row: Fields<'_>) -> Result<TechnicianTour, InputError> {
    let technician = index(row.expect("a technician")?, "a technician")?;
    let requests = row.map(|field| index(field, "a request")).collect::<Result<_, _>>()?;
    Ok(TechnicianTour::new(day, technician, requests))
}

/// The text of a file with a valid schedule of these terms.
///
/// # Errors
/// If the format holds no schedules.
pub fn write_schedule(
    instance: &Instance,
    schedule: &Schedule,
    terms: &CostTerms,
    format: RouteFormat,
) -> Result<String, InputError> {
    match (format, instance.verolog()) {
        (RouteFormat::Json, Some(problem)) => {
            let result = json!({
                "version": VERSION, "status": "feasible", "cost": terms.total, "lower_bound": null,
                "gap": null, "rounding": instance.costs.rounding, "route": null, "stops": null,
                "routes": problem.routes(instance.depot, schedule),
                "schedule": schedule, "cost_terms": terms,
            });
            Ok(format!("{result}\n"))
        }
        (RouteFormat::Verolog | RouteFormat::Sol, Some(problem)) => {
            let mut text = heading(instance) + "\n";
            let figures = FIGURES.iter().zip(figures(terms));
            text.extend(figures.map(|(key, value)| format!("{key} = {value}\n")));
            // The challenge's checker wants every day, even an empty one.
            text.extend((1..=problem.days).map(|day| day_text(schedule, day)));
            Ok(text)
        }
        _ => Err(InputError::new(
            "the format",
            "a schedule is written as JSON, or as the challenge's text",
        )),
    }
}

fn day_text(schedule: &Schedule, day: usize) -> String {
    let ids =
        |requests: &[usize]| String::from_iter(requests.iter().map(|it| format!(" {}", it + 1)));
    let trucks =
        schedule.trucks.iter().filter(|tour| tour.day == day).zip(1..).map(|(tour, id)| {
            let trips = tour.trips.iter().filter(|trip| !trip.is_empty()).map(|trip| ids(trip));
            format!("{id}{}\n", Vec::from_iter(trips).join(" 0"))
        });
    let technicians = schedule.technicians.iter().filter(|tour| tour.day == day);
    let technicians =
        technicians.map(|tour| format!("{}{}\n", tour.technician + 1, ids(&tour.requests)));
    let section =
        |key: &str, rows: Vec<String>| format!("{key} = {}\n{}", rows.len(), rows.concat());
    format!(
        "\nDAY = {day}\n{}{}",
        section(TRUCKS, trucks.collect()),
        section(TECHNICIANS, technicians.collect())
    )
}
