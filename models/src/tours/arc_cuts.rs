//! The families of cuts on the plain arcs or edges of a tour, and the order in which they are tried.

use std::rc::Rc;

use haulcut_engine::{Deadline, Plugins, Point, Range, Round, Schedule};
use haulcut_separators::{
    self as separators, ArcBlock, Comb, Digraph, NodeSet, Precedences, Support,
};

use super::Tours;
use super::arc_sum::ArcSum;
use super::order::Order;

/// The dearer families are sought only while a round has found fewer cuts than this.
const FEW_CUTS: usize = 5;
/// Order cycles take a flow for each two pairs, so they are sought among this many pairs at a time.
const MAX_ORDER_PAIRS: usize = 60;

/// (from, to, value). An edge is there once, either way round.
pub(super) type Trip = (usize, usize, f64);

pub(super) struct ArcCuts<'a> {
    order: &'a Order,
    directed: bool,
    precedences: Precedences,
}

/// One point, from which each family gives its violated cuts.
pub(super) struct Separation<'a> {
    cuts: &'a ArcCuts<'a>,
    support: Rc<Support>,
    /// An edge is an arc in each direction that the order allows.
    graph: Rc<Digraph>,
    deadline: Deadline,
}

impl<'a> ArcCuts<'a> {
    pub fn new(tours: &Tours<'a>, directed: bool) -> Self {
        let order = tours.order;
        let nodes = 0..order.node_count;
        let closure =
            nodes.flat_map(|node| order.after[node].iter().map(move |later| (node, later)));
        let precedences = Precedences::new(order.depot, vec![true; order.node_count], closure);
        Self { order, directed, precedences }
    }

    /// The separators, for a model whose points have these `trips`. The quick ones are in stage 0.
    pub fn separators<'s, R: From<ArcSum>, S>(
        &'s self,
        trips: impl Fn(&Point) -> Vec<Trip> + Copy + Sync + 's,
    ) -> Plugins<'s, R, S> {
        let at = move |round: &Round<'_, R>| {
            let (support, graph) = (*round.shared(|| self.graphs(trips(round.point)))).clone();
            Separation { cuts: self, support, graph, deadline: round.deadline }
        };
        let (lifo, pairs) = (self.order.lifo, self.order.pairs.len());
        let with_pairs = Schedule::stage(0).only_if(pairs > 0);
        let if_few = |stage| Schedule::stage(stage).if_fewer_than(FEW_CUTS);
        let slowest = |stage| Schedule::stage(stage).if_none_found().with_back_off();
        Plugins::default()
            .separator_fn("subtours", Schedule::stage(0), move |round| rows(at(round).subtours()))
            .separator_fn("pi", with_pairs, move |round| rows(at(round).pi()))
            .separator_fn("sigma", with_pairs, move |round| rows(at(round).sigma()))
            .separator_fn("pi-sigma", with_pairs, move |round| rows(at(round).pi_sigma()))
            .separator_fn("blossoms", if_few(1), move |round| {
                let (at, interrupt) = (at(round), &|| round.deadline.passed());
                rows(at.combs(separators::blossoms(&at.support, interrupt)))
            })
            .separator_fn("lifo-pairs", if_few(2).only_if(lifo), move |round| {
                rows(at(round).lifo_pairs())
            })
            .separator_fn("combs", if_few(3), move |round| {
                let (at, interrupt) = (at(round), &|| round.deadline.passed());
                rows(at.combs(separators::combs(&at.support, round.number, interrupt)))
            })
            .separator_fn("lifo", slowest(4).only_if(lifo), move |round| rows(at(round).lifo()))
            .separator_fn("generalized-order", slowest(5).only_if(pairs > 1), move |round| {
                rows(at(round).generalized_order(round.number))
            })
    }

    pub fn at(&self, trips: Vec<Trip>, deadline: Deadline) -> Separation<'_> {
        let (support, graph) = self.graphs(trips);
        Separation { cuts: self, support, graph, deadline }
    }

    fn graphs(&self, trips: Vec<Trip>) -> (Rc<Support>, Rc<Digraph>) {
        let node_count = self.order.node_count;
        let support = Support::new(vec![0; node_count], 1, trips.iter().copied());
        let mut arcs = trips;
        if !self.directed {
            let both_ways = arcs.iter().flat_map(|&(i, j, value)| [(i, j, value), (j, i, value)]);
            arcs = both_ways.filter(|arc| self.order.allows(arc.0, arc.1)).collect();
        }
        let graph = Digraph { node_count, arcs, free_arcs: Vec::new() };
        (Rc::new(support), Rc::new(graph))
    }
}

