//! The integer program of Quilliot et al., "Tree based models and algorithms for the preemptive
//! asymmetric stacker crane problem", section 3.3.
//!
//! A request is an interval of the path from its origin o to its destination d. A reload is one from
//! r, where the load is set down, to r*, where it is taken up. No two intervals overlap.

mod intervals;
mod labels;

use haulcut_engine::{
    Deadline, Incumbent, KnownSolution, Plugins, Point, Range, Round, Schedule, Verdict,
};
use haulcut_heuristics::swapping::LayerArc;
use haulcut_problems::{ObjectType, Stop};

use self::intervals::Intervals;
use self::labels::Labels;
use crate::Misprint;
use crate::objects::Objects;
use haulcut_models::arc_program::memory;
use haulcut_models::arc_program::model::{ArcFormulation, Row, rows};
use haulcut_models::arc_program::program::{Program, Vertex, difference, plus};
use haulcut_models::arc_program::tour_cuts::TourCuts;
use haulcut_models::projection::Projection;
use haulcut_models::{Error, Settings, Task};

/// What a vertex stands for: the depot, an end of a request's interval, or an end of a reload's.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Depot,
    /// With the request's layer.
    Origin(usize),
    Destination(usize),
    SetDown,
    TakeUp,
}

pub(super) struct TreeProgram<'a> {
    objects: Objects<'a>,
    /// The depot, then the two ends of each request, then those of each node's reload.
    roles: Vec<Role>,
    program: Program,
    intervals: Intervals,
    labels: Option<Labels>,
    cuts: TourCuts,
    /// Whether fractional points have to meet the rows on the ranks. Beside the labels they add little.
    separates_ranks: bool,
}

/// The labels are columns and rows, so a file has them only with the other cuts. They are ours, and would
/// hide an error of the printed rows.
fn has_labels(settings: &Settings, misprint: Option<Misprint>) -> bool {
    misprint.is_none()
        && !matches!(settings.task, Task::Export { root_cuts: false, .. })
        && settings.search.cuts.iter().flatten().any(|name| name == "labels")
}

/// The load on an arc of E, as far as its ends tell; `None` if there is no such arc.
fn load(tail: Role, head: Role) -> Option<usize> {
    use Role::{Depot, Destination, Origin, SetDown, TakeUp};
    match (tail, head) {
        (Origin(k), Destination(other)) => (k == other).then_some(k),
        (Destination(k), Origin(other)) => (k != other).then_some(0),
        (Origin(k), SetDown) | (TakeUp, Destination(k)) => Some(k),
        (Depot | SetDown, Origin(_)) | (Destination(_), Depot | TakeUp) | (TakeUp, SetDown) => {
            Some(0)
        }
        _ => None,
    }
}

impl<'a> TreeProgram<'a> {
    pub fn admit(
        node_count: usize,
        types: &[ObjectType],
        settings: &Settings,
        misprint: Option<Misprint>,
    ) -> Result<(), Error> {
        let reloads = if types.iter().any(|kind| kind.droppable) { node_count as u128 } else { 0 };
        let (requests, labels) = (types.len() as u128, u128::from(has_labels(settings, misprint)));
        let pairs = (requests + reloads).pow(2);
        memory::admit(
            3 * pairs + labels * requests * reloads.pow(2),
            11 * pairs / 2 + labels * reloads * (reloads + requests),
            settings,
        )
    }

