//! The engine alone, on small integer programs, against enumeration.

use std::time::Duration;

use haulcut_engine::{
    Bound, Column, ColumnSet, ConstraintHandler, Deadline, Error, Incumbent, KnownSolution, Model,
    Plugins, Point, Range, Schedule, Settings, Termination, Verdict, solve,
};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Base,
    /// Found at integer points only.
    Lazy,
    /// Found at fractional points too.
    Separated,
    /// Has no limits, and is offered for branching.
    Branching,
}

struct Program {
    columns: Vec<Column>,
    rows: Vec<(Vec<i64>, Range, Role)>,
    starting: Vec<usize>,
    /// Boxes that hold no solution, though no row says so.
    forbidden: Vec<Vec<Bound>>,
}

fn inside(bounds: &[Bound], x: &[i64]) -> bool {
    bounds.iter().all(|bound| match *bound {
        Bound::AtLeast(column, least) => x[column] >= least,
        Bound::AtMost(column, most) => x[column] <= most,
    })
}

fn dot(a: &[i64], x: &[i64]) -> i64 {
    a.iter().zip(x).map(|(a, x)| a * x).sum()
}

impl Program {
    fn random(seed: u64, cost_scale: i64) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let n = rng.random_range(1..=7);
        let columns: Vec<Column> = (0..n)
            .map(|_| {
                let lower = if rng.random_bool(0.7) { 0 } else { rng.random_range(-2..=1) };
                let cost = rng.random_range(-5..=20) * cost_scale + rng.random_range(0..3);
                Column { cost, lower, upper: lower + rng.random_range(0..=3) }
            })
            .collect();
        let anchor: Vec<i64> =
            columns.iter().map(|c| rng.random_range(c.lower..=c.upper)).collect();
        let rows = (0..rng.random_range(0..=8))
            .map(|_| {
                let a: Vec<i64> = (0..n).map(|_| rng.random_range(-4..=7)).collect();
                let (value, slack) = (dot(&a, &anchor), rng.random_range(-1..=5));
                let roles = [Role::Base, Role::Lazy, Role::Separated, Role::Branching];
                let role = roles[rng.random_range(0..4)];
                let range = match rng.random_range(0..7) {
                    _ if role == Role::Branching => Range { lower: None, upper: None },
                    0 => Range::exactly(value + slack / 5),
                    1 | 2 => Range::at_most(value + slack),
                    _ => Range::at_least(value - slack),
                };
                (a, range, role)
            })
            .collect();
        let mut forbidden = vec![Vec::new(); rng.random_range(0..3)];
        for bounds in &mut forbidden {
            for _ in 0..3 {
                let (column, value) = (rng.random_range(0..n), rng.random_range(0..=2));
                let side = if rng.random() { Bound::AtLeast } else { Bound::AtMost };
                bounds.push(side(column, value));
            }
        }
        Self { columns, rows, starting: (0..n).filter(|_| rng.random()).collect(), forbidden }
    }

    fn cost(&self, x: &[i64]) -> i64 {
        self.columns.iter().zip(x).map(|(column, x)| column.cost * x).sum()
    }

    /// All solutions, cheapest first.
    fn enumerate(&self) -> Vec<Vec<i64>> {
        let mut points = vec![Vec::new()];
        for column in &self.columns {
            let values = column.lower..=column.upper;
            let longer =
                |x: &Vec<i64>| values.clone().map(|v| [&x[..], &[v]].concat()).collect::<Vec<_>>();
            points = points.iter().flat_map(longer).collect();
        }
        points.retain(|x| {
            self.rows.iter().all(|(a, range, _)| range.contains(dot(a, x).into()))
                && !self.forbidden.iter().any(|bounds| inside(bounds, x))
        });
        points.sort_by_key(|x| self.cost(x));
        points
    }

    fn rows_in(&self, role: Role) -> Vec<usize> {
        (0..self.rows.len()).filter(|&row| self.rows[row].2 == role).collect()
    }
}

impl Model for Program {
    type Row = usize;
    type Solution = Vec<i64>;

    fn column_count(&self) -> usize {
        self.columns.len()
    }

    fn column(&self, column: usize) -> Column {
        self.columns[column]
    }

    fn starting_columns(&self) -> Vec<usize> {
        self.starting.clone()
    }

    fn base_rows(&self) -> Vec<usize> {
        self.rows_in(Role::Base)
    }

    fn range(&self, row: &usize) -> Range {
        self.rows[*row].1
    }

    fn expand(&self, row: &usize, columns: &ColumnSet, mut entry: impl FnMut(usize, i64)) {
        for (position, &column) in columns.members().iter().enumerate() {
            entry(position, self.rows[*row].0[column]);
        }
    }

    fn plugins(&self) -> Plugins<'_, usize, Vec<i64>> {
        let plugins = Plugins::default()
            .separator_fn("all rows", Schedule::stage(0), |_| self.rows_in(Role::Separated))
            .branching_rule(|_: &Point| self.rows_in(Role::Branching));
        self.forbidden
            .iter()
            .map(|bounds| Forbidden(bounds))
            .fold(plugins, Plugins::constraint_handler)
    }

    fn check(&self, point: &Point, _: Deadline) -> Verdict<usize, Vec<i64>> {
        let x: Vec<i64> = (0..self.columns.len()).map(|j| point.value(j) as i64).collect();
        let mut violated = [self.rows_in(Role::Lazy), self.rows_in(Role::Separated)].concat();
        violated.retain(|&row| !self.rows[row].1.contains(dot(&self.rows[row].0, &x).into()));
        if violated.is_empty() { Verdict::Feasible(x) } else { Verdict::Violated(violated) }
    }
}

