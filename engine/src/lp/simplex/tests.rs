use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;

use super::*;

/// The same LP in both solvers, with a dense copy to check their answers by.
struct Pair {
    solvers: (Simplex, Highs),
    columns: Vec<(f64, (f64, f64))>,
    rows: Vec<(Vec<i64>, (f64, f64))>,
}

impl Pair {
    fn both(&mut self, change: impl Fn(&mut dyn LpSolver) -> Result<(), Error>) {
        change(&mut self.solvers.0).unwrap();
        change(&mut self.solvers.1).unwrap();
    }

    fn change(&mut self, kind: u32, random: &mut Pcg64) {
        let coefficient = |random: &mut Pcg64| [0, 0, 0, 1, 1, -1, 2][random.random_range(0..7)];
        let range = |random: &mut Pcg64| {
            let side = f64::from(random.random_range(0..9));
            let ranges =
                [(side, f64::INFINITY), (f64::NEG_INFINITY, side + 3.0), (side, side + 2.0)];
            if random.random_bool(0.1) { (side, side) } else { ranges[random.random_range(0..3)] }
        };
        let mut batch = Batch::default();
        let (row, column) = (
            random.random_range(0..self.rows.len().max(1)),
            random.random_range(0..self.columns.len().max(1)),
        );
        match kind {
            0 => {
                let (cost, bounds) = (f64::from(random.random_range(-2..6)), (0.0, 2.0));
                batch.open(bounds);
                for (row, (coefficients, _)) in self.rows.iter_mut().enumerate() {
                    coefficients.push(coefficient(random));
                    coefficients.last().filter(|&&a| a != 0).inspect(|&&a| batch.push(row, a));
                }
                self.columns.push((cost, bounds));
                self.both(|lp| lp.add_columns(&[cost], &batch));
            }
            1 => {
                let coefficients = Vec::from_iter(self.columns.iter().map(|_| coefficient(random)));
                let range = range(random);
                batch.open(range);
                let entries = coefficients.iter().enumerate().filter(|it| *it.1 != 0);
                entries.for_each(|(column, &a)| batch.push(column, a));
                self.rows.push((coefficients, range));
                self.both(|lp| lp.add_rows(&batch));
            }
            2 if self.rows.len() > 3 => {
                self.rows.remove(row);
                self.both(|lp| lp.delete_rows(&[row]));
            }
            3 => {
                self.columns.remove(column);
                self.rows.iter_mut().for_each(|row| _ = row.0.remove(column));
                self.both(|lp| lp.delete_columns(&[column]));
            }
            4 => {
                let bounds =
                    [(0.0, 0.0), (1.0, 1.0), (0.0, 1.0), (1.0, 3.0)][random.random_range(0..4)];
                self.columns[column].1 = bounds;
                self.both(|lp| lp.set_column_bounds(&[(column, bounds)]));
            }
            _ => {
                let range = range(random);
                self.rows[row].1 = range;
                self.both(|lp| lp.set_row_bounds(row, range));
            }
        }
    }

    /// The Lagrangian bound of some multipliers, with each cost times `unit`.
    fn bound(&self, multipliers: &[f64], unit: f64) -> f64 {
        let least = |y: f64, (lower, upper): (f64, f64)| match y.abs() < 1e-6 {
            true => 0.0,
            false => (y * lower).min(y * upper),
        };
        let rows = || self.rows.iter().zip(multipliers);
        let columns = self.columns.iter().enumerate().map(|(column, &(cost, bounds))| {
            let sum: f64 = rows().map(|(row, y)| y * row.0[column] as f64).sum();
            least(unit * cost - sum, bounds)
        });
        columns.chain(rows().map(|(row, &y)| least(y, row.1))).sum()
    }
}

