//! The overrides of swapping and the crane, and what makes an instance well formed.

use super::{Crane, Swapping};
use crate::instance::no_such_node;
use crate::{InputError, Overrides, limits};

impl Swapping {
    /// Applies `overrides`, and checks all fields.
    pub(super) fn validate(
        &mut self,
        count: usize,
        overrides: &Overrides,
    ) -> Result<(), InputError> {
        refuse_rebalancing_options(overrides)?;
        limits::per_node("supply", &self.supply, count, 0..=limits::QUANTITY)?;
        limits::per_node("demand", &self.demand, count, 0..=limits::QUANTITY)?;
        let types = self.object_types();
        // A type that is supplied too often is named before one that is demanded too often.
        let unbalanced = types.iter().filter(|kind| kind.suppliers.len() != kind.demanders.len());
        if let Some(kind) =
            unbalanced.min_by_key(|kind| kind.suppliers.len() < kind.demanders.len())
        {
            let (id, supplied, demanded) = (kind.id, kind.suppliers.len(), kind.demanders.len());
            let cause = format!(
                "type {id} has a supply of {supplied} and a demand of {demanded}; they must be equal"
            );
            return Err(InputError::new(
                if supplied > demanded { "supply" } else { "demand" },
                cause,
            ));
        }
        let unknown = |id: &i64| types.binary_search_by_key(id, |kind| kind.id).is_err();
        if let Some(at) = self.droppable.iter().position(unknown) {
            let cause = format!("type {} is unknown: no node supplies it", self.droppable[at]);
            return Err(InputError::new(format!("droppable[{at}]"), cause));
        }
        if let Some(preemptive) = overrides.preemptive {
            self.droppable = types.iter().map(|kind| kind.id).filter(|_| preemptive).collect();
        }
        Ok(())
    }
}

impl Crane {
    /// Applies `overrides`, and checks all fields.
    pub(super) fn validate(
        &mut self,
        count: usize,
        overrides: &Overrides,
    ) -> Result<(), InputError> {
        refuse_rebalancing_options(overrides)?;
        self.preemptive = overrides.preemptive.unwrap_or(self.preemptive);
        limits::within(self.requests.len() as i64, 0..=limits::NODES)
            .map_err(|why| InputError::new("requests", format!("their number: {why}")))?;
        for (at, request) in self.requests.iter().enumerate() {
            if let Some(end) = request.iter().position(|&node| node >= count) {
                let place = format!("requests[{at}][{end}]");
                return Err(InputError::new(place, no_such_node(request[end], count)));
            }
        }
        Ok(())
    }
}

fn refuse_rebalancing_options(overrides: &Overrides) -> Result<(), InputError> {
    overrides.refuse_vehicles()?;
    InputError::refuse_given([
        (
            "--capacity",
            overrides.capacity.is_some_and(|it| it != 1),
            "in this problem the vehicle carries one object",
        ),
        ("--max-visits", overrides.max_visits.is_some(), "this problem has no limit on visits"),
    ])?;
    overrides.refuse_variants()
}
