//! The nodes of a file: their number, their ids, the depot, and the sections with a row for each.

use super::{COORDINATES, DEMANDS, Document, pickup_delivery};
use crate::formats::text::Field;
use crate::{Costs, InputError, Instance, Problem, limits};

const DEPOT: &str = "DEPOT_SECTION";
/// The sections that have a row for each node.
const PER_NODE: [&str; 4] =
    [COORDINATES, DEMANDS, pickup_delivery::SECTION, "DISPLAY_DATA_SECTION"];

impl<'a> Document<'a> {
    /// The first word of each row, in the first section that has a row for each node.
    fn ids(&self) -> Option<impl Iterator<Item = Field<'a>>> {
        let fields = PER_NODE.iter().find_map(|name| self.rows_below(name))?;
        let mut line = 0;
        Some(fields.filter(move |field| std::mem::replace(&mut line, field.line) != field.line))
    }

    /// The number of nodes: `DIMENSION`, or else what the data show.
    pub fn dimension(&self) -> Result<usize, InputError> {
        if let Some(field) = self.value("DIMENSION") {
            return Ok(field.integer("DIMENSION", 1..=limits::NODES)? as usize);
        }
        let count = self.ids().map(Iterator::count).or_else(|| self.matrix_dimension());
        let count = count.filter(|&count| (1..=limits::NODES as usize).contains(&count));
        count.ok_or_else(|| self.missing("DIMENSION"))
    }

    /// The id of the first node: 1, unless the file has a node 0.
    pub(super) fn first_id(&self) -> usize {
        let is_zero = |field: Field<'_>| field.text.parse() == Ok(0.0);
        let has_zero = match self.ids() {
            Some(mut ids) => ids.any(is_zero),
            None => self.rows_below(DEPOT).is_some_and(|mut ids| ids.any(is_zero)),
        };
        usize::from(!has_zero)
    }

    /// Reads a section with one line for each node, in any order: its id, then `WIDTH` values.
    pub(super) fn per_node<T: Clone, const WIDTH: usize>(
        &self,
        name: &str,
        read: impl Fn([Field<'a>; WIDTH]) -> Result<T, InputError>,
    ) -> Result<Vec<T>, InputError> {
        let (count, first) = (self.dimension()?, self.first_id());
        let (mut last_line, fields) = self.section(name)?;
        let mut fields = fields.peekable();
        let mut values = vec![None; count];
        while let Some(id) = fields.next() {
            last_line = id.line;
            let node = node(id, "the node's id", first, count)?;
            let rest: Vec<_> =
                std::iter::from_fn(|| fields.next_if(|f| f.line == id.line)).collect();
            let rest = rest.try_into().map_err(|rest: Vec<_>| {
                id.error(name, format!("expected {} fields, found {}", WIDTH + 1, rest.len() + 1))
            })?;
            if values[node].replace(read(rest)?).is_some() {
                return Err(id.error(name, format!("node {} comes twice", node + first)));
            }
        }
        let values = values.into_iter().zip(first..).map(|(value, id)| {
            let cause = || format!("{name} ends without node {id} of {count}");
            value.ok_or_else(|| InputError::at_line(last_line, cause()))
        });
        values.collect()
    }

    /// The instance with the file's name, depot, ids and coordinates for drawing.
    pub(super) fn instance(&self, costs: Costs, problem: Problem) -> Result<Instance, InputError> {
        Ok(Instance {
            name: self.name(),
            depot: self.depot()?,
            first_id: self.first_id(),
            display: self.display(),
            ..Instance::new(costs, problem)
        })
    }

    /// The depot: the node of `DEPOT_SECTION`, or else the first.
    pub(super) fn depot(&self) -> Result<usize, InputError> {
        let Ok((_, fields)) = self.section(DEPOT) else { return Ok(0) };
        let mut ids = fields.take_while(|field| field.text.parse() != Ok(-1.0));
        let Some(id) = ids.next() else { return Ok(0) };
        if let Some(second) = ids.next() {
            let cause =
                format!("only one depot is supported; --ignore {DEPOT} makes it the first node");
            return Err(second.error(DEPOT, cause));
        }
        node(id, "the depot's id", self.first_id(), self.dimension()?)
    }
}

/// The node with an id, where `count` ids begin at `first`.
pub(super) fn node(
    id: Field<'_>,
    what: &str,
    first: usize,
    count: usize,
) -> Result<usize, InputError> {
    Ok(id.integer(what, first as i64..=(first + count - 1) as i64)? as usize - first)
}
