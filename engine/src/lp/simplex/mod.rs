//! A simplex for LPs that change a little between many solves, and whose columns are all bounded.
//!
//! Its steepest-edge weights outlive new rows, new columns and a return to a saved basis. HiGHS has to
//! compute or guess them again after each such change, and takes several times as long for it. An LP on
//! which this simplex fails goes to HiGHS. No bound relies on either.

mod dual;
mod factor;
mod markowitz;
mod matrix;
mod primal;
mod run;
mod sparsify;
mod state;
#[cfg(test)]
mod tests;

use haulcut_control::Deadline;

use self::sparsify::{BASIC_WEIGHT, Entries, Sparsifier, collect};
use self::state::State;
use crate::error::Error;
use crate::lp::data::{
    AT_LOWER, AT_UPPER, BASIC, Basis, BasisStatus, Batch, Status, Variable, Vertex,
};
use crate::lp::highs::Highs;
use crate::lp::solver::LpSolver;

/// A column or a row, between runs.
#[derive(Clone, Copy)]
struct Line {
    bounds: (f64, f64),
    cost: f64,
    status: BasisStatus,
    /// Its steepest-edge weight if it is basic, or 0 if that is not known.
    weight: f64,
}

#[derive(Default)]
pub(crate) struct Simplex {
    columns: Vec<Line>,
    rows: Vec<Line>,
    /// The (column, coefficient) entries of each row.
    entries: Vec<Entries>,
    /// The number of first rows that are equations which may be subtracted from later rows.
    equation_count: usize,
    /// For each row, the multiples of those that have been subtracted from it.
    multiples: Vec<Entries>,
    state: State,
    /// The solver of the last run, if that was HiGHS.
    fallback: Option<Highs>,
    /// Whether the next run is left to HiGHS, from scratch.
    starts_over: bool,
    fallback_iterations: u64,
}

/// Removes the items at these ascending positions.
fn delete<T>(items: &mut Vec<T>, positions: &[usize]) {
    let (mut positions, mut position) = (positions.iter().peekable(), 0);
    items.retain(|_| {
        position += 1;
        positions.next_if(|&&next| next == position - 1).is_none()
    });
}

/// Renumbers the entries of some lists after these ascending `positions` of `count` are deleted.
fn renumber(lists: &mut [Entries], positions: &[usize], count: usize) {
    let mut kept = Vec::from_iter(0..count);
    delete(&mut kept, positions);
    let mut numbers = vec![u32::MAX; count];
    kept.into_iter().zip(0..).for_each(|(old, new)| numbers[old] = new);
    for entries in lists {
        entries.retain_mut(|(index, _)| {
            *index = numbers[*index as usize];
            *index != u32::MAX
        });
    }
}

impl Simplex {
    /// An empty LP. Its first `equation_count` rows will be equations, which serve to make others sparser.
    pub fn new(equation_count: usize) -> Self {
        Self { equation_count, ..Self::default() }
    }

    /// The bounds of a row once these `multiples` of the equations are subtracted.
    fn shifted(&self, (lower, upper): (f64, f64), multiples: &Entries) -> (f64, f64) {
        let shift: f64 =
            multiples.iter().map(|&(row, times)| times * self.rows[row as usize].bounds.0).sum();
        (lower - shift, upper - shift)
    }

    /// Turns multipliers for the rows as they are held into those for the rows as they were given.
    fn original(&self, mut multipliers: Vec<f64>) -> Vec<f64> {
        for (row, multiples) in self.multiples.iter().enumerate() {
            let own = multipliers[row];
            multiples
                .iter()
                .for_each(|&(equation, times)| multipliers[equation as usize] -= times * own);
        }
        multipliers
    }

    /// Gives the state the LP and its basis.
    fn load(&mut self) {
        let (state, column_count) = (&mut self.state, self.columns.len());
        state.column_count = column_count;
        state.by_rows.clear();
        let matters = |line: &Line| line.bounds != (0.0, 0.0) || line.status == BASIC;
        let matters = Vec::from_iter(self.columns.iter().map(matters));
        for entries in &self.entries {
            let entries = entries.iter().filter(|entry| matters[entry.0 as usize]);
            entries.for_each(|&(column, a)| state.by_rows.push(column, a));
            state.by_rows.close_line();
        }
        state.by_columns.transpose(&state.by_rows, column_count);
        for row in 0..self.rows.len() {
            state.by_columns.push(row as u32, 1.0);
            state.by_columns.close_line();
        }
        state.work += 4 * state.by_rows.entry_count() as u64;
        let slack_bounds = self.rows.iter().map(|row| (-row.bounds.1, -row.bounds.0));
        (state.lower, state.upper) =
            self.columns.iter().map(|it| it.bounds).chain(slack_bounds).unzip();
        let lines = || self.columns.iter().chain(&self.rows);
        (state.costs, state.weights) = lines().map(|line| (line.cost, line.weight)).unzip();
        state.values.resize(state.costs.len(), 0.0);
        state.sides.resize(state.costs.len(), 0.0);
        let mut basic = Vec::new();
        for (variable, line) in lines().enumerate() {
            state.set_nonbasic(variable, (line.status == AT_UPPER) == (variable < column_count));
            basic.extend((line.status == BASIC).then_some(variable));
        }
        state.factorise(&basic);
    }

