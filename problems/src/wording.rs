//! The user's own words in output and messages.

/// The maximum number of characters of a text that a message keeps.
const LONGEST: usize = 2_000;

/// Whether a terminal would obey the character, break the line at it, or reorder the line.
fn is_active(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A message with such characters spelt out, cut off if it is very long.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = escaped(&text.chars().take(LONGEST).collect::<String>());
    shown.extend(text.chars().nth(LONGEST).map(|_| "..."));
    shown
}

/// The text with such characters spelt out.
pub(crate) fn escaped(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        if is_active(letter) { shown.extend(letter.escape_default()) } else { shown.push(letter) }
    }
    shown
}

/// A name or an id on one line, with single spaces between its words.
pub(crate) fn tidy(text: &str) -> String {
    let words = text.split(|letter: char| letter.is_whitespace() || is_active(letter));
    let text = Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ");
    text.trim_matches(['\u{200b}', '\u{feff}', ' ']).into()
}

/// A piece of the user's file, made fit for a message.
pub(crate) fn quoted(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}

/// The one of `known` that `word` may be a misspelling of.
pub(crate) fn closest<'a>(word: &str, known: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let short = |text: &&str| text.len() <= 100;
    let word = Some(word).filter(short)?.to_lowercase();
    let likeness = |other: &str| strsim::jaro(&word, &other.to_lowercase());
    let rated = known.filter(short).map(|other| (likeness(other), other));
    let (likeness, best) = rated.min_by(|a, b| b.0.total_cmp(&a.0))?;
    (likeness > 0.8).then_some(best)
}

/// A number of things, as in "1 station" or "2 stations".
pub(crate) fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// The first few of some names, for a note.
pub(crate) fn some_of(names: &[impl AsRef<str>]) -> String {
    let shown = Vec::from_iter(names.iter().take(3).map(|name| quoted(name.as_ref()))).join(", ");
    if names.len() > 3 { format!("{shown} and {} more", names.len() - 3) } else { shown }
}

/// All of some names, for a note.
pub(crate) fn all_of(names: &[impl AsRef<str>]) -> String {
    Vec::from_iter(names.iter().map(|name| quoted(name.as_ref()))).join(", ")
}
