//! The routes that the parts of a split pass to each other through their folder.
//!
//! Each route has a file of its own, whose name holds its cost. So no part overwrites a better route
//! of another, and a listing of the folder shows whether there is anything to read.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use haulcut_control::{Deadline, Staged, lock};
use haulcut_engine::{Incumbent, Point, PrimalHeuristic};
use haulcut_problems::Stop;

use crate::proof::pairs;
use crate::{Context, incumbent};

/// The minimum time between two looks at the folder.
const INTERVAL: Duration = Duration::from_secs(1);
/// The maximum number of bytes that are read of a file.
const LARGEST: u64 = 1 << 28;
const ENDING: &str = ".route";

/// One part's access to the folder.
#[derive(Debug)]
pub(crate) struct SharedRoutes {
    folder: PathBuf,
    /// How the names of this instance's files begin.
    prefix: String,
    state: Mutex<State>,
}

#[derive(Debug)]
struct State {
    next_look: Instant,
    /// The file that this part has written last.
    own: Option<PathBuf>,
    /// The costs of the files that held no route of their cost.
    refused: HashSet<i64>,
}

impl SharedRoutes {
    /// For the part in the file `checkpoint`, of the instance with this `fingerprint`.
    pub fn beside(checkpoint: &Path, fingerprint: &str) -> Self {
        let folder = checkpoint.parent().filter(|folder| !folder.as_os_str().is_empty());
        let id =
            String::from_iter(fingerprint.chars().filter(char::is_ascii_alphanumeric).take(16));
        let state = State { next_look: Instant::now(), own: None, refused: HashSet::new() };
        Self {
            folder: folder.unwrap_or(Path::new(".")).to_owned(),
            prefix: format!("best-{id}-"),
            state: Mutex::new(state),
        }
    }

    /// Returns the cheapest route of the folder that passes the check and beats `best`. If the folder
    /// has none as cheap as `best`, that is written to it. A failure only loses the exchange.
    pub fn exchange(&self, context: Context<'_>, best: Option<&[Stop]>) -> Option<Vec<Stop>> {
        let (state, start) = (&mut *lock(&self.state), Instant::now());
        let own_cost = best.map_or(i64::MAX, |route| context.distances.cost_of(route));
        let shared =
            self.costs().into_iter().take_while(|&cost| cost <= own_cost).find_map(|cost| {
                let route =
                    if state.refused.contains(&cost) { None } else { self.read(context, cost) };
                state.refused.extend(route.is_none().then_some(cost));
                Some((cost, route?))
            });
        if let (None, Some(route)) = (&shared, best) {
            self.write(state, own_cost, route);
        }
        // A slow file system takes at most a hundredth of the time.
        state.next_look = start + INTERVAL.max(100 * start.elapsed());
        shared.filter(|&(cost, _)| cost < own_cost).map(|(_, route)| route)
    }

    fn path(&self, cost: i64) -> PathBuf {
        self.folder.join(format!("{}{cost}{ENDING}", self.prefix))
    }

    /// The costs that the names of the files state, in ascending order.
    fn costs(&self) -> Vec<i64> {
        let cost = |entry: fs::DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            name.strip_prefix(&self.prefix)?.strip_suffix(ENDING)?.parse().ok()
        };
        let entries = fs::read_dir(&self.folder).into_iter().flatten().flatten();
        let mut costs = Vec::from_iter(entries.filter_map(cost));
        costs.sort_unstable();
        costs
    }

    /// The route in the file for `cost`, if it is one of this instance and has that cost.
    fn read(&self, context: Context<'_>, cost: i64) -> Option<Vec<Stop>> {
        // Opening a pipe would wait for ever.
        let path = Some(self.path(cost)).filter(|path| path.is_file())?;
        let file = BufReader::new(File::open(path).ok()?).take(LARGEST);
        let stops: Vec<(usize, i64)> = serde_json::from_reader(file).ok()?;
        let route = Vec::from_iter(stops.into_iter().map(|(node, load)| Stop::new(node, load)));
        context.instance.check(&route).ok()?;
        (context.distances.cost_of(&route) == cost).then_some(route)
    }

    /// Writes a route, and removes the worse one that this part wrote before.
    fn write(&self, state: &mut State, cost: i64, route: &[Stop]) {
        let (path, Ok(bytes)) = (self.path(cost), serde_json::to_vec(&pairs(route))) else {
            return;
        };
        let is_replaceable = path.symlink_metadata().map_or(true, |file| file.is_file());
        if is_replaceable && Staged::save(&path, &bytes).is_ok() {
            state.refused.remove(&cost);
            if let Some(earlier) =
                state.own.replace(path.clone()).filter(|earlier| *earlier != path)
            {
                _ = fs::remove_file(earlier);
            }
        }
    }
}

/// The exchange as a heuristic of the tree.
pub(crate) struct RouteImport<'a> {
    pub routes: &'a SharedRoutes,
    pub context: Context<'a>,
}

impl PrimalHeuristic<Vec<Stop>> for RouteImport<'_> {
    fn name(&self) -> &'static str {
        "routes of other parts"
    }

    fn run(
        &self,
        _point: &Point,
        best: Option<&Incumbent<Vec<Stop>>>,
        _deadline: Deadline,
    ) -> Option<Incumbent<Vec<Stop>>> {
        if Instant::now() < lock(&self.routes.state).next_look {
            return None;
        }
        let route = self.routes.exchange(self.context, best.map(|best| &best.solution[..]))?;
        Some(incumbent(route, self.context.distances))
    }
}
