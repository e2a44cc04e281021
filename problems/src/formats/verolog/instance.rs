//! The challenge's instance files. Their ids count from 1 in order, and location 1 is the depot.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::lines::{Lines, heading};
use crate::formats::audit::{Audit, Unused};
use crate::formats::text::{Field, Fields};
use crate::limits::{QUANTITY, verolog};
use crate::verolog::{Machine, Prices, Request, Technician, Trucks, Verolog};
use crate::wording::{quoted, tidy};
use crate::{Costs, InputError, Instance, Overrides, Problem, Rounding};

const NUMBERS: [&str; 9] = [
    "DAYS",
    "TRUCK_CAPACITY",
    "TRUCK_MAX_DISTANCE",
    "TRUCK_DISTANCE_COST",
    "TRUCK_DAY_COST",
    "TRUCK_COST",
    "TECHNICIAN_DISTANCE_COST",
    "TECHNICIAN_DAY_COST",
    "TECHNICIAN_COST",
];
/// With the maximum number of rows of each.
const SECTIONS: [(&str, i64); 4] = [
    ("MACHINES", verolog::MACHINES),
    ("LOCATIONS", verolog::LOCATIONS),
    ("REQUESTS", verolog::REQUESTS),
    ("TECHNICIANS", verolog::TECHNICIANS),
];

pub(in crate::formats) fn detect(text: &str) -> bool {
    Lines::new(text).begin_with(&["DATASET", "TRUCK_CAPACITY"])
}

/// The keys of a file, in any order, each with its value and its rows.
struct Document<'a> {
    entries: HashMap<&'static str, (Field<'a>, Vec<Fields<'a>>)>,
    lines: Lines<'a>,
}

/// A row, from which its numbers are taken in turn.
struct Row<'a> {
    fields: Fields<'a>,
    name: String,
}

impl Row<'_> {
    fn number(&mut self, what: &str, range: RangeInclusive<i64>) -> Result<i64, InputError> {
        let what = format_args!("the {what} of {}", self.name);
        self.fields.expect(what)?.integer(what, range)
    }

    fn index(&mut self, what: &str, count: usize) -> Result<usize, InputError> {
        Ok(self.number(what, 1..=count as i64)? as usize - 1)
    }
}

impl<'a> Document<'a> {
    /// Parses a file. An unknown key is left with its rows among those that are `unused`.
    fn parse(text: &'a str, unused: &mut Vec<Unused>) -> Result<Self, InputError> {
        let known = [&["DATASET", "NAME"][..], &NUMBERS, &SECTIONS.map(|it| it.0)].concat();
        let (mut lines, mut entries) = (Lines::new(text), HashMap::new());
        loop {
            unused.extend(std::iter::from_fn(|| lines.skip_unknown(&known)));
            let Some((key, value)) = lines.entry(&known)? else { break };
            let section = SECTIONS.iter().find(|section| section.0 == key);
            let rows = section.map(|&(_, max)| lines.rows(key, value, max)).transpose()?;
            if let Some((first, _)) = entries.insert(key, (value, rows.unwrap_or_default())) {
                return Err(value.error(key, format!("line {} has it already", first.line)));
            }
        }
        Ok(Self { entries, lines })
    }

    fn text(&self, key: &str) -> Option<String> {
        Some(tidy(self.entries.get(key)?.0.text)).filter(|text| !text.is_empty())
    }

    fn number(&self, key: &str, range: RangeInclusive<i64>) -> Result<i64, InputError> {
        self.entries.get(key).ok_or_else(|| self.lines.missing(key))?.0.integer(key, range)
    }