    pub fn new(objects: Objects<'a>, settings: &Settings, misprint: Option<Misprint>) -> Self {
        let work = objects.work;
        let mut places = vec![(Role::Depot, "depot".to_owned(), work.depot)];
        for (k, kind) in work.layers.iter().enumerate().skip(1) {
            places.push((Role::Origin(k), format!("o{}", kind.id), kind.suppliers[0]));
            places.push((Role::Destination(k), format!("d{}", kind.id), kind.demanders[0]));
        }
        for node in (0..work.paths.node_count()).filter(|_| work.roams(0)) {
            places.extend([
                (Role::SetDown, format!("r{node}"), node),
                (Role::TakeUp, format!("s{node}"), node),
            ]);
        }
        let roles: Vec<Role> = places.iter().map(|place| place.0).collect();
        let vertex = |(role, name, node)| Vertex {
            name,
            node,
            required: !matches!(role, Role::SetDown | Role::TakeUp),
        };
        let mut program = Program::new(places.into_iter().map(vertex).collect());
        for (tail, &from) in roles.iter().enumerate() {
            for (head, &to) in roles
                .iter()
                .enumerate()
                .filter(|&(head, _)| from != Role::TakeUp || head + 1 != tail)
            {
                let cost = work.paths.get(program.vertices[tail].node, program.vertices[head].node);
                load(from, to).into_iter().for_each(|k| program.add_arc(tail, head, k, cost));
            }
        }
        for (vertex, &role) in roles.iter().enumerate() {
            let (name, entering) =
                (program.vertices[vertex].name.clone(), program.entering[vertex].clone());
            // (C2), (C5) and (C6); then (C3) and (C10); then (C7).
            let visits = if program.vertices[vertex].required {
                Range::exactly(1)
            } else {
                Range::at_most(1)
            };
            program.require(format!("enter_{name}"), plus(entering.clone()), visits);
            program.require(
                format!("flow_{name}"),
                difference(entering.clone(), program.leaving[vertex].clone()),
                Range::exactly(0),
            );
            if role == Role::SetDown {
                program.require(
                    format!("reload_{name}"),
                    difference(entering, program.entering[vertex + 1].clone()),
                    Range::exactly(0),
                );
            }
        }
        let (first, intervals) =
            (program.constraints.len(), Intervals::new(&mut program, misprint));
        // These are nearly all of the rows, and few are ever tight.
        if matches!(settings.task, Task::Tree | Task::Root) {
            program.deferred = first..program.constraints.len();
        }
        let labels =
            has_labels(settings, misprint).then(|| Labels::new(&mut program, &roles, &work.layers));
        let pairs = (1..roles.len()).step_by(2).map(|start| (start, start + 1));
        let cuts = TourCuts::new(&program, |i, j| work.paths.get(i, j), pairs);
        let separates_ranks = labels.is_none() || settings.task != Task::Tree;
        Self { objects, roles, program, intervals, labels, cuts, separates_ranks }
    }

    fn layer_arc(&self, layer: usize, tail: usize, head: usize) -> LayerArc {
        LayerArc {
            layer,
            from: self.program.vertices[tail].node,
            to: self.program.vertices[head].node,
        }
    }

    /// The arcs of a point whose loads are known.
    fn labelled_arcs(&self, point: &Point) -> Vec<(LayerArc, f64)> {
        let known = self
            .program
            .support_arcs(point)
            .filter(|(arc, _)| arc.load != 0 || self.roles[arc.tail] != Role::TakeUp);
        let labelled =
            self.labels.iter().flat_map(|labels| labels.support_arcs(&self.program, point));
        let arcs = known
            .chain(labelled)
            .map(|(arc, value)| (self.layer_arc(arc.load, arc.tail, arc.head), value));
        arcs.filter(|(arc, _)| arc.from != arc.to).collect()
    }

    /// The arcs of a strongly valid path, by the paper's RECONSTRUCT: what is taken up at a reload is
    /// what was set down there.
    fn reconstructed(&self, point: &Point) -> Vec<(LayerArc, f64)> {
        let tour = self.program.tour(point);
        let (mut brought, mut arcs) = (vec![0; self.roles.len()], Vec::new());
        for (&tail, &head) in tour.iter().zip(tour.iter().cycle().skip(1)) {
            brought[head] = match self.roles[tail] {
                Role::Origin(k) => k,
                Role::TakeUp => brought[tail - 1],
                _ => 0,
            };
            arcs.push((self.layer_arc(brought[head], tail, head), 1.0));
        }
        arcs.retain(|(arc, _)| arc.from != arc.to);
        arcs
    }

