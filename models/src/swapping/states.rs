//! The states (node, load) and the arcs between them that a better route could use.

use std::collections::BTreeSet;
use std::ops::Range;

use haulcut_engine::ColumnSet;
use haulcut_heuristics::swapping::{CycleCover, LayerArc, Work};
use haulcut_separators::NodeSet;

use crate::Settings;

/// The maximum number of arcs for which a tree is grown.
const MAX_ARCS: usize = 2_500_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State {
    pub layer: usize,
    pub node: usize,
}

/// A column: an arc between two states of one layer.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub tail: u32,
    pub head: u32,
    /// The maximum number of times that a route uses it.
    pub max_uses: u32,
    /// A route that uses it costs at least about this much above the cycle cover.
    pub penalty: f32,
}

pub(super) struct States {
    /// How far above the cycle cover a route with these arcs may be.
    pub gap: i64,
    /// In ascending order, so the state (0, v) has the number v.
    pub states: Vec<State>,
    /// By tail, then by head.
    pub arcs: Vec<Arc>,
    /// The arcs out of state s are `out_starts[s]..out_starts[s + 1]`; likewise those into it, in `by_head`.
    out_starts: Vec<usize>,
    in_starts: Vec<usize>,
    by_head: Vec<u32>,
}

/// The distinct nodes with how often each comes.
fn tally(mut nodes: Vec<usize>) -> Vec<(usize, usize)> {
    nodes.sort_unstable();
    nodes.chunk_by(|a, b| a == b).map(|same| (same[0], same.len())).collect()
}

impl States {
    /// Whether the arcs are few enough if [`Self::new`] keeps them all.
    pub fn all_arcs_fit(work: &Work<'_>, settings: &Settings) -> bool {
        let count = work.paths.node_count();
        let arc_count = |layer: usize| {
            if work.roams(layer) {
                return count * (count - 1);
            }
            let [tails, heads] = work.ends(layer).map(BTreeSet::from_iter);
            tails.len() * heads.len() - tails.intersection(&heads).count()
        };
        (0..work.layers.len()).map(arc_count).sum::<usize>() <= settings.max_columns(MAX_ARCS)
    }

    /// Keeps the arcs that a route can use within `gap` of the cover's bound. `None` if they are
    /// too many, or time is up.
    pub fn new(work: &Work<'_>, cover: &CycleCover, gap: i64, settings: &Settings) -> Option<Self> {
        let (deadline, max_arcs) = (settings.search.deadline, settings.max_columns(MAX_ARCS));
        let all: Vec<usize> = (0..work.paths.node_count()).collect();
        let (mut states, mut arcs) = (Vec::new(), Vec::new());
        for layer in 0..work.layers.len() {
            let potentials = |nodes: &[usize]| -> Option<Vec<[i64; 2]>> {
                let terms =
                    |&node| (!deadline.passed()).then(|| cover.potentials(work, layer, node));
                nodes.iter().map(terms).collect()
            };
            let ends = work.ends(layer);
            let (legs, roams) = (ends[0].len(), work.roams(layer));
            let mut own: Vec<usize> =
                tally(ends.concat()).into_iter().map(|(node, _)| node).collect();
            if layer == 0 {
                own.clone_from(&all);
            } else if roams {
                let terms = potentials(&all)?;
                let in_reach = |&node: &usize| {
                    terms[node][0] + terms[node][1] <= gap || own.binary_search(&node).is_ok()
                };
                own = all.iter().copied().filter(in_reach).collect();
            }
            let (first, terms) = (states.len(), potentials(&own)?);
            // (position in `own`, most arcs): a leg makes an arc at most once.
            let [tails, heads] = ends.map(|nodes| match roams {
                true => (0..own.len()).map(|at| (at, legs)).collect(),
                false => Vec::from_iter(
                    tally(nodes)
                        .into_iter()
                        .map(|(node, count)| (own.partition_point(|&other| other < node), count)),
                ),
            });
            for &(i, max_out) in &tails {
                for &(j, max_in) in heads.iter().filter(|head| head.0 != i) {
                    let penalty = terms[i][0] + work.paths.get(own[i], own[j]) + terms[j][1];
                    if penalty <= gap {
                        let (tail, head) = ((first + i) as u32, (first + j) as u32);
                        arcs.push(Arc {
                            tail,
                            head,
                            max_uses: max_out.min(max_in) as u32,
                            penalty: penalty as f32,
                        });
                    }
                }
                if arcs.len() > max_arcs {
                    haulcut_control::note!(
                        "too many trips for the LP: the bound is that of the cheapest cycle cover"
                    );
                }
                if arcs.len() > max_arcs || deadline.passed() {
                    return None;
                }
            }
            states.extend(own.into_iter().map(|node| State { layer, node }));
        }
        let starts = |end: fn(&Arc) -> u32| {
            let mut starts = vec![0; states.len() + 1];
            arcs.iter().for_each(|arc| starts[end(arc) as usize + 1] += 1);
            (0..states.len()).for_each(|state| starts[state + 1] += starts[state]);
            starts
        };
        let (out_starts, in_starts) = (starts(|arc| arc.tail), starts(|arc| arc.head));
        let (mut by_head, mut next) = (vec![0; arcs.len()], in_starts.clone());
        for (column, arc) in arcs.iter().enumerate() {
            by_head[next[arc.head as usize]] = column as u32;
            next[arc.head as usize] += 1;
        }
        Some(Self { gap, states, arcs, out_starts, in_starts, by_head })
    }

