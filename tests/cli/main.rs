//! The `treerank` program, as a user runs it.

#[path = "../support/mod.rs"]
mod support;

mod dictionaries;
mod explain;
mod files;
#[cfg(unix)]
mod interruptions;
#[cfg(unix)]
mod manual;
mod pages;
mod phylogenies;
mod rows;
mod trees;
mod views;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_treerank");

/// A temporary folder in which the program runs.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(self, name: &str, bytes: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), bytes).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let files = self.0.path().read_dir().unwrap();
        let mut names: Vec<_> =
            files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, args: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(args.split_whitespace()).current_dir(&self.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, args: &str, input: impl AsRef<[u8]>) -> Output {
        let mut child = self.command(args).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref());
        std::thread::scope(|scope| {
            // The program may end without reading.
            scope.spawn(move || stdin.write_all(input));
            child.wait_with_output().unwrap()
        })
    }

    /// The standard output of a run that must succeed.
    fn bytes(&self, args: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
        let output = self.run(args, input);
        assert!(output.status.success(), "{args}: {}", messages(&output));
        output.stdout
    }

    fn text(&self, args: &str, input: impl AsRef<[u8]>) -> String {
        String::from_utf8(self.bytes(args, input)).unwrap()
    }

    /// What a terminal gets, unless util-linux's `script` is not there to make one.
    #[cfg(target_os = "linux")]
    fn on_a_terminal(&self, args: &str) -> Option<String> {
        let mut script = Command::new("script");
        script.args(["-qec", &format!("\"$PROGRAM\" {args}"), "/dev/null"]).current_dir(&self.0);
        let output = script
            .envs([("PROGRAM", PROGRAM), ("SHELL", "/bin/sh"), ("TERM", "xterm")])
            .output()
            .ok()?;
        Some(String::from_utf8(output.stdout).unwrap())
    }

    fn fails(&self, status: i32, args: &str, input: impl AsRef<[u8]>, message: &str) {
        let output = self.run(args, input);
        assert_eq!(output.status.code(), Some(status), "{args}: {}", messages(&output));
        assert!(messages(&output).contains(message), "{args}: {}", messages(&output));
    }
}

/// The bytes of each line that `pack` printed.
fn stored(lines: &str) -> Vec<Vec<u8>> {
    lines.lines().map(|line| hex::decode(&line["0x".len()..]).unwrap()).collect()
}

fn messages(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}
