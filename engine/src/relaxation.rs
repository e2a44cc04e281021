//! The LP in the model's terms: which witnesses are its rows, and which columns are active.

use std::collections::HashSet;
use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::domain::Domain;
use crate::lp::{AT_LOWER, BASIC, Basis, BasisStatus, Batch, Lp, Status};
use crate::pool::Pool;
use crate::{ColumnSet, Deadline, Error, Model, Point, Range};

/// A cut goes to the pool after this many solves in which its slack was basic.
const ROW_LIFETIME: u32 = 5;

struct RowState {
    /// The range that holds everywhere.
    global: Range,
    /// The range at the current node.
    local: Range,
    age: u32,
}

/// A basis in terms of witnesses, so that it outlives changes to the LP.
#[derive(Debug)]
pub(crate) struct WarmStart<R> {
    /// The rows that are not basic.
    rows: Vec<(Arc<R>, BasisStatus)>,
    /// The columns that are not at their lower bound.
    columns: Vec<(u32, BasisStatus)>,
}

impl<R> WarmStart<R> {
    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.columns.iter().map(|&(column, _)| column as usize)
    }
}

pub(crate) struct Relaxation<R> {
    pub lp: Lp,
    pub pool: Pool<R>,
    /// The LP's columns, in its order. All others are 0.
    pub active: ColumnSet,
    /// The bounds that the LP now has for them.
    bounds: Vec<(i64, i64)>,
    /// The LP's rows, in its order: base rows first.
    rows: IndexMap<Arc<R>, RowState>,
    base_count: usize,
    /// The base rows that have left, and that no old basis brings back.
    emptied: HashSet<Arc<R>>,
    /// The cost of one unit of the LP's objective: a power of two.
    pub cost_unit: f64,
    /// Scratch space for the columns that enter.
    entering: ColumnSet,
}

/// The cost that counts as 1 in a solver, whose tolerances are absolute and suit costs up to about
/// a million: a power of two, from the costs of some `likely` columns and of `all`.
pub(crate) fn cost_unit(likely: impl Iterator<Item = i64>, all: impl Iterator<Item = i64>) -> f64 {
    let mut costs: Vec<u64> = likely.map(i64::unsigned_abs).filter(|&cost| cost > 0).collect();
    costs.sort_unstable();
    let typical = costs.get(costs.len() / 2).copied().unwrap_or(1);
    let largest = all.map(i64::unsigned_abs).max().unwrap_or(1);
    (typical >> 18).max(largest >> 32).next_power_of_two() as f64
}

impl<R: Clone + Debug + Eq + Hash> Relaxation<R> {
    pub fn new<M: Model<Row = R>>(
        model: &M,
        domain: &Domain,
        deadline: Deadline,
    ) -> Result<Self, Error> {
        let count = model.column_count();
        let mut columns = model.starting_columns();
        columns.extend((0..count).filter(|&column| domain.bounds(column).0 != 0));
        let cost = |column| domain.cost(column);
        let cost_unit = cost_unit(columns.iter().copied().map(cost), (0..count).map(cost));
        let mut relaxation = Self {
            lp: Lp::new(deadline)?,
            pool: Pool::new(),
            active: ColumnSet::new(count),
            bounds: Vec::new(),
            rows: IndexMap::new(),
            base_count: 0,
            emptied: HashSet::new(),
            cost_unit,
            entering: ColumnSet::new(count),
        };
        relaxation.add_columns(model, domain, columns)?;
        relaxation.base_count =
            relaxation.add_rows(model, model.base_rows().into_iter().map(Arc::new))?;
        Ok(relaxation)
    }

    pub fn row_position(&self, row: &R) -> Option<usize> {
        self.rows.get_index_of(row)
    }

    /// The rows that are not base rows.
    pub fn cuts(&self) -> impl Iterator<Item = &R> {
        self.rows.keys().skip(self.base_count).map(|row| &**row)
    }

