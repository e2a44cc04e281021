//! What becomes of the parts of a file that its reader does not use.
//!
//! Every reader ends with [`Audit::finish`]. So each type, keyword, section, column or field is
//! honoured, known to be harmless, refused by name, or listed in a note.

use std::fmt::Display;

use crate::wording::{all_of, quoted};
use crate::{InputError, Overrides};

const NOT_FOUND: &str = "--ignore: the file has no";

/// What a part of a file means for the problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    /// It changes neither the feasible routes nor their costs.
    Harmless,
    /// It states this rule.
    Rule(&'static str),
    /// It is not known to state a rule.
    Unknown,
}

/// A part of a file that the reader has not used.
#[derive(Clone, Debug)]
pub(super) struct Unused {
    /// What the file calls it, and `--ignore` too.
    pub name: String,
    /// Where it is.
    pub place: String,
    pub meaning: Meaning,
}

impl Unused {
    pub fn new(name: impl Display, place: impl Display, meaning: Meaning) -> Self {
        Self { name: name.to_string(), place: place.to_string(), meaning }
    }
}

/// The names that `--ignore` gives, each with whether the file has it.
#[derive(Clone, Debug, Default)]
pub(super) struct Audit {
    ignored: Vec<(String, bool)>,
}

/// A name with only its letters and digits, in lower case.
pub(super) fn folded(name: &str) -> String {
    name.to_lowercase().chars().filter(|letter| letter.is_alphanumeric()).collect()
}

/// The words of a name, in lower case. `maxVisits`, `MAX_VISITS` and `Max visits` have the same.
pub(super) fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut after_lower_case) = (String::new(), false);
    for letter in name.chars() {
        if letter.is_uppercase() && after_lower_case {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
        after_lower_case = letter.is_lowercase();
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}

/// A name as an argument that a shell passes on whole.
pub(super) fn argument(name: &str) -> String {
    let is_plain = name.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter));
    if is_plain { name.into() } else { format!("{name:?}") }
}

impl Audit {
    pub fn new(overrides: &Overrides) -> Self {
        Self { ignored: overrides.ignore.iter().map(|name| (name.clone(), false)).collect() }
    }

    /// Whether the user has asked to go on without this part. The reader then must not use it.
    pub fn ignores(&mut self, name: &str) -> bool {
        let mut is_ignored = false;
        for (given, found) in &mut self.ignored {
            if folded(given) == folded(name) {
                (*found, is_ignored) = (true, true);
            }
        }
        is_ignored
    }

    /// Refuses the rules among the `unused` parts, and returns notes on the others and on what is
    /// ignored. `parts` is what the format calls them, such as "columns".
    pub fn finish(
        mut self,
        parts: &str,
        unused: impl IntoIterator<Item = Unused>,
    ) -> Result<Vec<String>, InputError> {
        let (mut rules, mut unknown) = (Vec::new(), Vec::new());
        for part in unused.into_iter().filter(|part| !self.ignores(&part.name)) {
            match part.meaning {
                Meaning::Harmless => {}
                Meaning::Rule(rule) => rules.push((part, rule)),
                Meaning::Unknown => unknown.push(part.name),
            }
        }
        if let Some((first, _)) = rules.first() {
            return Err(InputError::new(&first.place, refusal(&rules)));
        }
        let mut notes = Vec::new();
        if !unknown.is_empty() {
            notes.push(format!("{parts} that are not used: {}", all_of(&unknown)));
        }
        for (name, found) in self.ignored {
            notes.push(match found {
                true => format!("{} is left out, as --ignore asks", quoted(&name)),
                false => format!("{NOT_FOUND} {}", quoted(&name)),
            });
        }
        Ok(notes)
    }

    /// Adds the notes on a second file. A name to ignore is missing only if both files lack it.
    pub fn merge(notes: &mut Vec<String>, more: Vec<String>) {
        notes.retain(|note| !note.starts_with(NOT_FOUND) || more.contains(note));
        notes.extend(more.into_iter().filter(|note| !note.starts_with(NOT_FOUND)));
    }
}

/// Names all the rules at once, so that the user needs only one more try.
fn refusal(rules: &[(Unused, &str)]) -> String {
    let names = Vec::from_iter(rules.iter().map(|(part, _)| argument(&part.name)));
    let mut meanings = Vec::from_iter(rules.iter().map(|&(_, rule)| rule));
    meanings.dedup();
    let (verb, pronoun) = if rules.len() == 1 { ("is", "it") } else { ("are", "them") };
    format!(
        "{} {verb} not supported in this problem ({}); --ignore {} solves the problem without {pronoun}",
        names.join(", "),
        meanings.join(", "),
        names.join(" --ignore "),
    )
}
