//! Runs the tables of heuristics: the source's methods, our default and our bound.

mod lines;
mod method;
mod page;
mod tables;
mod trial;

use std::collections::BTreeMap;
use std::time::Duration;

use clap::ValueEnum;
use serde_json::json;

use self::method::Method;
use self::page::Page;
pub(super) use self::tables::{Row, Table, rows};
use self::trial::{BOUND, DEFAULT, Trial, Trials};
use super::{Report, Reproduce, create_folder, row};
use crate::cli::{Failure, output};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(30);

/// A kind of run.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Part {
    /// Our version of the source's methods
    Published,
    /// Our best heuristic
    Default,
    /// The exact solver, for its lower bound
    Bound,
}

impl Reproduce {
    pub(super) fn run_heuristics(&self, table: &Table, rows: &[Row]) -> Result<Report, Failure> {
        let mut setting = self.setting(DEFAULT_TIME_LIMIT);
        let mut trials = Trials::read(&self.path(table.id, "csv"))?;
        // Tables share instances, and with them runs.
        let others =
            haulcut_papers::tables::heuristic().filter(|other| other.id != table.id && !self.again);
        let others = others.filter_map(|other| Trials::read(&self.path(other.id, "csv")).ok());
        let others: Vec<Trials> = others.collect();
        let save = |trials: &Trials| {
            create_folder(&self.folder)?;
            let page = Page { table, rows, trials }.text();
            output::save(&self.path(table.id, "md"), page.as_bytes())
        };
        for shard in self.gathered()? {
            let other = Trials::read(&shard.join(format!("{}.csv", table.id)))?;
            trials.join(&other)?;
            for row in rows.iter().filter(|row| row.instances.iter().any(|name| other.has(name))) {
                self.adopt(&shard, &format!("proofs/{}/{}.proof", table.id, row.name))?;
            }
            trials.write(&self.path(table.id, "csv"))?;
        }
        let mut missing = Vec::new();
        for (row, name) in self.instances(rows) {
            if self.gather {
                let lacks =
                    self.methods(table, row).iter().any(|it| trials.get(name, it).is_none());
                missing.extend(lacks.then(|| row.name.clone()));
                continue;
            }
            let of_user = self.effort.time_limit.map(|limit| limit.as_secs_f64());
            let of_row = row.figures[0].limit.unwrap_or(DEFAULT_TIME_LIMIT.as_secs_f64());
            let done = |trials: &Trials, method: &str, time_limit: f64| {
                let trial = trials.get(name, method).filter(|_| !self.again);
                trial.filter(|trial| trial.is_done(time_limit)).cloned()
            };
            let mut methods = Vec::new();
            for method in self.methods(table, row) {
                let time_limit = Method::of(method)?.seconds(of_user, of_row);
                if done(&trials, method, time_limit).is_none() {
                    methods.push((method, time_limit));
                }
            }
            if methods.is_empty() {
                continue;
            }
            let (instance, _) = row::Row::of_instance(name).instance(self.data.path())?;
            create_folder(&self.folder)?;
            let mut report = Vec::new();
            for (method, time_limit) in methods {
                setting.time_limit = time_limit;
                let trial = match others.iter().find_map(|other| done(other, method, time_limit)) {
                    Some(trial) => trial,
                    None => Trial::run(name, &instance, method, &setting)?,
                };
                report.push(trial.to_string());
                trials.insert(trial);
            }
            trials.check(name)?;
            trials.write(&self.path(table.id, "csv"))?;
            save(&trials)?;
            report.extend((row.instances.len() > 1).then(|| format!("on {name}")));
            output::note(format_args!("{}: {}", row.name, report.join("; ")));
        }
        for (row, name) in self.instances(rows).into_iter().filter(|_| self.verify) {
            let trial = trials
                .get(name, BOUND)
                .filter(|trial| trial.status == "optimal" && !trial.verified);
            let Some(mut trial) = trial.cloned() else { continue };
            let (instance, _) = row::Row::of_instance(name).instance(self.data.path())?;
            let kept = (row.instances.len() == 1).then_some((table.id, row.name.as_str()));
            let limit = Duration::from_secs_f64(
                (2.0 * trial.seconds).clamp(DEFAULT_TIME_LIMIT.as_secs_f64(), 1e9),
            );
            trial.verified = self.verifies(&instance, trial.cost, limit, kept)?;
            output::note(format_args!(
                "{}: {}verified",
                row.name,
                if trial.verified { "" } else { "not " }
            ));
            trials.insert(trial);
            trials.write(&self.path(table.id, "csv"))?;
        }
        save(&trials)?;
        let lines = trials.iter().map(|trial| json!(trial)).collect();
        missing.dedup();
        Ok(Report { summary: Page { table, rows, trials: &trials }.summary(), lines, missing })
    }

    /// The instances that are asked for. A sample is spread evenly over each group.
    fn instances<'a>(&self, rows: &'a [Row]) -> Vec<(&'a Row, &'a str)> {
        let rows = rows.iter().filter(|row| self.wants(&row.name));
        let mut all: Vec<_> =
            rows.flat_map(|row| row.instances.iter().map(move |name| (row, &**name))).collect();
        let Some(sample) = self.sample.map(usize::from) else { return self.share(all) };
        let mut groups: BTreeMap<&str, [usize; 2]> = BTreeMap::new();
        all.iter().for_each(|(row, _)| groups.entry(&row.group).or_default()[1] += 1);
        all.retain(|(row, _)| {
            let [seen, size] = groups.entry(&row.group).or_default();
            *seen += 1;
            (*seen - 1) * sample.min(*size) % *size < sample
        });
        self.share(all)
    }

    /// The runs of an instance that are asked for.
    fn methods<'a>(&self, table: &Table, row: &'a Row) -> Vec<&'a str> {
        let asked = |part| self.runs.is_empty() || self.runs.contains(&part);
        let mut methods = Vec::new();
        for figure in row.figures.iter().filter(|_| asked(Part::Published)) {
            let base = table.kind.base(&figure.method);
            methods.extend(base.filter(|base| !methods.contains(base)));
            // Several of the source's programs can have one version here.
            if !methods.contains(&figure.method.as_str()) {
                methods.push(&figure.method);
            }
        }
        methods.extend(asked(Part::Default).then_some(DEFAULT));
        methods.extend(asked(Part::Bound).then_some(BOUND));
        methods
    }
}
