//! Weights on the levels of the edges that cross a set, and the least weight that a route gives them.
//!
//! Each time that a route passes through a set S, it crosses two edges whose levels add up to Q plus
//! what it delivers. All those amounts add up to d(S). The most violated weights are the duals of a small
//! packing LP: the largest sum of such ways to serve S that fits into the point's levels. Uchoa, Fukasawa,
//! Lysgaard, Pessoa, Poggi de Aragão and Andrade round the same equation, in "Robust branch-cut-and-price
//! for the capacitated minimum spanning tree problem over a large extended formulation", 2008.

/// This much is added to each level's value, which gives the unused levels weights as small as can be.
const LIFTING: f64 = 1e-3;
const TOLERANCE: f64 = 1e-7;
/// No integer weight is greater.
const MAX_WEIGHT: f64 = 30.0;

/// The lightest way to serve a set with this `demand`: its weight, and the levels that it crosses.
fn lightest(weights: &[f64], demand: i64) -> (f64, Vec<usize>) {
    let capacity = weights.len() - 1;
    // By Q plus the amount of a pass: its least weight, and one of its levels.
    let mut passes = vec![(f64::INFINITY, 0); 2 * capacity + 1];
    for (level, weight) in weights.iter().enumerate() {
        for (pass, other) in passes[2 * level..].iter_mut().zip(&weights[level..]) {
            if weight + other < pass.0 {
                *pass = (weight + other, level);
            }
        }
    }
    // The passes can be ordered so that their running sum stays within Q of the range from 0 to d(S).
    let origin = capacity + (-demand).max(0) as usize;
    let (goal, count) = (
        origin.saturating_add_signed(demand as isize),
        2 * capacity + 1 + demand.unsigned_abs() as usize,
    );
    // Dijkstra's algorithm, in which the origin counts as reached only after a pass.
    let (mut lengths, mut open) = (vec![f64::INFINITY; count], vec![f64::INFINITY; count]);
    let mut previous = vec![None; count];
    let (mut sum, mut length, mut from) = (origin, 0.0, None);
    while from != Some(goal) {
        for next in sum.saturating_sub(capacity)..count.min(sum + capacity + 1) {
            let longer = length + passes[next + capacity - sum].0;
            if longer < lengths[next] {
                (lengths[next], open[next], previous[next]) = (longer, longer, from);
            }
        }
        length = f64::INFINITY;
        for (next, &known) in open.iter().enumerate() {
            if known < length {
                (sum, length) = (next, known);
            }
        }
        (open[sum], from) = (f64::INFINITY, Some(sum));
    }
    let mut levels = Vec::new();
    while let Some(sum) = from {
        from = previous[sum];
        let pass = sum + capacity - from.unwrap_or(origin);
        levels.extend([passes[pass].1, pass - passes[pass].1]);
    }
    (length, levels)
}

/// The least weight of the crossing edges in any route. No weight is negative.
pub(crate) fn minimum(weights: &[i64], demand: i64) -> i64 {
    lightest(&Vec::from_iter(weights.iter().map(|&weight| weight as f64)), demand).0 as i64
}