    /// Keeps the state's basis for the next run.
    fn store(&mut self) {
        let state = &mut self.state;
        state.save_weights();
        for (variable, line) in self.columns.iter_mut().chain(&mut self.rows).enumerate() {
            let side =
                state.sides[variable] * if variable < state.column_count { 1.0 } else { -1.0 };
            line.weight = state.weights[variable];
            line.status = match (line.weight > 0.0, side < 0.0) {
                (true, _) => BASIC,
                (false, true) => AT_UPPER,
                (false, false) => AT_LOWER,
            };
        }
    }

    fn run_highs(&mut self, cutoff: f64, deadline: Deadline) -> Result<Status, Error> {
        let (mut highs, mut columns, mut rows) =
            (Highs::new(deadline)?, Batch::default(), Batch::default());
        self.columns.iter().for_each(|column| columns.open(column.bounds));
        highs.add_columns(&Vec::from_iter(self.columns.iter().map(|it| it.cost)), &columns)?;
        for (row, entries) in self.rows.iter().zip(&self.entries) {
            rows.open(row.bounds);
            entries.iter().for_each(|&(column, a)| rows.push_real(column as usize, a));
        }
        highs.add_rows(&rows)?;
        if !std::mem::take(&mut self.starts_over) {
            self.basis().inspect(|basis| highs.set_basis(basis));
        }
        let status = highs.run(cutoff, deadline)?;
        self.fallback_iterations += highs.iterations();
        highs.basis().inspect(|basis| self.set_basis(basis));
        self.fallback = Some(highs);
        Ok(status)
    }
}

impl LpSolver for Simplex {
    fn add_rows(&mut self, rows: &Batch) -> Result<(), Error> {
        let weight = |column: &Line| if column.status == BASIC { BASIC_WEIGHT } else { 1.0 };
        let equations = self.entries.get(..self.equation_count).filter(|it| !it.is_empty());
        let mut sparsifier =
            equations.map(|it| Sparsifier::new(it, self.columns.iter().map(weight).collect()));
        let rows = Vec::from_iter(rows.lines().map(|(bounds, entries)| {
            let entries = entries.map(|(column, a)| (column as u32, a)).collect();
            match &mut sparsifier {
                Some(sparsifier) => (bounds, sparsifier.sparsify(entries)),
                None => (bounds, (entries, Vec::new())),
            }
        }));
        for (bounds, (entries, multiples)) in rows {
            let bounds = self.shifted(bounds, &multiples);
            self.rows.push(Line { bounds, cost: 0.0, status: BASIC, weight: 0.0 });
            self.entries.push(entries);
            self.multiples.push(multiples);
        }
        Ok(())
    }

    fn add_columns(&mut self, costs: &[f64], columns: &Batch) -> Result<(), Error> {
        let mut added = vec![Vec::new(); self.rows.len()];
        for (&cost, (bounds, entries)) in costs.iter().zip(columns.lines()) {
            let column = self.columns.len() as u32;
            self.columns.push(Line { bounds, cost, status: AT_LOWER, weight: 0.0 });
            entries.for_each(|(row, a)| added[row].push((column, a)));
        }
        let mut dense = vec![0.0; self.columns.len()];
        for ((entries, multiples), own) in self.entries.iter_mut().zip(&self.multiples).zip(&added)
        {
            let subtracted = multiples.iter().flat_map(|&(equation, times)| {
                added[equation as usize].iter().map(move |&(column, a)| (column, -times * a))
            });
            let terms = own.iter().copied().chain(subtracted);
            terms.clone().for_each(|(column, a)| dense[column as usize] += a);
            entries.extend(collect(&mut dense, terms.map(|term| term.0)));
        }
        Ok(())
    }

    /// An equation is deleted only when it is empty, so the other rows do not change.
    fn delete_rows(&mut self, positions: &[usize]) -> Result<(), Error> {
        let equations = &positions[..positions.partition_point(|&row| row < self.equation_count)];
        if !equations.is_empty() {
            renumber(&mut self.multiples, equations, self.equation_count);
            self.equation_count -= equations.len();
        }
        delete(&mut self.rows, positions);
        delete(&mut self.entries, positions);
        delete(&mut self.multiples, positions);
        Ok(())
    }

