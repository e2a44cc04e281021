//! The costs of a TSPLIB file, and its coordinates for drawing.

use super::{COORDINATES, Document, MATRIX};
use crate::formats::text::{Field, quoted};
use crate::{Costs, InputError, Metric, Places, Rounding, limits};

/// In the matrix of a SOP file, the entry that stands for a precedence.
pub(super) const BEFORE: f64 = -1.0;

/// Each `EDGE_WEIGHT_TYPE` that is computed: its metric, coordinates to a node, and rounding.
pub(super) const TYPES: [(&str, Metric, usize, Rounding); 13] = [
    ("EUC_2D", Metric::Euclidean, 2, Rounding::Nearest),
    ("EUC_3D", Metric::Euclidean, 3, Rounding::Nearest),
    ("CEIL_2D", Metric::Euclidean, 2, Rounding::Up),
    ("MAN_2D", Metric::Manhattan, 2, Rounding::Nearest),
    ("MAN_3D", Metric::Manhattan, 3, Rounding::Nearest),
    ("MAX_2D", Metric::Maximum, 2, Rounding::Nearest),
    ("MAX_3D", Metric::Maximum, 3, Rounding::Nearest),
    ("ATT", Metric::Att, 2, Rounding::Up),
    ("GEO", Metric::Geo, 2, Rounding::Up),
    ("GEOM", Metric::Geom, 2, Rounding::Up),
    ("XRAY1", Metric::Xray1, 3, Rounding::Nearest),
    ("XRAY2", Metric::Xray2, 3, Rounding::Nearest),
    ("EXACT_2D", Metric::Euclidean, 2, Rounding::None),
];

/// More of them, which LKH defines. Few programs know them, so a matrix is written instead.
const LKH_TYPES: [(&str, Metric, usize, Rounding); 4] = [
    ("FLOOR_2D", Metric::Euclidean, 2, Rounding::Down),
    ("FLOOR_3D", Metric::Euclidean, 3, Rounding::Down),
    ("CEIL_3D", Metric::Euclidean, 3, Rounding::Up),
    ("EXACT_3D", Metric::Euclidean, 3, Rounding::None),
];

const DISPLAY: &str = "DISPLAY_DATA_SECTION";

/// Which entries of a matrix an `EDGE_WEIGHT_FORMAT` lists, row by row.
#[derive(Clone, Copy)]
struct Layout {
    below: bool,
    diagonal: bool,
    above: bool,
}

/// A triangle by columns lists the same numbers as the other triangle by rows.
const LAYOUTS: [(&[&str], Layout); 5] = [
    (&["FULL_MATRIX"], Layout { below: true, diagonal: true, above: true }),
    (&["UPPER_ROW", "LOWER_COL"], Layout { below: false, diagonal: false, above: true }),
    (&["LOWER_ROW", "UPPER_COL"], Layout { below: true, diagonal: false, above: false }),
    (&["UPPER_DIAG_ROW", "LOWER_DIAG_COL"], Layout { below: false, diagonal: true, above: true }),
    (&["LOWER_DIAG_ROW", "UPPER_DIAG_COL"], Layout { below: true, diagonal: true, above: false }),
];

impl Layout {
    /// The number of entries for `count` nodes.
    fn size(self, count: usize) -> usize {
        let triangles = usize::from(self.below) + usize::from(self.above);
        triangles * count * count.saturating_sub(1) / 2 + usize::from(self.diagonal) * count
    }

    /// The row and the column of each entry.
    fn cells(self, count: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..count).flat_map(move |row| {
            let start = if self.below { 0 } else { row + usize::from(!self.diagonal) };
            let end = if self.above { count } else { row + usize::from(self.diagonal) };
            (start..end).map(move |column| (row, column))
        })
    }
}

