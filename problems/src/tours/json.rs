//! The JSON fields of the tour problems.

use serde_json::{Value, json};

use super::{Pdtsp, Sop};
use crate::Problem;
use crate::formats::json_fields::{JsonReader, required};

pub(crate) const TSP: JsonReader = JsonReader { fields: &[], read: |_, _| Ok(Problem::Tsp) };

pub(crate) const SOP: JsonReader = JsonReader {
    fields: &["precedences"],
    read: |file, context| {
        let precedences =
            context.pairs("precedences", required("precedences", file.precedences)?)?;
        Ok(Problem::Sop(Sop { precedences }))
    },
};

pub(crate) const PDTSP: JsonReader = JsonReader {
    fields: &["requests", "request_ids", "lifo"],
    read: |file, context| {
        let requests = context.pairs("requests", required("requests", file.requests)?.0)?;
        Ok(Problem::Pdtsp(Pdtsp { requests, lifo: file.lifo.unwrap_or(false) }))
    },
};

pub(super) fn sop_fields(Sop { precedences }: &Sop) -> Vec<(&'static str, Value)> {
    vec![("precedences", json!(precedences))]
}

pub(super) fn pdtsp_fields(Pdtsp { requests, lifo }: &Pdtsp) -> Vec<(&'static str, Value)> {
    vec![("requests", json!(requests)), ("lifo", json!(lifo))]
}
