//! Reading, checking and writing schedules, which VeRoLog has in place of routes.

use std::path::Path;

use haulcut_problems::formats::{self, files};
use haulcut_problems::verolog::{CostTerms, Schedule};

use crate::{Error, Instance, Rejection, RouteFormat};

impl Instance {
    /// Holds a schedule of a VeRoLog instance against every rule, and gives the terms of its cost.
    ///
    /// # Errors
    /// With the first rule that it breaks.
    pub fn check_schedule(&self, schedule: &Schedule) -> Result<CostTerms, Rejection> {
        self.0.check_schedule(schedule)
    }

    /// Reads and checks a result, or a solution in the format of the VeRoLog challenge.
    ///
    /// # Errors
    /// [`Error::Read`], [`Error::Input`] or [`Error::Rejected`].
    pub fn read_schedule(&self, path: impl AsRef<Path>) -> Result<(Schedule, CostTerms), Error> {
        let path = path.as_ref();
        self.decode_schedule(&files::bytes_of(path).map_err(Error::file)?, Some(path))
    }

    /// Does the same with the contents of a file.
    ///
    /// # Errors
    /// [`Error::Input`] or [`Error::Rejected`].
    pub fn parse_schedule(
        &self,
        contents: impl AsRef<[u8]>,
    ) -> Result<(Schedule, CostTerms), Error> {
        self.decode_schedule(contents.as_ref(), None)
    }

    fn decode_schedule(
        &self,
        bytes: &[u8],
        path: Option<&Path>,
    ) -> Result<(Schedule, CostTerms), Error> {
        let file = formats::read_schedule(bytes).map_err(|error| Error::input(path, error))?;
        file.check(&self.0).map_err(|why| self.explained(why.into(), bytes))
    }

    /// The text of a file with `schedule`, which [`Self::read_schedule`] reads back.
    ///
    /// # Errors
    /// [`Error::Rejected`] if it is not valid, or [`Error::Input`] if the format holds no schedules.
    pub fn write_schedule(
        &self,
        schedule: &Schedule,
        format: RouteFormat,
    ) -> Result<String, Error> {
        let text =
            formats::write_schedule(&self.0, schedule, &self.check_schedule(schedule)?, format);
        let text = text.map_err(|error| Error::input(None, error))?;
        if format == RouteFormat::Json { self.with_record(&text) } else { Ok(text) }
    }

    /// For each tour of a schedule, by day: the day, who drives, and the requests, in words for people.
    pub fn narrate_schedule(&self, schedule: &Schedule) -> Vec<(usize, String, String)> {
        let mut tours = schedule.narrate(self.0.first_id);
        tours.sort_by_key(|tour| tour.0);
        tours
    }

    /// The name, the amount and the price of each term; none for a problem with no schedules.
    pub fn itemise(&self, terms: &CostTerms) -> Vec<(&'static str, i64, i64)> {
        self.0.verolog().map_or(Vec::new(), |problem| problem.prices.itemise(terms).into())
    }
}
