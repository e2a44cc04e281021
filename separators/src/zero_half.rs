//! Zero-half cuts of the capacity cuts (Caprara and Fischetti, "{0, 1/2}-Chvátal-Gomory cuts").
//!
//! With y for the visits, add up c(S) = y(S) − x(E(S)) ≥ r(S) for some sets, the degree equations
//! 2 y_i − x(δ(i)) = 0 of a handle, and −y_i ≥ −(maximum visits) for some *full* nodes. Halve the sum, and round
//! its coefficients and its right side up. Combs and clique clusters of three sets are cases of this.
//!
//! If the right side was odd, the violation is half of what is left of 1 after the slacks of those rows
//! and the values of the columns with an odd coefficient. Gaussian elimination modulo 2 clears the
//! most expensive of these first (Koster, Zymolka and Kutschka, "Algorithms to separate {0, 1/2}-Chvátal-Gomory cuts").

use crate::{NodeSet, Support};

/// Rows with more slack are left out, and so are sums with more.
const MAX_SLACK: f64 = 0.9;
/// The maximum number of sets of two or more nodes in one cut. Denser rows cost the LP more than they bring.
const MAX_SETS: usize = 8;
const MAX_CUTS: usize = 20;

/// The witness of a zero-half cut.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ZeroHalf {
    /// The nodes whose degree equations are in the sum.
    pub handle: NodeSet,
    /// The sets of two or more nodes, at most eight, in ascending order.
    pub sets: Vec<NodeSet>,
    /// The nodes that are sets on their own.
    pub single: NodeSet,
    /// The nodes whose limit on visits is in the sum.
    pub full: NodeSet,
}

enum Source<'a> {
    Degree(usize),
    Single(usize),
    Full(usize),
    Pair(usize, usize),
    Set(&'a NodeSet),
}

/// Rows of bits, all of one length.
struct Bits {
    words: Vec<u64>,
    width: usize,
}

impl Bits {
    fn get(&self, row: usize, bit: usize) -> bool {
        self.words[row * self.width + bit / 64] >> (bit % 64) & 1 == 1
    }

    fn set(&mut self, row: usize, bit: usize) {
        self.words[row * self.width + bit / 64] |= 1 << (bit % 64);
    }

    fn row(&mut self, row: usize) -> &mut [u64] {
        &mut self.words[row * self.width..][..self.width]
    }
}

fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(at, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * at + rest.trailing_zeros() as usize)
    })
}

/// The rows with little slack, with that and their right sides. The simplest come first.
fn sources<'a>(
    graph: &Support,
    visit_limits: &[i64],
    sets: impl Iterator<Item = &'a NodeSet>,
) -> Vec<(Source<'a>, f64, i64)> {
    let mut rows = Vec::new();
    for (node, &max_visits) in visit_limits.iter().enumerate() {
        let min_visits = graph.min_trips(graph.demand(node));
        rows.push((Source::Degree(node), 0.0, 0));
        rows.push((Source::Single(node), graph.slack(node), min_visits));
        if min_visits < max_visits {
            rows.push((
                Source::Full(node),
                max_visits as f64 - graph.degree(node) / 2.0,
                max_visits,
            ));
        }
    }
    for &(u, v, weight) in graph.edges().iter().filter(|_| graph.node_count() > 2) {
        let trips = graph.min_trips(graph.demand(u) + graph.demand(v));
        rows.push((Source::Pair(u, v), graph.pair_slack((u, v, weight)), trips));
    }
    let mut sets = Vec::from_iter(sets.filter(|set| set.len() > 2));
    sets.sort_by_key(|set| set.len());
    rows.extend(
        sets.iter().map(|set| (Source::Set(set), -graph.violation(set), graph.requirement(set))),
    );
    rows.retain(|row| row.1 < MAX_SLACK);
    rows
}

fn witness<'a>(count: usize, sources: impl Iterator<Item = &'a Source<'a>>) -> Option<ZeroHalf> {
    let (mut handle, mut single, mut full, mut sets) = (vec![], vec![], vec![], vec![]);
    for source in sources {
        match *source {
            Source::Degree(node) => handle.push(node),
            Source::Single(node) => single.push(node),
            Source::Full(node) => full.push(node),
            Source::Pair(u, v) => sets.push(NodeSet::new(count, [u, v])),
            Source::Set(set) => sets.push(set.clone()),
        }
    }
    sets.sort_unstable();
    let [handle, single, full] = [handle, single, full].map(|nodes| NodeSet::new(count, nodes));
    (sets.len() <= MAX_SETS).then(|| ZeroHalf { handle: handle.smaller_side(), sets, single, full })
}

