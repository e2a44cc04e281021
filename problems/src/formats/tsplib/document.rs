//! A file as `KEYWORD: value` lines and sections of numbers, with a record of those that are used.

use std::cell::{Cell, RefCell};

use super::keywords;
use crate::formats::audit::{Audit, Meaning, Unused};
use crate::formats::plain_text::is_numeric;
use crate::formats::text::{Field, Fields, quoted};
use crate::{InputError, limits};

/// What may stand between a keyword and its value.
const SEPARATORS: [char; 6] = [':', '=', ',', ';', ' ', '\t'];

struct Entry<'a> {
    /// In capitals.
    keyword: String,
    line: usize,
    /// The rest of the keyword's line.
    value: &'a str,
    /// The byte range of the rows. That of a section begins at the end of its name.
    rows: (usize, usize),
    used: Cell<bool>,
}

pub(in crate::formats) struct Document<'a> {
    text: &'a str,
    entries: Vec<Entry<'a>>,
    comments: Vec<&'a str>,
    last_line: usize,
    notes: RefCell<Vec<String>>,
    /// The rules that a reader has found within a section, and does not honour.
    inner_rules: RefCell<Vec<Unused>>,
}

/// The keyword that a line opens with, and the rest. A number or a damaged one is no keyword.
fn keyword(line: &str) -> Option<(String, &str)> {
    let line = line.trim_start();
    if !line.starts_with(char::is_alphabetic) {
        return None;
    }
    let is_end = |letter: char| SEPARATORS.contains(&letter) || letter.is_whitespace();
    let (word, rest) = line.split_at(line.find(is_end).unwrap_or(line.len()));
    let word = word.to_uppercase();
    let has_mark = rest.trim_start().starts_with([':', '=']);
    (has_mark || keywords::is_known(&word)).then(|| (word, rest.trim_start_matches(SEPARATORS)))
}

pub(in crate::formats) fn is_keyword_line(line: &str) -> bool {
    keyword(line).is_some()
}

/// Whether one of the first lines has a keyword that the title of a table would not have.
pub(in crate::formats) fn detect(text: &str) -> bool {
    let lines = text.lines().filter(|line| !line.trim().is_empty()).map(keyword);
    let lines = lines.filter(|found| found.as_ref().is_none_or(|(word, _)| word != "COMMENT"));
    lines.take(50).flatten().any(|(word, value)| {
        word.ends_with("_SECTION") || word == "DIMENSION" && !value.contains([',', ';'])
    })
}

/// Whether rows may follow a keyword. Some files write a section's name without its ending.
fn has_rows(keyword: &str, value: &str) -> bool {
    keyword.ends_with("_SECTION") || keyword == "DIMENSION" || value.is_empty()
}

impl<'a> Document<'a> {
    /// Parses a text that has no comments. Keywords count after `EOF` too, since some published
    /// files have their capacity there.
    pub fn parse(text: &'a str) -> Result<Self, InputError> {
        let mut document = Self {
            text,
            entries: Vec::new(),
            comments: Vec::new(),
            last_line: 1,
            notes: RefCell::default(),
            inner_rules: RefCell::default(),
        };
        let (mut end, mut is_after_eof, mut is_open) = (0, false, false);
        for (number, line) in (1..).zip(text.split_inclusive('\n')) {
            end += line.len();
            if !is_after_eof {
                document.last_line = number;
            }
            let Some((keyword, rest)) = keyword(line) else {
                match document.entries.last_mut().filter(|_| is_open) {
                    Some(entry) if entry.keyword.ends_with("_SECTION") || is_numeric(line) => {
                        entry.rows.1 = end;
                    }
                    _ if is_after_eof || line.trim().is_empty() => {}
                    _ => return Err(unexpected(Field { line: number, text: line.trim() })),
                }
                continue;
            };
            if keyword == "EOF" {
                (is_after_eof, is_open) = (true, false);
            } else if keyword == "COMMENT" {
                document.comments.push(rest.trim());
            } else if document.has(&keyword) && is_after_eof {
                document.note(format!("what follows EOF is left out, from line {number} on"));
                break;
            } else if document.has(&keyword) {
                return Err(InputError::at_line(number, format!("{keyword} comes twice")));
            } else if document.entries.len() == limits::KEYWORDS {
                let cause = format!("more than {} keywords", limits::KEYWORDS);
                return Err(InputError::at_line(number, cause));
            } else {
                let value = rest.trim();
                is_open = has_rows(&keyword, value);
                // Other rows begin with the line break, so that their lines are counted right.
                let line_break = usize::from(line.ends_with('\n'));
                let start =
                    end - if keyword.ends_with("_SECTION") { rest.len() } else { line_break };
                let (rows, used) = ((start, end), Cell::new(false));
                document.entries.push(Entry { keyword, line: number, value, rows, used });
            }
        }
        // Only Grubhub's files have their matrix right below the dimension.
        match document.rows_below("DIMENSION").and_then(|mut rows| rows.next()) {
            Some(field) if !document.has(super::grubhub::HEADER) => Err(unexpected(field)),
            _ => Ok(document),
        }
    }

