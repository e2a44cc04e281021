//! The routes of a fleet during the search, with an undo of the latest changes.

use haulcut_problems::{Stop, fleet_route, vehicle_routes};

#[derive(Clone, Copy, Debug)]
pub(super) struct Delivery {
    pub node: usize,
    pub amount: i64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    /// No customer comes twice.
    pub visits: Vec<Delivery>,
    pub load: i64,
    pub cost: i64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Plan {
    /// Some may be empty.
    pub routes: Vec<Route>,
    /// The deliveries that no route makes, with one entry for each customer.
    pub absent: Vec<Delivery>,
    /// Whether it was last found to break a rule.
    pub faulty: bool,
    /// The routes that have changed since it was last kept, as they were, and what was absent.
    earlier: (Vec<(usize, Route)>, Vec<Delivery>),
}

impl Plan {
    /// Builds the plan of a valid route, without its costs. A vehicle's visits to one customer become one.
    pub fn of(route: &[Stop]) -> Self {
        let routes = vehicle_routes(route).into_iter().map(|part| {
            let mut route = Route::default();
            for leg in part[..part.len() - 1].windows(2) {
                let (node, amount) = (leg[1].node, leg[0].load - leg[1].load);
                match route.visits.iter_mut().find(|visit| visit.node == node) {
                    Some(visit) => visit.amount += amount,
                    None => route.visits.push(Delivery { node, amount }),
                }
                route.load += amount;
            }
            route
        });
        Self { routes: routes.collect(), ..Self::default() }
    }

    pub fn route(&self, depot: usize) -> Option<Vec<Stop>> {
        let deliveries =
            |route: &Route| route.visits.iter().map(|it| (it.node, it.amount)).collect();
        (!self.faulty).then(|| fleet_route(depot, self.routes.iter().map(deliveries)))
    }

    pub fn has_changed(&self, index: usize) -> bool {
        self.earlier.0.iter().any(|earlier| earlier.0 == index)
    }

    /// Returns a route for editing, and records its state for an undo.
    pub fn open(&mut self, index: usize) -> &mut Route {
        if !self.has_changed(index) {
            self.earlier.0.push((index, self.routes[index].clone()));
        }
        &mut self.routes[index]
    }

    pub fn keep(&mut self) {
        self.earlier.0.clear();
        self.earlier.1.clone_from(&self.absent);
    }

    pub fn undo(&mut self) {
        self.earlier.0.drain(..).for_each(|(index, route)| self.routes[index] = route);
        self.absent.clone_from(&self.earlier.1);
    }
}