struct Forbidden<'a>(&'a [Bound]);

impl ConstraintHandler<usize, Vec<i64>> for Forbidden<'_> {
    fn accepts(&self, x: &Vec<i64>) -> bool {
        !inside(self.0, x)
    }

    fn check(&self, _: &Point, x: &Vec<i64>, _: Deadline) -> Verdict<usize, ()> {
        if self.accepts(x) { Verdict::Feasible(()) } else { Verdict::Conflict(self.0.to_vec()) }
    }
}

fn knowing(x: Option<&Vec<i64>>) -> Settings {
    let known = x.map(|x| KnownSolution(x.iter().copied().enumerate().collect()));
    Settings { known, ..Settings::default() }
}

fn agree_with_enumeration(seeds: std::ops::Range<u64>, cost_scale: i64) {
    let (mut infeasible, mut branched, mut conflicts, mut fixed, mut priced) = (0, 0, 0, 0, 0);
    for seed in seeds {
        let program = Program::random(seed, cost_scale);
        let solutions = program.enumerate();
        let start = solutions.get(seed as usize % 4 + 1);
        let start = start.map(|x| Incumbent { cost: program.cost(x), solution: x.clone() });
        let outcome = solve(&program, start, &knowing(solutions.first()))
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let optimum = solutions.first().map(|x| program.cost(x));
        assert_eq!(outcome.termination, Termination::Complete, "seed {seed}");
        assert_eq!(outcome.lower_bound, optimum, "seed {seed}");
        assert_eq!(
            outcome.best.as_ref().map(|best| program.cost(&best.solution)),
            optimum,
            "seed {seed}"
        );
        assert!(outcome.best.is_none_or(|best| solutions.contains(&best.solution)), "seed {seed}");
        let statistics = outcome.statistics;
        infeasible += u64::from(optimum.is_none());
        branched += u64::from(statistics.nodes > 1);
        conflicts += statistics.conflicts;
        fixed += statistics.fixed_columns;
        priced += statistics.routines.get("pricing and safe bounds").map_or(0, |r| r.found);
    }
    for count in [infeasible, branched, conflicts, fixed, priced] {
        assert!(count > 50, "a part of the engine is hardly reached");
    }
}

#[test]
fn small_costs_agree_with_enumeration() {
    agree_with_enumeration(0..4000, 1);
}

#[test]
fn costs_that_differ_in_the_thirteenth_digit_agree_with_enumeration() {
    agree_with_enumeration(4000..6000, 100_000_000_000);
}

#[test]
fn a_search_that_stops_early_or_allows_a_gap_keeps_a_valid_bound() {
    let mut unproven = 0;
    for seed in 0..1500 {
        let program = Program::random(seed, 10);
        let Some(optimum) = program.enumerate().first().map(|x| program.cost(x)) else { continue };
        let settings = match seed % 3 {
            0 => Settings { node_limit: Some(1 + seed % 2), ..Settings::default() },
            1 => Settings { relative_gap: 0.3, ..Settings::default() },
            _ => {
                Settings { deadline: Deadline::after(Some(Duration::ZERO)), ..Settings::default() }
            }
        };
        let outcome = solve(&program, None, &settings).unwrap();
        let bound = outcome.lower_bound.expect("the program has a solution");
        assert!(bound <= optimum, "seed {seed}");
        assert!(outcome.best.is_none_or(|best| best.cost >= optimum), "seed {seed}");
        unproven += u32::from(bound < optimum);
    }
    assert!(unproven > 100);
}

#[test]
fn a_starting_solution_that_a_constraint_handler_rejects_is_dropped() {
    let program = Program {
        columns: vec![Column { cost: 1, lower: 0, upper: 3 }],
        rows: Vec::new(),
        starting: vec![0],
        forbidden: vec![vec![Bound::AtMost(0, 1)]],
    };
    let start = Some(Incumbent { cost: 0, solution: vec![0] });
    assert_eq!(solve(&program, start, &Settings::default()).unwrap().best.unwrap().solution, [2]);
}

#[test]
fn a_known_solution_exposes_an_invalid_cut_and_an_invalid_conflict() {
    let program = |rows, forbidden| Program {
        columns: vec![Column { cost: 1, lower: 0, upper: 3 }],
        rows,
        starting: vec![0],
        forbidden,
    };
    let cut = program(vec![(vec![1], Range::at_least(2), Role::Lazy)], vec![]);
    let conflict = program(vec![], vec![vec![Bound::AtMost(0, 1)]]);
    for (program, culprit) in [(cut, "the row"), (conflict, "the conflict")] {
        let error = solve(&program, None, &knowing(Some(&vec![1]))).unwrap_err();
        assert!(matches!(&error, Error::KnownSolutionLost(step) if step.starts_with(culprit)));
    }
}
