//! A search that is stopped and resumed, or split twice and merged, ends at the oracle's optimum.

use std::sync::Arc;

use crate::common::methods::{has_proofs, solve};
use haulcut_models::{Checkpoint, Proven, Recorder, Settings, Solved};
use haulcut_problems::Instance;

use super::proofs::{assert_proves, record, solve_with_proof};

/// Checks the bound, and says whether the result is final.
fn is_final(instance: &Instance, optimum: Option<i64>, solved: &Solved) -> bool {
    let cost = solved.route.as_ref().map(|route| instance.check(route).unwrap() as i64);
    let bound = if let Proven::AtLeast(bound) = solved.proven { Some(bound) } else { None };
    assert!(bound.unwrap_or(i64::MAX) <= optimum.unwrap_or(i64::MAX), "{instance:?}");
    bound == cost
}

pub fn agree_when_resumed(instance: &Instance, optimum: Option<i64>, settings: &Settings) {
    let (folder, distances) = (tempfile::tempdir().unwrap(), instance.distances());
    let (path, record) = (folder.path().join("checkpoint"), record(instance, &distances));
    Checkpoint::new(Some(&path), &record, settings.formulation).write().unwrap();
    let ends = (0..20).any(|run| {
        let checkpoint = Arc::new(Checkpoint::open(&path, instance, &record, None).unwrap());
        let settings = Settings {
            checkpoint: Some(Arc::clone(&checkpoint)),
            ..settings.with_search(|search| search.node_limit = Some(1 << run))
        };
        let solved = solve(instance, &distances, &settings).unwrap();
        checkpoint.write().unwrap();
        is_final(instance, optimum, &solved)
    });
    assert!(ends, "{instance:?}");
}

pub fn agree_when_split(instance: &Instance, optimum: Option<i64>, settings: &Settings) {
    let (folder, distances) = (tempfile::tempdir().unwrap(), instance.distances());
    let (record, mut proofs) = (record(instance, &distances), Vec::new());
    let mut run = |checkpoint: Checkpoint, open_limit| {
        let checkpoint = Arc::new(checkpoint);
        let settings = Settings {
            checkpoint: Some(Arc::clone(&checkpoint)),
            ..settings.with_search(|search| search.open_limit = open_limit)
        };
        let solved = if has_proofs(instance, settings.formulation) {
            proofs.push(folder.path().join(format!("{}.proof", proofs.len())));
            solve_with_proof(instance, &settings, proofs.last().unwrap())
        } else {
            solve(instance, &distances, &settings).unwrap()
        };
        is_final(instance, optimum, &solved);
        drop(settings);
        Arc::into_inner(checkpoint).unwrap()
    };
    let whole = run(Checkpoint::new(None, &record, settings.formulation), Some(2));
    let mut files = 0;
    let mut split = |checkpoint: Checkpoint| {
        <[_; 2]>::try_from(checkpoint.split(2).unwrap()).unwrap().map(|bytes| {
            files += 1;
            let path = folder.path().join(format!("{files}.checkpoint"));
            std::fs::write(&path, bytes).unwrap();
            Checkpoint::open(&path, instance, &record, None).unwrap()
        })
    };
    let [first, second] = split(whole);
    let [third, fourth] = split(run(second, Some(3)));
    let parts = [first, third, fourth].map(|part| run(part, None));
    is_final(instance, optimum, &Checkpoint::merge(&parts[..2], &distances).unwrap().solved);
    let half = Checkpoint::merge(&parts[1..], &distances).unwrap();
    is_final(instance, optimum, &half.solved);
    assert_eq!(half.missing, [1]);
    let merged = Checkpoint::merge(&parts, &distances).unwrap().solved;
    assert!(is_final(instance, optimum, &merged), "{instance:?}");
    if !proofs.is_empty() {
        let path = folder.path().join("joined");
        let joined = Recorder::new(&path, &record, &proofs).unwrap();
        joined.claim(&merged.proven, merged.route.as_deref());
        joined.finish().unwrap();
        assert_proves(instance, optimum, &path);
    }
}
