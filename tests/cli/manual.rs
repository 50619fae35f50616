//! The sessions in the docs: each `$` command of a `console` block prints what follows it.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::support::project;
use crate::{Folder, PROGRAM};

#[test]
fn the_docs_show_what_the_commands_print() {
    let mut path = Path::new(PROGRAM).parent().unwrap().as_os_str().to_owned();
    path.extend([":".into(), env::var_os("PATH").unwrap()]);
    for page in ["README.md", "docs/cli.md", "docs/topologies.md", "docs/views.md"] {
        let (folder, text) = (Folder::new(), fs::read_to_string(project(page)).unwrap());
        fs::create_dir(folder.path("samples")).unwrap();
        fs::copy(project("samples/posterior.nwk"), folder.path("samples/posterior.nwk")).unwrap();
        let blocks =
            text.split("```console").skip(1).map(|rest| rest.split_once("\n```").unwrap().0);
        let steps: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
        assert!(steps.len() > 3);
        for step in steps {
            let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
            let script = format!("exec 2>&1; {command}");
            let output = Command::new("sh")
                .args(["-c", &script])
                .env("PATH", &path)
                .current_dir(&folder.0)
                .output();
            assert_eq!(
                String::from_utf8(output.unwrap().stdout).unwrap().trim_end(),
                expected,
                "{command}"
            );
        }
    }
}