/// Returns weights whose minimum is 1, and that give the `values` by level less than `limit`, if there are any.
fn duals(values: &[f64], demand: i64, limit: f64) -> Option<Vec<f64>> {
    let size = values.len();
    // The revised simplex method, with B⁻¹ in full. Only the columns that are not slacks earn 1.
    let unit = |row: usize| Vec::from_iter((0..size).map(|column| f64::from(row == column)));
    let mut inverse = Vec::from_iter((0..size).map(unit));
    let mut basic = Vec::from_iter(values.iter().map(|value| value + LIFTING));
    let (mut duals, mut packed) = (vec![0.0_f64; size], 0.0);
    for _ in 0..20 * size {
        let (gain, levels) = match duals.iter().position(|&dual| dual < -TOLERANCE) {
            Some(level) => (-duals[level], vec![level]),
            None => {
                duals.iter_mut().for_each(|dual| *dual = dual.max(0.0));
                let (weight, levels) =
                    lightest(&Vec::from_iter(duals.iter().map(|it| it + 1e-9)), demand);
                (1.0 - weight, levels)
            }
        };
        if gain <= TOLERANCE {
            return Some(duals);
        }
        let column =
            Vec::from_iter(inverse.iter().map(|row| levels.iter().map(|&at| row[at]).sum::<f64>()));
        let ratios = (0..size)
            .filter(|&row| column[row] > TOLERANCE)
            .map(|row| (basic[row] / column[row], row));
        let (step, leaving) = ratios.min_by(|a, b| a.0.total_cmp(&b.0))?;
        packed += step * gain;
        if packed >= limit {
            return None;
        }
        let pivot_row =
            Vec::from_iter(inverse[leaving].iter().map(|entry| entry / column[leaving]));
        for ((row, value), a) in inverse.iter_mut().zip(&mut basic).zip(&column) {
            row.iter_mut().zip(&pivot_row).for_each(|(entry, other)| *entry -= a * other);
            *value -= a * step;
        }
        duals.iter_mut().zip(&pivot_row).for_each(|(dual, entry)| *dual += gain * entry);
        (inverse[leaving], basic[leaving]) = (pivot_row, step);
    }
    None
}

/// Small integer weights that give the `values` by level less than `limit` times their minimum, or nearly.
pub(crate) fn violated_weights(values: &[f64], demand: i64, limit: f64) -> Option<Vec<i64>> {
    let duals = duals(values, demand, limit)?;
    let largest = duals.iter().fold(TOLERANCE, |max, dual| dual.max(max));
    let scaled = |top: f64| duals.iter().map(move |dual| dual * top / largest);
    let is_integer = |&top: &f64| scaled(top).all(|weight| (weight - weight.round()).abs() < 1e-4);
    let top = (1..=MAX_WEIGHT as u32).map(f64::from).find(is_integer).unwrap_or(MAX_WEIGHT);
    Some(scaled(top).map(|weight| (weight - 1e-4).ceil() as i64).collect())
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    /// The levels of every way to serve `demand` in up to three passes, as counts.
    fn ways(capacity: usize, demand: i64) -> Vec<Vec<f64>> {
        let (mut all, mut begun) = (Vec::new(), vec![(0, 0, vec![0.0; capacity + 1])]);
        for ends in 1..=6 {
            let longer = begun.iter().flat_map(|(sum, last, counts)| {
                (*last..=capacity).map(move |level| {
                    let mut counts = counts.clone();
                    counts[level] += 1.0;
                    (sum + level, level, counts)
                })
            });
            begun = longer.collect();
            let serves =
                |sum: usize| ends % 2 == 0 && sum as i64 == (ends / 2 * capacity) as i64 + demand;
            all.extend(begun.iter().filter(|way| serves(way.0)).map(|way| way.2.clone()));
        }
        all
    }

    #[test]
    fn violated_weights_hold_for_every_way_to_serve_the_set() {
        let mut violated = 0;
        for seed in 0..400 {
            let random = &mut rand_pcg::Pcg64::seed_from_u64(seed);
            let capacity = random.random_range(1..7);
            let demand = random.random_range(-2 * capacity as i64..=2 * capacity as i64);
            let ways = ways(capacity, demand);
            let [a, b] = [(); 2].map(|()| &ways[random.random_range(0..ways.len())]);
            let mixture = Vec::from_iter(a.iter().zip(b).map(|(a, b)| 0.3 * a + 0.7 * b));
            assert_eq!(violated_weights(&mixture, demand, 0.99), None, "seed {seed}");

            let values =
                Vec::from_iter((0..=capacity).map(|_| random.random_range(-1.0..1.5_f64).max(0.0)));
            let Some(weights) = violated_weights(&values, demand, 0.9) else { continue };
            let weigh = |levels: &Vec<f64>| {
                levels.iter().zip(&weights).map(|(x, &w)| x * w as f64).sum::<f64>()
            };
            let minimum = minimum(&weights, demand) as f64;
            assert!(weigh(&values) < minimum, "seed {seed}");
            assert!(ways.iter().all(|way| weigh(way) >= minimum), "seed {seed}");
            violated += 1;
        }
        assert!(violated > 100, "{violated}");
    }
}
