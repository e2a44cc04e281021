//! An instance as tables for quick look-up.

use haulcut_problems::Instance;
use haulcut_problems::verolog::Verolog;

/// A request, with what follows from its machines.
#[derive(Clone, Copy, Debug)]
pub struct Order {
    /// Where it is delivered.
    pub node: usize,
    /// The room that its machines take in a truck.
    pub size: i64,
    /// The cost of each day between delivery and installation.
    pub idle_rate: i64,
    /// The first day of delivery.
    pub first_day: usize,
    /// It leaves a day for the installation.
    pub last_day: usize,
}

/// The distances of an instance, and who can install what.
pub struct Map<'a> {
    instance: &'a Instance,
    /// The instance's rules.
    pub problem: &'a Verolog,
    /// Where the trucks load.
    pub depot: usize,
    /// One for each request.
    pub orders: Vec<Order>,
    /// For each request, the technicians who can install it, the nearest first.
    pub able: Vec<Vec<usize>>,
    is_able: Vec<bool>,
    nodes: usize,
    distances: Vec<i32>,
}

impl<'a> Map<'a> {
    /// The tables for an instance and its problem.
    pub fn new(instance: &'a Instance, problem: &'a Verolog) -> Self {
        let (nodes, technicians) = (instance.node_count(), &problem.technicians);
        let row = |from| (0..nodes).map(move |to| instance.costs.get(from, to) as i32);
        let distances = Vec::from_iter((0..nodes).flat_map(row));
        let orders =
            Vec::from_iter(problem.requests.iter().enumerate().map(|(at, request)| Order {
                node: request.node,
                size: problem.size(at),
                idle_rate: problem.idle_rate(at),
                first_day: request.first_day,
                last_day: request.last_day.min(problem.days - 1),
            }));
        let mut skilled = vec![Vec::new(); problem.machines.len()];
        for (at, technician) in technicians.iter().enumerate().filter(|it| it.1.max_requests > 0) {
            technician.skills.iter().for_each(|&machine| skilled[machine].push(at));
        }
        skilled.iter_mut().for_each(Vec::dedup);
        let mut is_able = vec![false; orders.len() * technicians.len()];
        let able = problem.requests.iter().enumerate().map(|(at, request)| {
            let away =
                |it: usize| i64::from(distances[request.node * nodes + technicians[it].home]);
            let mut able = skilled[request.machine].clone();
            able.retain(|&it| 2 * away(it) <= technicians[it].max_distance);
            able.sort_by_key(|&it| away(it));
            able.iter().for_each(|it| is_able[at * technicians.len() + it] = true);
            able
        });
        let able = able.collect();
        Self { instance, problem, depot: instance.depot, orders, able, is_able, nodes, distances }
    }

    /// Why there is no schedule, if some request cannot be served even on its own.
    pub fn unservable(&self) -> Option<String> {
        let mut faults = (0..self.orders.len()).filter_map(|at| Some((at, self.fault(at)?)));
        let (request, fault) = faults.next()?;
        let others = match faults.count() {
            0 => String::new(),
            1 => " (one more request cannot be served either)".into(),
            count => format!(" ({count} more requests cannot be served either)"),
        };
        Some(format!("request {} {fault}{others}", request + self.instance.first_id))
    }

    fn fault(&self, request: usize) -> Option<String> {
        let (problem, Order { node, size, first_day, last_day, .. }) =
            (self.problem, self.orders[request]);
        let (trucks, machine) = (problem.trucks, problem.requests[request].machine);
        let (round_trip, name) = (self.round_trip(request), machine + self.instance.first_id);
        let skilled = || problem.technicians.iter().filter(|it| it.skills.contains(&machine));
        Some(if size > trucks.capacity {
            format!("has a size of {size}, above the trucks' capacity of {}", trucks.capacity)
        } else if round_trip > trucks.max_distance {
            let (place, most) = (self.instance.label(node), trucks.max_distance);
            format!(
                "at location {place} takes a trip of {round_trip}, above the trucks' limit of {most}"
            )
        } else if first_day > last_day {
            format!("is delivered on the last day, {first_day}, which leaves none to install it")
        } else if !self.able[request].is_empty() {
            return None;
        } else if skilled().any(|it| it.max_requests > 0) {
            let place = self.instance.label(node);
            format!(
                "at location {place} is out of reach of every technician who can install machine {name}"
            )
        } else if skilled().next().is_some() {
            format!("is for machine {name}, whose technicians may take no request in a day")
        } else {
            format!("is for machine {name}, which no technician can install")
        })
    }

    /// The distance between two nodes.
    #[inline]
    pub fn distance(&self, from: usize, to: usize) -> i64 {
        self.distances[from * self.nodes + to].into()
    }

    /// Whether a technician has the skill and the range for a request.
    #[inline]
    pub fn can_install(&self, technician: usize, request: usize) -> bool {
        self.is_able[request * self.problem.technicians.len() + technician]
    }

    /// From the depot to a request and back.
    #[inline]
    pub fn round_trip(&self, request: usize) -> i64 {
        2 * self.distance(self.depot, self.orders[request].node)
    }

    /// What a visit to `via` adds to a leg. It is never negative.
    #[inline]
    pub fn detour(&self, from: usize, via: usize, to: usize) -> i64 {
        self.distance(via, from) + self.distance(via, to) - self.distance(from, to)
    }

    /// The length of the way from `base` through some requests and back.
    pub fn length(&self, base: usize, stops: &[u16]) -> i64 {
        let (mut length, mut from) = (0, base);
        for to in stops.iter().map(|&stop| self.orders[usize::from(stop)].node) {
            (length, from) = (length + self.distance(from, to), to);
        }
        length + self.distance(from, base)
    }

    /// The least detour of that way for a request, and its position.
    #[inline]
    pub fn cheapest_place(&self, base: usize, stops: &[u16], request: usize) -> (i64, usize) {
        let (via, mut from, mut best) = (self.orders[request].node, base, (i64::MAX, 0));
        for (position, &stop) in stops.iter().enumerate() {
            let to = self.orders[usize::from(stop)].node;
            let detour = self.detour(from, via, to);
            (best, from) = (if detour < best.0 { (detour, position) } else { best }, to);
        }
        let detour = self.detour(from, via, base);
        if detour < best.0 { (detour, stops.len()) } else { best }
    }
}

/// The most days on which a technician works, of so many in a row (Graf's thesis, equation 5.15).
pub fn max_working_days(days: usize) -> usize {
    days - days.saturating_sub(1) / 5
}

/// Packs `lengths` into days of trucks by best fit decreasing. Gives the truck of each, and their number.
pub fn best_fit(lengths: &[i64], most: i64) -> (Vec<usize>, usize) {
    let mut order = Vec::from_iter(0..lengths.len());
    order.sort_unstable_by_key(|&at| (-lengths[at], at));
    let (mut trucks, mut driven) = (vec![0; lengths.len()], Vec::new());
    for at in order {
        let fitting = (0..driven.len()).filter(|&truck| driven[truck] + lengths[at] <= most);
        trucks[at] = fitting.max_by_key(|&truck| driven[truck]).unwrap_or(driven.len());
        driven.resize(driven.len().max(trucks[at] + 1), 0);
        driven[trucks[at]] += lengths[at];
    }
    (trucks, driven.len())
}