impl Separation<'_> {
    /// The cuts of an integer point that is no tour. There are some.
    pub fn lazy(&self) -> Vec<ArcSum> {
        let families: [&dyn Fn() -> Vec<ArcSum>; 3] =
            [&|| self.subtours(), &|| [self.pi(), self.sigma(), self.pi_sigma()].concat(), &|| {
                if self.cuts.order.lifo { self.lifo() } else { Vec::new() }
            }];
        families.iter().map(|find| find()).find(|cuts| !cuts.is_empty()).unwrap_or_default()
    }

    /// Sets that are entered about one and a half times.
    pub fn branching_sets(&self, count: usize) -> Vec<ArcSum> {
        subtour_rows(separators::branching_sets(&self.support, count))
    }

    fn subtours(&self) -> Vec<ArcSum> {
        let sets = Some(separators::components(&self.support)).filter(|sets| !sets.is_empty());
        let exact = || separators::subtours(&self.support, &|| self.deadline.passed());
        subtour_rows(sets.unwrap_or_else(exact))
    }

    fn combs(&self, combs: Vec<Comb>) -> Vec<ArcSum> {
        let row = |comb: Comb| {
            let sum = ArcSum::crossings(
                "comb",
                comb.sets(),
                comb.least(|set| self.support.requirement(set)),
            );
            ArcSum { comb: Some(Box::new(comb)), ..sum }
        };
        combs.into_iter().map(row).collect()
    }

    fn pi(&self) -> Vec<ArcSum> {
        self.passages("pi", self.cuts.precedences.pi(&self.graph, &|| self.deadline.passed()))
    }

    fn sigma(&self) -> Vec<ArcSum> {
        self.passages("sigma", self.cuts.precedences.sigma(&self.graph, &|| self.deadline.passed()))
    }

    fn pi_sigma(&self) -> Vec<ArcSum> {
        let (order, interrupt) = (self.cuts.order, &|| self.deadline.passed());
        if self.cuts.directed {
            let found = self.cuts.precedences.pi_sigma(&self.graph, &order.pairs, interrupt);
            return self.passages("pi_sigma", found);
        }
        let depot = NodeSet::new(order.node_count, [order.depot]);
        let row = |to: NodeSet| {
            let most = to.len() as i64 - 1;
            ArcSum::at_most("precedence", vec![ArcBlock { from: to.union(&depot), to }], most)
        };
        // The edge of a request is driven one way only, but crosses a cut either way.
        let mut graph = Digraph::clone(&self.graph);
        let own = self.graph.arcs.iter().filter(|arc| order.pairs.contains(&(arc.0, arc.1)));
        graph.arcs.extend(own.map(|&(pickup, delivery, value)| (delivery, pickup, value)));
        let sets = separators::edge_precedences(&graph, order.depot, &order.pairs, interrupt);
        sets.into_iter().map(row).collect()
    }

    fn generalized_order(&self, number: usize) -> Vec<ArcSum> {
        let (order, interrupt) = (self.cuts.order, &|| self.deadline.passed());
        let windows = order.pairs.len().div_ceil(MAX_ORDER_PAIRS);
        let pairs = order.pairs.iter().copied().skip(number % windows).step_by(windows);
        // Half of each edge either way gives the same crossings, on arcs and on edges.
        let edges = self.support.edges().iter();
        let arcs = edges.flat_map(|&(i, j, value)| [(i, j, value / 2.0), (j, i, value / 2.0)]);
        let graph = Digraph { arcs: arcs.collect(), ..Digraph::clone(&self.graph) };
        let row = |sets: Vec<NodeSet>| {
            let least = sets.len() as i64 + 1;
            ArcSum::crossings("generalized_order", sets, least)
        };
        let cycles =
            separators::order_cycles(&graph, order.depot, &Vec::from_iter(pairs), interrupt);
        cycles.into_iter().map(row).collect()
    }

    fn lifo(&self) -> Vec<ArcSum> {
        let (order, interrupt) = (self.cuts.order, &|| self.deadline.passed());
        let found = separators::lifo_constraints(&self.graph, order.depot, &order.pairs, interrupt);
        self.passages("lifo", found)
    }

    fn lifo_pairs(&self) -> Vec<ArcSum> {
        let order = self.cuts.order;
        let found = separators::lifo_pairs(&self.graph, order.depot, &order.pairs);
        found.into_iter().map(|blocks| ArcSum::at_most("lifo_pair", blocks, 1)).collect()
    }

    fn passages(&self, family: &'static str, found: Vec<ArcBlock>) -> Vec<ArcSum> {
        let row = |passage| match self.cuts.directed {
            true => ArcSum::passage(family, passage),
            false => ArcSum::new(family, vec![passage], Range::at_least(1)),
        };
        found.into_iter().map(row).collect()
    }
}

fn subtour_rows(sets: Vec<NodeSet>) -> Vec<ArcSum> {
    sets.into_iter().map(|set| ArcSum::crossings("subtour", [set], 1)).collect()
}

/// The sums as a model's rows.
pub(super) fn rows<R: From<ArcSum>>(sums: Vec<ArcSum>) -> Vec<R> {
    sums.into_iter().map(R::from).collect()
}
