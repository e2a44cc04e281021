use crate::{HARBOUR, Scratch, haulcut, read};

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_earlier_file_whole_and_still_prints() {
    let scratch = Scratch::new();
    let saved = scratch.file("result.json", "earlier");
    // No file may grow past 512 bytes, as on a full disk.
    let limited = "trap '' XFSZ; ulimit -f 1; exec \"$@\"";
    let arguments = [
        "-c",
        limited,
        "sh",
        env!("CARGO_BIN_EXE_haulcut"),
        "solve",
        HARBOUR,
        "--json",
        "-o",
        &saved,
    ];
    let run = crate::Run::of(std::process::Command::new("sh").args(arguments));
    run.assert_fails(2, "cannot write");
    assert_eq!(run.json(2)["status"], "optimal");
    assert_eq!(read(&saved), "earlier");
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 1);
}

#[test]
fn a_missing_folder_is_noticed_before_the_solve() {
    let run = haulcut(&["solve", HARBOUR, "-o", &Scratch::new().path("absent/result.json")]);
    run.assert_fails(2, "absent/result.json");
    assert_eq!(run.out, "");
}

#[test]
fn the_instance_is_never_overwritten() {
    let scratch = Scratch::new();
    let file = scratch.file("instance.json", read(HARBOUR));
    haulcut(&["solve", &file, "-o", &file]).assert_fails(2, "overwrite an input");
    assert_eq!(read(&file), read(HARBOUR));
}

#[cfg(unix)]
#[test]
fn a_link_is_written_through() {
    let scratch = Scratch::new();
    let (real, link) = (scratch.file("real.json", "earlier"), scratch.path("link.json"));
    std::os::unix::fs::symlink(&real, &link).unwrap();
    assert_eq!(haulcut(&["solve", HARBOUR, "--json", "-o", &link]).out, read(&real));
}
