//! A hash of all that decides an instance's routes and their costs.
//!
//! Files store it, so it must stay the same in every release. The structs are taken apart field by
//! field here, so that a new rule does not compile until it is hashed. A new rule must add nothing
//! to the hash of an instance that does not use it.

use xxhash_rust::xxh3::Xxh3;

use crate::costs::Source;
use crate::verolog::{Machine, Prices, Request, Technician, Trucks, Verolog};
use crate::{
    Costs, Crane, Distances, Fleet, Instance, ObjectType, Pdtsp, Problem, Rebalancing, Sop, Stocks,
    Swapping, Variants,
};

/// Up to this many nodes every cost is hashed. Beyond it, coordinates stand in for their costs.
const MAX_NODES_BY_COSTS: usize = 5_000;
/// The rows of the cost matrix that a partial fingerprint covers.
const PARTIAL_ROWS: usize = 64;

impl Instance {
    /// A hash of its rules and its `distances`, whatever its format and names.
    pub fn fingerprint(&self, distances: &Distances<'_>) -> String {
        let count = self.node_count();
        let Costs { source, rounding } = &self.costs;
        self.hash_with(distances, |hash| match source {
            Source::Points(points) if count > MAX_NODES_BY_COSTS => {
                hash.add_text(&format!("points, rounding {rounding}"));
                points.iter().for_each(|point| hash.add_reals(point));
            }
            Source::Measured(measured) if count > MAX_NODES_BY_COSTS => {
                let metric = serde_json::json!(measured.metric);
                hash.add_text(&format!("metric {metric}, rounding {rounding}"));
                measured.points.iter().for_each(|point| hash.add_reals(point));
            }
            Source::Points(_) | Source::Measured(_) | Source::Matrix(_) => {
                hash.add_rows(distances, count);
            }
        })
    }

    /// What files without a `run` record hold as the fingerprint of an instance of more than 5,000
    /// nodes; `None` for a smaller one. It covers all rules but only the first rows of the costs, so
    /// no bound may be trusted because of it.
    pub fn partial_fingerprint(&self, distances: &Distances<'_>) -> Option<String> {
        let is_large = self.node_count() > MAX_NODES_BY_COSTS;
        is_large.then(|| self.hash_with(distances, |hash| hash.add_rows(distances, PARTIAL_ROWS)))
    }

    /// The fingerprint with its [relaxed stocks](Self::relaxed_stocks), if it has those. They allow
    /// every route that it allows, so a lower bound for them is one for it.
    pub fn relaxed_fingerprint(&self) -> Option<String> {
        let (Some(stocks), Problem::Rebalancing(problem)) = (&self.relaxed_stocks, &self.problem)
        else {
            return None;
        };
        let Stocks { initial, target, storage } = stocks.clone();
        let problem =
            Problem::Rebalancing(Rebalancing { initial, target, storage, ..problem.clone() });
        let relaxed = Self { problem, ..self.clone() };
        Some(relaxed.fingerprint(&relaxed.distances()))
    }

    fn hash_with(&self, distances: &Distances<'_>, add_costs: impl FnOnce(&mut Hash)) -> String {
        let mut hash = Hash::default();
        hash.state.update(self.kind().to_string().as_bytes());
        hash.add([self.node_count() as i64, self.depot as i64, distances.scale().to_bits() as i64]);
        add_costs(&mut hash);
        match &self.problem {
            Problem::Rebalancing(problem) => hash.add_rebalancing(problem),
            Problem::Fleet(fleet) => hash.add_fleet(fleet),
            Problem::Swapping(problem @ Swapping { supply: _, demand: _, droppable: _ }) => {
                hash.add_object_types(problem.object_types());
            }
            Problem::Crane(problem @ Crane { requests: _, preemptive: _ }) => {
                hash.add_object_types(problem.object_types());
            }
            Problem::Pdtsp(Pdtsp { requests: _, lifo }) => {
                hash.add([i64::from(*lifo)]);
                hash.add_precedences(self.precedences());
            }
            Problem::Sop(Sop { precedences: _ }) => hash.add_precedences(self.precedences()),
            Problem::Tsp => {}
            Problem::Verolog(problem) => hash.add_verolog(problem),
        }
        format!("{:032x}", hash.state.digest128())
    }
}