    fn delete_columns(&mut self, positions: &[usize]) -> Result<(), Error> {
        renumber(&mut self.entries, positions, self.columns.len());
        delete(&mut self.columns, positions);
        Ok(())
    }

    fn set_column_bounds(&mut self, bounds: &[(usize, (f64, f64))]) -> Result<(), Error> {
        bounds.iter().for_each(|&(column, bounds)| self.columns[column].bounds = bounds);
        Ok(())
    }

    fn set_row_bounds(&mut self, row: usize, bounds: (f64, f64)) -> Result<(), Error> {
        self.rows[row].bounds = self.shifted(bounds, &self.multiples[row]);
        Ok(())
    }

    /// The dual simplex serves in any case, since a bounded column can always be flipped.
    fn use_primal(&mut self, _primal: bool) -> Result<(), Error> {
        Ok(())
    }

    fn has_coefficients(&mut self) -> bool {
        self.entries.iter().any(|entries| !entries.is_empty())
    }

    fn run(&mut self, cutoff: f64, deadline: Deadline) -> Result<Status, Error> {
        self.fallback = None;
        if !self.starts_over {
            self.load();
            let status = self.state.run(cutoff, deadline);
            self.store();
            if status != Status::Failed {
                return Ok(status);
            }
            log::debug!("an LP goes to HiGHS");
        }
        self.run_highs(cutoff, deadline)
    }

    fn iterations(&self) -> u64 {
        self.state.iterations + self.fallback_iterations
    }

    fn work(&self) -> u64 {
        self.state.work
    }

    fn objective(&mut self) -> f64 {
        self.fallback.as_mut().map_or_else(|| self.state.objective(), Highs::objective)
    }

    fn solution(&mut self) -> Option<(Vec<f64>, Vec<f64>)> {
        let (values, duals) = match &mut self.fallback {
            Some(highs) => highs.solution()?,
            None => (self.state.column_values(), self.state.duals()),
        };
        Some((values, self.original(duals)))
    }

    fn farkas_ray(&mut self) -> Option<Vec<f64>> {
        let ray = match &mut self.fallback {
            Some(highs) => highs.farkas_ray()?,
            None => self.state.inverse_row.concat(),
        };
        Some(self.original(ray))
    }

    fn vertex(&mut self) -> Option<Vertex> {
        if let Some(highs) = &mut self.fallback {
            return highs.vertex();
        }
        let state = &self.state;
        let variable = |at: usize| Variable {
            value: state.values[at],
            lower: state.lower[at],
            upper: state.upper[at],
            reduced_cost: state.reduced_costs[at],
        };
        let mut variables = Vec::from_iter((0..state.sides.len()).map(variable));
        state.basis.iter().for_each(|basic| variables[basic.variable].value = basic.value);
        let mut columns = Batch::default();
        for (column, line) in self.columns.iter().enumerate() {
            columns.open(line.bounds);
            state.by_columns.line(column).for_each(|(row, a)| columns.push_real(row, a));
        }
        let (basic, weights) = state.basis.iter().map(|it| (it.variable, it.weight as f32)).unzip();
        Some(Vertex { variables, basic, weights, columns })
    }

    fn solve(&mut self, right: &[f64], transposed: bool) -> Vec<f64> {
        if let Some(highs) = &mut self.fallback {
            return highs.solve(right, transposed);
        }
        let mut solution = Vec::from_iter(right.iter().map(|&entry| [entry]));
        if transposed {
            self.state.factors.solve_transposed(&mut solution, false);
        } else {
            self.state.factors.solve(&mut solution, false);
        }
        self.state.work += 2 * self.state.factors.size() as u64;
        solution.into_flattened()
    }

    fn basis(&mut self) -> Option<Basis> {
        let (columns, column_weights) =
            self.columns.iter().map(|it| (it.status, it.weight as f32)).unzip();
        Some(Basis {
            columns,
            column_weights,
            rows: self.rows.iter().map(|it| it.status).collect(),
        })
    }

    fn set_basis(&mut self, basis: &Basis) {
        let statuses = basis.columns.iter().chain(&basis.rows);
        let weights = basis.column_weights.iter().chain(std::iter::repeat(&0.0));
        let lines = self.columns.iter_mut().chain(&mut self.rows);
        for (line, (&status, &weight)) in lines.zip(statuses.zip(weights)) {
            (line.status, line.weight) = (status, weight.into());
        }
    }

    fn forget_basis(&mut self) {
        self.starts_over = true;
    }
}