    pub fn number(&self, layer: usize, node: usize) -> Option<usize> {
        self.states.binary_search(&State { layer, node }).ok()
    }

    pub fn leaving(&self, state: usize) -> Range<usize> {
        self.out_starts[state]..self.out_starts[state + 1]
    }

    pub fn entering(&self, state: usize) -> impl ExactSizeIterator<Item = usize> {
        self.by_head[self.in_starts[state]..self.in_starts[state + 1]]
            .iter()
            .map(|&column| column as usize)
    }

    #[inline]
    pub fn ends(&self, column: usize) -> (usize, usize) {
        (self.arcs[column].tail as usize, self.arcs[column].head as usize)
    }

    #[inline]
    pub fn layer_arc(&self, column: usize) -> LayerArc {
        let (tail, head) = self.ends(column);
        LayerArc {
            layer: self.states[tail].layer,
            from: self.states[tail].node,
            to: self.states[head].node,
        }
    }

    pub fn column(&self, layer_arc: LayerArc) -> Option<usize> {
        let (leaving, head) = (
            self.leaving(self.number(layer_arc.layer, layer_arc.from)?),
            self.number(layer_arc.layer, layer_arc.to)?,
        );
        let at =
            self.arcs[leaving.clone()].binary_search_by_key(&head, |arc| arc.head as usize).ok()?;
        Some(leaving.start + at)
    }

    /// Calls `entry(position, 1)` for the members of `columns` that enter `set`. It goes through
    /// the columns, the arcs into the set or the arcs out of the rest, whichever are fewest.
    pub fn expand_cut(
        &self,
        set: &NodeSet,
        columns: &ColumnSet,
        mut entry: impl FnMut(usize, i64),
    ) {
        let enters = |&column: &usize| {
            set.contains(self.ends(column).1) & !set.contains(self.ends(column).0)
        };
        let (inside, count) = (set.len(), self.states.len());
        let mut report =
            |column| columns.position(column).into_iter().for_each(|position| entry(position, 1));
        if columns.members().len() * count <= inside.min(count - inside) * self.arcs.len() {
            columns.members().iter().copied().filter(enters).for_each(report);
        } else if 2 * inside < count {
            set.iter().for_each(|state| self.entering(state).filter(enters).for_each(&mut report));
        } else {
            let rest = (0..count).filter(|&state| !set.contains(state));
            rest.for_each(|state| self.leaving(state).filter(enters).for_each(&mut report));
        }
    }
}
