//! RPP: the best drops for a request, given the requests served meanwhile (algorithm 4.2).

use haulcut_heuristics::swapping::crane::network::Network;
use haulcut_heuristics::swapping::crane::tree::Tree;

/// The cost of what cannot be done. It is above that of any route, and the sums do not overflow.
pub const NEVER: i64 = i64::MAX / 2;
/// In place of the previous drop's node: the load comes from its origin.
const ORIGIN: u32 = u32::MAX;

/// Gives each request its best drops, as far as time allows.
pub fn derive_paths(network: &Network<'_>, mut tree: Tree) -> Tree {
    for request in 0..network.requests.len() {
        let guests = guests(&tree, request);
        let mut before = vec![NEVER; guests.len()];
        before.iter_mut().take(1).for_each(|cost| *cost = 0);
        if let Some(paths) = RequestPaths::new(network, request, &guests, &before) {
            tree.take_all(request);
            paths.hang(&mut tree, guests.len());
        }
    }
    tree
}

/// The requests that are served directly in the drops of `request`, in order.
pub fn guests(tree: &Tree, request: usize) -> Vec<usize> {
    tree.children(request).iter().flat_map(|&drop| tree.children(drop)).copied().collect()
}

/// Shortest paths in the thesis's graph, with a layer for each guest and in it a vertex for each
/// node at which the load may wait. A path may start and end at any layer.
pub struct RequestPaths<'a> {
    request: usize,
    guests: &'a [usize],
    /// For each layer and node, the node in the layer before.
    previous: Vec<Vec<u32>>,
    /// For each layer, the least cost of a path that ends there, and the node of its last drop.
    /// The requests' own lengths are left out.
    pub finished: Vec<(i64, usize)>,
}

impl<'a> RequestPaths<'a> {
    /// To start at a guest costs its entry in `before`, which is not [`NEVER`] for the first.
    /// `None` if time runs out.
    pub fn new(
        network: &Network<'_>,
        request: usize,
        guests: &'a [usize],
        before: &[i64],
    ) -> Option<Self> {
        let ([origin, destination], count) = (network.requests[request], network.node_count());
        let length = network.cost(origin, destination);
        let mut paths = Self { request, guests, previous: Vec::new(), finished: Vec::new() };
        if guests.is_empty() {
            return Some(paths);
        }
        let onward: Vec<i64> = (0..count).map(|node| network.cost(node, destination)).collect();
        // By the node of the load: the cost up to the last guest's delivery, and then back there.
        let (mut served, mut back, mut last) = (vec![NEVER; count], vec![NEVER; count], origin);
        for (&guest, &before) in guests.iter().zip(before) {
            let [pickup, delivery] = network.requests[guest];
            let mut arrivals: Vec<_> =
                (0..count).map(|node| (before + network.cost(origin, node), ORIGIN)).collect();
            carry_on(network, &back, &mut arrivals)?;
            let link = network.cost(last, pickup);
            for (node, arrival) in arrivals.iter_mut().enumerate() {
                let (stay, moved) = (served[node] + link, arrival.0 + network.cost(node, pickup));
                if stay <= moved {
                    arrival.1 = node as u32;
                }
                served[node] = stay.min(moved);
                back[node] = served[node] + network.cost(delivery, node);
            }
            let totals = (0..count).map(|node| (back[node] + onward[node] - length, node));
            paths.finished.extend(totals.min());
            paths.previous.push(arrivals.into_iter().map(|(_, previous)| previous).collect());
            last = delivery;
        }
        Some(paths)
    }

    /// Gives the request the drops of the best path that ends with the first `count` guests.
    /// Returns how many of those come before the path starts.
    pub fn hang(&self, tree: &mut Tree, count: usize) -> usize {
        let Some(&(_, mut node)) = self.finished[..count].last() else { return 0 };
        let (mut drops, mut end) = (Vec::new(), count);
        for layer in (0..count).rev() {
            let previous = self.previous[layer][node];
            if previous as usize != node {
                drops.push(tree.new_drop(node, self.guests[layer..end].to_vec()));
                (node, end) = (previous as usize, layer);
            }
            if previous == ORIGIN {
                break;
            }
        }
        tree.append(self.request, drops.into_iter().rev());
        end
    }
}

/// Lowers the cost of bringing the load to each node, by taking it on from a node at the cost in
/// `back`. By the triangle inequality, a node that the load reaches as cheaply from elsewhere
/// lowers nothing. That spares most of the graph's arcs. `None` if time runs out.
fn carry_on(network: &Network<'_>, back: &[i64], arrivals: &mut [(i64, u32)]) -> Option<()> {
    let mut sources = Vec::from_iter(0..back.len());
    while !network.is_late() {
        sources.retain(|&node| back[node] < arrivals[node].0.min(NEVER));
        let Some(&source) = sources.iter().min_by_key(|&&node| back[node]) else { return Some(()) };
        for (node, arrival) in arrivals.iter_mut().enumerate() {
            let cost = back[source] + network.cost(source, node);
            if cost < arrival.0 {
                *arrival = (cost, source as u32);
            }
        }
    }
    None
}
