//! What the challenge's two text formats share: `KEY = value`, and rows of numbers below it.

use std::fmt::Display;
use std::iter::Peekable;

use crate::formats::audit::Unused;
use crate::formats::rule_names;
use crate::formats::text::{Field, Fields, quoted};
use crate::wording::{closest, tidy};
use crate::{InputError, Instance};

/// The lines that are not blank.
pub(super) struct Lines<'a> {
    lines: Peekable<Box<dyn Iterator<Item = Field<'a>> + 'a>>,
    last: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let lines = (1..).zip(text.lines()).map(|(line, text)| Field { line, text: text.trim() });
        let lines: Box<dyn Iterator<Item = _>> = Box::new(lines.filter(|it| !it.text.is_empty()));
        Self { lines: lines.peekable(), last: text.lines().count().max(1) }
    }

    /// Whether one of the first lines has one of these keys.
    pub fn begin_with(self, keys: &[&str]) -> bool {
        let mut found = self.lines.take(20).filter_map(|line| line.text.split_once('='));
        found.any(|(key, _)| keys.iter().any(|known| known.eq_ignore_ascii_case(key.trim_end())))
    }

    /// Passes over the next key and its rows, if it is none of those `known` and no misspelling of one.
    pub fn skip_unknown(&mut self, known: &[&'static str]) -> Option<Unused> {
        let key_of = |line: &Field<'a>| line.text.split_once('=').map(|(key, _)| key.trim_end());
        let is_like =
            |key: &str, known: &str| strsim::damerau_levenshtein(&key.to_uppercase(), known) <= 2;
        let is_unknown =
            |key: &str| key.len() < 100 && !known.iter().any(|known| is_like(key, known));
        let line = self.lines.next_if(|line| key_of(line).is_some_and(is_unknown))?;
        while self.lines.next_if(|row| !row.text.contains('=')).is_some() {}
        let key = key_of(&line)?;
        Some(Unused::new(key, format_args!("line {}", line.line), rule_names::meaning(key)))
    }

    /// The next line's key, which is one of those `known`, and its value.
    pub fn entry(
        &mut self,
        known: &[&'static str],
    ) -> Result<Option<(&'static str, Field<'a>)>, InputError> {
        let Some(Field { line, text }) = self.lines.next() else { return Ok(None) };
        let Some((key, value)) = text.split_once('=') else {
            let cause = format!(
                "expected KEY = value, found {}; is the number of rows above it right?",
                quoted(text)
            );
            return Err(InputError::at_line(line, cause));
        };
        let key = key.trim_end();
        match known.iter().find(|known| known.eq_ignore_ascii_case(key)) {
            Some(key) => Ok(Some((key, Field { line, text: value.trim_start() }))),
            None => {
                let meant = closest(key, known.iter().copied());
                let hint = meant.map_or(String::new(), |it| format!("; did you mean {it}?"));
                Err(InputError::at_line(line, format!("unknown key {}{hint}", quoted(key))))
            }
        }
    }

    /// The words of the rows below a key whose value is their number.
    pub fn rows(
        &mut self,
        key: &str,
        count: Field<'_>,
        max: i64,
    ) -> Result<Vec<Fields<'a>>, InputError> {
        let wanted = count.integer(key, 0..=max)? as usize;
        let row = || self.lines.next_if(|line| !line.text.contains('='));
        let rows = std::iter::from_fn(row).take(wanted).map(|row| Fields::new(row.text, row.line));
        let rows = Vec::from_iter(rows);
        if rows.len() < wanted {
            return Err(count.error(key, format!("it is {wanted}, but {} rows follow", rows.len())));
        }
        Ok(rows)
    }

    pub fn missing(&self, key: impl Display) -> InputError {
        InputError::at_line(self.last, format!("the file ends with no {key}"))
    }
}

/// The two lines that begin either file.
pub(super) fn heading(instance: &Instance) -> String {
    let dataset = instance.verolog().and_then(|problem| problem.dataset.as_deref());
    let [dataset, name] = [dataset, instance.name.as_deref()]
        .map(|text| text.map(tidy).filter(|text| !text.is_empty()).unwrap_or("unnamed".into()));
    format!("DATASET = {dataset}\nNAME = {name}\n")
}
