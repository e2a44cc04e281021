//! Routes that other programs write: only the nodes, with no loads.

use std::collections::HashMap;

use super::stated_cost;
use crate::formats::text::{self, Field, Fields};
use crate::{InputError, Instance, Rejection, Stop, limits};

/// The nodes of a route, from depot to depot.
#[derive(Clone, Debug, PartialEq)]
pub struct NodeList {
    /// Counted from 0.
    pub nodes: Vec<usize>,
    /// False for a TSPLIB tour, which may be meant either way round.
    pub directed: bool,
    /// The cost that the file states, and by how much its digits may be off.
    pub cost: Option<[f64; 2]>,
}

impl NodeList {
    /// Holds the true cost of the route through these nodes against any that the file states.
    ///
    /// # Errors
    /// If they differ.
    pub fn check_cost(
        &self,
        instance: &Instance,
        route: &[Stop],
        cost: f64,
    ) -> Result<(), Rejection> {
        self.cost.map_or(Ok(()), |[stated, slack]| {
            stated_cost::check(instance, route, cost, [stated, slack])
        })
    }

    /// A list is a cycle: it may start anywhere, and leave out the return or the depot.
    pub(super) fn new(
        mut nodes: Vec<usize>,
        directed: bool,
        depot: usize,
    ) -> Result<Self, InputError> {
        if nodes.is_empty() {
            return Err(InputError::at_line(1, "the file lists no nodes"));
        }
        if nodes.len() > 1 && nodes.first() == nodes.last() {
            nodes.pop();
        }
        match nodes.iter().position(|&node| node == depot) {
            Some(at) => nodes.rotate_left(at),
            None => nodes.insert(0, depot),
        }
        nodes.push(depot);
        Ok(Self { nodes, directed, cost: None })
    }
}

/// In the tour of a fleet, ids past the last node are copies of its `depot`.
pub(super) fn tour_section(
    text: &str,
    start: usize,
    count: usize,
    depot: Option<usize>,
) -> Result<Vec<usize>, InputError> {
    let rest = text[start..].trim_start_matches([' ', '\t', ':']);
    let mut fields = Fields::new(rest, 1 + text[..start].matches('\n').count());
    let is_id = |field: &Field<'_>| field.text != "-1" && !field.text.eq_ignore_ascii_case("EOF");
    let ids = Vec::from_iter(fields.by_ref().take_while(is_id));
    // The tour of a file whose ids count from 0 may count so too.
    let first = usize::from(ids.iter().all(|field| field.text != "0"));
    let nodes = ids.iter().map(|&field| {
        let node =
            node(field, first, if depot.is_some() { count + count.max(ids.len()) } else { count })?;
        Ok(depot.filter(|_| node >= count).unwrap_or(node))
    });
    let nodes = nodes.collect::<Result<_, InputError>>()?;
    match fields.find(is_id) {
        Some(field) => Err(field.error("a second tour", "a solution has one")),
        None => Ok(nodes),
    }
}

/// The file's own ids, or names, one to a line or with separators between.
pub(super) fn plain_list(text: &str, instance: &Instance) -> Result<Vec<usize>, InputError> {
    // A label comes after the ids, so that it counts where it is another node's id.
    let labels = instance.names.iter().flatten().enumerate().map(|(node, _)| instance.label(node));
    let labels: Vec<String> = labels.collect();
    let lists = [instance.ids.as_deref().unwrap_or_default(), &labels];
    let names: HashMap<&str, usize> =
        lists.into_iter().flat_map(|list| list.iter().map(|name| name.trim()).zip(0..)).collect();
    let mut nodes = Vec::new();
    for (line, text) in (1..).zip(text.lines().map(str::trim)) {
        if let Some(&node) = names.get(text.trim_matches('"')) {
            nodes.push(node);
            continue;
        } else if text.starts_with('#') {
            continue;
        }
        let entries = text.split([',', ';', '\t']).flat_map(|entry| entry.split("->"));
        for entry in entries.map(|entry| entry.trim().trim_matches('"')) {
            let whole = names.contains_key(entry).then_some(entry);
            for text in
                whole.into_iter().chain(entry.split_whitespace().filter(|_| whole.is_none()))
            {
                let field = Field { line, text };
                nodes.push(match names.get(text) {
                    Some(&node) => node,
                    None if names.is_empty() => {
                        node(field, instance.first_id, instance.node_count())?
                    }
                    None => return Err(field.error(text::quoted(entry), "no node has this name")),
                });
            }
        }
    }
    Ok(nodes)
}

fn node(field: Field<'_>, first: usize, count: usize) -> Result<usize, InputError> {
    field.number("a node", |id| {
        let id = limits::integer(id, field.text)?;
        let node = usize::try_from(id - first as i64).ok().filter(|&node| node < count);
        node.ok_or_else(|| {
            format!("there is no id {id}; the ids are {first} to {}", first + count - 1)
        })
    })
}
