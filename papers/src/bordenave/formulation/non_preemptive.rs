//! Chapter 3: x^k_ij says that type k is carried from i to j, with (3.1) to (3.11).

use haulcut_engine::{
    Deadline, Incumbent, KnownSolution, Plugins, Point, Range, Round, Schedule, Verdict,
};
use haulcut_problems::{ObjectType, Stop};

use super::trips;
use crate::Misprint;
use crate::objects::Objects;
use haulcut_models::arc_program::memory;
use haulcut_models::arc_program::model::{ArcFormulation, Row, rows};
use haulcut_models::arc_program::program::{Program, Vertex, difference, plus};
use haulcut_models::arc_program::tour_cuts::TourCuts;
use haulcut_models::projection::Projection;
use haulcut_models::{Error, Settings};

pub(crate) struct NonPreemptive<'a> {
    objects: Objects<'a>,
    program: Program,
    cuts: TourCuts,
}

impl<'a> NonPreemptive<'a> {
    pub fn admit(types: &[ObjectType], settings: &Settings) -> Result<(), Error> {
        let counts = types.iter().map(|kind| kind.suppliers.len() as u128);
        let (objects, loaded) =
            (counts.clone().sum::<u128>(), counts.map(|count| count * count).sum::<u128>());
        memory::admit((objects + 1).pow(2) + loaded, 5 * objects, settings)
    }

    pub fn new(objects: Objects<'a>, misprint: Option<Misprint>) -> Self {
        let work = objects.work;
        // Proposition 3.2.1 (1) and (2) leave out the nodes with neither supply nor demand.
        let others = (0..work.paths.node_count())
            .filter(|&node| node != work.depot && objects.supply_and_demand(node) != (0, 0));
        let nodes: Vec<usize> = std::iter::once(work.depot).chain(others).collect();
        let types: Vec<_> = nodes.iter().map(|&node| objects.supply_and_demand(node)).collect();
        let vertex = |&node: &usize| Vertex {
            name: node.to_string(),
            node,
            required: work.is_required(node),
        };
        let mut program = Program::new(nodes.iter().map(vertex).collect());
        for (i, &(a_i, b_i)) in types.iter().enumerate() {
            for (j, &(a_j, b_j)) in types.iter().enumerate().filter(|&(j, _)| j != i) {
                let cost = work.paths.get(nodes[i], nodes[j]);
                // (5) and (6): with a demand alone it is entered loaded, with a supply alone left loaded.
                let (a, b) = if misprint == Some(Misprint::DiscardedAtTheTail) {
                    (a_i, b_i)
                } else {
                    (a_j, b_j)
                };
                let discarded = (a == 0 && b != 0) || (a_i != 0 && b_i == 0);
                if !discarded {
                    program.add_arc(i, j, 0, cost);
                }
                // (3) and (4): an object goes from a supplier to a demander.
                if a_i != 0 && a_i == b_j {
                    program.add_arc(i, j, a_i, cost);
                }
            }
        }
        types
            .iter()
            .enumerate()
            .for_each(|(i, &(a, b))| constrain(&mut program, &objects, i, a, b));
        let cuts = TourCuts::new(&program, |i, j| work.paths.get(i, j), []);
        Self { objects, program, cuts }
    }
}

/// The rows of vertex i, with supply a and demand b.
fn constrain(program: &mut Program, objects: &Objects<'_>, i: usize, a: usize, b: usize) {
    let node = program.vertices[i].node;
    if a != b {
        // (3.2) to (3.5).
        program.require(format!("supply_{node}"), plus(program.out_of(i, a)), Range::exactly(1));
        program.require(format!("demand_{node}"), plus(program.in_to(i, b)), Range::exactly(1));
    } else if i == 0 {
        // (3.6) and (3.7).
        program.require("leave_depot".into(), plus(program.leaving[i].clone()), Range::at_least(1));
        program.require(
            "enter_depot".into(),
            plus(program.entering[i].clone()),
            Range::at_least(1),
        );
    } else {
        // (3.9).
        let terms = difference(program.in_to(i, 0), program.in_to(i, b));
        program.require(format!("deadheading_{node}"), terms, Range::exactly(0));
    }
    // (3.8), for the types that can come here.
    let mut loads = vec![0, a, b];
    loads.sort_unstable();
    loads.dedup();
    for k in loads {
        let (terms, id) =
            (difference(program.out_of(i, k), program.in_to(i, k)), objects.work.layers[k].id);
        program.require(
            format!("flow_{id}_{node}"),
            terms,
            Range::exactly(i64::from(k == a) - i64::from(k == b)),
        );
    }
}

impl ArcFormulation for NonPreemptive<'_> {
    fn program(&self) -> &Program {
        &self.program
    }

    fn legend(&self) -> &'static str {
        "Bordenave, chapter 3: x_k_i_j says that type k is carried from i to j, at the cost of the shortest path; 0 is no load."
    }

    fn lazy(&self) -> Option<&'static str> {
        Some("the other subtour elimination constraints (3.10)")
    }

    fn arc_name(&self, arc: usize) -> String {
        format!(
            "x_{}_{}",
            self.objects.work.layers[self.program.arcs[arc].load].id,
            self.program.ends(arc)
        )
    }

    fn separators(&self) -> Plugins<'_, Row, Vec<Stop>> {
        let at = |round: &Round<'_, Row>| self.cuts.in_round(&self.program, round);
        Plugins::default()
            .separator_fn("subtours", Schedule::stage(0), move |round| rows(at(round).subtours()))
            .separator_fn("combs", Schedule::stage(1).if_none_found(), move |round| {
                rows(at(round).combs())
            })
    }

    fn check(&self, point: &Point, deadline: Deadline) -> Verdict<Row, Vec<Stop>> {
        match self.objects.route(&trips(&self.program, point)) {
            Some(route) => Verdict::Feasible(route),
            None => {
                Verdict::Violated(rows(self.cuts.at(&self.program, point, deadline).subtours()))
            }
        }
    }

    fn columns_of(&self, route: &[Stop]) -> Option<KnownSolution> {
        let vertex =
            |node: usize| self.program.vertices.iter().position(|vertex| vertex.node == node);
        let visits = self.objects.visits(route)?;
        let arcs = visits.windows(2).map(|leg| {
            self.program.arc(vertex(leg[0].node)?, vertex(leg[1].node)?, leg[0].leaving)
        });
        self.program.solution(plus(arcs.collect::<Option<Vec<_>>>()?))
    }

    fn improve(
        &self,
        point: &Point,
        _: Option<&[Stop]>,
        deadline: Deadline,
    ) -> Option<Incumbent<Vec<Stop>>> {
        self.objects.improve(&trips(&self.program, point), deadline)
    }

    fn projection(&self, point: &Point) -> Projection {
        self.cuts.at(&self.program, point, Deadline::default()).projection()
    }
}
