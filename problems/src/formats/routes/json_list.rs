//! Lists of nodes in JSON: one route or a list of them, bare or in an object.

use serde::Deserialize;
use serde_json::Value;

use super::{NodeList, stated_cost};
use crate::directory::Directory;
use crate::formats::json::{self, Integer};
use crate::instance::no_such_node;
use crate::{InputError, Instance, limits};

#[derive(Deserialize)]
struct File {
    version: Option<Integer>,
    cost: Option<f64>,
    route: Option<Vec<Value>>,
    tour: Option<Vec<Value>>,
    routes: Option<Vec<Value>>,
}

/// Reads an object whose `route`, `tour` or `routes` lists nodes. Gives `None` for any other, such
/// as a result, whose stops are objects.
pub(super) fn object(text: &str, instance: &Instance) -> Result<Option<NodeList>, InputError> {
    if text.contains("\"load\"") {
        return Ok(None);
    }
    let Ok(file) = serde_json::from_str::<File>(text) else { return Ok(None) };
    let lists = [("route", file.route), ("tour", file.tour), ("routes", file.routes)];
    let found = lists.into_iter().find_map(|(field, list)| Some((field, list?)));
    let Some((field, list)) =
        found.filter(|(_, list)| list.first().is_some_and(|it| !it.is_object()))
    else {
        return Ok(None);
    };
    json::check_version(file.version)?;
    let cost = file.cost.map(|cost| {
        let digits = stated_cost::tolerance_of_digits(&cost.to_string());
        [
            cost,
            if cost.fract() == 0.0 {
                stated_cost::tolerance(cost)
            } else {
                digits.max(stated_cost::tolerance(cost))
            },
        ]
    });
    Ok(Some(NodeList {
        cost,
        ..NodeList::new(nodes(field, &list, instance)?, true, instance.depot)?
    }))
}

pub(super) fn array(text: &str, instance: &Instance) -> Result<Vec<usize>, InputError> {
    nodes("", &json::parse_value::<Vec<Value>>(text)?, instance)
}

/// The nodes of a route, or of several in a row, each of which then begins at the depot.
fn nodes(field: &str, list: &[Value], instance: &Instance) -> Result<Vec<usize>, InputError> {
    let (directory, depot) = (instance.directory(), instance.depot);
    let mut nodes = Vec::new();
    for (at, entry) in list.iter().enumerate() {
        let Value::Array(route) = entry else {
            let node = node(entry, instance, &directory);
            nodes.push(node.map_err(|why| InputError::new(format!("{field}[{at}]"), why))?);
            continue;
        };
        let mut previous = None;
        for (step, entry) in route.iter().enumerate() {
            let node = node(entry, instance, &directory);
            let node =
                node.map_err(|why| InputError::new(format!("{field}[{at}][{step}]"), why))?;
            if node != depot {
                nodes.extend(previous.is_none_or(|previous| previous == depot).then_some(depot));
                nodes.push(node);
            }
            previous = Some(node);
        }
    }
    Ok(nodes)
}

/// A number is a node counted from 0, and a text is an id or a name.
fn node(entry: &Value, instance: &Instance, directory: &Directory) -> Result<usize, String> {
    if let Some(text) = entry.as_str() {
        return directory.find(text);
    }
    let number = entry.as_f64().ok_or("expected a whole number, an id or a name")?;
    let (node, count) = (limits::integer(number, number)?, instance.node_count());
    usize::try_from(node).ok().filter(|&node| node < count).ok_or_else(|| no_such_node(node, count))
}
