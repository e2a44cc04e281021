//! The assignment problem, by shortest augmenting paths. Cubic time.
//!
//! It is written here because its users need the duals, and a result when time runs out.

mod sparse;

pub use self::sparse::assign_nodes;

/// A perfect matching of rows to columns, with duals.
pub struct Assignment {
    /// The column of each row. Optimal, unless the run was interrupted.
    pub columns: Vec<usize>,
    /// `row_duals[i] + column_duals[j] ≤ cost(i, j)` always, so their sum is a lower bound.
    pub row_duals: Vec<i64>,
    /// The duals of the columns.
    pub column_duals: Vec<i64>,
}

/// Solves the square problem of this size. No cost is negative.
pub fn assign(
    size: usize,
    cost: impl Fn(usize, usize) -> i64,
    interrupt: impl Fn() -> bool,
) -> Assignment {
    let (mut row_duals, mut column_duals) = (vec![0; size], vec![0; size]);
    let mut owner: Vec<Option<usize>> = vec![None; size];
    let mut columns: Vec<Option<usize>> = vec![None; size];
    'rows: for start in 0..size {
        let (mut distance, mut reached_from) = (vec![i64::MAX; size], vec![start; size]);
        let (mut open, mut closed): (Vec<usize>, _) = ((0..size).collect(), Vec::new());
        let (mut row, mut length) = (start, 0);
        let free = loop {
            if closed.len() % 32 == 0 && size > 50 && interrupt() {
                break 'rows;
            }
            let mut nearest = ((i64::MAX, true), 0);
            for (index, &column) in open.iter().enumerate() {
                let through = length + cost(row, column) - row_duals[row] - column_duals[column];
                if through < distance[column] {
                    (distance[column], reached_from[column]) = (through, row);
                }
                nearest = nearest.min(((distance[column], owner[column].is_some()), index));
            }
            let column = open.swap_remove(nearest.1);
            length = distance[column];
            let Some(next) = owner[column] else { break column };
            closed.push((column, next));
            row = next;
        };
        row_duals[start] += length;
        for (column, row) in closed {
            row_duals[row] += length - distance[column];
            column_duals[column] -= length - distance[column];
        }
        let mut next = Some(free);
        while let Some(column) = next {
            owner[column] = Some(reached_from[column]);
            next = columns[reached_from[column]].replace(column);
        }
    }
    let mut unowned = (0..size).filter(|&column| owner[column].is_none());
    let columns =
        columns.into_iter().filter_map(|column| column.or_else(|| unowned.next())).collect();
    Assignment { columns, row_duals, column_duals }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use rand::{Rng, SeedableRng};

    use super::assign;

    #[test]
    fn the_duals_prove_the_matching_and_stay_feasible_when_interrupted() {
        let mut random = crate::Random::seed_from_u64(1);
        for size in (0..70).chain(51..70) {
            let costs: Vec<i64> = (0..size * size).map(|_| random.random_range(0..30)).collect();
            let cost = |row: usize, column: usize| costs[row * size + column];
            for patience in [20, usize::MAX] {
                let left = Cell::new(patience);
                let found = assign(size, cost, || left.replace(left.get().saturating_sub(1)) == 0);
                let mut columns = found.columns.clone();
                columns.sort_unstable();
                assert_eq!(columns, Vec::from_iter(0..size));
                let slack = |row, column| {
                    cost(row, column) - found.row_duals[row] - found.column_duals[column]
                };
                assert!((0..size * size).all(|cell| slack(cell / size, cell % size) >= 0));
                assert!(patience == 20 || (0..size).all(|row| slack(row, found.columns[row]) == 0));
            }
        }
    }
}
