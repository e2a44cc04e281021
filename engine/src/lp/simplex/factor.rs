//! The LU factors of a basis, with the update of Forrest and Tomlin ("Updated triangular factors of
//! the basis to maintain sparsity in the product form simplex method", 1972).
//!
//! A basic variable's position is the row of its pivot, so all vectors are indexed by rows.

use super::matrix::Compressed;

/// A smaller number counts as 0.
pub(super) const NEGLIGIBLE: f64 = 1e-12;

#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct Entry {
    pub index: u32,
    pub value: f64,
}

/// Elementary matrices, each with a pivot row and a line of multipliers.
#[derive(Default)]
struct Etas {
    rows: Vec<usize>,
    multipliers: Compressed,
}

impl Etas {
    fn clear(&mut self) {
        self.rows.clear();
        self.multipliers.clear();
    }

    fn append(&mut self, row: usize, entries: impl Iterator<Item = Entry>) {
        entries.for_each(|entry| self.multipliers.push(entry.index, entry.value));
        self.multipliers.close_line();
        self.rows.push(row);
    }

    /// Subtracts multiples of the pivot row's entry from the others.
    #[inline]
    fn scatter<const N: usize>(&self, eta: usize, x: &mut [[f64; N]]) {
        let factor = x[self.rows[eta]];
        if is_significant(factor) {
            self.multipliers.line(eta).for_each(|(row, a)| subtract(&mut x[row], a, factor));
        }
    }

    /// Subtracts multiples of the other entries from that of the pivot row.
    #[inline]
    fn gather<const N: usize>(&self, eta: usize, x: &mut [[f64; N]]) {
        let mut sum = x[self.rows[eta]];
        self.multipliers.line(eta).for_each(|(row, a)| subtract(&mut sum, a, x[row]));
        x[self.rows[eta]] = sum;
    }
}

#[inline]
fn is_significant<const N: usize>(values: [f64; N]) -> bool {
    values.iter().map(|value| value.abs()).sum::<f64>() > NEGLIGIBLE
}

#[inline]
fn subtract<const N: usize>(from: &mut [f64; N], a: f64, values: [f64; N]) {
    from.iter_mut().zip(values).for_each(|(entry, value)| *entry -= a * value);
}

/// A row or column of U without its diagonal entry. Its entries are at `start..end`, with room up to `limit`.
#[derive(Clone, Copy)]
struct Line {
    position: u32,
    start: u32,
    end: u32,
    limit: u32,
    /// The reciprocal of the diagonal entry.
    reciprocal: f64,
}

/// U by rows or by columns. The lines and their entries lie in the order of the pivots, for the cache.
#[derive(Default)]
struct Triangle {
    lines: Vec<Line>,
    entries: Vec<Entry>,
}

impl Triangle {
    /// Solves for one line's position, and subtracts the line from the rest.
    #[inline]
    fn substitute<const N: usize>(&self, line: &Line, x: &mut [[f64; N]]) {
        let own = &mut x[line.position as usize];
        if is_significant(*own) && line.reciprocal != 0.0 {
            let solved = own.map(|value| value * line.reciprocal);
            *own = solved;
            for &Entry { index, value } in &self.entries[line.start as usize..line.end as usize] {
                subtract(&mut x[index as usize], value, solved);
            }
        }
    }

    /// Appends a line with these `entries`, and with room for `spare` more.
    fn append(&mut self, position: usize, diagonal: f64, entries: &[Entry], spare: usize) {
        let start = self.entries.len() as u32;
        self.entries.extend_from_slice(entries);
        let end = self.entries.len() as u32;
        self.entries.resize(end as usize + spare, Entry::default());
        let (position, limit) = (position as u32, end + spare as u32);
        self.lines.push(Line { position, start, end, limit, reciprocal: 1.0 / diagonal });
    }

    /// Adds an entry to a line, which moves to the end of the memory if it is full.
    #[inline]
    fn push(&mut self, line: usize, entry: Entry) {
        let line = &mut self.lines[line];
        if line.end == line.limit {
            let (start, length) = (self.entries.len() as u32, line.end - line.start);
            self.entries.extend_from_within(line.start as usize..line.end as usize);
            (line.start, line.end, line.limit) =
                (start, start + length, start + length + length / 2 + 8);
            self.entries.resize(line.limit as usize, Entry::default());
        }
        self.entries[line.end as usize] = entry;
        line.end += 1;
    }

    /// Empties a line, here and in the `other` copy of U, and returns the number of its entries.
    fn retire(&mut self, line: usize, other: &mut Self, ranks: &[u32]) -> usize {
        let Line { position, start, end, .. } = self.lines[line];
        for entry in &self.entries[start as usize..end as usize] {
            let crossing = &mut other.lines[ranks[entry.index as usize] as usize];
            let entries = &mut other.entries[crossing.start as usize..crossing.end as usize];
            if let Some(at) = entries.iter().position(|entry| entry.index == position) {
                entries.swap(at, entries.len() - 1);
                crossing.end -= 1;
            }
        }
        (self.lines[line].end, self.lines[line].reciprocal) = (start, 0.0);
        (end - start) as usize
    }
}

