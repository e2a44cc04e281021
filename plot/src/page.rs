//! The HTML page.

use crate::markup::escaped;
use crate::{MAX_STOPS, Scene, days};

/// Nothing is fetched. The user's words never go into the script or the style.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub(crate) fn write(scene: &Scene<'_>) -> String {
    let (title, picture) = (escaped(&scene.title()), scene.svg());
    let (style, script) = (include_str!("page.css"), include_str!("page.js"));
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<figure>
{picture}<figcaption>Hold Ctrl and scroll to zoom the map. Drag to move it, and double-click to see it whole.</figcaption>
</figure>
{}<script>
{script}</script>
</body>
</html>
"#,
        if scene.schedule.is_some() { tours(scene) } else { stops(scene) }
    )
}

fn stops(scene: &Scene<'_>) -> String {
    let (instance, route) = (scene.instance, scene.route);
    if route.is_empty() || route.len() > MAX_STOPS {
        return String::new();
    }
    let rows = route.iter().zip(instance.narrate(route)).enumerate().map(|(at, (stop, action))| {
        (
            at,
            vec![
                (at + 1).to_string(),
                instance.label(stop.node),
                action,
                scene.load_in_words(stop.load),
            ],
        )
    });
    let head = &["Stop", "Place", "Action", "On board"][..if scene.has_loads() { 4 } else { 3 }];
    table("Step along the route", head, rows.collect())
}

fn tours(scene: &Scene<'_>) -> String {
    let rows = days::tours(scene)
        .into_iter()
        .map(|it| (it.day - 1, vec![it.day.to_string(), it.who, it.requests]));
    table("Step through the days", &["Day", "Who", "Requests"], rows.collect())
}

/// Each row has the step of the slider that it belongs to.
fn table(label: &str, head: &[&str], rows: Vec<(usize, Vec<String>)>) -> String {
    let steps = rows.last().map_or(0, |(step, _)| step + 1);
    let row = |(step, words): &(usize, Vec<String>)| {
        let cells = words[..head.len()].iter().map(|it| format!("<td>{}</td>", escaped(it)));
        format!("<tr data-stop='{step}'>{}</tr>\n", String::from_iter(cells))
    };
    let rows = String::from_iter(rows.iter().map(row));
    let head = String::from_iter(head.iter().map(|it| format!("<th>{it}</th>")));
    format!(
        "<aside>\n<label>{label} <input id='step' type='range' min='0' max='{steps}' value='0'></label>\n<div><table>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{rows}</tbody>\n</table></div>\n</aside>\n"
    )
}
