//! Swapping and the crane: x_k_i_j counts the arcs from i to j with type k on board. A state is a load
//! at a node.

use fixedbitset::FixedBitSet;

use super::cover::Cover;
use crate::models::crossings::Crossings;
use crate::models::{Column, Columns, Model, Row, admit, at_least, at_most};
use crate::{Checked, Witness, ensure};

pub(in crate::models) struct States<'a> {
    cover: Cover<'a>,
    /// The (load, node) that are kept, in ascending order. So state v is node v with no load.
    states: Vec<(usize, usize)>,
    /// The depot, and the nodes that do not hold what they want.
    required: FixedBitSet,
}

/// Keeps the arcs that a route can make within `gap` of the cover's bound.
pub(in crate::models) fn build(cover: Cover<'_>, gap: i64) -> Checked<(States<'_>, Columns)> {
    let (count, mut states, mut all) = (cover.paths.node_count(), Vec::new(), Vec::new());
    let mut required = FixedBitSet::with_capacity(count);
    required.insert(cover.depot);
    let any_droppable = cover.loads.iter().any(|load| load.kind.droppable);
    for (number, load) in cover.loads.iter().enumerate() {
        let roams = if number == 0 { any_droppable } else { load.kind.droppable };
        // For each node, how many legs begin there and how many end there.
        let mut legs = vec![[0; 2]; count];
        (0..2).for_each(|side| load.ends[side].iter().for_each(|end| legs[end.0][side] += 1));
        required.extend((0..count).filter(|&node| load.kind.surplus(node) != 0));
        // Each state that is kept, with its terms and the most arcs out of it and into it. No leg makes
        // an arc twice, and one that does not roam is a single arc.
        let mut own = Vec::new();
        for (node, legs) in legs.into_iter().enumerate() {
            let is_kept = number == 0 || legs != [0, 0];
            let terms = if is_kept || roams { cover.terms(load, node) } else { continue };
            if is_kept || terms[0] + terms[1] <= gap {
                let max = if roams { [load.ends[0].len() as i64; 2] } else { legs };
                own.push((states.len() as u32, node, terms, max));
                states.push((number, node));
            }
        }
        for &(tail, from, [before, _], [max_out, _]) in own.iter().filter(|state| state.3[0] > 0) {
            for &(head, to, [_, after], [_, max_in]) in &own {
                let cost = cover.paths.get(from, to);
                if from != to && max_in > 0 && before + cost + after <= gap {
                    let (name, bounds) =
                        ([load.kind.id, from as i64, to as i64], [0, max_out.min(max_in)]);
                    all.push(Column {
                        ends: [tail, head],
                        ..Column::on_nodes(name, cost, bounds, [from, to])
                    });
                }
            }
            admit(all.len().max(states.len()))?;
        }
    }
    let columns = Columns::new(all, states.len());
    Ok((States { cover, states, required }, columns))
}

impl States<'_> {
    fn state(&self, load: usize, node: usize) -> Checked<usize> {
        self.states.binary_search(&(load, node)).or(Err("there is no such state".into()))
    }

    /// The vehicle has to get into W, and only an arc can bring it there first. A state that is not kept
    /// counts as inside if its node with no load is.
    fn check_reach(&self, set: &FixedBitSet) -> Checked {
        ensure(!set[self.cover.depot], "the set of states holds the start")?;
        ensure(!self.required.is_disjoint(set), "the set of states holds no work")?;
        for (state, &(load, node)) in self.states.iter().enumerate() {
            let kind = &self.cover.loads[load].kind;
            let enters = match [set[node], set[state]] {
                [false, true] => kind.is_supplied_at(node),
                [true, false] => kind.droppable || kind.is_demanded_at(node),
                _ => false,
            };
            ensure(!enters, "a change of load enters the set of states")?;
        }
        Ok(())
    }
}

impl Model for States<'_> {
    fn row(&self, witness: &Witness) -> Checked<Row<'_>> {
        let (loads, count) = (&self.cover.loads, self.required.len());
        let at =
            |column: &Column, side: usize, state| i64::from(column.ends[side] as usize == state);
        Ok(match *witness {
            Witness::Balance(load, node) => {
                let state = self.state(load, node)?;
                let balance = match load {
                    0 => loads.iter().map(|load| -load.kind.surplus(node)).sum(),
                    _ => loads[load].kind.surplus(node),
                };
                let flow = move |column: &Column| at(column, 0, state) - at(column, 1, state);
                Row::new([balance; 2], flow).near([state])
            }
            Witness::Once(load, node) => {
                let state = self.state(load, node)?;
                ensure(load > 0 && !loads[load].kind.droppable, "this load may come again")?;
                Row::new(at_most(1), move |column| at(column, 1, state)).near([state])
            }
            Witness::Reach(ref set) => {
                let set = set.within(self.states.len())?;
                self.check_reach(&set)?;
                let enters = move |[tail, head]: [u32; 2]| !set[tail as usize] & set[head as usize];
                Row::new(at_least(1), move |column| enters(column.ends).into())
            }
            _ => {
                let parts_work = |set: &FixedBitSet| {
                    i64::from(!self.required.is_disjoint(set) && !self.required.is_subset(set))
                };
                let Crossings { sets, min, remark } = Crossings::new(witness, count, parts_work)?;
                let entered = move |column: &Column| {
                    sets.iter().map(|set| i64::from(!set[column.from()] & set[column.to()])).sum()
                };
                Row { remark, ..Row::new(at_least(min), entered) }
            }
        })
    }

    fn leg_ends(&self) -> Option<[Vec<usize>; 2]> {
        Some([0, 1].map(|side| {
            let loads = self.cover.loads.iter().enumerate();
            let ends = loads
                .flat_map(|(number, load)| load.ends[side].iter().map(move |end| (number, end.0)));
            ends.filter_map(|(load, node)| self.state(load, node).ok()).collect()
        }))
    }
}