#[derive(Default)]
pub(super) struct Factors {
    lower: Etas,
    /// The row operations of the updates.
    updates: Etas,
    columns: Triangle,
    rows: Triangle,
    /// For each position, the number of its line in both copies of U.
    ranks: Vec<u32>,
    upper_count: usize,
    /// The last entering column before its solve with U, and the last pivot row after that solve.
    spike: Vec<Entry>,
    partial_row: Vec<Entry>,
}

/// Writes the significant entries of the first lane of `x` to `entries`.
fn pack<const N: usize>(x: &[[f64; N]], entries: &mut Vec<Entry>) {
    entries.resize(x.len() + 1, Entry { index: 0, value: 0.0 });
    let mut count = 0;
    for (index, lanes) in x.iter().enumerate() {
        entries[count] = Entry { index: index as u32, value: lanes[0] };
        count += usize::from(lanes[0].abs() > NEGLIGIBLE);
    }
    entries.truncate(count);
}

impl Factors {
    pub fn reset(&mut self, size: usize) {
        self.lower.clear();
        self.updates.clear();
        for triangle in [&mut self.columns, &mut self.rows] {
            triangle.lines.clear();
            triangle.entries.clear();
        }
        self.ranks.resize(size, 0);
        self.upper_count = 0;
    }

    /// Appends the column of L for a pivot in `row`.
    pub fn append_multipliers(&mut self, row: usize, multipliers: &[Entry]) {
        if !multipliers.is_empty() {
            self.lower.append(row, multipliers.iter().copied());
        }
    }

    /// Appends a column to U, with its entries `above` the diagonal.
    pub fn append_column(&mut self, position: usize, diagonal: f64, above: &[Entry]) {
        self.ranks[position] = self.columns.lines.len() as u32;
        self.columns.append(position, diagonal, above, 0);
        self.upper_count += above.len();
    }

    /// Copies U by rows, once all of its columns are appended.
    pub fn finish(&mut self) {
        let mut counts = vec![0; self.ranks.len()];
        self.columns.entries.iter().for_each(|entry| counts[entry.index as usize] += 1);
        for line in &self.columns.lines {
            let position = line.position as usize;
            self.rows.append(position, 1.0 / line.reciprocal, &[], counts[position] + 4);
        }
        (0..self.ranks.len()).for_each(|line| self.copy_to_rows(line));
    }

    fn copy_to_rows(&mut self, line: usize) {
        let Line { position, start, end, .. } = self.columns.lines[line];
        for &Entry { index, value } in &self.columns.entries[start as usize..end as usize] {
            self.rows.push(self.ranks[index as usize] as usize, Entry { index: position, value });
        }
    }

    /// The number of entries in all factors.
    pub fn size(&self) -> usize {
        let etas = self.lower.multipliers.entry_count() + self.updates.multipliers.entry_count();
        etas + self.upper_count + self.ranks.len()
    }

    pub fn update_count(&self) -> usize {
        self.updates.rows.len()
    }

    /// Multiplies N vectors by B⁻¹. If the first `is_entering`, the next update brings it into the basis.
    pub fn solve<const N: usize>(&mut self, x: &mut [[f64; N]], is_entering: bool) {
        (0..self.lower.rows.len()).for_each(|eta| self.lower.scatter(eta, x));
        (0..self.update_count()).for_each(|eta| self.updates.gather(eta, x));
        if is_entering {
            pack(x, &mut self.spike);
        }
        self.columns.lines.iter().rev().for_each(|line| self.columns.substitute(line, x));
    }

    /// Multiplies N vectors by B⁻ᵀ. If the first `is_leaving`, it is the unit vector of the next update.
    pub fn solve_transposed<const N: usize>(&mut self, x: &mut [[f64; N]], is_leaving: bool) {
        self.rows.lines.iter().for_each(|line| self.rows.substitute(line, x));
        if is_leaving {
            pack(x, &mut self.partial_row);
        }
        (0..self.update_count()).rev().for_each(|eta| self.updates.scatter(eta, x));
        (0..self.lower.rows.len()).rev().for_each(|eta| self.lower.gather(eta, x));
    }

    /// Replaces the column at `position` by the entering one, whose solve gave `pivot` there.
    pub fn update(&mut self, position: usize, pivot: f64) {
        let is_own = |entry: &Entry| entry.index as usize == position;
        let line = self.ranks[position] as usize;
        let diagonal = 1.0 / self.columns.lines[line].reciprocal;
        self.upper_count -= self.columns.retire(line, &mut self.rows, &self.ranks);
        self.upper_count -= self.rows.retire(line, &mut self.columns, &self.ranks);
        let others = self.partial_row.iter().filter(|entry| !is_own(entry));
        let multipliers = others.map(|it| Entry { index: it.index, value: -it.value * diagonal });
        self.updates.append(position, multipliers);
        let mut spike = std::mem::take(&mut self.spike);
        spike.retain(|entry| !is_own(entry));
        self.append_column(position, diagonal * pivot, &spike);
        self.spike = spike;
        self.rows.append(position, diagonal * pivot, &[], 8);
        self.copy_to_rows(self.ranks[position] as usize);
    }
}
