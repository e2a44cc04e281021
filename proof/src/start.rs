//! The `run` of a proof, which is needed before the instance is read.

use std::io::{Cursor, Read};

use serde_json::Value;

use crate::{MAX_LINE_BYTES, Record, unpacked};

/// The bytes of a file in which its first record is looked for.
const HEAD_BYTES: u64 = 1 << 20;

/// The `run` field of a proof's first record, and the whole proof again, since it may come from a
/// pipe. The field is null if there is none or the record is damaged, which [`crate::verify`] reports.
pub fn peek_run(mut proof: impl Read) -> (Value, impl Read) {
    let mut head = Vec::new();
    // A failure leaves the proof cut short, so the verifier meets it again.
    _ = proof.by_ref().take(HEAD_BYTES).read_to_end(&mut head);
    let records = serde_json::Deserializer::from_reader(unpacked(&head[..]).take(MAX_LINE_BYTES));
    let run = match records.into_iter().next() {
        Some(Ok(Record::Start { run, .. })) => run,
        _ => Value::Null,
    };
    (run, Cursor::new(head).chain(proof))
}