    /// The vertices of a route in order, each with the load on leaving it.
    fn path(&self, route: &[Stop]) -> Option<Vec<(usize, usize)>> {
        let (layers, mut path) = (&self.objects.work.layers, vec![(0, 0)]);
        for visit in self.objects.visits(route)? {
            let (k, next, reload) =
                (visit.arriving, visit.leaving, 2 * (layers.len() + visit.node) - 1);
            if k != 0 {
                path.push((if layers[k].is_demanded_at(visit.node) { 2 * k } else { reload }, 0));
            }
            if next != 0 {
                path.push((
                    if layers[next].is_supplied_at(visit.node) { 2 * next - 1 } else { reload + 1 },
                    next,
                ));
            }
        }
        Some(path)
    }
}

impl ArcFormulation for TreeProgram<'_> {
    fn program(&self) -> &Program {
        &self.program
    }

    fn legend(&self) -> &'static str {
        "Quilliot et al., section 3.3: ok and dk are the ends of request k; at ri a load is set down at node i, and at si taken up. z_v_w says that w follows v, R_v is the rank of v, t_x_y that y begins before x ends, p_x_y that x begins before y, and w_k_v_w that request k is carried from v to w."
    }

    fn lazy(&self) -> Option<&'static str> {
        None
    }

    fn arc_name(&self, arc: usize) -> String {
        format!("z_{}", self.program.ends(arc))
    }

    fn separators(&self) -> Plugins<'_, Row, Vec<Stop>> {
        let at = |round: &Round<'_, Row>| self.cuts.in_round(&self.program, round);
        let ranks = Schedule::stage(1).if_none_found().mandatory().only_if(self.separates_ranks);
        Plugins::default()
            .separator_fn("pi", Schedule::stage(0), move |round| rows(at(round).pi()))
            .separator_fn("sigma", Schedule::stage(0), move |round| rows(at(round).sigma()))
            .separator_fn("ranks", ranks, |round| {
                self.program.violated(round.point).map(Row::Base).collect()
            })
    }

    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Row, Vec<Stop>> {
        if self.labels.is_some() {
            if let Some(route) = self.objects.route(&self.labelled_arcs(point)) {
                return Verdict::Feasible(route);
            }
            let at = self.cuts.at(&self.program, point, deadline);
            let cuts = [at.pi(), at.sigma()].concat();
            if !cuts.is_empty() {
                return Verdict::Violated(rows(cuts));
            }
        }
        let violated: Vec<Row> = self.program.violated(point).map(Row::Base).collect();
        let route = violated.is_empty().then(|| self.objects.route(&self.reconstructed(point)));
        route.flatten().map_or(Verdict::Violated(violated), Verdict::Feasible)
    }

    fn columns_of(&self, route: &[Stop]) -> Option<KnownSolution> {
        let (path, mut values) = (self.path(route)?, Vec::new());
        for (&(tail, k), &(head, _)) in path.iter().zip(path.iter().cycle().skip(1)) {
            let arc = self
                .program
                .leaving
                .get(tail)
                .and_then(|_| self.program.between(tail, head).next())?;
            values.extend(plus(
                std::iter::once(arc)
                    .chain(self.labels.as_ref().and_then(|labels| labels.column(arc, k))),
            ));
        }
        values.extend(self.intervals.values(path.iter().map(|&(vertex, _)| vertex)));
        self.program.solution(values)
    }

    fn improve(
        &self,
        point: &Point,
        _: Option<&[Stop]>,
        deadline: Deadline,
    ) -> Option<Incumbent<Vec<Stop>>> {
        self.objects.improve(&self.labelled_arcs(point), deadline)
    }

    fn projection(&self, point: &Point) -> Projection {
        self.cuts.at(&self.program, point, Deadline::default()).projection()
    }
}
