//! Sparser cuts, by subtracting multiples of the degree equations (Applegate, Bixby, Chvátal and Cook,
//! "The traveling salesman problem: a computational study", 2006).
//!
//! The LP keeps its solutions, and only the equations' duals change. A row on the edges within a set
//! becomes one on the edges that leave it, of which few are basic, so the factors are far smaller.

use super::matrix::Compressed;

/// A row with fewer entries stays as it is.
const MIN_ENTRIES: usize = 16;
/// An entry in a basic column counts as this many.
pub(super) const BASIC_WEIGHT: f64 = 6.0;
/// One step changes the multiple of an equation by one of these.
const STEPS: [f64; 4] = [-1.0, -0.5, 0.5, 1.0];

/// The (index, value) entries of a row, or of a combination of rows.
pub(super) type Entries = Vec<(u32, f64)>;

pub(super) struct Sparsifier<'a> {
    equations: &'a [Entries],
    by_columns: Compressed,
    /// What an entry in each column costs.
    weights: Vec<f64>,
    /// The row that is being changed, in full.
    dense: Vec<f64>,
}

/// The nonzero entries of `dense` among these `columns`. They are set to 0.
pub(super) fn collect(dense: &mut [f64], columns: impl Iterator<Item = u32>) -> Entries {
    let entries = columns.map(|column| (column, std::mem::take(&mut dense[column as usize])));
    entries.filter(|entry| entry.1 != 0.0).collect()
}

impl<'a> Sparsifier<'a> {
    pub fn new(equations: &'a [Entries], weights: Vec<f64>) -> Self {
        let (mut by_rows, mut by_columns) = (Compressed::default(), Compressed::default());
        for equation in equations {
            equation.iter().for_each(|&(column, a)| by_rows.push(column, a));
            by_rows.close_line();
        }
        by_columns.transpose(&by_rows, weights.len());
        Self { equations, by_columns, dense: vec![0.0; weights.len()], weights }
    }

    /// Returns a sparser row, and the multiples of the equations that were subtracted to get it.
    pub fn sparsify(&mut self, row: Entries) -> (Entries, Entries) {
        if row.len() < MIN_ENTRIES {
            return (row, Vec::new());
        }
        let mut products = vec![0.0; self.equations.len()];
        for &(column, a) in &row {
            let weighted = a * self.weights[column as usize];
            self.by_columns.line(column as usize).for_each(|(at, b)| products[at] += weighted * b);
        }
        // An edge lies in two equations, so each starts with half of its least-squares multiple.
        let touched = products.into_iter().zip(0..).filter(|it| it.0 != 0.0);
        let halves = Vec::from_iter(touched.map(|(product, equation)| {
            let entries = self.equations[equation as usize].iter();
            let norm: f64 = entries.map(|&(column, b)| self.weights[column as usize] * b * b).sum();
            (equation, (product / norm).round() / 2.0)
        }));
        let zeros = halves.iter().map(|it| (it.0, 0.0)).collect();
        let [first, second] = [zeros, halves].map(|start| self.descend(&row, start));
        if self.cost(&second.0) < self.cost(&first.0) { second } else { first }
    }

    fn cost(&self, row: &Entries) -> f64 {
        row.iter().map(|entry| self.weights[entry.0 as usize]).sum()
    }

    fn subtract(&mut self, equation: u32, multiple: f64) {
        if multiple != 0.0 {
            let entries = &self.equations[equation as usize];
            entries.iter().for_each(|&(column, b)| self.dense[column as usize] -= multiple * b);
        }
    }

    /// Takes the best step for each equation in turn, from these `multiples`.
    fn descend(&mut self, row: &Entries, mut multiples: Entries) -> (Entries, Entries) {
        row.iter().for_each(|&(column, a)| self.dense[column as usize] = a);
        multiples.iter().for_each(|&(equation, multiple)| self.subtract(equation, multiple));
        for (equation, multiple) in &mut multiples {
            // The weight of the entries that are 0 now, and of those that each step would make 0.
            let (mut zeros, mut cancelled) = (0.0, [0.0; STEPS.len()]);
            for &(column, b) in &self.equations[*equation as usize] {
                let (a, weight) = (self.dense[column as usize], self.weights[column as usize]);
                zeros += if a == 0.0 { weight } else { 0.0 };
                for (sum, step) in cancelled.iter_mut().zip(STEPS) {
                    *sum += if a == step * b { weight } else { 0.0 };
                }
            }
            let best = cancelled.into_iter().zip(STEPS).max_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, step)) = best.filter(|best| best.0 > zeros) {
                self.subtract(*equation, step);
                *multiple += step;
            }
        }
        multiples.retain(|entry| entry.1 != 0.0);
        let added = multiples.iter().flat_map(|entry| &self.equations[entry.0 as usize]);
        (collect(&mut self.dense, row.iter().chain(added).map(|entry| entry.0)), multiples)
    }
}
