//! Sparse Gaussian elimination with Markowitz's rule and threshold pivoting (Suhl and Suhl,
//! "Computing sparse LU factorizations for large-scale linear programming bases", 1990).

use super::factor::{Entry, Factors, NEGLIGIBLE};
use super::matrix::Compressed;

/// A pivot is at least this share of the largest entry in its column.
const THRESHOLD: f64 = 0.1;
/// A column whose entries are all smaller depends on the others.
const MIN_PIVOT: f64 = 1e-9;
/// The search for a pivot ends after this many rows and columns.
const SEARCHED_LINES: usize = 4;
const NONE: u32 = u32::MAX;

/// Rows or columns, in a doubly linked list for each number of entries.
#[derive(Default)]
struct Buckets {
    first: Vec<u32>,
    /// The previous and the next line.
    links: Vec<[u32; 2]>,
    /// The bucket of each line, or `NONE`.
    counts: Vec<u32>,
}

impl Buckets {
    fn reset(&mut self, line_count: usize, max_entries: usize) {
        self.first.clear();
        self.first.resize(max_entries + 1, NONE);
        self.links.resize(line_count, [NONE; 2]);
        self.counts.clear();
        self.counts.resize(line_count, NONE);
    }

    fn remove(&mut self, line: usize) {
        let (count, [previous, next]) =
            (std::mem::replace(&mut self.counts[line], NONE), self.links[line]);
        if count == NONE {
            return;
        }
        match previous {
            NONE => self.first[count as usize] = next,
            _ => self.links[previous as usize][1] = next,
        }
        if next != NONE {
            self.links[next as usize][0] = previous;
        }
    }

    fn place(&mut self, line: usize, count: usize) {
        if self.counts[line] == count as u32 {
            return;
        }
        self.remove(line);
        let next = std::mem::replace(&mut self.first[count], line as u32);
        (self.links[line], self.counts[line]) = ([NONE, next], count as u32);
        if next != NONE {
            self.links[next as usize][0] = line as u32;
        }
    }

    fn with(&self, count: usize) -> impl Iterator<Item = usize> {
        let line = |line: u32| (line != NONE).then_some(line as usize);
        let first = self.first.get(count).copied().and_then(line);
        std::iter::successors(first, move |&at| line(self.links[at][1]))
    }
}

/// The active submatrix. It is kept between factorisations for its memory alone.
#[derive(Default)]
pub(super) struct Elimination {
    columns: Vec<Vec<Entry>>,
    /// The columns of each row. Some may have lost their entry since.
    rows: Vec<Vec<u32>>,
    row_counts: Vec<u32>,
    column_buckets: Buckets,
    row_buckets: Buckets,
    /// Each column's entries in the rows that have been pivoted on.
    finished: Vec<Vec<Entry>>,
    /// By row: the multiplier of the current pivot, or 0, and the last column that held the row.
    multipliers: Vec<(f64, u32)>,
    /// The number of entries that have been read.
    pub work: u64,
}

fn reset<T>(lists: &mut Vec<Vec<T>>, count: usize) {
    lists.resize_with(count, Vec::new);
    lists.iter_mut().for_each(Vec::clear);
}

impl Elimination {
    /// Factorises a basis, and returns the variable that is pivoted on in each row. The slack of row i
    /// is variable `first_slack + i`. Dependent variables are left out, and slacks fill the basis up.
    pub fn factorise(
        &mut self,
        factors: &mut Factors,
        matrix: &Compressed,
        (first_slack, row_count): (usize, usize),
        variables: &[usize],
    ) -> Vec<usize> {
        factors.reset(row_count);
        let mut basis = vec![usize::MAX; row_count];
        let (slacks, structurals): (Vec<usize>, Vec<usize>) =
            variables.iter().partition(|&&variable| variable >= first_slack);
        for slack in slacks {
            basis[slack - first_slack] = slack;
            factors.append_column(slack - first_slack, 1.0, &[]);
        }
        self.load(matrix, &structurals, &basis);
        let mut pivots = Vec::new();
        while let Some((row, column)) = self.choose_pivot(structurals.len() - pivots.len()) {
            basis[row] = structurals[column];
            pivots.push((row, column, self.eliminate(row, column, factors)));
        }
        for (row, column, pivot) in pivots {
            factors.append_column(row, pivot, &self.finished[column]);
        }
        for (row, variable) in basis.iter_mut().enumerate().filter(|it| *it.1 == usize::MAX) {
            *variable = first_slack + row;
            factors.append_column(row, 1.0, &[]);
        }
        factors.finish();
        basis
    }

