//! The TSP, the SOP and the PDTSP as [`Definition`]s.

use serde_json::Value;

use super::checker::check_route;
use super::validation::{precedence_fault, refuse_options, request_fault};
use super::{Pdtsp, Sop, Tsp, json};
use crate::definition::Definition;
use crate::fingerprint::Hasher;
use crate::formats::{TableForm, TsplibForm};
use crate::narration;
use crate::{
    InputError, Instance, LoadKind, Overrides, Problem, ProblemKind, Properties, Rejection,
    SolutionKind, Stop,
};

impl Definition for Tsp {
    fn properties(&self) -> Properties<'_> {
        properties(ProblemKind::Tsp)
    }

    fn finish(&self, _: &Instance, overrides: &Overrides) -> Result<Problem, InputError> {
        refuse_options(overrides)?;
        Ok(Problem::Tsp)
    }

    fn max_arcs(&self, node_count: usize) -> usize {
        node_count
    }

    fn check_route(&self, instance: &Instance, route: &[Stop]) -> Result<(), Rejection> {
        check_route(instance, route, false)
    }

    fn hash(&self, _: &mut Hasher) {}

    fn json_fields(&self) -> Vec<(&'static str, Value)> {
        Vec::new()
    }

    fn narrate(&self, instance: &Instance, route: &[Stop]) -> Vec<String> {
        narration::visits(instance, route)
    }

    fn sources_and_sinks(&self) -> [Vec<usize>; 2] {
        [Vec::new(), Vec::new()]
    }

    fn precedences(&self) -> Vec<(usize, usize)> {
        Vec::new()
    }

    fn tsplib_form(&self) -> Option<TsplibForm<'_>> {
        Some(TsplibForm::Tsp)
    }

    fn table_form(&self) -> Option<TableForm<'_>> {
        Some(TableForm::Places)
    }
}

impl Definition for Sop {
    fn properties(&self) -> Properties<'_> {
        properties(ProblemKind::Sop)
    }

    fn finish(&self, instance: &Instance, overrides: &Overrides) -> Result<Problem, InputError> {
        refuse_options(overrides)?;
        precedence_fault(instance, &self.precedences).map_or(Ok(()), Err)?;
        Ok(Problem::Sop(self.clone()))
    }

    fn max_arcs(&self, node_count: usize) -> usize {
        node_count
    }

    fn check_route(&self, instance: &Instance, route: &[Stop]) -> Result<(), Rejection> {
        check_route(instance, route, false)
    }

    fn hash(&self, hasher: &mut Hasher) {
        let Self { precedences: _ } = self;
        hash_precedences(hasher, self.precedences());
    }

    fn json_fields(&self) -> Vec<(&'static str, Value)> {
        json::sop_fields(self)
    }

    fn narrate(&self, instance: &Instance, route: &[Stop]) -> Vec<String> {
        narration::visits(instance, route)
    }

    fn sources_and_sinks(&self) -> [Vec<usize>; 2] {
        [Vec::new(), Vec::new()]
    }

    fn precedences(&self) -> Vec<(usize, usize)> {
        let mut pairs = Vec::from_iter(self.precedences.iter().map(|&pair| pair.into()));
        pairs.sort_unstable();
        pairs.dedup();
        pairs
    }

    fn tsplib_form(&self) -> Option<TsplibForm<'_>> {
        Some(TsplibForm::Sop)
    }
}

impl Definition for Pdtsp {
    fn properties(&self) -> Properties<'_> {
        Properties {
            load: LoadKind::Amount,
            requests: Some(&self.requests),
            has_lifo_option: true,
            ..properties(ProblemKind::Pdtsp)
        }
    }

    fn finish(&self, instance: &Instance, overrides: &Overrides) -> Result<Problem, InputError> {
        refuse_options(overrides)?;
        request_fault(instance).map_or(Ok(()), Err)?;
        Ok(Problem::Pdtsp(Self { lifo: overrides.lifo.unwrap_or(self.lifo), ..self.clone() }))
    }

    fn max_arcs(&self, node_count: usize) -> usize {
        node_count
    }

    fn check_route(&self, instance: &Instance, route: &[Stop]) -> Result<(), Rejection> {
        check_route(instance, route, self.lifo)
    }

    fn hash(&self, hasher: &mut Hasher) {
        let Self { requests: _, lifo } = self;
        hasher.add([i64::from(*lifo)]);
        hash_precedences(hasher, self.precedences());
    }

    fn json_fields(&self) -> Vec<(&'static str, Value)> {
        json::pdtsp_fields(self)
    }

    fn narrate(&self, instance: &Instance, route: &[Stop]) -> Vec<String> {
        narration::visits(instance, route)
    }

    fn sources_and_sinks(&self) -> [Vec<usize>; 2] {
        [0, 1].map(|end| self.requests.iter().map(|request| request[end]).collect())
    }

    fn precedences(&self) -> Vec<(usize, usize)> {
        self.requests.iter().map(|&pair| pair.into()).collect()
    }

    fn table_form(&self) -> Option<TableForm<'_>> {
        Some(TableForm::PairedRequests(&self.requests))
    }
}

/// The properties of a tour that carries nothing.
fn properties(kind: ProblemKind) -> Properties<'static> {
    Properties {
        kind,
        solution: SolutionKind::Route,
        load: LoadKind::None,
        capacity: None,
        loads_follow_from_order: true,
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

fn hash_precedences(hasher: &mut Hasher, mut precedences: Vec<(usize, usize)>) {
    precedences.sort_unstable();
    for (earlier, later) in precedences {
        hasher.add_indices(&[earlier, later]);
    }
}
