//! Signals, a full disk and little memory.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ChildStdin, Command, Output, Stdio};

use crate::support::phylogenies;
use crate::{Folder, PROGRAM, messages};

/// Runs the program after a shell's `ulimit`.
fn limited(folder: &Folder, limit: &str, args: &str) -> Output {
    let script = format!("ulimit {limit} && exec \"$0\" {args}");
    Command::new("sh").args(["-c", &script, PROGRAM]).current_dir(&folder.0).output().unwrap()
}

const ENCODE: &str = "encode -f -o a.trk --max-block-bytes 50000";

/// Signals a program in the midst of its input, and gives that input's open end.
fn interrupt(child: &mut Child, signal: &str) -> ChildStdin {
    // More than a pipe holds, so the program is at work when this returns.
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(phylogenies(1000, 20, 1).as_bytes()).unwrap();
    let script = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    stdin
}

#[test]
fn a_hang_up_is_ignored_under_nohup() {
    let (folder, mut nohup) = (Folder::new(), Command::new("nohup"));
    nohup.arg(PROGRAM).args(ENCODE.split(' ')).current_dir(&folder.0);
    nohup.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    let mut child = nohup.spawn().unwrap();
    drop(interrupt(&mut child, "HUP"));
    assert!(child.wait().unwrap().success());
    assert_eq!(folder.text("check a.trk", ""), "a.trk: ok, 1000 trees\n");
}

/// Whether the tests were started with a signal ignored, as a shell's background jobs are.
fn is_ignored(signal: &str) -> bool {
    Command::new("sh").args(["-c", &format!("kill -{signal} $$")]).status().unwrap().success()
}

#[test]
fn a_signal_ends_the_program_and_never_harms_the_old_file() {
    let signals = [("HUP", 1), ("INT", 2), ("KILL", 9), ("TERM", 15)];
    for (signal, number) in signals.into_iter().filter(|signal| !is_ignored(signal.0)) {
        let folder = Folder::new().with("a.trk", "mine");
        let mut child = folder.command(ENCODE).spawn().unwrap();
        let _stdin = interrupt(&mut child, signal);
        // A shell stops its loop only if the program dies by the signal itself.
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(folder.read("a.trk"), b"mine");
        // No program can catch KILL, so its hidden temporary file stays.
        assert_eq!(folder.names().len(), 1 + usize::from(signal == "KILL"), "{signal}");
    }
}

#[test]
fn a_signal_leaves_nothing_of_a_dictionary() {
    let folder = Folder::new();
    let mut child = folder.command("train -o a.trd").spawn().unwrap();
    let _stdin = interrupt(&mut child, "TERM");
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert!(folder.names().is_empty());
}

#[test]
fn a_full_disk_leaves_no_partial_file() {
    let folder = Folder::new().with("a", phylogenies(300, 20, 2));
    folder.text("encode a", "");
    let before = [folder.read("a"), folder.read("a.trk")];
    for args in ["encode -f a", "decode -f a.trk", "encode a -o new"] {
        let output = limited(&folder, "-f 4", args);
        assert!(
            output.status.code() == Some(1) && messages(&output).contains("cannot write"),
            "{args}"
        );
        assert_eq!(folder.names(), ["a", "a.trk"]);
        assert!([folder.read("a"), folder.read("a.trk")] == before);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn inputs_just_past_each_limit_are_refused_in_256_mib() {
    // A modelled record of 2^26 + 1 nodes, and a blob of more than 2^25 inner nodes.
    let folder =
        Folder::new().with("record", "158180802000").with("blob", "01".repeat((1 << 23) + 9));
    let block = crate::support::project("tests/golden/v1/fail/past-the-limit.trk");
    let folder = folder.with("block.trk", std::fs::read(block).unwrap());
    for args in [
        "random ordered 67108865",
        "count binary 100001",
        "unrank permutation 100001 0",
        "random twintree 20001",
        "convert ordered record --from record",
        "convert binary blob --from blob",
        "decode block.trk --threads 1",
    ] {
        let output = limited(&folder, "-v 262144", args);
        assert!(
            messages(&output).contains("raise the limit with --max-"),
            "{args}: {}",
            messages(&output)
        );
    }
}