    /// The rows with their ranges at the current node.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (&Arc<R>, Range)> {
        self.rows.iter().map(|(row, state)| (row, state.local))
    }

    /// Adds the rows that the LP lacks, and counts them.
    pub fn add_rows<M: Model<Row = R>>(
        &mut self,
        model: &M,
        rows: impl IntoIterator<Item = Arc<R>>,
    ) -> Result<usize, Error> {
        let (mut batch, before) = (Batch::default(), self.rows.len());
        for row in rows {
            if !self.rows.contains_key(&row) {
                let range = model.range(&row);
                batch.open(range.to_floats());
                model.expand(&row, &self.active, |position, value| batch.push(position, value));
                self.pool.remove(&row);
                self.rows.insert(row, RowState { global: range, local: range, age: 0 });
            }
        }
        if self.rows.len() > before {
            self.lp.add_rows(&batch)?;
        }
        Ok(self.rows.len() - before)
    }

    /// Adds the columns that the LP lacks, and counts them.
    pub fn add_columns<M: Model<Row = R>>(
        &mut self,
        model: &M,
        domain: &Domain,
        columns: impl IntoIterator<Item = usize>,
    ) -> Result<usize, Error> {
        self.entering.clear();
        for column in columns {
            if self.active.position(column).is_none() && domain.alive.position(column).is_some() {
                self.entering.insert(column);
            }
        }
        if self.entering.len() == 0 {
            return Ok(0);
        }
        let mut entries = vec![Vec::new(); self.entering.len()];
        for (index, row) in self.rows.keys().enumerate() {
            model.expand(row, &self.entering, |position, a| entries[position].push((index, a)));
        }
        let (mut batch, mut costs) = (Batch::default(), Vec::new());
        for (&column, entries) in self.entering.members().iter().zip(entries) {
            let (lower, upper) = domain.bounds(column);
            batch.open((lower as f64, upper as f64));
            entries.into_iter().for_each(|(row, value)| batch.push(row, value));
            costs.push(domain.cost(column) as f64 / self.cost_unit);
            self.active.insert(column);
            self.bounds.push((lower, upper));
        }
        self.lp.add_columns(&costs, &batch)?;
        Ok(costs.len())
    }

    /// Removes the columns that `leaves` accepts.
    pub fn remove_columns(&mut self, leaves: impl Fn(usize) -> bool) -> Result<(), Error> {
        let members = self.active.members();
        let gone: Vec<usize> = (0..members.len()).filter(|&at| leaves(members[at])).collect();
        if gone.is_empty() {
            return Ok(());
        }
        let mut columns = members.iter();
        self.bounds.retain(|_| columns.next().is_some_and(|&column| !leaves(column)));
        self.active.retain(|column| !leaves(column));
        self.lp.delete_columns(&gone)
    }

    /// Removes the base rows that hold none of `columns`, and are met all the same.
    pub fn remove_empty_base_rows<M: Model<Row = R>>(
        &mut self,
        model: &M,
        columns: &ColumnSet,
    ) -> Result<(), Error> {
        let base_count = self.base_count;
        let gone = self.remove_rows(|position, row, state| {
            let mut empty = position < base_count && state.local.contains(0);
            if empty {
                model.expand(row, columns, |_, _| empty = false);
            }
            empty
        })?;
        self.base_count -= gone.len();
        self.emptied.extend(gone.into_iter().map(|(row, _)| row));
        Ok(())
    }

    /// Removes the rows that `leaves` accepts, and gives them with their global ranges.
    fn remove_rows(
        &mut self,
        leaves: impl Fn(usize, &R, &RowState) -> bool,
    ) -> Result<Vec<(Arc<R>, Range)>, Error> {
        let (mut positions, mut gone, mut position) = (Vec::new(), Vec::new(), 0);
        self.rows.retain(|row, state| {
            let stays = !leaves(position, row, state);
            if !stays {
                positions.push(position);
                gone.push((Arc::clone(row), state.global));
            }
            position += 1;
            stays
        });
        if !gone.is_empty() {
            self.lp.delete_rows(&positions)?;
        }
        Ok(gone)
    }

    /// Gives the LP the column bounds of `domain`.
    pub fn impose_bounds(&mut self, domain: &Domain) -> Result<(), Error> {
        let mut changes = Vec::new();
        for (position, &column) in self.active.members().iter().enumerate() {
            let (lower, upper) = domain.bounds(column);
            if std::mem::replace(&mut self.bounds[position], (lower, upper)) != (lower, upper) {
                changes.push((position, (lower as f64, upper as f64)));
            }
        }
        if changes.is_empty() { Ok(()) } else { self.lp.set_column_bounds(&changes) }
    }

    /// Narrows these rows to these ranges and frees all others, unless that leaves a row no
    /// value. Says whether it did.
    pub fn impose_ranges<M: Model<Row = R>>(
        &mut self,
        model: &M,
        narrowed: &[(&Arc<R>, Range)],
    ) -> Result<bool, Error> {
        self.add_rows(model, narrowed.iter().map(|&(row, _)| Arc::clone(row)))?;
        let mut ranges: Vec<Range> = self.rows.values().map(|state| state.global).collect();
        for &(row, range) in narrowed {
            if let Some(position) = self.row_position(row) {
                ranges[position] = ranges[position].intersection(range);
            }
        }
        if ranges.iter().any(|range| range.is_empty()) {
            return Ok(false);
        }
        for (position, (state, range)) in self.rows.values_mut().zip(ranges).enumerate() {
            if std::mem::replace(&mut state.local, range) != range {
                self.lp.set_row_bounds(position, range.to_floats())?;
            }
        }
        Ok(true)
    }

    /// Runs the simplex until the objective passes `cutoff`, in units of cost.
    pub fn run(&mut self, cutoff: f64, deadline: Deadline) -> Result<Status, Error> {
        self.lp.run(cutoff / self.cost_unit, deadline)
    }

    /// The LP's value in units of cost.
    pub fn objective(&mut self) -> f64 {
        self.lp.objective() * self.cost_unit
    }

    /// Writes the last run's point, and returns its duals in units of cost.
    pub fn read_solution(&mut self, point: &mut Point) -> Option<Vec<f64>> {
        let (values, mut duals) = self.lp.solution()?;
        point.assign(self.active.members().iter().copied().zip(values));
        duals.iter_mut().for_each(|dual| *dual *= self.cost_unit);
        Some(duals)
    }

    /// The LP's Farkas ray, scaled so that fixed point keeps its digits.
    pub fn farkas_ray(&mut self) -> Option<Vec<f64>> {
        let ray = self.lp.farkas_ray()?;
        let largest = ray.iter().fold(f64::MIN_POSITIVE, |most, y| y.abs().max(most));
        Some(ray.iter().map(|y| y / largest * 1024.0).collect())
    }

    /// Ages the cuts with a basic slack, and moves the old ones to the pool. The basis stays.
    pub fn age_rows(&mut self) -> Result<(), Error> {
        let Some(basis) = self.lp.basis() else { return Ok(()) };
        for (state, standing) in self.rows.values_mut().zip(basis.rows) {
            state.age = if standing == BASIC { state.age + 1 } else { 0 };
        }
        self.retire_old_rows()
    }

    fn retire_old_rows(&mut self) -> Result<(), Error> {
        let base_count = self.base_count;
        let old = self.remove_rows(|position, _, state| {
            position >= base_count && state.local == state.global && state.age >= ROW_LIFETIME
        })?;
        old.into_iter().for_each(|(row, range)| self.pool.insert(row, range));
        Ok(())
    }

    pub fn warm_start(&mut self) -> Option<WarmStart<R>> {
        let basis = self.lp.basis()?;
        let rows = self.rows.keys().zip(basis.rows).filter(|&(_, standing)| standing != BASIC);
        let columns = self.active.members().iter().map(|&column| column as u32).zip(basis.columns);
        Some(WarmStart {
            rows: rows.map(|(row, standing)| (Arc::clone(row), standing)).collect(),
            columns: columns.filter(|&(_, standing)| standing != AT_LOWER).collect(),
        })
    }

    /// Exchanges the cuts for those that are tight in `start`, and installs its basis.
    pub fn restore<M: Model<Row = R>>(
        &mut self,
        model: &M,
        start: &WarmStart<R>,
    ) -> Result<(), Error> {
        self.rows.values_mut().for_each(|state| state.age = ROW_LIFETIME);
        for (row, _) in &start.rows {
            if let Some(state) = self.rows.get_mut(row) {
                state.age = 0;
            }
        }
        self.retire_old_rows()?;
        let wanted = start.rows.iter().filter(|(row, _)| !self.emptied.contains(row));
        self.add_rows(model, Vec::from_iter(wanted.map(|(row, _)| Arc::clone(row))))?;
        let mut basis = Basis {
            columns: vec![AT_LOWER; self.active.len()],
            rows: vec![BASIC; self.rows.len()],
        };
        for (row, standing) in &start.rows {
            if let Some(position) = self.row_position(row) {
                basis.rows[position] = *standing;
            }
        }
        for &(column, standing) in &start.columns {
            if let Some(position) = self.active.position(column as usize) {
                basis.columns[position] = standing;
            }
        }
        self.lp.set_basis(&basis);
        Ok(())
    }
}
