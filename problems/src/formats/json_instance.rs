//! Our own format for instances.

use std::borrow::Cow;
use std::fmt;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use super::VERSION;
use super::audit::{Audit, argument};
use super::json::{self, AtMost, List, Whole, WholeVisitor};
use super::json_costs::CostFields;
use crate::instance::no_such_node;
use crate::{
    Crane, Fleet, InputError, Instance, Overrides, Pdtsp, Places, Problem, ProblemKind,
    Rebalancing, Sop, Swapping, Variants, Vehicles, limits,
};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an instance")]
struct File {
    /// Editors take the address of a schema from it.
    #[serde(rename = "$schema")]
    _schema: Option<String>,
    version: Option<Whole>,
    name: Option<String>,
    problem: Option<ProblemKind>,
    depot: Option<Whole>,
    costs: Option<CostFields>,
    first_id: Option<Whole>,
    ids: Option<List<String>>,
    names: Option<List<String>>,
    places: Option<Places>,
    initial: Option<List<Whole>>,
    target: Option<List<Whole>>,
    storage: Option<PerNode>,
    capacity: Option<Whole>,
    max_visits: Option<PerNode>,
    preemptive: Option<bool>,
    depot_load: Option<Whole>,
    min_amount: Option<PerNode>,
    optional: Option<bool>,
    penalty: Option<PerNode>,
    supply: Option<List<Whole>>,
    demand: Option<List<Whole>>,
    droppable: Option<List<Whole>>,
    requests: Option<List<[Whole; 2]>>,
    request_ids: Option<List<String>>,
    lifo: Option<bool>,
    precedences: Option<Vec<[Whole; 2]>>,
    vehicles: Option<Whole>,
    max_vehicles: Option<Whole>,
    max_length: Option<f64>,
    service_time: Option<f64>,
}

impl File {
    /// Refuses the fields of other problems, which would otherwise be ignored in silence.
    fn check_fields(&self, problem: ProblemKind) -> Result<(), InputError> {
        use ProblemKind::{Crane, Cvrp, Pdtsp, Rebalancing, Sdvrp, Sop, Swapping};
        let fields: [(&str, bool, &[ProblemKind]); 21] = [
            ("initial", self.initial.is_some(), &[Rebalancing]),
            ("target", self.target.is_some(), &[Rebalancing]),
            ("storage", self.storage.is_some(), &[Rebalancing]),
            ("capacity", self.capacity.is_some(), &[Rebalancing, Cvrp, Sdvrp]),
            ("max_visits", self.max_visits.is_some(), &[Rebalancing, Sdvrp]),
            ("preemptive", self.preemptive.is_some(), &[Rebalancing, Crane]),
            ("depot_load", self.depot_load.is_some(), &[Rebalancing]),
            ("min_amount", self.min_amount.is_some(), &[Rebalancing, Sdvrp]),
            ("optional", self.optional.is_some(), &[Rebalancing]),
            ("penalty", self.penalty.is_some(), &[Rebalancing]),
            ("supply", self.supply.is_some(), &[Swapping]),
            ("demand", self.demand.is_some(), &[Swapping, Cvrp, Sdvrp]),
            ("droppable", self.droppable.is_some(), &[Swapping]),
            ("requests", self.requests.is_some(), &[Crane, Pdtsp]),
            ("request_ids", self.request_ids.is_some(), &[Crane, Pdtsp]),
            ("lifo", self.lifo.is_some(), &[Pdtsp]),
            ("precedences", self.precedences.is_some(), &[Sop]),
            ("vehicles", self.vehicles.is_some(), &[Cvrp, Sdvrp]),
            ("max_vehicles", self.max_vehicles.is_some(), &[Cvrp, Sdvrp]),
            ("max_length", self.max_length.is_some(), &[Cvrp]),
            ("service_time", self.service_time.is_some(), &[Cvrp]),
        ];
        match fields.iter().find(|(_, given, owners)| *given && !owners.contains(&problem)) {
            Some((field, _, owners)) => Err(InputError::new(
                field,
                format!(
                    "this is a field of {}, not of {problem}; --ignore {field} goes on without it",
                    owners[0]
                ),
            )),
            None => Ok(()),
        }
    }
}

/// One number for all nodes, or one for each.
enum PerNode {
    All(Whole),
    Each(List<Whole>),
}

impl PerNode {
    fn expand(self, count: usize) -> Vec<i64> {
        match self {
            Self::All(Whole(value)) => vec![value; count],
            Self::Each(values) => integers(values),
        }
    }
}

impl<'de> Deserialize<'de> for PerNode {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = PerNode;

            fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                out.write_str("a whole number, or a list with one for each node")
            }

            fn visit_i64<E: de::Error>(self, value: i64) -> Result<PerNode, E> {
                self.visit_f64(value as f64)
            }

            fn visit_u64<E: de::Error>(self, value: u64) -> Result<PerNode, E> {
                self.visit_f64(value as f64)
            }

            fn visit_f64<E: de::Error>(self, value: f64) -> Result<PerNode, E> {
                WholeVisitor.visit_f64(value).map(PerNode::All)
            }

            fn visit_seq<A: SeqAccess<'de>>(self, values: A) -> Result<PerNode, A::Error> {
                List::deserialize(SeqAccessDeserializer::new(values)).map(PerNode::Each)
            }
        }
        deserializer.deserialize_any(Either)
    }
}

fn integers(AtMost(values): List<Whole>) -> Vec<i64> {
    values.into_iter().map(|Whole(value)| value).collect()
}

fn required<T>(field: &str, value: Option<T>) -> Result<T, InputError> {
    value.ok_or_else(|| InputError::new(field, "this field is missing"))
}