    fn load(&mut self, matrix: &Compressed, structurals: &[usize], basis: &[usize]) {
        let (row_count, column_count) = (basis.len(), structurals.len());
        reset(&mut self.columns, column_count);
        reset(&mut self.finished, column_count);
        reset(&mut self.rows, row_count);
        self.column_buckets.reset(column_count, row_count);
        self.row_buckets.reset(row_count, column_count);
        self.multipliers.clear();
        self.multipliers.resize(row_count, (0.0, NONE));
        for (column, &variable) in structurals.iter().enumerate() {
            for (row, value) in matrix.line(variable) {
                let entry = Entry { index: row as u32, value };
                if basis[row] == usize::MAX {
                    self.columns[column].push(entry);
                    self.rows[row].push(column as u32);
                } else {
                    self.finished[column].push(entry);
                }
            }
            self.work += 4 * matrix.line(variable).len() as u64;
            self.column_buckets.place(column, self.columns[column].len());
        }
        self.row_counts.clear();
        self.row_counts.extend(self.rows.iter().map(|row| row.len() as u32));
        for row in (0..row_count).filter(|&row| basis[row] == usize::MAX) {
            self.row_buckets.place(row, self.rows[row].len());
        }
    }

    /// The least size of a pivot in a column.
    fn min_pivot(&self, column: usize) -> f64 {
        let sizes = self.columns[column].iter().map(|entry| entry.value.abs());
        (THRESHOLD * sizes.fold(0.0, |max, size| if size > max { size } else { max }))
            .max(MIN_PIVOT)
    }

    /// The (row, column) with the least product of other entries, among the shortest lines.
    fn choose_pivot(&self, columns_left: usize) -> Option<(usize, usize)> {
        let (mut best, mut least, mut searched) = (None, usize::MAX, 0);
        let longest = if columns_left == 0 { 0 } else { self.rows.len().max(columns_left) };
        for count in 1..=longest {
            let is_done = |least: usize, searched: usize| {
                least <= (count - 1) * (count - 1)
                    || (searched >= SEARCHED_LINES && least < usize::MAX)
            };
            for column in self.column_buckets.with(count) {
                let min_pivot = self.min_pivot(column);
                for entry in self.columns[column].iter().filter(|it| it.value.abs() >= min_pivot) {
                    let product =
                        (count - 1) * (self.row_counts[entry.index as usize] as usize - 1);
                    if product < least {
                        (best, least) = (Some((entry.index as usize, column)), product);
                    }
                }
                searched += 1;
                if is_done(least, searched) {
                    return best;
                }
            }
            for row in self.row_buckets.with(count) {
                for column in self.rows[row].iter().map(|&column| column as usize) {
                    let entries = &self.columns[column];
                    let product = (count - 1) * entries.len().saturating_sub(1);
                    if product < least
                        && let Some(entry) = entries.iter().find(|it| it.index as usize == row)
                        && entry.value.abs() >= self.min_pivot(column)
                    {
                        (best, least) = (Some((row, column)), product);
                    }
                }
                searched += 1;
                if is_done(least, searched) {
                    return best;
                }
            }
        }
        best
    }

    /// Removes the entry of `row` from a column, and returns its value.
    fn take(entries: &mut Vec<Entry>, row: usize) -> Option<f64> {
        let at = entries.iter().position(|entry| entry.index as usize == row)?;
        Some(entries.swap_remove(at).value)
    }

    /// Pivots on an entry, and returns its value.
    fn eliminate(&mut self, row: usize, column: usize, factors: &mut Factors) -> f64 {
        let mut below = std::mem::take(&mut self.columns[column]);
        let pivot = Self::take(&mut below, row).expect("the pivot is an entry");
        self.column_buckets.remove(column);
        self.row_buckets.remove(row);
        for entry in &mut below {
            entry.value /= pivot;
            self.multipliers[entry.index as usize] = (entry.value, NONE);
            self.row_counts[entry.index as usize] -= 1;
        }
        let others = std::mem::take(&mut self.rows[row]);
        for &other in &others {
            let entries = &mut self.columns[other as usize];
            let Some(value) = Self::take(entries, row) else { continue };
            self.work += (2 * entries.len() + below.len()) as u64;
            self.finished[other as usize].push(Entry { index: row as u32, value });
            if !below.is_empty() {
                self.subtract(other, value, &below);
            }
            self.column_buckets.place(other as usize, self.columns[other as usize].len());
        }
        for row in below.iter().map(|entry| entry.index as usize) {
            self.multipliers[row].0 = 0.0;
            self.row_buckets.place(row, self.row_counts[row] as usize);
        }
        factors.append_multipliers(row, &below);
        below.clear();
        (self.columns[column], self.rows[row]) = (below, others);
        pivot
    }

    /// Subtracts `factor` times the multipliers `below` the pivot from a column.
    fn subtract(&mut self, column: u32, factor: f64, below: &[Entry]) {
        let (entries, mut has_zeros) = (&mut self.columns[column as usize], false);
        for entry in entries.iter_mut() {
            let (multiplier, holder) = &mut self.multipliers[entry.index as usize];
            entry.value -= factor * *multiplier;
            *holder = column;
            has_zeros |= entry.value.abs() <= NEGLIGIBLE;
        }
        if has_zeros {
            entries.retain(|entry| {
                let stays = entry.value.abs() > NEGLIGIBLE
                    || self.multipliers[entry.index as usize].0 == 0.0;
                self.row_counts[entry.index as usize] -= u32::from(!stays);
                stays
            });
        }
        for &Entry { index, value } in below {
            if self.multipliers[index as usize].1 != column {
                entries.push(Entry { index, value: -factor * value });
                self.rows[index as usize].push(column);
                self.row_counts[index as usize] += 1;
            }
        }
    }
}
