//! The names by which files of any format state rules of routing problems.

use super::audit::{Meaning, words};

pub(super) const TIME_WINDOWS: &str = "time windows";

/// Each rule, with the phrases that name it. A phrase matches a name that has all of its words,
/// which `+` joins. The first match counts.
const RULES: [(&str, &str); 13] = [
    (
        TIME_WINDOWS,
        "window tw timewindow earliest latest deadline due duedate ready readytime release appointment \
         start+time end+time open+time opening close+time closing opens closes pickup+time delivery+time \
         arrival+time from+time to+time time+min time+max not+before not+after deliver+by",
    ),
    (
        "a limit on the length of a route",
        "max+distance max+duration max+length max+km max+hour maximum+distance maximum+duration \
         maximum+length distance+limit length+limit duration+limit time+limit shift",
    ),
    ("a limit on the stops of a route", "max+stop max+customer min+size max+size"),
    ("costs of vehicles", "fixed+cost vehicle+cost unit+cost cost+per"),
    ("prizes or penalties", "prize profit penalty optional"),
    ("priorities", "priority"),
    ("an order of visits", "precedence predecessor successor lifo fifo"),
    ("backhauls", "backhaul linehaul"),
    ("fixed or forbidden arcs", "forbidden fixed+edge fixed+arc"),
    ("which vehicle may serve whom", "skill allowed+client allowed+vehicle incompatible"),
    (
        "a number of vehicles",
        "num+vehicle number+vehicle max+vehicle min+vehicle num+truck salesmen",
    ),
    ("reloading", "reload"),
    ("batteries", "battery+capacity energy+capacity energy+consumption"),
];

/// Whether a name has all the words of one of some phrases, each perhaps in the plural.
pub(super) fn has_phrase(name: &str, phrases: &str) -> bool {
    let words = words(name);
    let has = |wanted: &str| {
        words.iter().any(|word| word == wanted || word.strip_suffix('s') == Some(wanted))
    };
    phrases.split(' ').any(|phrase| phrase.split('+').all(has))
}

/// What a name means that its format does not define.
pub(super) fn meaning(name: &str) -> Meaning {
    let found = RULES.iter().find(|(_, phrases)| has_phrase(name, phrases));
    found.map_or(Meaning::Unknown, |&(rule, _)| Meaning::Rule(rule))
}
