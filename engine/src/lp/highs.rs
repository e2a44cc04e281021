//! HiGHS as an LP solver. This is the only file that calls its simplex, and the only one with `unsafe`.
//!
//! `highs::Model` owns the solver and sets its options. It cannot delete rows, change row bounds
//! or handle a basis or a ray, so those calls go to the C interface.
#![expect(unsafe_code, reason = "the C interface of HiGHS")]

use std::ffi::{c_char, c_int, c_void};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, Ordering};

use haulcut_control::Deadline;
use highs::{ColProblem, HighsOptionValue};
use highs_sys::{self as sys, HighsInt};

use crate::error::Error;
use crate::lp::data::{AT_LOWER, BASIC, Basis, Batch, Status, Variable, Vertex};
use crate::lp::solver::LpSolver;

// SAFETY, for every block below: the pointer comes from the live `highs::Model`, and each array
// has the length that is passed with it, or the LP's own number of rows or columns.
// HiGHS checks indices itself.
pub(crate) struct Highs {
    model: highs::Model,
    iterations: u64,
    work: u64,
    uses_primal: bool,
}

fn checked(status: HighsInt, call: &'static str) -> Result<(), Error> {
    if status == sys::STATUS_ERROR { Err(Error::Highs(call)) } else { Ok(()) }
}

fn indices(positions: &[usize]) -> Vec<HighsInt> {
    positions.iter().map(|&position| position as HighsInt).collect()
}

/// Makes the simplex and the MIP solver of `model` stop when the flag of `deadline` is raised.
pub(crate) fn interrupt_on_flag(model: &mut highs::Model, deadline: Deadline) -> Result<(), Error> {
    /// `kHighsCallbackSimplexInterrupt` and `kHighsCallbackMipInterrupt`.
    const CALLBACKS: [HighsInt; 2] = [1, 6];

    unsafe extern "C" fn poll(
        _: c_int,
        _: *const c_char,
        _: *const sys::HighsCallbackDataOut,
        answer: *mut sys::HighsCallbackDataIn,
        flag: *mut c_void,
    ) {
        // SAFETY: `flag` is the static one given below, and HiGHS lends `answer` for this call.
        if let Some(answer) = unsafe { answer.as_mut() } {
            let flag = unsafe { &*flag.cast::<AtomicBool>() };
            answer.user_interrupt = flag.load(Ordering::Relaxed).into();
        }
    }

    let Some(flag) = deadline.flag() else { return Ok(()) };
    let (raw, flag) = (model.as_mut_ptr(), std::ptr::from_ref(flag).cast_mut().cast());
    checked(unsafe { sys::Highs_setCallback(raw, Some(poll), flag) }, "a callback")?;
    let start = |kind| checked(unsafe { sys::Highs_startCallback(raw, kind) }, "a callback");
    CALLBACKS.into_iter().try_for_each(start)
}

impl Highs {
    /// Its runs end when the flag of `deadline` is raised.
    pub fn new(deadline: Deadline) -> Result<Self, Error> {
        let mut model = highs::Model::try_new(ColProblem::default())
            .map_err(|_| Error::Highs("an empty model"))?;
        interrupt_on_flag(&mut model, deadline)?;
        let mut lp = Self { model, iterations: 0, work: 0, uses_primal: false };
        lp.set("presolve", "off")?;
        lp.set("solver", "simplex")?;
        lp.set("threads", 1)?;
        // Coefficients are small integers, and steepest-edge weights cost more to set up after
        // each change of basis than they save in a short run: no scaling, and Devex pricing.
        lp.set("simplex_scale_strategy", 0)?;
        lp.set("simplex_dual_edge_weight_strategy", 1)?;
        Ok(lp)
    }

    fn set(&mut self, option: &'static str, value: impl HighsOptionValue) -> Result<(), Error> {
        self.model.try_set_option(option, value).map_err(|_| Error::Highs(option))
    }

    fn raw(&mut self) -> *mut c_void {
        self.model.as_mut_ptr()
    }
}

impl LpSolver for Highs {
    fn add_rows(&mut self, rows: &Batch) -> Result<(), Error> {
        let status = unsafe {
            sys::Highs_addRows(
                self.raw(),
                rows.starts.len() as HighsInt,
                rows.lower.as_ptr(),
                rows.upper.as_ptr(),
                rows.indices.len() as HighsInt,
                rows.starts.as_ptr(),
                rows.indices.as_ptr(),
                rows.values.as_ptr(),
            )
        };
        checked(status, "new rows")
    }

