//! SD: savings with drops (algorithm 4.5).

use haulcut_heuristics::swapping::crane::drops::{Drops, Gaps};
use haulcut_heuristics::swapping::crane::tree::{Place, Tree};

/// Tours from the depot, numbered by the request that each began with.
pub struct Pool<'a> {
    drops: &'a Drops<'a>,
    /// Holds each tour as a drop at the depot that hangs from nothing.
    pub forest: Tree,
    /// The numbers of the tours that are left.
    pub left: Vec<usize>,
    /// The vertex of each tour.
    pub roots: Vec<usize>,
    gaps: Vec<Gaps>,
    /// What it saves to put the tour of the row into that of the column.
    savings: Vec<Vec<i64>>,
}

/// Serves each request by a tour of its own, and merges those that save most until one is left.
pub fn merge_tours(drops: &Drops<'_>) -> Tree {
    let mut pool = Pool::new(drops);
    while pool.merge().is_some() {}
    let Pool { mut forest, left, roots, .. } = pool;
    // Several are left only if time ran out.
    for tour in left {
        let requests = forest.take_all(roots[tour]);
        forest.append(forest.root(), requests);
    }
    forest
}

impl<'a> Pool<'a> {
    /// One tour for each request.
    pub fn new(drops: &'a Drops<'a>) -> Self {
        let network = drops.network;
        let (mut forest, left) = (Tree::new(network), Vec::from_iter(0..network.requests.len()));
        let roots: Vec<_> =
            left.iter().map(|&request| forest.new_drop(network.depot, vec![request])).collect();
        let gaps = roots.iter().map(|&root| Gaps::new(&forest, root)).collect();
        let mut pool = Self { drops, forest, left, roots, gaps, savings: Vec::new() };
        let in_time = || pool.left.iter().take_while(|_| !network.is_late());
        let row = |&guest: &usize| in_time().map(|&host| pool.saving(guest, host).0).collect();
        pool.savings = in_time().map(row).collect();
        pool
    }

    /// Makes the merge that saves most and gives that saving, unless one tour or no time is left.
    pub fn merge(&mut self) -> Option<i64> {
        let network = self.drops.network;
        if network.is_late() {
            return None;
        }
        let pairs = self.left.iter().flat_map(|&guest| {
            self.left.iter().filter(move |&&host| host != guest).map(move |&host| (guest, host))
        });
        let (guest, host) = pairs.min_by_key(|&(guest, host)| -self.savings[guest][host])?;
        let (saving, place) = (self.savings[guest][host], self.saving(guest, host).1);
        let requests = self.forest.take_all(self.roots[guest]);
        self.forest.put(place, requests);
        self.left.retain(|&tour| tour != guest);
        self.gaps[host] = Gaps::new(&self.forest, self.roots[host]);
        for &other in self.left.iter().filter(|&&other| other != host && !network.is_late()) {
            self.savings[other][host] = self.saving(other, host).0;
            self.savings[host][other] = self.saving(host, other).0;
        }
        Some(saving)
    }

    fn saving(&self, guest: usize, host: usize) -> (i64, Place) {
        let network = self.drops.network;
        let ends @ [first, last] = self.forest.ends(self.forest.children(self.roots[guest]));
        let (cost, place) = self.drops.cheapest_place(&self.gaps[host], ends);
        (network.cost(network.depot, first) + network.cost(last, network.depot) - cost, place)
    }
}