#[test]
fn it_agrees_with_highs_through_changes_and_proves_its_answers() {
    let mut counts = [0; 3];
    for seed in 0..60 {
        let random = &mut Pcg64::seed_from_u64(seed);
        let solvers = (Simplex::default(), Highs::new(Deadline::NEVER).unwrap());
        let mut pair = Pair { solvers, columns: Vec::new(), rows: Vec::new() };
        (0..25 + seed).for_each(|_| pair.change(0, random));
        (0..8 + seed / 2).for_each(|_| pair.change(1, random));
        for _ in 0..30 {
            (0..3).for_each(|_| pair.change(random.random_range(0..6), random));
            let (own, highs) = &mut pair.solvers;
            let expected = highs.run(f64::INFINITY, Deadline::NEVER).unwrap();
            let optimum = highs.objective();
            let cuts_off = expected == Status::Optimal && random.random_bool(0.3);
            let cutoff = if cuts_off { optimum - 2.0 } else { f64::INFINITY };
            let status = own.run(cutoff, Deadline::NEVER).unwrap();
            assert!(own.fallback.is_none(), "seed {seed}");
            let ray = if status == Status::Infeasible { own.farkas_ray() } else { None };
            let objective = own.objective();
            let (values, duals) = own.solution().unwrap();
            if status == Status::CutOff {
                assert!(pair.bound(&duals, 1.0) > cutoff - 1e-4, "seed {seed}");
                counts[0] += 1;
                continue;
            }
            assert_eq!(status, expected, "seed {seed}");
            if status == Status::Infeasible {
                assert!(pair.bound(&ray.unwrap(), 0.0) > 0.0, "seed {seed}");
                counts[1] += 1;
                continue;
            }
            assert!((objective - optimum).abs() < 1e-6, "seed {seed}");
            assert!((pair.bound(&duals, 1.0) - optimum).abs() < 1e-4, "seed {seed}");
            for (coefficients, (lower, upper)) in &pair.rows {
                let sum: f64 = coefficients.iter().zip(&values).map(|(&a, x)| a as f64 * x).sum();
                assert!(lower - 1e-6 <= sum && sum <= upper + 1e-6, "seed {seed}");
            }
            counts[2] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

#[test]
fn highs_takes_the_run_after_the_basis_is_forgotten() {
    let (mut lp, mut columns, mut rows) = (Simplex::default(), Batch::default(), Batch::default());
    columns.open((0.0, 5.0));
    lp.add_columns(&[3.0], &columns).unwrap();
    rows.open((3.0, f64::INFINITY));
    rows.push(0, 2);
    lp.add_rows(&rows).unwrap();
    lp.forget_basis();
    for by_highs in [true, false] {
        assert_eq!(lp.run(f64::INFINITY, Deadline::NEVER).unwrap(), Status::Optimal);
        assert_eq!((lp.fallback.is_some(), lp.objective()), (by_highs, 4.5));
        assert_eq!(lp.solution(), Some((vec![1.5], vec![1.5])));
    }
}

#[test]
fn a_sparser_row_gives_the_same_value_and_duals_for_the_rows_as_given() {
    let (nodes, inner) = (12, 9);
    let edges = Vec::from_iter((0..nodes).flat_map(|a| (0..a).map(move |b| [a, b])));
    let costs =
        Vec::from_iter(edges.iter().map(|&[a, b]| {
            ((a * 7 + b * 3) % 5 + 9 * usize::from(b < inner && a >= inner)) as f64
        }));
    let holds = |row: usize, edge: &[usize; 2]| {
        if row < nodes { edge.contains(&row) } else { edge[0] < inner }
    };
    let range =
        |row| if row < nodes { (2.0, 2.0) } else { (f64::NEG_INFINITY, inner as f64 - 1.0) };
    let [(plain, value), (sparse, same_value)] = [0, nodes].map(|equations| {
        // The last columns come after the rows.
        let (mut lp, first) = (Simplex::new(equations), edges.len() - 15);
        let mut batch = Batch::default();
        (0..first).for_each(|_| batch.open((0.0, 1.0)));
        lp.add_columns(&costs[..first], &batch).unwrap();
        for rows in [0..nodes, nodes..nodes + 1] {
            let mut batch = Batch::default();
            for row in rows {
                batch.open(range(row));
                (0..first).filter(|&at| holds(row, &edges[at])).for_each(|at| batch.push(at, 1));
            }
            lp.add_rows(&batch).unwrap();
        }
        let (size, mut batch) = (lp.entries[nodes].len(), Batch::default());
        for edge in &edges[first..] {
            batch.open((0.0, 1.0));
            (0..=nodes).filter(|&row| holds(row, edge)).for_each(|row| batch.push(row, 1));
        }
        lp.add_columns(&costs[first..], &batch).unwrap();
        assert_eq!(lp.run(f64::INFINITY, Deadline::NEVER).unwrap(), Status::Optimal);
        let duals = lp.solution().unwrap().1;
        let reduced = edges.iter().zip(&costs).map(|(edge, cost)| {
            cost - (0..=nodes).filter(|&row| holds(row, edge)).map(|row| duals[row]).sum::<f64>()
        });
        let sides: f64 = duals.iter().enumerate().map(|(row, y)| y * range(row).1).sum();
        let bound = sides + reduced.map(|cost| cost.min(0.0)).sum::<f64>();
        assert!(duals[nodes] < -1.0 && (bound - lp.objective()).abs() < 1e-6);
        (size, bound)
    });
    assert!(2 * sparse < plain && (value - same_value).abs() < 1e-6, "{sparse} {plain}");
}