    fn add_columns(&mut self, costs: &[f64], columns: &Batch) -> Result<(), Error> {
        assert_eq!(costs.len(), columns.starts.len());
        let status = unsafe {
            sys::Highs_addCols(
                self.raw(),
                costs.len() as HighsInt,
                costs.as_ptr(),
                columns.lower.as_ptr(),
                columns.upper.as_ptr(),
                columns.indices.len() as HighsInt,
                columns.starts.as_ptr(),
                columns.indices.as_ptr(),
                columns.values.as_ptr(),
            )
        };
        checked(status, "new columns")
    }

    fn delete_rows(&mut self, positions: &[usize]) -> Result<(), Error> {
        let set = indices(positions);
        let status =
            unsafe { sys::Highs_deleteRowsBySet(self.raw(), set.len() as HighsInt, set.as_ptr()) };
        checked(status, "to delete rows")
    }

    fn delete_columns(&mut self, positions: &[usize]) -> Result<(), Error> {
        let set = indices(positions);
        let status =
            unsafe { sys::Highs_deleteColsBySet(self.raw(), set.len() as HighsInt, set.as_ptr()) };
        checked(status, "to delete columns")
    }

    fn set_column_bounds(&mut self, bounds: &[(usize, (f64, f64))]) -> Result<(), Error> {
        let set: Vec<HighsInt> = bounds.iter().map(|bound| bound.0 as HighsInt).collect();
        let (lower, upper): (Vec<f64>, Vec<f64>) = bounds.iter().map(|bound| bound.1).unzip();
        let status = unsafe {
            sys::Highs_changeColsBoundsBySet(
                self.raw(),
                set.len() as HighsInt,
                set.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
            )
        };
        checked(status, "bounds on columns")
    }

    fn set_row_bounds(&mut self, row: usize, (lower, upper): (f64, f64)) -> Result<(), Error> {
        let status =
            unsafe { sys::Highs_changeRowBounds(self.raw(), row as HighsInt, lower, upper) };
        checked(status, "bounds on a row")
    }

    fn use_primal(&mut self, primal: bool) -> Result<(), Error> {
        if std::mem::replace(&mut self.uses_primal, primal) == primal {
            return Ok(());
        }
        // These are `kSimplexStrategyPrimal` and `kSimplexStrategyDual`.
        self.set("simplex_strategy", if primal { 4 } else { 1 })
    }

    fn has_coefficients(&mut self) -> bool {
        unsafe { sys::Highs_getNumNz(self.raw()) > 0 }
    }

    fn run(&mut self, cutoff: f64, deadline: Deadline) -> Result<Status, Error> {
        self.set("objective_bound", cutoff)?;
        if let Some(left) = deadline.remaining() {
            // The time limit of HiGHS counts all runs on one object.
            let spent = unsafe { sys::Highs_getRunTime(self.raw()) };
            self.set("time_limit", spent + left.as_secs_f64())?;
        }
        if unsafe { sys::Highs_run(self.raw()) } == sys::STATUS_ERROR {
            return Ok(Status::Failed);
        }
        let mut count = 0;
        let name = c"simplex_iteration_count";
        unsafe { sys::Highs_getIntInfoValue(self.raw(), name.as_ptr(), &mut count) };
        let (count, entries) = (count.max(0) as u64, unsafe { sys::Highs_getNumNz(self.raw()) });
        self.iterations += count;
        self.work += (count + 30) * (entries as u64 + 20 * self.model.num_rows() as u64);
        Ok(match unsafe { sys::Highs_getModelStatus(self.raw()) } {
            sys::MODEL_STATUS_OPTIMAL => Status::Optimal,
            sys::MODEL_STATUS_INFEASIBLE => Status::Infeasible,
            sys::MODEL_STATUS_OBJECTIVE_BOUND => Status::CutOff,
            sys::MODEL_STATUS_REACHED_TIME_LIMIT => Status::TimeLimit,
            _ => Status::Failed,
        })
    }

    fn iterations(&self) -> u64 {
        self.iterations
    }

    fn work(&self) -> u64 {
        self.work
    }

    fn objective(&mut self) -> f64 {
        unsafe { sys::Highs_getObjectiveValue(self.raw()) }
    }

    fn solution(&mut self) -> Option<(Vec<f64>, Vec<f64>)> {
        let mut values = vec![0.0; self.model.num_cols()];
        let mut duals = vec![0.0; self.model.num_rows()];
        let (x, y) = (values.as_mut_ptr(), duals.as_mut_ptr());
        let status = unsafe { sys::Highs_getSolution(self.raw(), x, null_mut(), null_mut(), y) };
        (status != sys::STATUS_ERROR).then_some((values, duals))
    }

