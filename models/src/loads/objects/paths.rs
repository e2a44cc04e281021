//! The cheapest path of one object along a list of nodes, under prices on the legs and the demands.

use super::walk::Walk;

/// One object at the start.
#[derive(Clone, Copy)]
pub(super) struct Object {
    pub kind: usize,
    pub origin: usize,
}

/// The path by which an object has come to a node.
#[derive(Clone, Copy)]
struct Label {
    price: i64,
    last_leg: Option<usize>,
}

const AT_ORIGIN: Label = Label { price: 0, last_leg: None };

/// A path is a list of *resources*, which are numbered: first the legs, then the demands of each type.
pub(super) struct Paths<'a> {
    walk: &'a Walk<'a>,
    /// The number of each type's first demand, and at the end the number of resources.
    first_demands: Vec<usize>,
    /// For each leg, the one before it on the cheapest path that ends with it.
    previous: Vec<Option<usize>>,
    /// For each node, the cheapest way to leave a droppable object there, and the sweep that found it.
    dropped: Vec<(Label, usize)>,
    sweeps: usize,
}

impl<'a> Paths<'a> {
    pub fn new(walk: &'a Walk<'a>) -> Self {
        let mut first_demands = vec![walk.leg_count()];
        for (index, kind) in walk.types.iter().enumerate() {
            first_demands.push(first_demands[index] + kind.demanders.len());
        }
        Self {
            walk,
            first_demands,
            previous: vec![None; walk.leg_count()],
            dropped: vec![(AT_ORIGIN, 0); walk.visits.len()],
            sweeps: 0,
        }
    }

    pub fn resource_count(&self) -> usize {
        self.first_demands[self.walk.types.len()]
    }

    /// The demand of `node` for a type, if it has one.
    #[inline]
    pub fn demand(&self, kind: usize, node: usize) -> Option<usize> {
        let position = self.walk.types[kind].demanders.binary_search(&node).ok()?;
        Some(self.first_demands[kind] + position)
    }

    /// The cheapest path of `object`, if it has any. Each resource has a `price`, and each drop on the way
    /// costs `drop_price`. None of them is negative.
    pub fn cheapest(
        &mut self,
        object: Object,
        price: impl Fn(usize) -> i64,
        drop_price: i64,
    ) -> Option<Vec<usize>> {
        let mut best = None;
        if let Some(demand) = self.demand(object.kind, object.origin) {
            best = Some((price(demand), vec![demand]));
        }
        // The sweep with no drops is quick, and its result prunes the other.
        best = self.sweep(object, &price, None, best);
        if self.walk.types[object.kind].droppable {
            best = self.sweep(object, &price, Some(drop_price), best);
        }
        best.map(|(_, path)| path)
    }

    /// Goes through the legs in order, and returns the cheapest path with its price, or else `incumbent`.
    fn sweep(
        &mut self,
        Object { kind, origin }: Object,
        price: impl Fn(usize) -> i64,
        drop_price: Option<i64>,
        incumbent: Option<(i64, Vec<usize>)>,
    ) -> Option<(i64, Vec<usize>)> {
        let (walk, end) = (self.walk, self.walk.spans[kind].end);
        self.sweeps += 1;
        let (mut best, mut best_price) = (None, incumbent.as_ref().map_or(i64::MAX, |it| it.0));
        let (mut starts, mut leg) = (walk.visits[origin].iter(), 0);
        let (mut on_board, mut has_drops) = (None::<Label>, false);
        while best_price > drop_price.unwrap_or(0) {
            // Until the object is dropped somewhere, only a stop at its origin leads on.
            if on_board.is_none() && !has_drops {
                let Some(&start) = starts.find(|&&start| start >= leg) else { break };
                leg = start;
            }
            if leg >= end {
                break;
            }
            let (tail, head) = (walk.nodes[leg], walk.nodes[leg + 1]);
            let lying = if tail == origin { Some(AT_ORIGIN) } else { self.dropped_at(tail) };
            let before = match (on_board.take(), lying) {
                (Some(carried), Some(lying)) if lying.price <= carried.price => Some(lying),
                (carried, lying) => carried.or(lying),
            };
            if let Some(before) = before.filter(|_| walk.allows(leg, kind))
                && let label = (Label { price: before.price + price(leg), last_leg: Some(leg) })
                && label.price < best_price
            {
                (on_board, self.previous[leg]) = (Some(label), before.last_leg);
                if let Some(price) = drop_price.map(|extra| label.price + extra)
                    && price < self.dropped_at(head).map_or(best_price, |it| it.price)
                {
                    (self.dropped[head], has_drops) =
                        ((Label { price, ..label }, self.sweeps), true);
                }
                if let Some(demand) = self.demand(kind, head)
                    && label.price + price(demand) < best_price
                {
                    (best, best_price) = (Some((leg, demand)), label.price + price(demand));
                }
            }
            leg += 1;
        }
        let Some((last_leg, demand)) = best else { return incumbent };
        let legs = std::iter::successors(Some(last_leg), |&leg| self.previous[leg]);
        Some((best_price, legs.chain([demand]).collect()))
    }

    #[inline]
    fn dropped_at(&self, node: usize) -> Option<Label> {
        let (label, sweep) = self.dropped[node];
        (sweep == self.sweeps).then_some(label)
    }
}
