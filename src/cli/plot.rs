//! `haulcut plot`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use haulcut::{Instance, PlotFormat, PlotOptions, ProblemKind};
use haulcut_problems::formats::{decode, files, is_standard_stream};
use serde_json::Value;

use super::arguments::Input;
use super::{Exit, Failure, output, routes};

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// The picture alone
    Svg,
    /// A page with the picture and the table of stops; it needs no other file
    Html,
}

/// Draw an instance and a route, with the load along the way and the bound against time
#[derive(Args)]
pub(super) struct Plot {
    /// The format [default: by the ending of -o, or svg]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// Save it here; by default it is printed
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    /// A result, or a route in any form that check reads
    #[arg(help_heading = None)]
    route: Option<PathBuf>,
}

impl Plot {
    pub fn run(mut self) -> Result<Exit, Failure> {
        self.path.take_if(|path| is_standard_stream(path));
        let mut options = PlotOptions::default();
        options.format = match (self.to, self.path.as_deref().map(routes::ending).as_deref()) {
            (Some(Format::Svg), _) | (None, None | Some("svg")) => PlotFormat::Svg,
            (Some(Format::Html), _) | (None, Some("html" | "htm")) => PlotFormat::Html,
            _ => {
                return Err(Failure::Usage(
                    "-o: the name must end in .svg or .html, unless --to is given".into(),
                ));
            }
        };
        let instance = self.input.read()?;
        self.path.iter().try_for_each(|path| {
            output::prepare(path, self.input.files().iter().chain(&self.route))
        })?;
        self.route.iter().try_for_each(|path| read_result(&instance, path, &mut options))?;
        let picture = haulcut::plot(&instance, &options)?;
        match &self.path {
            Some(path) => output::save(path, picture.as_bytes())?,
            None => output::print(&picture)?,
        }
        Ok(Exit::Done)
    }
}

/// Takes the route of a file, and its history if it is a result. One of `bound` has only that.
fn read_result(instance: &Instance, path: &Path, options: &mut PlotOptions) -> Result<(), Failure> {
    // The file may be a pipe, so it is read once.
    let bytes = files::bytes_of(path).map_err(|why| Failure::Usage(why.to_string()))?;
    let result: Value =
        decode(&bytes).ok().and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default();
    let named =
        |why: &dyn std::fmt::Display| Failure::Usage(format!("{}: {why}", files::shown(path)));
    if let Some(history) = result.pointer("/statistics/history") {
        options.history = serde_json::from_value(history.clone())
            .map_err(|why| named(&format!("statistics.history: {why}")))?;
    }
    let has_schedules = instance.problem() == ProblemKind::Verolog;
    let read = if result.get("route") == Some(&Value::Null) && result["schedule"].is_null() {
        log::warn!("note: {} holds no route", files::shown(path));
        Ok(())
    } else if has_schedules {
        instance.parse_schedule(&bytes).map(|(schedule, _)| options.schedule = Some(schedule))
    } else {
        instance.parse_route(&bytes).map(|(route, _)| options.route = Some(route))
    };
    read.map_err(
        |why| if let haulcut::Error::Input { .. } = why { named(&why) } else { why.into() },
    )
}