    fn farkas_ray(&mut self) -> Option<Vec<f64>> {
        let (mut ray, mut exists) = (vec![0.0; self.model.num_rows()], 0);
        let status = unsafe { sys::Highs_getDualRay(self.raw(), &mut exists, ray.as_mut_ptr()) };
        (status != sys::STATUS_ERROR && exists != 0).then_some(ray)
    }

    fn vertex(&mut self) -> Option<Vertex> {
        let (raw, n, m) = (self.raw(), self.model.num_cols(), self.model.num_rows());
        let mut basic = vec![0; m];
        if n.min(m) == 0
            || unsafe { sys::Highs_getBasicVariables(raw, basic.as_mut_ptr()) } == sys::STATUS_ERROR
        {
            return None;
        }
        let size = unsafe { sys::Highs_getNumNz(raw) } as usize;
        let [mut values, mut duals, mut lower, mut upper] = [(); 4].map(|()| vec![0.0; n + m]);
        let mut columns = Batch {
            starts: vec![0; n],
            indices: vec![0; size],
            values: vec![0.0; size],
            ..Batch::default()
        };
        let (mut count, mut entries) = (0, 0);
        let statuses = unsafe {
            let [x, d, l, u] =
                [&mut values, &mut duals, &mut lower, &mut upper].map(|all| all.as_mut_ptr());
            [
                sys::Highs_getSolution(raw, x, d, x.add(n), d.add(n)),
                sys::Highs_getColsByRange(
                    raw,
                    0,
                    n as HighsInt - 1,
                    &mut count,
                    null_mut(),
                    l,
                    u,
                    &mut entries,
                    columns.starts.as_mut_ptr(),
                    columns.indices.as_mut_ptr(),
                    columns.values.as_mut_ptr(),
                ),
                sys::Highs_getRowsByRange(
                    raw,
                    0,
                    m as HighsInt - 1,
                    &mut count,
                    l.add(n),
                    u.add(n),
                    &mut entries,
                    null_mut(),
                    null_mut(),
                    null_mut(),
                ),
            ]
        };
        let variable = |at: usize| {
            let (sign, ends) =
                if at < n { (1.0, [&lower, &upper]) } else { (-1.0, [&upper, &lower]) };
            let [lower, upper] = ends.map(|end| sign * end[at]);
            Variable { value: sign * values[at], lower, upper, reduced_cost: sign * duals[at] }
        };
        // HiGHS gives row i as −1 − i.
        let number = |at: HighsInt| usize::try_from(at).unwrap_or_else(|_| n + (-1 - at) as usize);
        (!statuses.contains(&sys::STATUS_ERROR)).then(|| Vertex {
            variables: (0..n + m).map(variable).collect(),
            basic: basic.into_iter().map(number).collect(),
            weights: vec![1.0; m],
            columns,
        })
    }

    fn solve(&mut self, right: &[f64], transposed: bool) -> Vec<f64> {
        assert_eq!(right.len(), self.model.num_rows());
        let solve =
            if transposed { sys::Highs_getBasisTransposeSolve } else { sys::Highs_getBasisSolve };
        let mut solution = vec![0.0; right.len()];
        unsafe { solve(self.raw(), right.as_ptr(), solution.as_mut_ptr(), null_mut(), null_mut()) };
        solution
    }

    fn basis(&mut self) -> Option<Basis> {
        let mut columns = vec![AT_LOWER; self.model.num_cols()];
        let mut rows = vec![BASIC; self.model.num_rows()];
        let status =
            unsafe { sys::Highs_getBasis(self.raw(), columns.as_mut_ptr(), rows.as_mut_ptr()) };
        (status != sys::STATUS_ERROR).then_some(Basis { columns, column_weights: Vec::new(), rows })
    }

    fn set_basis(&mut self, basis: &Basis) {
        assert_eq!(basis.columns.len(), self.model.num_cols());
        assert_eq!(basis.rows.len(), self.model.num_rows());
        let status =
            unsafe { sys::Highs_setBasis(self.raw(), basis.columns.as_ptr(), basis.rows.as_ptr()) };
        if status == sys::STATUS_ERROR {
            self.forget_basis();
        }
    }

    fn forget_basis(&mut self) {
        unsafe { sys::Highs_clearSolver(self.raw()) };
    }
}