impl Document<'_> {
    /// Whether the costs are a matrix.
    fn is_explicit(&self) -> bool {
        let stated = self.value("EDGE_WEIGHT_TYPE");
        stated.map_or(self.has(MATRIX), |kind| kind.text.eq_ignore_ascii_case("EXPLICIT"))
    }

    pub fn costs(&self) -> Result<Costs, InputError> {
        if self.is_explicit() {
            return Costs::from_matrix(self.matrix(false)?, Rounding::None);
        }
        let kind = self.required("EDGE_WEIGHT_TYPE")?;
        let types = || TYPES.iter().chain(&LKH_TYPES);
        let found = types().find(|(name, ..)| kind.text.eq_ignore_ascii_case(name));
        let Some(&(_, metric, width, rounding)) = found else {
            let known = Vec::from_iter(types().map(|&(name, ..)| name)).join(", ");
            let cause = format!("{} is not {known} or EXPLICIT", quoted(kind.text));
            return Err(kind.error("EDGE_WEIGHT_TYPE", cause));
        };
        if let (Some(dimension), false) =
            (self.value("DIMENSION"), (metric, width) == (Metric::Euclidean, 2))
        {
            let max = limits::MEASURED_NODES as i64;
            dimension.integer("DIMENSION, with this EDGE_WEIGHT_TYPE", 1..=max)?;
        }
        match width {
            2 => Costs::from_metric(metric, &self.points::<2>(COORDINATES)?, rounding),
            _ => Costs::from_metric(metric, &self.points::<3>(COORDINATES)?, rounding),
        }
    }

    /// The coordinates for drawing: those of their own section, or those beside a matrix. They
    /// change no result, so a faulty section is passed over with a note.
    pub(super) fn display(&self) -> Option<Places> {
        let mut sections = [DISPLAY].into_iter().chain(self.is_explicit().then_some(COORDINATES));
        let section = sections.find(|name| self.has(name))?;
        let points = self.points::<2>(section);
        let points =
            points.inspect_err(|error| self.note(format!("{section} is ignored: {error}")));
        Some(Places { points: points.ok()?, geographic: false })
    }

    fn points<const WIDTH: usize>(&self, section: &str) -> Result<Vec<[f64; WIDTH]>, InputError> {
        self.per_node::<_, WIDTH>(section, |fields| {
            let mut point = [0.0; WIDTH];
            for ((value, field), axis) in point.iter_mut().zip(fields).zip(["x", "y", "z"]) {
                *value = field.number(axis, limits::coordinate)?;
            }
            Ok(point)
        })
    }

    /// The matrix of a file that must have one. With `ordering`, it is that of a SOP file: it may
    /// begin with the dimension, and hold [`BEFORE`].
    pub(super) fn explicit_matrix(&self, ordering: bool) -> Result<Vec<Vec<f64>>, InputError> {
        if !self.is_explicit() {
            let kind = self.required("EDGE_WEIGHT_TYPE")?;
            return Err(kind.error("EDGE_WEIGHT_TYPE", "a file with precedences needs EXPLICIT"));
        }
        self.matrix(ordering)
    }

    /// The layout that the file states, with its name. The default is a full matrix.
    fn layout(&self) -> Result<(String, Layout), InputError> {
        let default = Field { line: 0, text: "FULL_MATRIX" };
        let stated = self.value("EDGE_WEIGHT_FORMAT").unwrap_or(default);
        let name = stated.text.to_uppercase();
        let found = LAYOUTS.iter().find(|(names, _)| names.contains(&name.as_str()));
        let cause = || format!("{} is not a layout of TSPLIB", quoted(stated.text));
        Ok((name, found.ok_or_else(|| stated.error("EDGE_WEIGHT_FORMAT", cause()))?.1))
    }

    /// The number of nodes for which the matrix has just the right number of entries.
    pub(super) fn matrix_dimension(&self) -> Option<usize> {
        let (size, (_, layout)) = (self.rows_below(MATRIX)?.count(), self.layout().ok()?);
        (1..).find(|&count| layout.size(count) >= size).filter(|&it| layout.size(it) == size)
    }

    fn matrix(&self, ordering: bool) -> Result<Vec<Vec<f64>>, InputError> {
        let (count, (name, layout)) = (self.dimension()?, self.layout()?);
        // The numbers are read before the matrix is made, so a false DIMENSION takes no memory.
        let (line, mut fields) = self.section(MATRIX)?;
        if ordering
            && fields.clone().next().is_some_and(|first| first.text.parse() == Ok(count as f64))
        {
            fields.next();
        }
        let size = fields.clone().count();
        let fitting = LAYOUTS.iter().filter(|(_, other)| other.size(count) == size);
        let fitting = Vec::from_iter(fitting.map(|(names, _)| names[0]));
        if size != layout.size(count) && !fitting.is_empty() {
            let (wanted, fitting) = (layout.size(count), fitting.join(" or "));
            let cause = format!(
                "{MATRIX} has {size} numbers, but {name} needs {wanted} for {count} nodes; is the EDGE_WEIGHT_FORMAT {fitting}?"
            );
            return Err(InputError::at_line(line, cause));
        }
        let mut entries = Vec::new();
        for (from, to) in layout.cells(count).map(|(row, column)| (row + 1, column + 1)) {
            let field = fields.expect(format_args!("the cost from {from} to {to}"))?;
            let is_precedence = ordering && from != to && field.text.parse() == Ok(BEFORE);
            entries.push(if is_precedence { BEFORE } else { field.cost(from, to)? });
        }
        fields.finish(format_args!("the matrix of {count} nodes"))?;
        let mut rows = vec![vec![0.0; count]; count];
        for ((row, column), cost) in layout.cells(count).zip(entries) {
            rows[row][column] = cost;
            if layout.below != layout.above {
                rows[column][row] = cost;
            }
        }
        Ok(rows)
    }
}
