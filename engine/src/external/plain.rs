//! A program that is written column by column and row by row, and solved by HiGHS in one call.

use std::collections::BTreeMap;

use haulcut_control::Deadline;

use crate::bounds::{Column, Range};
use crate::error::Error;
use crate::external::objective::Objective;
use crate::external::program::{Constraint, Program};
use crate::external::request::{Answer, Request};
use crate::external::solver::MipSolver;

/// What [`Program::minimise`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Minimum {
    /// The value of each column in the cheapest solution found, which is checked exactly.
    pub values: Option<Vec<i64>>,
    /// Whether the solver claims that there is no cheaper solution, or none at all.
    pub proven: bool,
}

impl Program {
    /// Adds an integer column, and returns its number.
    pub fn add_column(&mut self, column: Column) -> usize {
        self.columns.push(column);
        self.columns.len() - 1
    }

    /// Demands that the sum of `terms`, each (column, coefficient), is in `range`. A column may
    /// come more than once.
    pub fn require(&mut self, terms: impl IntoIterator<Item = (usize, i64)>, range: Range) {
        let mut sums = BTreeMap::new();
        for (column, coefficient) in terms {
            *sums.entry(column).or_insert(0) += coefficient;
        }
        let entries = sums.into_iter().filter(|&(_, sum)| sum != 0).collect();
        self.rows.push(Constraint { name: format!("row_{}", self.rows.len()), range, entries });
    }

    /// Solves the program with HiGHS. If `start` is a solution, the result is no more expensive.
    ///
    /// # Errors
    /// If HiGHS refuses a call.
    pub fn minimise(&self, start: Option<&[i64]>, deadline: Deadline) -> Result<Minimum, Error> {
        if self.is_contradictory() || self.rows.iter().any(|row| row.range.is_empty()) {
            return Ok(Minimum { values: None, proven: true });
        } else if self.columns.is_empty() {
            return Ok(Minimum { values: Some(Vec::new()), proven: true });
        }
        let objective = &Objective::new(&self.columns, None, 1.0);
        let start = start.map(|start| Vec::from_iter(start.iter().map(|&value| value as f64)));
        let mut best = start.filter(|start| self.admits(start));
        let (mut start, mut proven) = (best.clone(), false);
        while !deadline.passed() {
            let had_start = start.is_some();
            let request = Request { program: self, objective, start: start.take(), deadline };
            let (mut found, stated) = match MipSolver::Highs.call(&request)? {
                Answer::Optimal(values, stated) => {
                    (Some(values), Some(objective.trusted_bound(stated)))
                }
                Answer::Stopped(values, _) => (values, None),
                Answer::Infeasible => {
                    proven = best.is_none();
                    break;
                }
            };
            found.iter_mut().flatten().for_each(|value| *value = value.round());
            let found = found.filter(|values| self.admits(values));
            best = best.into_iter().chain(found).min_by_key(|values| self.cost(values));
            proven =
                best.as_ref().zip(stated).is_some_and(|(best, bound)| self.cost(best) == bound);
            // HiGHS can improve a start in presolve, and return it unchanged as the optimum.
            if proven || stated.is_none() || !had_start {
                break;
            }
        }
        let values = best.map(|best| best.into_iter().map(|value| value as i64).collect());
        Ok(Minimum { values, proven })
    }
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, Instant};

    use rand::{Rng, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;

    fn floats(values: &[i64]) -> Vec<f64> {
        values.iter().map(|&value| value as f64).collect()
    }

    #[test]
    fn the_minimum_is_that_of_enumeration_from_any_start() {
        let mut outcomes = [0; 2];
        for seed in 0..200 {
            let (mut random, mut program) = (Pcg64Mcg::seed_from_u64(seed), Program::default());
            let count = random.random_range(0..=4);
            for _ in 0..count {
                program.add_column(Column {
                    cost: random.random_range(-9..=9),
                    lower: 0,
                    upper: 2,
                });
            }
            for _ in 0..random.random_range(0..=3) {
                let terms = (0..2 * count).map(|at| (at / 2, random.random_range(-2..=2)));
                let terms = Vec::from_iter(terms);
                let range = [Range::at_least, Range::at_most, Range::exactly][seed as usize % 3];
                program.require(terms, range(random.random_range(-3..=3)));
            }
            let point = |code| Vec::from_iter((0..count as u32).map(|at| code / 3_i64.pow(at) % 3));
            let points = Vec::from_iter((0..3_i64.pow(count as u32)).map(point));
            let cost = |values: &Vec<i64>| {
                Some(floats(values)).filter(|all| program.admits(all)).map(|all| program.cost(&all))
            };
            let most_expensive = points.iter().max_by_key(|values| cost(values));
            for start in [None, most_expensive.map(Vec::as_slice)] {
                let minimum = program.minimise(start, Deadline::default()).unwrap();
                let min = points.iter().filter_map(cost).min();
                assert_eq!(minimum.values.as_ref().map(cost), min.map(Some), "{seed}");
                assert!(minimum.proven, "{seed}");
                outcomes[usize::from(min.is_some())] += 1;
            }
        }
        assert!(outcomes.iter().all(|&count| count >= 40), "{outcomes:?}");
    }

    #[test]
    fn a_hard_program_stops_at_the_deadline_with_a_solution() {
        // A market split problem, whose slacks are minimised.
        let (mut random, mut program) = (Pcg64Mcg::seed_from_u64(1), Program::default());
        let mut start = vec![0; 60];
        start.iter().for_each(|_| _ = program.add_column(Column { cost: 0, lower: 0, upper: 1 }));
        for _ in 0..7 {
            let terms = Vec::from_iter((0..60).map(|item| (item, random.random_range(0..100))));
            let half = terms.iter().map(|term| term.1).sum::<i64>() / 2;
            let slack = program.add_column(Column { cost: 1, lower: 0, upper: half });
            program.require(terms.into_iter().chain([(slack, 1)]), Range::exactly(half));
            start.push(half);
        }
        for limit in [0, 100].map(Duration::from_millis) {
            let began = Instant::now();
            let minimum = program.minimise(Some(&start), Deadline::after(Some(limit))).unwrap();
            assert!(began.elapsed() < Duration::from_secs(5) && !minimum.proven);
            assert!(program.admits(&floats(&minimum.values.unwrap())));
        }
    }
}