/// Violated cuts, made of the pairs of nodes and these `sets`. Some may be missed.
pub fn zero_half<'a>(
    graph: &Support,
    visit_limits: &[i64],
    sets: impl Iterator<Item = &'a NodeSet>,
) -> Vec<ZeroHalf> {
    let (count, rows) = (graph.node_count(), sources(graph, visit_limits, sets));
    // A bit for each visit and edge as a pair of nodes, and for each row, which also records the sum.
    let visits = (0..count).map(|node| (node, node, graph.degree(node) / 2.0));
    let pairs = visits.chain(graph.edges().iter().copied()).map(|(u, v, x)| (x, Ok((u, v))));
    let slacks = rows.iter().enumerate().map(|(row, source)| (source.1.max(0.0), Err(row)));
    let mut columns = Vec::from_iter(pairs.chain(slacks));
    columns.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (odd, width) = (columns.len(), columns.len() / 64 + 1);
    let mut bits = Bits { words: vec![0; rows.len() * width], width };
    // By node: the bits of its visits and edges, with their other ends.
    let mut incident = vec![Vec::new(); count];
    for (bit, column) in columns.iter().enumerate() {
        match column.1 {
            Ok((u, v)) => {
                incident[u].push((bit, v));
                incident[v].extend((u != v).then_some((bit, u)));
            }
            Err(row) => bits.set(row, bit),
        }
    }
    for (row, (source, _, right)) in rows.iter().enumerate() {
        let mut mark = |node: usize, holds: &dyn Fn(usize) -> bool| {
            incident[node].iter().filter(|it| holds(it.1)).for_each(|it| bits.set(row, it.0));
        };
        match *source {
            Source::Degree(node) => mark(node, &|other| other != node),
            Source::Single(node) | Source::Full(node) => mark(node, &|other| other == node),
            Source::Pair(u, v) => {
                [u, v].into_iter().for_each(|end| mark(end, &|it| it == u || it == v))
            }
            Source::Set(set) => set.iter().for_each(|node| mark(node, &|it| set.contains(it))),
        }
        if right % 2 == 1 {
            bits.set(row, odd);
        }
    }

    let costly = columns.partition_point(|column| column.0 > 1e-6);
    let (mut free, mut used) = (Vec::from_iter(0..rows.len()), Vec::new());
    let mut found: Vec<(f64, Vec<u64>)> = Vec::new();
    for bit in 0..costly {
        let Some(at) = free.iter().position(|&row| bits.get(row, bit)) else { continue };
        let pivot = free.remove(at);
        let added = bits.row(pivot).to_vec();
        for &row in free[at..].iter().chain(&used) {
            if !bits.get(row, bit) {
                continue;
            }
            bits.row(row).iter_mut().zip(&added).for_each(|(word, other)| *word ^= other);
            if bits.get(row, odd) {
                let mut costs = ones(bits.row(row)).take_while(|&bit| bit < costly);
                let add =
                    |sum, bit: usize| Some(sum + columns[bit].0).filter(|&sum| sum < MAX_SLACK);
                let slack = costs.try_fold(0.0, add);
                drop(costs);
                found.extend(slack.map(|slack| (slack, bits.row(row).to_vec())));
            }
        }
        used.extend((columns[bit].0 < MAX_SLACK).then_some(pivot));
    }
    // A sum of few rows is sparse.
    let size = |sum: &[u64]| f64::from(sum.iter().map(|word| word.count_ones()).sum::<u32>());
    found.iter_mut().for_each(|(slack, sum)| *slack = (*slack - 1.0) / size(sum).sqrt());
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.dedup_by(|a, b| a.1 == b.1);
    let cuts = found.iter().filter_map(|(_, sum)| {
        let used = ones(sum).filter_map(|bit| columns.get(bit)?.1.err());
        witness(count, used.map(|row| &rows[row].0))
    });
    crate::distinct(cuts.take(MAX_CUTS))
}
