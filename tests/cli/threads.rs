//! Threads under the system's limits on memory.
#![cfg(target_os = "linux")]

use super::*;

fn limited(limit: &str, threads: usize) -> Run {
    let script =
        format!("ulimit {limit}; exec \"$0\" solve {BRANCHING} --json --threads {threads}");
    Run::of(Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_haulcut")]))
}

#[test]
fn threads_that_do_not_fit_are_left_out_with_a_note() {
    let optimum = &run(&format!("solve {BRANCHING} --json")).json(0)["cost"];
    for (limit, threads) in
        [("-v 100000", 2), ("-v 200000", 8), ("-v 300000", 8), ("-v 800000", 64), ("-d 100000", 64)]
    {
        let run = limited(limit, threads);
        let result = run.json(0);
        assert_eq!((&result["status"], &result["cost"]), (&json!("optimal"), optimum));
        assert!(run.err.contains(&format!("of the {threads} threads")), "{limit}: {}", run.err);
    }
}

#[test]
fn threads_that_fit_get_no_note() {
    let run = limited("-v 4000000", 4);
    assert!(run.exit == 0 && !run.err.contains("threads"), "{}", run.err);
}
