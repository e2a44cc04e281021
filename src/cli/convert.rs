//! `haulcut convert`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use haulcut::{Instance, InstanceFormat, RouteFormat};
use haulcut_problems::SolutionKind;
use haulcut_problems::formats::is_standard_stream;

use super::solution::SolutionFile;
use super::stored::{Loaded, StoredInput};
use super::{Exit, Failure, output, routes};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// Our own, for an instance or a route
    Json,
    /// A TSP, ATSP, SOP, 1-PDTSP or CVRP file
    Tsplib,
    /// A table of stations, of requests, or of a route's stops
    Csv,
    /// A route as a TSPLIB tour
    Tour,
    /// A route for a map
    Geojson,
    /// The routes of a fleet, as in CVRPLIB
    Sol,
    /// An instance or a solution of the VeRoLog challenge
    Verolog,
}

/// Write an instance, or a route of it, in another format
///
/// If the format cannot hold everything, nothing is written and the message says what would be lost.
/// If no overrides are given, those that the result records are taken.
#[derive(Args)]
pub(super) struct Convert {
    /// The format [default: by the ending of -o, or json]
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// Save it here; by default it is printed
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    path: Option<PathBuf>,
    /// Beside a CSV table, save the costs here, for --matrix to read
    #[arg(long, value_name = "FILE", conflicts_with = "route")]
    matrix_output: Option<PathBuf>,
    /// Write it even if something is lost
    #[arg(long)]
    lossy: bool,
    #[command(flatten)]
    input: StoredInput,
    /// A route to convert in place of the instance, in any form that check reads
    #[arg(help_heading = None)]
    route: Option<PathBuf>,
}

impl Convert {
    pub fn run(mut self) -> Result<Exit, Failure> {
        self.path.take_if(|path| is_standard_stream(path));
        let format = self.format();
        let solution = self.route.as_deref().map(SolutionFile::read).transpose()?;
        let (format, loaded) = match self.input.read_for(solution.as_ref()) {
            Ok(loaded)
                if loaded.instance.properties().solution == SolutionKind::Schedule
                    && self.ends_in("txt") =>
            {
                (Format::Verolog, loaded)
            }
            other => (format?, other?),
        };
        let Loaded { instance, files: inputs, .. } = loaded;
        let mut outputs = self.path.iter().chain(&self.matrix_output);
        outputs.try_for_each(|path| output::prepare(path, &inputs))?;
        if let Some((table, matrix)) = self.path.as_ref().zip(self.matrix_output.as_ref()) {
            output::check_distinct(table, matrix)?;
        }
        let text = match &solution {
            Some(file) => self.route_text(&instance, file, format)?,
            None => self.instance_text(&instance, format)?,
        };
        match &self.path {
            Some(path) => output::save(path, text.as_bytes())?,
            None => output::print(&text)?,
        }
        Ok(Exit::Done)
    }

    fn ends_in(&self, ending: &str) -> bool {
        self.to.is_none() && self.path.as_deref().is_some_and(|path| routes::ending(path) == ending)
    }

    fn format(&self) -> Result<Format, Failure> {
        let Some(path) = self.path.as_ref().filter(|_| self.to.is_none()) else {
            return Ok(self.to.unwrap_or(Format::Json));
        };
        match routes::ending(path).as_str() {
            "tsp" | "atsp" | "sop" | "vrp" => Ok(Format::Tsplib),
            ending => Format::from_str(ending, true).map_err(|_| {
                Failure::Usage(format!(
                    "the ending of {} names no format; give --to",
                    path.display()
                ))
            }),
        }
    }

    /// Also saves any matrix.
    fn instance_text(&self, instance: &Instance, format: Format) -> Result<String, Failure> {
        let converted = instance.convert(match (format, &self.matrix_output) {
            (Format::Csv, Some(_)) => InstanceFormat::CsvWithMatrix,
            (_, Some(_)) => {
                return Err(Failure::Usage("--matrix-output goes with csv only".into()));
            }
            (Format::Csv, _) => InstanceFormat::Csv,
            (Format::Json, _) => InstanceFormat::Json,
            (Format::Tsplib, _) => InstanceFormat::Tsplib,
            (Format::Verolog, _) => InstanceFormat::Verolog,
            (Format::Tour | Format::Geojson | Format::Sol, _) => {
                return Err(Failure::Usage(
                    "this format is for a route; name one after the instance".into(),
                ));
            }
        })?;
        self.accept(&converted.lost)?;
        if let Some((path, matrix)) = self.matrix_output.as_ref().zip(converted.matrix) {
            output::save(path, matrix.as_bytes())?;
        }
        Ok(converted.text)
    }

    fn route_text(
        &self,
        instance: &Instance,
        file: &SolutionFile,
        format: Format,
    ) -> Result<String, Failure> {
        let format = match format {
            Format::Json => RouteFormat::Json,
            Format::Csv => RouteFormat::Csv,
            Format::Tsplib | Format::Tour => RouteFormat::Tour,
            Format::Geojson => RouteFormat::GeoJson,
            Format::Sol => RouteFormat::Sol,
            Format::Verolog => RouteFormat::Verolog,
        };
        routes::check_format(instance, format)?;
        if instance.properties().solution == SolutionKind::Schedule {
            return Ok(instance.write_schedule(&file.schedule(instance)?.0, format)?);
        }
        let (route, _) = file.route(instance, None)?;
        let text = instance.write_route(&route, format)?;
        if matches!(format, RouteFormat::Tour | RouteFormat::Sol)
            && !instance.parse_route(&text).is_ok_and(|(it, _)| it == route)
        {
            self.accept(&["the loads, for which a reader works out others".into()])?;
        }
        Ok(text)
    }

    /// Refuses any loss, or with `--lossy` tells of it.
    fn accept(&self, lost: &[String]) -> Result<(), Failure> {
        let list: String = lost.iter().map(|what| format!("\n  {what}")).collect();
        match self.lossy {
            _ if lost.is_empty() => {}
            true => log::warn!("note: this loses:{list}"),
            false => {
                return Err(Failure::Usage(format!(
                    "this would lose:{list}\nGive --lossy to write it anyway."
                )));
            }
        }
        Ok(())
    }
}
