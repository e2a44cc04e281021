//! Brings a file of keywords and numbers into the form that its format defines: no comments, and
//! spaces between the numbers. Each line keeps its number.

use super::text::quoted;

/// The maximum number of lines that a title has.
const MAX_TITLE_LINES: usize = 10;

/// Whether a line begins as a number does.
pub(super) fn is_numeric(line: &str) -> bool {
    let line = line.trim_start().trim_start_matches(['"', '+', '-']).trim_start_matches('.');
    line.starts_with(|letter: char| letter.is_ascii_digit())
}

/// The text with no comments, and with spaces in place of other separators.
pub(super) fn normalised(text: &str) -> String {
    let mut plain = String::with_capacity(text.len() + 1);
    let has_point =
        |line: &str| is_numeric(line) && line.split('#').next().is_some_and(|it| it.contains('.'));
    let has_decimal_points = text.lines().any(has_point);
    for line in text.lines() {
        if is_numeric(line) {
            push_numbers(&mut plain, line.split('#').next().unwrap_or(line), has_decimal_points);
        } else if !["#", "//", "%"].iter().any(|mark| line.trim_start().starts_with(mark)) {
            plain.push_str(without_comment(line).trim_end_matches([',', ';']));
        }
        plain.push('\n');
    }
    plain
}

/// In a name or a remark, `#` is text.
fn without_comment(line: &str) -> &str {
    let start = line.trim_start().get(..4).unwrap_or_default();
    let is_text = ["NAME", "COMM", "DATA"].iter().any(|word| start.eq_ignore_ascii_case(word));
    if is_text { line } else { line.split('#').next().unwrap_or(line) }
}

/// In a file that `has_decimal_points`, no comma is decimal.
fn push_numbers(plain: &mut String, line: &str, has_decimal_points: bool) {
    if !line.contains([',', ';', '|', '"']) {
        return plain.push_str(line);
    }
    let line = line.replace('"', "");
    let has_only_commas = !line.contains([';', '|'])
        && line.split(',').all(|cell| cell.split_whitespace().nth(1).is_none());
    if has_only_commas {
        return plain.push_str(&line.replace(',', " "));
    }
    for word in line.split(|letter: char| letter.is_whitespace() || ";|".contains(letter)) {
        // The comma of 1,234 may be decimal or not. It stays, so that the reader refuses the word.
        let is_ambiguous = word.split_once(',').is_some_and(|(whole, rest)| {
            let whole = whole.trim_start_matches('-');
            rest.len() == 3 && whole.len() <= 3 && !whole.starts_with('0')
        });
        let word = word.trim_end_matches(',');
        plain.push_str(&if is_ambiguous || has_decimal_points {
            word.into()
        } else {
            word.replacen(',', ".", 1)
        });
        plain.push(' ');
    }
}

/// Empties the lines of a title above the first line that `is_data`, and returns a note on them.
pub(super) fn remove_title(text: &mut String, is_data: impl Fn(&str) -> bool) -> Option<String> {
    let lines = text.split_inclusive('\n');
    let count = lines.clone().take(MAX_TITLE_LINES + 1).position(is_data)?;
    let end: usize = lines.take(count).map(str::len).sum();
    let title = text[..end].trim();
    let note = (!title.is_empty()).then(|| format!("{} is taken for a title", quoted(title)))?;
    text.replace_range(..end, &"\n".repeat(count));
    Some(note)
}
