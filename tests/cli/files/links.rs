//! Links, named pipes, the shell's redirections, and a file's attributes.

use std::fs::{self, File};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown, symlink};
use std::process::{Command, Output};
use std::time::{Duration, SystemTime};

use crate::{Folder, PROGRAM, messages};

const TEXT: &[u8] = b"(a:1,b:2);\n";

/// A folder with the text as `a`, and its archive as `a.trk`.
fn with_archive() -> Folder {
    let folder = Folder::new().with("a", TEXT);
    folder.text("encode a", "");
    folder
}

/// Runs a script in which `$0` is the program.
fn shell(folder: &Folder, script: &str) -> Output {
    Command::new("sh").args(["-c", script, PROGRAM]).current_dir(&folder.0).output().unwrap()
}

#[test]
fn a_link_at_the_output_is_replaced_and_its_target_stays() {
    for (args, target) in
        [("encode a", "mine"), ("encode a -o a.trk", "mine"), ("encode a", "none")]
    {
        let folder = Folder::new().with("a", TEXT).with("mine", "mine");
        symlink(target, folder.path("a.trk")).unwrap();
        folder.fails(1, args, "", "a.trk already exists");
        folder.text(&format!("{args} -f"), "");
        assert!(!folder.path("a.trk").is_symlink());
        assert_eq!(folder.names(), ["a", "a.trk", "mine"]);
        assert_eq!(folder.read("mine"), b"mine");
    }
}

#[test]
fn an_input_is_never_written_under_any_name() {
    let folder = with_archive();
    let stored = folder.read("a.trk");
    symlink("a", folder.path("soft")).unwrap();
    fs::hard_link(folder.path("a"), folder.path("hard")).unwrap();
    for args in [
        "encode -f -o a <a",
        "encode -f a -o soft",
        "encode -f soft -o a",
        "encode -f a -o hard",
        "encode -c a >>a",
        "decode -f -o a.trk <a.trk",
        "encode -f a a.trk",
    ] {
        let output = shell(&folder, &format!("\"$0\" {args}"));
        assert!(!output.status.success() && messages(&output).contains("is the input"), "{args}");
        assert!(folder.read("a") == TEXT && folder.read("a.trk") == stored, "{args}");
    }
}

#[test]
fn a_file_that_the_shell_opened_is_added_to() {
    for args in ["-o /dev/fd/1 >>log", "-o /dev/fd/3 3>>log", "-o out >>log"] {
        let folder = with_archive().with("log", "earlier\n");
        symlink("/dev/stdout", folder.path("out")).unwrap();
        let output = shell(&folder, &format!("\"$0\" decode -f a.trk {args}"));
        assert!(output.status.success(), "{args}: {}", messages(&output));
        assert_eq!(folder.read("log"), [b"earlier\n", TEXT].concat());
    }
}

#[test]
fn named_pipes_are_read_and_written() {
    let folder = Folder::new();
    assert!(shell(&folder, "mkfifo in out").status.success());
    let mut child = folder.command("encode in -o out").spawn().unwrap();
    fs::write(folder.path("in"), TEXT).unwrap();
    assert_eq!(folder.bytes("decode", folder.read("out")), TEXT);
    assert!(child.wait().unwrap().success());
    assert!(folder.path("out").metadata().unwrap().file_type().is_fifo());
}

#[test]
fn the_owner_mode_and_time_are_kept_but_no_set_id_bit() {
    let folder = Folder::new().with("a", TEXT);
    let time = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
    File::open(folder.path("a")).unwrap().set_modified(time).unwrap();
    // Only the superuser can give a file away. For others the owner is their own.
    _ = chown(folder.path("a"), Some(4321), Some(1234));
    fs::set_permissions(folder.path("a"), PermissionsExt::from_mode(0o6750)).unwrap();
    folder.text("encode a", "");
    folder.text("decode a.trk -o back", "");
    let [original, stored, back] =
        ["a", "a.trk", "back"].map(|name| folder.path(name).metadata().unwrap());
    for own in [stored, back] {
        assert_eq!((own.uid(), own.gid()), (original.uid(), original.gid()));
        assert_eq!((own.mode() & 0o7777, own.modified().unwrap()), (0o750, time));
    }
}