    /// Removes what the user has asked to go on without. The type may be named by its value.
    pub(super) fn remove_ignored(&mut self, audit: &mut Audit) {
        self.entries.retain(|entry| {
            let is_type = entry.keyword == "TYPE";
            !(audit.ignores(&entry.keyword)
                || is_type && audit.ignores(&keywords::type_name(entry.value)))
        });
    }

    /// The keywords and sections that no reader has asked for.
    pub fn unused(&self) -> Vec<Unused> {
        let unused = self.entries.iter().filter(|entry| !entry.used.get()).map(|entry| {
            let meaning = keywords::meaning(&entry.keyword, entry.value.parse().ok());
            Unused::new(&entry.keyword, format_args!("line {}", entry.line), meaning)
        });
        unused.chain(self.inner_rules.take()).collect()
    }

    /// Records a rule that the reader does not honour, which `--ignore` then calls `name`.
    pub(super) fn leave_rule(&self, name: &str, line: usize, rule: &'static str) {
        let unused = Unused::new(name, format_args!("line {line}"), Meaning::Rule(rule));
        self.inner_rules.borrow_mut().push(unused);
    }

    /// Records what a reader assumes.
    pub(super) fn note(&self, note: impl Into<String>) {
        self.notes.borrow_mut().push(note.into());
    }

    pub(super) fn into_notes(self) -> Vec<String> {
        self.notes.into_inner()
    }

    fn find(&self, keyword: &str) -> Option<&Entry<'a>> {
        self.entries.iter().find(|entry| entry.keyword == keyword)
    }

    pub(super) fn has(&self, keyword: &str) -> bool {
        self.find(keyword).is_some()
    }

    pub(super) fn mark_used(&self, keyword: &str) {
        self.find(keyword).inspect(|entry| entry.used.set(true));
    }

    pub(super) fn missing(&self, keyword: &str) -> InputError {
        InputError::at_line(self.last_line, format!("the file ends with no {keyword}"))
    }

    /// The value of a keyword, which does not thereby count as used.
    pub(super) fn peek(&self, keyword: &str) -> Option<Field<'a>> {
        self.find(keyword).map(|entry| Field { line: entry.line, text: entry.value })
    }

    /// The value of a keyword that the reader honours.
    pub fn value(&self, keyword: &str) -> Option<Field<'a>> {
        self.mark_used(keyword);
        self.peek(keyword)
    }

    pub(super) fn required(&self, keyword: &str) -> Result<Field<'a>, InputError> {
        self.value(keyword).ok_or_else(|| self.missing(keyword))
    }

    pub(super) fn comments(&self) -> &[&'a str] {
        &self.comments
    }

    pub(super) fn name(&self) -> Option<String> {
        self.value("NAME").map(|name| name.text.into())
    }

    /// The words below a keyword, which does not thereby count as used.
    pub(super) fn rows_below(&self, keyword: &str) -> Option<Fields<'a>> {
        self.find(keyword)
            .map(|entry| Fields::new(&self.text[entry.rows.0..entry.rows.1], entry.line))
    }

    /// The words of a section that the reader honours, with the line of its name.
    pub(super) fn section(&self, name: &str) -> Result<(usize, Fields<'a>), InputError> {
        let line = self.required(name)?.line;
        Ok((line, self.rows_below(name).ok_or_else(|| self.missing(name))?))
    }

    /// The lines of a section, each of `WIDTH` words.
    pub(super) fn rows<const WIDTH: usize>(
        &self,
        name: &str,
    ) -> Result<Vec<[Field<'a>; WIDTH]>, InputError> {
        let fields: Vec<_> = self.section(name)?.1.collect();
        let rows = fields.chunk_by(|a, b| a.line == b.line).map(|row| {
            let cause = || format!("expected {WIDTH} fields, found {}", row.len());
            row.try_into().map_err(|_| row[0].error(name, cause()))
        });
        rows.collect()
    }

    /// Cuts a section off after `count` rows. Gives the line of the first row that is lost, if any.
    pub fn keep_rows(&mut self, name: &str, count: usize) -> Option<usize> {
        let entry = self.entries.iter_mut().find(|entry| entry.keyword == name)?;
        let ((start, end), mut rows) = (entry.rows, 0);
        let mut kept = start;
        for (number, line) in (entry.line..).zip(self.text[start..end].split_inclusive('\n')) {
            rows += usize::from(!line.trim().is_empty());
            if rows > count {
                entry.rows.1 = kept;
                return Some(number);
            }
            kept += line.len();
        }
        None
    }
}

fn unexpected(found: Field<'_>) -> InputError {
    let cause = format!("expected \"KEYWORD: value\" or a section, found {}", quoted(found.text));
    InputError::at_line(found.line, cause)
}
