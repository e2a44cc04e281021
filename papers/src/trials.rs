//! The checks that every method of the crane or with LIFO must pass.

use std::time::{Duration, Instant};

use haulcut_control::Deadline;
pub use haulcut_heuristics::trials::*;
use haulcut_problems::{Instance, Problem, generators};

use crate::{Limits, Method};

/// The cost of the route of a method, which the checker must accept.
pub fn checked_cost(method: &Method, instance: &Instance, limits: &Limits) -> f64 {
    let route = (method.run)(instance, &instance.distances(), limits).unwrap().unwrap();
    instance.check(&route).unwrap_or_else(|why| panic!("{}: {why}", method.name))
}

/// Each method gives a feasible route under each kind of limit, and the same one twice.
pub fn assert_feasible_and_repeatable(
    methods: &[Method],
    instance: impl Fn(usize, u64) -> Instance,
) {
    for seed in 0..20 {
        let instance = instance(seed as usize / 2, seed);
        let own_rule = Limits { seed, ..Limits::default() };
        for method in methods {
            checked_cost(method, &instance, &own_rule);
            checked_cost(method, &instance, &Limits { iterations: Some(0), ..own_rule.clone() });
            checked_cost(
                method,
                &instance,
                &Limits { deadline: Deadline::now(), ..own_rule.clone() },
            );
            let few = Limits { iterations: Some(3), ..own_rule.clone() };
            let route = || (method.run)(&instance, &instance.distances(), &few);
            assert_eq!(route(), route(), "{}", method.name);
        }
    }
}

/// Each method is cut short on 1,200 requests, and still gives a feasible route.
pub fn assert_punctual(methods: &[Method], problem: impl Fn(Vec<[usize; 2]>) -> Problem) {
    let requests = (0..1200).map(|request| [2 * request + 1, 2 * request + 2]).collect();
    let instance = finish(generators::square(2401, 1).unwrap(), 0, problem(requests));
    for method in methods {
        let (start, deadline) = (Instant::now(), Deadline::after(Some(Duration::from_millis(10))));
        let limits = Limits { seed: 1, deadline, iterations: Some(u64::MAX), ..Limits::default() };
        checked_cost(method, &instance, &limits);
        // The margin is for a busy machine.
        assert!(start.elapsed() < Duration::from_secs(2), "{}", method.name);
    }
}

/// Each method refuses `instance`, with `word` in its reason.
pub fn assert_refused(methods: &[Method], instance: &Instance, word: &str) {
    for method in methods {
        let why = (method.run)(instance, &instance.distances(), &Limits::default()).unwrap_err();
        assert!(why.0.contains(word), "{}: {why:?}", method.name);
    }
}
