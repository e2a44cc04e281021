//! Which column of a table has which role: by `--column`, or else by its header.

use std::collections::HashMap;

use super::Column;
use super::sheet::Row;
use crate::formats::audit::folded;
use crate::wording::{all_of, closest, quoted};
use crate::{InputError, Overrides};

/// The role of the column of costs in a list of arcs, which is another file than the table.
const COST: &str = "cost";

/// What the user says of the columns.
#[derive(Clone, Debug, Default)]
pub(in crate::formats) struct Roles {
    assigned: Vec<(Column, String)>,
    /// The header of the costs in a list of arcs.
    pub cost: Option<String>,
    ignored: Vec<String>,
}

fn refusal(cause: String) -> InputError {
    InputError::new("--column", cause)
}

impl Roles {
    pub fn new(overrides: &Overrides) -> Result<Self, InputError> {
        let ignored = overrides.ignore.iter().map(|name| folded(name)).collect();
        let mut roles = Self { ignored, ..Self::default() };
        for choice in &overrides.columns {
            let (role, header) = choice.split_once('=').ok_or_else(|| {
                refusal(format!(
                    "expected ROLE=HEADER, such as target=Goal, found {}",
                    quoted(choice)
                ))
            })?;
            let header = header.trim().to_owned();
            if folded(role) == COST {
                roles.cost = Some(header);
                continue;
            }
            let (column, _) = Column::named(role).ok_or_else(|| unknown_role(role))?;
            if roles.assigned.iter().any(|(other, taken)| *other == column || *taken == header) {
                return Err(refusal(format!("{} repeats a role or a header", quoted(choice))));
            }
            roles.assigned.push((column, header));
        }
        Ok(roles)
    }

    /// Whether a cell would name a column if it were in the header.
    pub(super) fn knows(&self, cell: &str) -> bool {
        Column::named(cell).is_some()
            || cell.len() < 200
                && self.assigned.iter().any(|(_, header)| folded(header) == folded(cell))
    }

    pub(super) fn is_ignored(&self, cell: &str) -> bool {
        self.ignored.contains(&folded(cell))
    }

    /// The position of each role that has a column.
    pub(super) fn positions(&self, header: &Row) -> Result<HashMap<Column, usize>, InputError> {
        let mut chosen = HashMap::new();
        for (column, wanted) in &self.assigned {
            chosen.insert(*column, position(header, wanted)?);
        }
        let mut found: HashMap<Column, (usize, usize)> = HashMap::new();
        for (at, cell) in header.cells().enumerate() {
            let Some((column, rank)) = Column::named(cell) else { continue };
            if self.is_ignored(cell)
                || chosen.iter().any(|(&role, &taken)| role == column || taken == at)
            {
                continue;
            }
            let best = found.entry(column).or_insert((rank, at));
            if best.0 == rank && best.1 != at {
                let (first, second) = (quoted(header.cell(best.1)), quoted(cell));
                let cause = format!("the columns {first} and {second} mean the same; rename one");
                return Err(InputError::at_line(header.line, cause));
            }
            *best = (rank, at).min(*best);
        }
        chosen.extend(found.into_iter().map(|(column, (_, at))| (column, at)));
        if let Some(station) = chosen.remove(&Column::Station) {
            let column = if chosen.contains_key(&Column::Id) { Column::Name } else { Column::Id };
            chosen.entry(column).or_insert(station);
        }
        Ok(chosen)
    }

    /// Whether it says anything of the table itself.
    pub fn is_for_table(&self) -> bool {
        !self.assigned.is_empty()
    }

    /// The roles that the user has given a column, each with its header.
    pub(super) fn assigned(&self) -> &[(Column, String)] {
        &self.assigned
    }
}

/// The position of the cell that is `wanted`, in that spelling if one is.
pub(super) fn position(header: &Row, wanted: &str) -> Result<usize, InputError> {
    let exact = header.cells().position(|cell| cell == wanted);
    exact.or_else(|| header.cells().position(|cell| folded(cell) == folded(wanted))).ok_or_else(
        || {
            let headers = all_of(&Vec::from_iter(header.cells().filter(|cell| !cell.is_empty())));
            refusal(format!(
                "there is no column {}; line {} has {headers}",
                quoted(wanted),
                header.line
            ))
        },
    )
}

fn unknown_role(role: &str) -> InputError {
    let hint = match closest(role, Column::all_names()) {
        Some(meant) => format!("did you mean {meant:?}?"),
        None => "the roles include id, name, lat, lon, x, y, bikes, docks, target, move, demand, from and to".into(),
    };
    refusal(format!("there is no role {}; {hint}", quoted(role)))
}