    /// At least so many rows, each of one `thing`.
    fn rows<T>(
        &self,
        (key, thing): (&str, &str),
        min: i64,
        read: impl Fn(&mut Row<'a>) -> Result<T, InputError>,
    ) -> Result<Vec<T>, InputError> {
        self.number(key, min..=i64::MAX)?;
        let row = |(fields, id): (&Fields<'a>, i64)| {
            let mut row = Row { fields: fields.clone(), name: format!("{thing} {id}") };
            let first = row.fields.expect("an id")?;
            if first.integer(format_args!("the id of a {thing}"), 0..=i64::MAX)? != id {
                let cause =
                    format!("expected {id}, found {}; ids count from 1 in order", first.text);
                return Err(first.error(format_args!("the id of a {thing}"), cause));
            }
            let value = read(&mut row)?;
            row.fields.finish(format_args!("the last number of {}", row.name)).map(|()| value)
        };
        self.entries[key].1.iter().zip(1..).map(row).collect()
    }
}

pub(in crate::formats) fn read(text: &str, overrides: &Overrides) -> Result<Instance, InputError> {
    if Lines::new(text).begin_with(&["DAY", "TOTAL_COST"]) {
        return Err(InputError::at_line(1, "this is a solution; name its instance first"));
    }
    let mut unused = Vec::new();
    let document = Document::parse(text, &mut unused)?;
    let mut required = NUMBERS.into_iter().chain(SECTIONS.map(|section| section.0));
    if let Some((key, Unused { name, place, .. })) =
        required.find(|key| !document.entries.contains_key(key)).zip(unused.first())
    {
        return Err(InputError::new(
            place,
            format!("unknown key {}; the file has no {key}", quoted(name)),
        ));
    }
    let notes = Audit::new(overrides).finish("keys", unused)?;
    let amount = |key| document.number(key, 0..=QUANTITY);
    let days = document.number("DAYS", 1..=verolog::DAYS)?;
    let trucks = Trucks {
        capacity: document.number("TRUCK_CAPACITY", 1..=QUANTITY)?,
        max_distance: amount("TRUCK_MAX_DISTANCE")?,
    };
    let prices = Prices {
        truck_distance: amount("TRUCK_DISTANCE_COST")?,
        truck_day: amount("TRUCK_DAY_COST")?,
        truck: amount("TRUCK_COST")?,
        technician_distance: amount("TECHNICIAN_DISTANCE_COST")?,
        technician_day: amount("TECHNICIAN_DAY_COST")?,
        technician: amount("TECHNICIAN_COST")?,
    };
    let machines = document.rows(("MACHINES", "machine"), 1, |row| {
        let size = row.number("size", 0..=QUANTITY)?;
        Ok(Machine { size, idle_penalty: row.number("idle penalty", 0..=QUANTITY)? })
    })?;
    let points = document.rows(("LOCATIONS", "location"), 1, |row| {
        let mut next = |axis| row.number(axis, verolog::COORDINATES).map(|value| value as f64);
        Ok([next("x")?, next("y")?])
    })?;
    let requests = document.rows(("REQUESTS", "request"), 0, |row| {
        let node = row.index("location", points.len())?;
        let first_day = row.number("first day", 1..=days)?;
        Ok(Request {
            node,
            first_day: first_day as usize,
            last_day: row.number("last day", first_day..=days)? as usize,
            machine: row.index("machine", machines.len())?,
            amount: row.number("amount", 1..=QUANTITY)?,
        })
    })?;
    let technicians = document.rows(("TECHNICIANS", "technician"), 0, |row| {
        let mut technician = Technician {
            home: row.index("home", points.len())?,
            max_distance: row.number("longest distance", 0..=QUANTITY)?,
            max_requests: row.number("most requests", 0..=QUANTITY)? as usize,
            skills: Vec::new(),
        };
        for machine in 0..machines.len() {
            let flag = row.number(&format!("skill for machine {}", machine + 1), 0..=1)?;
            technician.skills.extend((flag == 1).then_some(machine));
        }
        Ok(technician)
    })?;
    let (dataset, days) = (document.text("DATASET"), days as usize);
    let problem = Verolog { dataset, days, trucks, prices, machines, requests, technicians };
    let instance =
        Instance::new(Costs::from_points(points, Rounding::Up)?, Problem::Verolog(problem));
    Ok(Instance { name: document.text("NAME"), first_id: 1, notes, ..instance })
}

pub(in crate::formats) fn write(instance: &Instance) -> Result<String, InputError> {
    let refuse = |cause: String| InputError::new("the VeRoLog format", cause);
    let Some((problem, points)) = instance.verolog().zip(instance.costs.points()) else {
        return Err(refuse(format!("it holds verolog, not {}", instance.kind())));
    };
    if instance.depot != 0 {
        return Err(refuse("its depot is the first location".into()));
    }
    let Verolog { days, trucks, prices, machines, requests, technicians, .. } = problem;
    let numbers = [
        *days as i64,
        trucks.capacity,
        trucks.max_distance,
        prices.truck_distance,
        prices.truck_day,
        prices.truck,
        prices.technician_distance,
        prices.technician_day,
        prices.technician,
    ];
    let request = |it: &Request| {
        format!("{} {} {} {} {}", it.node + 1, it.first_day, it.last_day, it.machine + 1, it.amount)
    };
    let technician = |it: &Technician| {
        let flag = |machine| if it.skills.contains(&machine) { " 1" } else { " 0" };
        let flags = String::from_iter((0..machines.len()).map(flag));
        format!("{} {} {}{flags}", it.home + 1, it.max_distance, it.max_requests)
    };
    let sections: [Vec<String>; 4] = [
        machines.iter().map(|it| format!("{} {}", it.size, it.idle_penalty)).collect(),
        points.iter().map(|&[x, y]| format!("{} {}", x as i64, y as i64)).collect(),
        requests.iter().map(request).collect(),
        technicians.iter().map(technician).collect(),
    ];
    let mut text = heading(instance) + "\n";
    text.extend(NUMBERS.iter().zip(numbers).map(|(key, value)| format!("{key} = {value}\n")));
    for ((key, _), rows) in SECTIONS.iter().zip(sections) {
        text += &format!("\n{key} = {}\n", rows.len());
        text.extend(rows.iter().zip(1..).map(|(row, id)| format!("{id} {row}\n")));
    }
    Ok(text)
}
