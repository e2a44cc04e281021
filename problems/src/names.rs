//! What files and messages call the nodes.

use std::collections::{HashMap, HashSet};

use crate::directory::Directory;
use crate::wording::escaped;
use crate::{InputError, Instance};

impl Instance {
    /// The id that the file gives to a node.
    pub fn id(&self, node: usize) -> String {
        let own = self.ids.as_ref().and_then(|ids| ids.get(node));
        own.cloned().unwrap_or_else(|| (node + self.first_id).to_string())
    }

    /// The name that the file gives to a node, if any.
    pub fn node_name(&self, node: usize) -> Option<&str> {
        self.names.as_ref()?.get(node).map(String::as_str)
    }

    /// What people are shown for a node: its name, or else its id, or both if others have that
    /// name. No two nodes have the same label.
    pub fn label(&self, node: usize) -> String {
        escaped(&match self.node_name(node) {
            Some(name) if self.shared_names.contains(name) => format!("{name} [{}]", self.id(node)),
            Some(name) => name.into(),
            None => self.id(node),
        })
    }

    /// A node as a message about a route names it: routes count from 0, and files may not.
    pub fn describe(&self, node: usize) -> String {
        match (&self.names, &self.ids, self.first_id) {
            (Some(_), ..) => format!("node {node} ({})", self.label(node)),
            (None, None, 0) => format!("node {node}"),
            (None, ..) => format!("node {node} (id {})", self.label(node)),
        }
    }

    /// The nodes by their ids, names and labels.
    pub(crate) fn directory(&self) -> Directory {
        Directory::new((0..self.node_count()).map(|node| {
            let names = self.node_name(node).map(|name| [name.into(), self.label(node)]);
            (self.id(node), names.into_iter().flatten())
        }))
    }

    /// Checks that the ids and names tell the nodes apart and fit on a line.
    pub(crate) fn finish_names(&mut self) -> Result<(), InputError> {
        let count = self.node_count();
        self.ids.iter().try_for_each(|ids| check("id", ids, count, true))?;
        if let Some((ids, requests)) = self.request_ids.as_ref().zip(self.properties().requests) {
            if ids.len() != requests.len() {
                let cause = format!("{} entries for {} requests", ids.len(), requests.len());
                return Err(InputError::new("request_ids", cause));
            }
            check("request_id", ids, ids.len(), false)?;
        }
        self.shared_names.clear();
        let Some(names) = &self.names else { return Ok(()) };
        check("name", names, count, self.ids.is_none())?;
        let mut seen = HashSet::new();
        self.shared_names = names.iter().filter(|&name| !seen.insert(name)).cloned().collect();
        let labels = |instance: &Self| Vec::from_iter((0..count).map(|node| instance.label(node)));
        if self.shared_names.is_empty() || check("name", &labels(self), count, true).is_ok() {
            return Ok(());
        }
        // One node's name is another's label.
        self.shared_names = names.iter().cloned().collect();
        check("name", &labels(self), count, true)
    }
}

/// Checks the field that holds each node's `what`.
fn check(what: &str, texts: &[String], count: usize, distinct: bool) -> Result<(), InputError> {
    if texts.len() != count {
        let cause = format!("{} entries for {count} nodes", texts.len());
        return Err(InputError::new(format_args!("{what}s"), cause));
    }
    let mut owners = HashMap::new();
    for (node, text) in texts.iter().enumerate() {
        let cause = match owners.insert(text, node) {
            _ if text.trim().is_empty() => format!("the {what} is empty"),
            _ if text.contains(char::is_control) => format!("{text:?} has a control character"),
            Some(other) if distinct => format!("{text:?} is the {what} of node {other} too"),
            _ => continue,
        };
        return Err(InputError::new(format_args!("{what}s[{node}]"), cause));
    }
    Ok(())
}