/// A hash of lists of integers. Each list follows its length, so that their boundaries count.
#[derive(Default)]
struct Hash {
    state: Xxh3,
    buffer: Vec<u8>,
}

impl Hash {
    fn add(&mut self, numbers: impl IntoIterator<Item = i64, IntoIter: ExactSizeIterator>) {
        let numbers = numbers.into_iter();
        self.buffer.clear();
        self.buffer.extend((numbers.len() as i64).to_le_bytes());
        numbers.for_each(|number| self.buffer.extend(number.to_le_bytes()));
        self.state.update(&self.buffer);
    }

    fn add_list(&mut self, numbers: &[i64]) {
        self.add(numbers.iter().copied());
    }

    fn add_indices(&mut self, indices: &[usize]) {
        self.add(indices.iter().map(|&index| index as i64));
    }

    fn add_reals(&mut self, numbers: &[f64]) {
        // Adding zero turns −0 into 0, which is the same coordinate.
        self.add(numbers.iter().map(|number| (number + 0.0).to_bits() as i64));
    }

    fn add_text(&mut self, text: &str) {
        self.add(text.bytes().map(i64::from));
    }

    fn add_rows(&mut self, distances: &Distances<'_>, rows: usize) {
        for from in 0..rows {
            self.add((0..distances.node_count()).map(|to| distances.get(from, to)));
        }
    }

    fn add_rebalancing(&mut self, problem: &Rebalancing) {
        let Rebalancing { initial, target, storage, capacity, max_visits, preemptive, variants } =
            problem;
        let Variants { depot_load, min_amount, optional, penalty } = variants;
        self.add([*capacity, i64::from(*preemptive), i64::from(*optional)]);
        for numbers in [depot_load.as_slice(), initial, target, max_visits] {
            self.add_list(numbers);
        }
        for numbers in [storage, min_amount, penalty] {
            self.add_list(numbers.as_deref().unwrap_or_default());
        }
    }

    fn add_fleet(&mut self, fleet: &Fleet) {
        // The name of the problem covers `split`, and `visit_limits` covers `max_visits`.
        let Fleet {
            demands,
            capacity,
            vehicles,
            split: _,
            max_visits: _,
            min_amount,
            max_length,
            service_time,
        } = fleet;
        self.add([*capacity, vehicles.least(), vehicles.most().unwrap_or(0)]);
        self.add([max_length, service_time].map(|it| it.map_or(-1, |it| it.to_bits() as i64)));
        self.add_list(demands);
        self.add_list(&fleet.visit_limits());
        self.add_list(min_amount.as_deref().unwrap_or_default());
    }

    fn add_object_types(&mut self, types: Vec<ObjectType>) {
        for ObjectType { id, droppable, suppliers, demanders } in types {
            self.add([id, i64::from(droppable)]);
            self.add_indices(&suppliers);
            self.add_indices(&demanders);
        }
    }

    fn add_precedences(&mut self, mut precedences: Vec<(usize, usize)>) {
        precedences.sort_unstable();
        for (earlier, later) in precedences {
            self.add_indices(&[earlier, later]);
        }
    }

    fn add_verolog(&mut self, problem: &Verolog) {
        let Verolog { dataset: _, days, trucks, prices, machines, requests, technicians } = problem;
        self.add_indices(&[*days, machines.len(), requests.len(), technicians.len()]);
        let Trucks { capacity, max_distance } = *trucks;
        self.add([capacity, max_distance]);
        let Prices {
            truck_distance,
            truck_day,
            truck,
            technician_distance,
            technician_day,
            technician,
        } = *prices;
        self.add([truck_distance, truck_day, truck]);
        self.add([technician_distance, technician_day, technician]);
        for &Machine { size, idle_penalty } in machines {
            self.add([size, idle_penalty]);
        }
        for &Request { node, first_day, last_day, machine, amount } in requests {
            self.add_indices(&[node, first_day, last_day, machine]);
            self.add([amount]);
        }
        for Technician { home, max_distance, max_requests, skills } in technicians {
            self.add([*home as i64, *max_distance, *max_requests as i64]);
            self.add_indices(skills);
        }
    }
}