pub(super) fn check_stated_version(version: Option<Whole>) -> Result<(), InputError> {
    if version.is_none() {
        let cause = format!("this field is missing; add \"version\": {VERSION}");
        return Err(InputError::new("version", cause));
    }
    json::check_version(version)
}

pub(super) fn first_id(field: Option<Whole>) -> Result<usize, InputError> {
    let id = field.map_or(0, |Whole(id)| id);
    Ok(limits::checked("first_id", id, 0..=limits::QUANTITY)? as usize)
}

/// Reads an instance of any problem, without the fields that the user asks to ignore. Any other
/// field is used or refused.
pub(super) fn read_any(text: &str, overrides: &Overrides) -> Result<Instance, InputError> {
    let (mut text, mut audit) = (Cow::Borrowed(text), Audit::new(overrides));
    if !overrides.ignore.is_empty() {
        let mut fields: Map<String, Value> = json::parse(&text)?;
        fields.retain(|field, _| !audit.ignores(field));
        text = Value::Object(fields).to_string().into();
    }
    let is_verolog = super::verolog::json::detect(&text);
    let instance =
        if is_verolog { super::verolog::json::read(&text) } else { read(&text, overrides) };
    let instance = instance.map_err(|error| match error.place.split_once(' ') {
        Some((field, _))
            if error.cause.starts_with("unknown field") && !field.contains(['.', '[']) =>
        {
            let (field, mark) =
                (argument(field), if error.cause.ends_with('?') { "" } else { ";" });
            InputError::new(
                error.place,
                format!("{}{mark} --ignore {field} goes on without it", error.cause),
            )
        }
        _ => error,
    })?;
    Ok(Instance { notes: audit.finish("fields", [])?, ..instance })
}

fn read(text: &str, overrides: &Overrides) -> Result<Instance, InputError> {
    let file: File = json::parse(text)?;
    check_stated_version(file.version)?;
    let kind = required("problem", overrides.problem.or(file.problem))?;
    file.check_fields(kind)?;
    let costs = required("costs", file.costs)?.into_costs()?;
    let count = costs.node_count();
    let node = |place: fmt::Arguments<'_>, Whole(node)| {
        usize::try_from(node).map_err(|_| InputError::new(place, no_such_node(node, count)))
    };
    let depot = node(format_args!("depot"), file.depot.unwrap_or(Whole(0)))?;
    let pairs = |field: &str, pairs: Option<Vec<[Whole; 2]>>| {
        let pairs = required(field, pairs)?.into_iter().enumerate().map(|(at, [first, second])| {
            Ok([
                node(format_args!("{field}[{at}][0]"), first)?,
                node(format_args!("{field}[{at}][1]"), second)?,
            ])
        });
        pairs.collect::<Result<Vec<_>, InputError>>()
    };
    let requests = file.requests.map(|AtMost(list)| list);
    let problem = match kind {
        ProblemKind::Swapping => Problem::Swapping(Swapping {
            supply: integers(required("supply", file.supply)?),
            demand: integers(required("demand", file.demand)?),
            droppable: file.droppable.map(integers).unwrap_or_default(),
        }),
        ProblemKind::Crane => Problem::Crane(Crane {
            requests: pairs("requests", requests)?,
            preemptive: file.preemptive.unwrap_or(false),
        }),
        ProblemKind::Pdtsp => Problem::Pdtsp(Pdtsp {
            requests: pairs("requests", requests)?,
            lifo: file.lifo.unwrap_or(false),
        }),
        ProblemKind::Cvrp | ProblemKind::Sdvrp => Problem::Fleet(Fleet {
            demands: integers(required("demand", file.demand)?),
            capacity: required("capacity", file.capacity.or(overrides.capacity.map(Whole)))?.0,
            vehicles: match (file.vehicles, file.max_vehicles) {
                (None, None) => Vehicles::Free,
                (Some(Whole(count)), None) => Vehicles::Exactly(count),
                (None, Some(Whole(most))) => Vehicles::AtMost(most),
                _ => {
                    return Err(InputError::new("max_vehicles", "give this or vehicles, not both"));
                }
            },
            split: kind == ProblemKind::Sdvrp,
            max_visits: file.max_visits.map(|visits| visits.expand(count)),
            min_amount: file.min_amount.map(|amount| amount.expand(count)),
            max_length: file.max_length,
            service_time: file.service_time,
        }),
        ProblemKind::Verolog => return super::verolog::json::read(text),
        ProblemKind::Tsp => Problem::Tsp,
        ProblemKind::Sop => {
            Problem::Sop(Sop { precedences: pairs("precedences", file.precedences)? })
        }
        ProblemKind::Rebalancing => Problem::Rebalancing(Rebalancing {
            initial: integers(required("initial", file.initial)?),
            target: integers(required("target", file.target)?),
            storage: file.storage.map(|storage| storage.expand(count)),
            capacity: required("capacity", file.capacity.or(overrides.capacity.map(Whole)))?.0,
            max_visits: file.max_visits.unwrap_or(PerNode::All(Whole(1))).expand(count),
            preemptive: file.preemptive.unwrap_or(false),
            variants: Variants {
                depot_load: file.depot_load.map(|Whole(load)| load),
                min_amount: file.min_amount.map(|amount| amount.expand(count)),
                optional: file.optional.unwrap_or(false),
                penalty: file.penalty.map(|penalty| penalty.expand(count)),
            },
        }),
    };
    Ok(Instance {
        name: file.name,
        depot,
        first_id: first_id(file.first_id)?,
        ids: file.ids.map(|AtMost(list)| list),
        names: file.names.map(|AtMost(list)| list),
        display: file.places,
        request_ids: file.request_ids.map(|AtMost(list)| list),
        ..Instance::new(costs, problem)
    })
}
