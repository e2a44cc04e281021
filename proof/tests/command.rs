//! The `haulcut-verify` command, run as users run it.

use std::process::Command;

const PROOF: &str = "../tests/samples/run-v1.proof";

/// Verifies the sample with some options, and gives the exit status and the standard output.
fn verify(options: &[&str]) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_haulcut-verify"));
    let output = command.args(["../instances/harbour.json", PROOF]).args(options).output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn it_takes_the_overrides_of_the_proof_and_says_so() {
    let taken =
        format!("overrides taken from {PROOF}: --capacity 12 --max-visits 3 --no-preemptive");
    assert_eq!(verify(&[]), (Some(0), format!("optimal: 406\n{taken}\n")));
}

#[test]
fn it_names_an_option_that_differs() {
    for (options, clause) in [
        (&["--capacity", "9"][..], "with --capacity 12, not --capacity 9"),
        (&["--no-stored-overrides"], "with --capacity 12, which is not given"),
    ] {
        let (status, text) = verify(options);
        assert!(status == Some(1) && text.contains(clause), "{text}");
    }
}
