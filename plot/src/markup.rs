//! Text and colours in SVG and HTML.

/// Colours that most kinds of colour blindness leave apart, after Tol's "muted" scheme.
const OBJECT_COLOURS: [&str; 8] =
    ["#332288", "#117733", "#cc6677", "#44aa99", "#882255", "#999933", "#aa4499", "#3b8fc0"];
pub(crate) const LOADED: &str = "#41566b";
pub(crate) const EMPTY: &str = "#999";

pub(crate) fn object_colour(load: i64) -> &'static str {
    OBJECT_COLOURS[(load - 1).rem_euclid(OBJECT_COLOURS.len() as i64) as usize]
}

/// The user's words, which stay text in an element or an attribute.
pub(crate) fn escaped(words: &str) -> String {
    let mut out = String::with_capacity(words.len());
    for letter in words.chars() {
        match letter {
            '&' | '<' | '>' | '"' | '\'' => out += &format!("&#{};", u32::from(letter)),
            // XML cannot hold these in any form.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => out.push('\u{fffd}'),
            _ => out.push(letter),
        }
    }
    out
}

pub(crate) fn shortened(words: &str, max: usize) -> String {
    match words.chars().nth(max) {
        Some(_) => words.chars().take(max - 1).chain(['…']).collect(),
        None => words.into(),
    }
}

/// A line of text whose start, middle or end is at a point.
pub(crate) fn text([x, y]: [f64; 2], anchor: &str, words: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{}</text>\n", escaped(words))
}

/// About how wide such a line is.
pub(crate) fn width_of(words: &str) -> f64 {
    words.chars().map(|letter| if letter >= '\u{2e80}' { 12.0 } else { 7.0 }).sum()
}

/// A number with all of its whole digits, and up to six in all.
pub(crate) fn figure(number: f64) -> String {
    let decimals = (5.0 - number.abs().log10().floor()).clamp(0.0, 12.0) as usize;
    let digits = format!("{number:.decimals$}");
    if decimals > 0 { digits.trim_end_matches('0').trim_end_matches('.').into() } else { digits }
}

/// The data of a path through some points.
pub(crate) fn polyline(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let command = |(at, [x, y]): (usize, [f64; 2])| {
        format!("{}{x:.1} {y:.1}", if at == 0 { 'M' } else { 'L' })
    };
    points.into_iter().enumerate().map(command).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn figures_keep_their_whole_digits() {
        let figures = [0.0, 0.1 + 0.2, 100.0, 1234.5678, 123456789.4].map(super::figure);
        assert_eq!(figures, ["0", "0.3", "100", "1234.57", "123456789"]);
    }
}
