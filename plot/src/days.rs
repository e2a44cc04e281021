//! A schedule: a small map for each day on which someone drives.

use std::collections::BTreeSet;

use haulcut_problems::Stop;

use crate::markup::{escaped, polyline, text};
use crate::{MARGIN, Scene, WIDTH, layout};

const COLUMNS: usize = 5;
const CELL: f64 = (WIDTH - 2.0 * MARGIN) / COLUMNS as f64;
/// The room around the nodes of a small map.
const BORDER: f64 = 9.0;
const TRUCK: &str = "stroke='#0072b2'";
const TECHNICIAN: &str = "stroke='#d55e00' stroke-dasharray='3 2'";

/// What a truck or a technician does on a day.
pub(crate) struct Tour {
    pub day: usize,
    pub who: String,
    /// As the instance numbers them, with a bar between two trips.
    pub requests: String,
    route: Vec<Stop>,
    paint: &'static str,
}

/// The tours of the scene by day, those of the trucks first.
pub(crate) fn tours(Scene { instance, schedule, .. }: &Scene<'_>) -> Vec<Tour> {
    let Some((problem, schedule)) = instance.verolog().zip(*schedule) else { return Vec::new() };
    let both = schedule
        .narrate(instance.first_id)
        .into_iter()
        .zip(problem.routes(instance.depot, schedule));
    let mut tours =
        Vec::from_iter(both.enumerate().map(|(at, ((day, who, requests), route))| Tour {
            day,
            who,
            requests,
            route,
            paint: if at < schedule.trucks.len() { TRUCK } else { TECHNICIAN },
        }));
    tours.sort_by_key(|tour| tour.day);
    tours
}

/// The panel and its height, if there is a tour.
pub(crate) fn draw(scene: &Scene<'_>) -> Option<(String, f64)> {
    let tours = Some(tours(scene)).filter(|tours| !tours.is_empty())?;
    let (points, height) = layout::points(scene.instance, [CELL - 2.0 * BORDER; 2]);
    let point = |node: usize| [points[node][0] + BORDER, points[node][1] + BORDER + 18.0];
    let (cell_height, mut cells) = (height + 2.0 * BORDER + 24.0, 0usize);
    let mut panel = String::new();
    for (at, (paint, who)) in
        [(TRUCK, "trucks"), (TECHNICIAN, "technicians")].into_iter().enumerate()
    {
        let x = MARGIN + 100.0 * at as f64;
        panel += &format!("<path d='M{x} 8h22' {paint}/>{}", text([x + 28.0, 12.0], "start", who));
    }
    for day in tours.chunk_by(|a, b| a.day == b.day) {
        let (x, y) = (
            (cells % COLUMNS) as f64 * CELL + MARGIN,
            (cells / COLUMNS) as f64 * cell_height + 24.0,
        );
        let trucks = day.iter().filter(|tour| tour.paint == TRUCK).count();
        panel += &format!(
            "<g class='day' data-stop='{}' transform='translate({x:.1} {y:.1})'><rect x='2' y='18' width='{:.1}' height='{:.1}' fill='#f4f4f4'/>{}",
            day[0].day - 1,
            CELL - 4.0,
            height + 2.0 * BORDER,
            text(
                [2.0, 13.0],
                "start",
                &format!("day {}: {trucks} + {}", day[0].day, day.len() - trucks)
            )
        );
        for Tour { who, requests, route, paint, .. } in day {
            let (line, title) = (
                polyline(route.iter().map(|stop| point(stop.node))),
                escaped(&format!("{who}: {requests}")),
            );
            panel += &format!(
                "<path class='tour' d='{line}' fill='none' {paint}><title>{title}</title></path>\n"
            );
        }
        let visited =
            BTreeSet::from_iter(day.iter().flat_map(|tour| &tour.route).map(|stop| stop.node));
        let dots =
            String::from_iter(visited.into_iter().map(|node| polyline([point(node)]) + "h0"));
        panel += &format!(
            "<path d='{dots}' stroke='#222' stroke-width='3' stroke-linecap='round'/></g>\n"
        );
        cells += 1;
    }
    panel += &format!(
        "<g fill='#666'>{}</g>",
        text([MARGIN + 230.0, 12.0], "start", "Each day has its number of trucks + technicians.")
    );
    Some((panel, cells.div_ceil(COLUMNS) as f64 * cell_height + 36.0))
}
