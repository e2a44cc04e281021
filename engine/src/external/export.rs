//! Programs as LP and MPS files.

use std::fmt::{self, Write};

use crate::external::program::{Constraint, Program};

/// A file format for integer programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModelFormat {
    /// The LP format of CPLEX, which people can read.
    #[default]
    Lp,
    /// Free MPS.
    Mps,
}

/// A program with the names and comments for its file.
pub struct ModelFile<'a> {
    /// The program.
    pub program: &'a Program,
    /// The format.
    pub format: ModelFormat,
    /// Lines of comment for the top.
    pub comments: &'a [String],
    /// The name of each column.
    pub names: &'a [String],
    /// The units of cost that make 1 in the file.
    pub scale: f64,
}

/// A row as inequalities and equations: (name, sense in MPS, sense in LP, right side).
fn sides(row: &Constraint) -> Vec<(String, char, &'static str, i64)> {
    let name = row.name.clone();
    match (row.range.lower, row.range.upper) {
        (Some(lower), Some(upper)) if lower == upper => vec![(name, 'E', "=", lower)],
        (Some(lower), Some(upper)) => vec![
            (format!("{name}_min"), 'G', ">=", lower),
            (format!("{name}_max"), 'L', "<=", upper),
        ],
        (Some(lower), None) => vec![(name, 'G', ">=", lower)],
        (None, Some(upper)) => vec![(name, 'L', "<=", upper)],
        (None, None) => Vec::new(),
    }
}

impl ModelFile<'_> {
    fn cost(&self, column: usize) -> f64 {
        self.program.columns[column].cost as f64 / self.scale
    }

    /// A sum, a few terms to a line, since readers limit a line's length.
    fn sum(&self, out: &mut impl Write, terms: &[(usize, f64)]) -> fmt::Result {
        let terms = if terms.is_empty() { &[(0, 0.0)] } else { terms };
        for (at, &(column, coefficient)) in terms.iter().enumerate() {
            let (line, sign) = (
                if at % 5 == 0 && at > 0 { "\n   " } else { "" },
                if coefficient < 0.0 { '-' } else { '+' },
            );
            match coefficient.abs() {
                1.0 => write!(out, "{line} {sign} {}", self.names[column])?,
                size => write!(out, "{line} {sign} {size} {}", self.names[column])?,
            }
        }
        Ok(())
    }

    fn lp(&self, out: &mut impl Write) -> fmt::Result {
        self.comments.iter().try_for_each(|line| writeln!(out, "\\ {line}"))?;
        write!(out, "Minimize\n cost:")?;
        self.sum(
            out,
            &Vec::from_iter((0..self.names.len()).map(|column| (column, self.cost(column)))),
        )?;
        writeln!(out, "\nSubject To")?;
        for row in &self.program.rows {
            let terms: Vec<_> =
                row.entries.iter().map(|&(column, value)| (column, value as f64)).collect();
            for (name, _, sense, side) in sides(row) {
                write!(out, " {name}:")?;
                self.sum(out, &terms)?;
                writeln!(out, " {sense} {side}")?;
            }
        }
        writeln!(out, "Bounds")?;
        for (column, name) in self.program.columns.iter().zip(self.names) {
            writeln!(out, " {} <= {name} <= {}", column.lower, column.upper)?;
        }
        writeln!(out, "Generals")?;
        self.names.chunks(5).try_for_each(|names| writeln!(out, " {}", names.join(" ")))?;
        writeln!(out, "End")
    }

    fn mps(&self, out: &mut impl Write) -> fmt::Result {
        self.comments.iter().try_for_each(|line| writeln!(out, "* {line}"))?;
        writeln!(out, "NAME haulcut FREE\nROWS\n N cost")?;
        let rows = self
            .program
            .rows
            .iter()
            .flat_map(|row| sides(row).into_iter().map(move |side| (row, side)));
        let rows: Vec<_> = rows.collect();
        let mut by_column = vec![Vec::new(); self.names.len()];
        for (row, (name, sense, ..)) in &rows {
            writeln!(out, " {sense} {name}")?;
            row.entries.iter().for_each(|&(column, value)| by_column[column].push((name, value)));
        }
        writeln!(out, "COLUMNS\n MARKER 'MARKER' 'INTORG'")?;
        for (column, (name, entries)) in self.names.iter().zip(by_column).enumerate() {
            writeln!(out, " {name} cost {}", self.cost(column))?;
            entries.iter().try_for_each(|(row, value)| writeln!(out, " {name} {row} {value}"))?;
        }
        writeln!(out, " MARKER 'MARKER' 'INTEND'\nRHS")?;
        rows.iter().try_for_each(|(_, (name, _, _, side))| writeln!(out, " side {name} {side}"))?;
        writeln!(out, "BOUNDS")?;
        for (column, name) in self.program.columns.iter().zip(self.names) {
            writeln!(out, " LO bound {name} {}\n UP bound {name} {}", column.lower, column.upper)?;
        }
        writeln!(out, "ENDATA")
    }
}

impl fmt::Display for ModelFile<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.format {
            ModelFormat::Lp => self.lp(out),
            ModelFormat::Mps => self.mps(out),
        }
    }
}
