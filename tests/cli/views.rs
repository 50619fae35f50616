//! `view` and `query`, and `info` and `check` on views.

use serde_json::Value;
use treerank::view::View;

use crate::support::utf16;
use crate::{Folder, messages};

const TREE: &str = "(((ash:1,'wych elm':2)90:0.5,oak:3)broad:1,(fir:1,yew:1.25)90:2)trees;\n";

fn with_view() -> Folder {
    let folder = Folder::new();
    folder.bytes("view -o a.trn", TREE);
    folder
}

#[test]
fn each_question_has_its_answer() {
    let folder = with_view();
    for (question, answer) in [
        ("lineage wych_elm yew", "trees\tbroad\t90\twych elm\ntrees\t90\tyew\n"),
        ("lca ash oak wych_elm", "trees\tbroad\n"),
        ("distance ash yew", "5.75\n"),
        ("subtree ash oak", "((ash:1,'wych elm':2)90:0.5,oak:3)broad:1;\n"),
        ("induced yew ash oak ash", "((ash:1.5,oak:3)broad:1,yew:3.25)trees;\n"),
    ] {
        assert_eq!(folder.text(&format!("query a.trn {question}"), ""), answer);
        assert_eq!(folder.text(&format!("query - {question}"), folder.read("a.trn")), answer);
    }
}

#[test]
fn a_list_of_names_is_read_as_editors_save_it() {
    let folder = with_view();
    let list = "\u{feff}ash \r\n\r\n wych elm\r";
    for list in [list.into(), utf16(list, u16::to_le_bytes), b"ash\nwych_elm".to_vec()] {
        assert_eq!(folder.text("query a.trn distance --names -", &list), "3\n");
        assert_eq!(folder.text("query a.trn lca oak --names -", &list), "trees\tbroad\n");
    }
    folder.fails(1, "query a.trn lca --names -", "\n", "there are no names");
    folder.fails(2, "query - lca --names -", "", "cannot both");
    folder.fails(2, "query a.trn distance ash", "", "takes two names");
    folder.fails(2, "query a.trn induced", "", "NAME");
}

#[test]
fn no_answer_comes_for_a_name_that_is_unknown_or_shared() {
    let folder = with_view();
    let output = folder.run("query a.trn lineage ash Oak larch", "");
    assert_eq!((output.status.code(), &*output.stdout), (Some(1), &b""[..]));
    assert!(messages(&output).contains(r#""Oak" (did you mean "oak"?) or "larch""#));
    folder.fails(1, "query a.trn subtree 90", "", r#"2 nodes have this name ("90")"#);
}

#[test]
fn a_view_is_made_from_any_form_with_names() {
    let nexus = "#NEXUS\nbegin trees; translate 1 ash, 2 'wych\telm';\ntree t = (1,2)top;\nend;\n";
    for (flags, text, name, lineage) in [
        ("", nexus, "ash", "top\tash\n"),
        ("--from edges", "id,parent\ntop,\nash,top\n", "ash", "top\tash\n"),
        ("--from brackets", "(S (NP ash) (VP grows))", "grows", "S\tVP\tgrows\n"),
        ("--tree 2", "(a,b)c;\n(a,b)d;\n(a,b)e;\n", "a", "d\ta\n"),
    ] {
        let view = Folder::new().bytes(&format!("view {flags}"), text);
        assert_eq!(Folder::new().text(&format!("query - lineage {name}"), view), lineage);
    }
    let folder = Folder::new().with("a.trn", Folder::new().bytes("view", nexus));
    assert_eq!(folder.text("query a.trn lineage --names -", "wych\telm"), "top\twych\\telm\n");
}

#[test]
fn view_says_what_it_leaves_out_and_writes_nothing_on_a_fault() {
    let folder = Folder::new().with("a.nwk", TREE);
    let told = messages(&folder.run("view -q", "[w]\n(a:1[x],b:1:90,c)[y]; [z]\n"));
    for warning in ["4 comments", "1 field after a second colon", "1 edge with no length"] {
        assert!(told.contains(warning), "{told}");
    }
    assert_eq!(messages(&folder.run("view -q", TREE)), "");
    folder.fails(1, "view -o b.trn", "(a,b);(a,c);", "choose with --tree K");
    folder.fails(1, "view -o b.trn --tree 3", "(a,b);(a,c);", "no tree 3: it holds 2");
    folder.fails(1, "view -o b.trn", "(a:x,b);", "filter --drop lengths");
    folder.fails(1, "view a.nwk -fo a.nwk", "", "it is never replaced");
    folder.fails(2, "view a.nwk", "", "-o VIEW");
    assert_eq!(folder.names(), ["a.nwk"]);
}

#[test]
fn info_and_check_take_each_kind() {
    let plain = View::encode(&TREE.parse().unwrap()).unwrap();
    let folder = with_view().with("a.trv", plain);
    folder.bytes("encode --fast -o a.trk", TREE);
    for (file, kind, version, checked) in [
        ("a.trn", "named view", 1, "a named view of 9 nodes"),
        ("a.trv", "view", 1, "a view of 9 nodes"),
        ("a.trk", "archive", 2, "1 tree"),
    ] {
        let info: Value =
            serde_json::from_str(&folder.text(&format!("info --json {file}"), "")).unwrap();
        assert_eq!((&info["kind"], &info["version"]), (&kind.into(), &version.into()));
        assert_eq!(
            (&info["nodes"], &info["stored_bytes"]),
            (&9.into(), &folder.read(file).len().into())
        );
        assert_eq!(folder.text(&format!("check {file}"), ""), format!("{file}: ok, {checked}\n"));

        let mut bytes = folder.read(file);
        let at = bytes.len() - 5;
        bytes[at] ^= 1;
        folder.fails(1, "check", &bytes, "damaged");
    }
}

#[test]
fn query_refuses_what_is_not_a_sound_named_view() {
    let folder = with_view();
    let mut bytes = folder.read("a.trn");
    folder.fails(1, "query - lca ash", &bytes[..90], "truncated");
    bytes[90] ^= 1;
    folder.fails(1, "query - lca ash", &bytes, "checksum");
    folder.fails(1, "query - lca ash", TREE, "treerank view writes one");
    folder.fails(1, "query - lca ash", folder.bytes("encode", TREE), "it is an archive");
}
