//! Swapping and the crane as [`Definition`]s.

use serde_json::Value;

use super::{Crane, Swapping, checker, json, narration};
use crate::definition::Definition;
use crate::fingerprint::Hasher;
use crate::formats::TableForm;
use crate::{
    InputError, Instance, LoadKind, ObjectType, Overrides, Problem, ProblemKind, Properties,
    Rejection, SolutionKind, Stop,
};

impl Definition for Swapping {
    fn properties(&self) -> Properties<'_> {
        properties(ProblemKind::Swapping, "type", None)
    }

    fn finish(&self, instance: &Instance, overrides: &Overrides) -> Result<Problem, InputError> {
        let mut problem = self.clone();
        problem.validate(instance.node_count(), overrides)?;
        Ok(Problem::Swapping(problem))
    }

    fn max_arcs(&self, _: usize) -> usize {
        2 * self.supply.len() + 1
    }

    fn check_route(&self, instance: &Instance, route: &[Stop]) -> Result<(), Rejection> {
        checker::check_route(instance, &self.object_types(), route)
    }

    fn hash(&self, hasher: &mut Hasher) {
        let Self { supply: _, demand: _, droppable: _ } = self;
        hash_types(hasher, self.object_types());
    }

    fn json_fields(&self) -> Vec<(&'static str, Value)> {
        json::swapping_fields(self)
    }

    fn narrate(&self, instance: &Instance, route: &[Stop]) -> Vec<String> {
        narration::narrate(instance, &self.object_types(), route)
    }

    fn sources_and_sinks(&self) -> [Vec<usize>; 2] {
        sources_and_sinks(&self.object_types())
    }

    fn precedences(&self) -> Vec<(usize, usize)> {
        Vec::new()
    }

    fn as_swapping(&self) -> Option<Vec<ObjectType>> {
        Some(self.object_types())
    }
}

impl Definition for Crane {
    fn properties(&self) -> Properties<'_> {
        properties(ProblemKind::Crane, "request", Some(&self.requests))
    }

    fn finish(&self, instance: &Instance, overrides: &Overrides) -> Result<Problem, InputError> {
        let mut problem = self.clone();
        problem.validate(instance.node_count(), overrides)?;
        Ok(Problem::Crane(problem))
    }

    fn max_arcs(&self, _: usize) -> usize {
        2 * self.requests.len() + 1
    }

    fn check_route(&self, instance: &Instance, route: &[Stop]) -> Result<(), Rejection> {
        checker::check_route(instance, &self.object_types(), route)
    }

    fn hash(&self, hasher: &mut Hasher) {
        let Self { requests: _, preemptive: _ } = self;
        hash_types(hasher, self.object_types());
    }

    fn json_fields(&self) -> Vec<(&'static str, Value)> {
        json::crane_fields(self)
    }

    fn narrate(&self, instance: &Instance, route: &[Stop]) -> Vec<String> {
        narration::narrate(instance, &self.object_types(), route)
    }

    fn sources_and_sinks(&self) -> [Vec<usize>; 2] {
        sources_and_sinks(&self.object_types())
    }

    fn precedences(&self) -> Vec<(usize, usize)> {
        Vec::new()
    }

    fn as_swapping(&self) -> Option<Vec<ObjectType>> {
        Some(self.object_types())
    }

    fn table_form(&self) -> Option<TableForm<'_>> {
        Some(TableForm::Requests(&self.requests))
    }
}

fn properties<'a>(
    kind: ProblemKind,
    load_noun: &'static str,
    requests: Option<&'a [[usize; 2]]>,
) -> Properties<'a> {
    Properties {
        kind,
        solution: SolutionKind::Route,
        load: LoadKind::Object,
        capacity: None,
        loads_follow_from_order: false,
        has_cyclic_load: false,
        // With no objects to move, the vehicle may simply stay.
        min_stops: 1,
        has_vehicles: false,
        fleet: None,
        requests,
        penalised: None,
        has_lifo_option: false,
        node_noun: "node",
        load_noun,
    }
}

fn hash_types(hasher: &mut Hasher, types: Vec<ObjectType>) {
    for ObjectType { id, droppable, suppliers, demanders } in types {
        hasher.add([id, i64::from(droppable)]);
        hasher.add_indices(&suppliers);
        hasher.add_indices(&demanders);
    }
}

fn sources_and_sinks(types: &[ObjectType]) -> [Vec<usize>; 2] {
    [
        types.iter().flat_map(|kind| &kind.suppliers).copied().collect(),
        types.iter().flat_map(|kind| &kind.demanders).copied().collect(),
    ]
}
