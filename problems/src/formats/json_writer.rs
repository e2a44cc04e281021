//! Instances in our own format, one field to a line.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::VERSION;
use crate::costs::Source;
use crate::{Costs, Instance, Metric, Problem, Vehicles};

/// A number as JSON: `16`, not `16.0`.
pub fn json_number(value: f64) -> Value {
    if value as i64 as f64 == value { (value as i64).into() } else { value.into() }
}

/// Serialises a field as [`json_number`] does.
///
/// # Errors
/// Those of the serialiser.
pub fn integer_if_possible<S: Serializer>(value: &Option<f64>, out: S) -> Result<S::Ok, S::Error> {
    value.map(json_number).serialize(out)
}

/// The text of an instance file.
pub fn write_instance(instance: &Instance) -> String {
    let places = instance
        .display
        .as_ref()
        .map(|places| json!({"points": rows(&places.points), "geographic": places.geographic}));
    let fields = [
        ("version", json!(VERSION)),
        ("name", json!(instance.name)),
        ("problem", json!(instance.kind())),
        ("depot", json!(instance.depot)),
        ("costs", costs(&instance.costs)),
        ("first_id", json!(Some(instance.first_id).filter(|&id| id != 0))),
        ("ids", json!(instance.ids)),
        ("names", json!(instance.names)),
        ("places", json!(places)),
        ("request_ids", json!(instance.request_ids)),
    ];
    let lines = (fields.into_iter().chain(problem_fields(&instance.problem)))
        .filter(|(_, value)| !value.is_null())
        .map(|(field, value)| format!("  \"{field}\": {value}"));
    format!("{{\n{}\n}}\n", Vec::from_iter(lines).join(",\n"))
}

fn rows(rows: &[impl AsRef<[f64]>]) -> Value {
    let row = |values: &[f64]| Value::from_iter(values.iter().copied().map(json_number));
    rows.iter().map(|values| row(values.as_ref())).collect()
}

fn costs(costs: &Costs) -> Value {
    let rounding = costs.rounding;
    let (points, metric) = match &costs.source {
        Source::Points(points) => (rows(points), Metric::Euclidean),
        Source::Measured(measured) => (rows(&measured.points), measured.metric),
        Source::Matrix(matrix) => return json!({"matrix": rows(matrix), "rounding": rounding}),
    };
    json!({"points": points, "metric": metric, "rounding": rounding})
}

/// The fields of a problem. One that is null is not written.
pub(super) fn problem_fields(problem: &Problem) -> Vec<(&'static str, Value)> {
    match problem {
        Problem::Rebalancing(problem) => vec![
            ("initial", json!(problem.initial)),
            ("target", json!(problem.target)),
            ("storage", json!(problem.storage)),
            ("capacity", json!(problem.capacity)),
            ("max_visits", json!(problem.max_visits)),
            ("preemptive", json!(problem.preemptive)),
            ("depot_load", json!(problem.variants.depot_load)),
            ("min_amount", json!(problem.variants.min_amount)),
            ("optional", json!(problem.variants.optional.then_some(true))),
            ("penalty", json!(problem.variants.penalty)),
        ],
        Problem::Swapping(problem) => {
            vec![
                ("supply", json!(problem.supply)),
                ("demand", json!(problem.demand)),
                ("droppable", json!(problem.droppable)),
            ]
        }
        Problem::Crane(problem) => {
            vec![("requests", json!(problem.requests)), ("preemptive", json!(problem.preemptive))]
        }
        Problem::Pdtsp(problem) => {
            vec![("requests", json!(problem.requests)), ("lifo", json!(problem.lifo))]
        }
        Problem::Fleet(fleet) => {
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
        Problem::Verolog(problem) => super::verolog::json::fields(problem),
        Problem::Tsp => Vec::new(),
        Problem::Sop(problem) => vec![("precedences", json!(problem.precedences))],
    }
}
