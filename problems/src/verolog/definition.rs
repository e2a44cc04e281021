//! VeRoLog as a [`Definition`].

use serde_json::Value;

use super::{Machine, Prices, Request, Technician, Trucks, Verolog, json};
use crate::definition::Definition;
use crate::fingerprint::Hasher;
use crate::narration;
use crate::{
    InputError, Instance, LoadKind, Overrides, Problem, ProblemKind, Properties, Rejection,
    SolutionKind, Stop,
};

impl Definition for Verolog {
    fn properties(&self) -> Properties<'_> {
        Properties {
            kind: ProblemKind::Verolog,
            solution: SolutionKind::Schedule,
            load: LoadKind::Amount,
            capacity: None,
            loads_follow_from_order: false,
            has_cyclic_load: false,
            min_stops: 2,
            has_vehicles: false,
            fleet: None,
            requests: None,
            penalised: None,
            has_lifo_option: false,
            node_noun: "node",
            load_noun: "request",
        }
    }

    fn finish(&self, instance: &Instance, overrides: &Overrides) -> Result<Problem, InputError> {
        let mut problem = self.clone();
        problem.validate(&instance.costs, overrides)?;
        Ok(Problem::Verolog(problem))
    }

    fn max_arcs(&self, _: usize) -> usize {
        4 * self.requests.len()
    }

    fn check_route(&self, _: &Instance, _: &[Stop]) -> Result<(), Rejection> {
        Err(Rejection::new("verolog has a schedule, not a route"))
    }

    fn hash(&self, hasher: &mut Hasher) {
        let Verolog { dataset: _, days, trucks, prices, machines, requests, technicians } = self;
        hasher.add_indices(&[*days, machines.len(), requests.len(), technicians.len()]);
        let Trucks { capacity, max_distance } = *trucks;
        hasher.add([capacity, max_distance]);
        let Prices {
            truck_distance,
            truck_day,
            truck,
            technician_distance,
            technician_day,
            technician,
        } = *prices;
        hasher.add([truck_distance, truck_day, truck]);
        hasher.add([technician_distance, technician_day, technician]);
        for &Machine { size, idle_penalty } in machines {
            hasher.add([size, idle_penalty]);
        }
        for &Request { node, first_day, last_day, machine, amount } in requests {
            hasher.add_indices(&[node, first_day, last_day, machine]);
            hasher.add([amount]);
        }
        for Technician { home, max_distance, max_requests, skills } in technicians {
            hasher.add([*home as i64, *max_distance, *max_requests as i64]);
            hasher.add_indices(skills);
        }
    }

    fn json_fields(&self) -> Vec<(&'static str, Value)> {
        json::fields(self)
    }

    fn narrate(&self, instance: &Instance, route: &[Stop]) -> Vec<String> {
        narration::visits(instance, route)
    }

    fn sources_and_sinks(&self) -> [Vec<usize>; 2] {
        [Vec::new(), self.requests.iter().map(|request| request.node).collect()]
    }

    fn precedences(&self) -> Vec<(usize, usize)> {
        Vec::new()
    }
}
