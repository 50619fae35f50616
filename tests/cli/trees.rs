//! The commands that work on a family's trees.

use std::collections::HashSet;

use serde_json::{Value, json};

use crate::support::all_families;
use crate::{Folder, messages};

#[test]
fn each_command_prints_its_result() {
    let folder = Folder::new();
    for (args, input, expected) in [
        ("rank binary", "((,),(,));\n;", "3 2\n0 0\n"),
        ("list binary 3", "", "(,(,(,)));\n(,((,),));\n((,),(,));\n((,(,)),);\n(((,),),);\n"),
        ("list permutation 2 --to bits", "", "0b0\n0b1\n"),
        ("count binary 36", "", "11959798385860453492\n"),
        ("count increasing 4 --by width", "", "1 1\n2 11\n3 11\n4 1\n"),
        ("count increasing 4 --by height --cumulative", "", "1 1\n2 15\n3 23\n4 24\n"),
        ("count increasing 4 --by branch", "", "1 6\n2 11\n3 6\n4 1\n"),
        ("count increasing 4 --by shape", "", "1 4 1\n2 2 3\n2 3 8\n3 2 11\n4 1 1\n"),
        ("unrank increasing 4 3 --to caterpillar", "", "134^^2^^\n"),
        ("convert binary - --to blob", "((a,b),(c,d):1);", "0x05\n"),
        ("convert binary --from record", "0405", "((,),(,));\n"),
        ("convert labeled:2 --from perm", "[3, 2, 0, 1]", "((3,2)1,4)0;\n"),
        (
            "convert twintree --to perm",
            "3 2\n3 1 4 0 0\n1 0 2 0 0\n4 0 0 3 0\n2 0 0 1 4\n",
            "3 4 1 2\n",
        ),
        ("convert phylogeny --unrooted", "(c,d,(b,a));", "(0,(1,(2,3)));\n"),
        ("draw rooted --from parents", "-1 0 1 0", "0\n├─ 1\n│  └─ 2\n└─ 3\n"),
        ("draw phylogeny", "(b,a);", "●\n├─ a\n└─ b\n"),
    ] {
        assert_eq!(folder.text(args, input), expected, "{args}");
    }
}

#[test]
fn a_tree_is_drawn_with_no_family() {
    let tree = "(b:1,a:2,c:3)top;";
    let folder = Folder::new().with("birds", tree).with("binary", tree);
    for args in ["draw", "draw -", "draw birds", "draw ./binary", "draw binary birds --labels"] {
        assert_eq!(folder.text(args, tree), "top\n├─ b\n├─ a\n└─ c\n", "{args}");
    }
    let has_bar = |args| folder.text(args, tree).contains(r#"class="scale""#);
    assert!(has_bar("draw --svg"));
    assert!(!has_bar("draw --svg --no-lengths") && !has_bar("draw ordered --svg --labels"));
    folder.fails(2, "draw binray", tree, "no file and no family");
    folder.fails(2, "draw birds birds", tree, "is no family");
    folder.fails(2, "draw --from blob", "0x05", "needs a family");
    folder.fails(1, "draw absent.nwk", "", "absent.nwk");
}

#[test]
fn every_family_goes_through_every_command() {
    let folder = Folder::new();
    for family in all_families() {
        let trees = folder.text(&format!("random {family} 60 --count 3 --seed 1"), "");
        for form in ["rank", "blob", "record"] {
            let stored = folder.text(&format!("convert {family} --to {form}"), &trees);
            assert_eq!(folder.text(&format!("convert {family} --from {form}"), stored), trees);
        }
        assert_eq!(folder.text(&format!("stats {family}"), &trees).lines().count(), 5);
        assert!(folder.text(&format!("draw {family}"), &trees).lines().count() >= 180);
        assert!(
            folder.text(&format!("draw {family} --svg"), &trees).matches("<circle").count() >= 180
        );
    }
}

/// These are promised never to change, so each value was recorded when its family was new.
#[test]
fn a_seed_gives_the_same_trees_in_every_release() {
    let folder = Folder::new();
    for (family, rank) in [
        ("binary", "86257"),
        ("ordered", "24768"),
        ("dary:3", "356542"),
        ("permutation", "377492657"),
        ("labeled:2", "476591798129636134562478"),
        ("increasing", "377492657"),
        ("rooted", "583175702011"),
        ("phylogeny", "4893036741"),
        ("twintree", "2901178"),
        ("unordered", "1416"),
        ("free", "177"),
        ("unordered-binary", "88"),
        ("multifurcating", "128075956410"),
        ("unrooted", "233001749"),
    ] {
        assert_eq!(
            folder.text(&format!("random {family} 12 --seed 7 --to rank"), ""),
            format!("12 {rank}\n")
        );
    }
    let unseeded: HashSet<_> = (0..3).map(|_| folder.text("random binary 100", "")).collect();
    assert_eq!(unseeded.len(), 3);
}

#[test]
fn stats_as_json() {
    let stats: Value =
        serde_json::from_str(&Folder::new().text("stats binary --json", "((,),(,));(,);")).unwrap();
    let first = json!({"size": 3, "height": 2, "width": 4, "natural_bits": 6, "bits": 3,
                       "natural_bytes": 1, "blob_bytes": 1, "record_bytes": 2});
    assert_eq!((&stats["family"], &stats["trees"][0]), (&json!("binary"), &first));
    assert_eq!((&stats["total"]["size"], &stats["total"]["height"]), (&json!(4), &json!(2)));
}

#[test]
fn names_are_saved_and_put_back() {
    let tree = "((ash,oak),'wych elm');\n";
    let folder =
        Folder::new().with("tree.nwk", tree).with("list.txt", "\u{feff}oak\r\nwych elm\r\n\r\nash");
    let blob = folder.text("convert phylogeny tree.nwk --to blob --save-names saved.txt", "");
    assert_eq!(folder.read("saved.txt"), b"ash\noak\nwych elm\n");
    for names in ["saved.txt", "list.txt", "tree.nwk"] {
        assert_eq!(
            folder.text(&format!("convert phylogeny --from blob --names {names}"), &blob),
            tree
        );
    }
    folder.fails(1, "convert phylogeny tree.nwk --save-names saved.txt", "", "already exists");
    folder.fails(1, "unrank phylogeny 4 0 --names saved.txt", "", "expected 4 names");
    assert!(messages(&folder.run("rank phylogeny", "(a,b);(a,c);")).contains("other names"));
}

#[test]
fn names_stay_text() {
    let (folder, tree) = (Folder::new(), "('<script>&\x1b[2J',b);");
    let svg = folder.text("draw phylogeny --svg", tree);
    assert!(svg.contains("&lt;script&gt;&amp;") && !svg.contains('\x1b'));
    assert!(folder.text("draw phylogeny", tree).contains(r"<script>&\u{1b}[2J"));
    assert!(!messages(&folder.run("rank binary", "(a,b,c)'\x1b[2J';")).contains('\x1b'));
}

#[test]
fn bad_data_is_1_and_bad_usage_is_2() {
    let folder = Folder::new();
    for (status, args, input, message) in [
        (
            1,
            "rank binary",
            "(a,\n(b,c,d));",
            "line 2, column 1: node 2 has 3 children, but a binary",
        ),
        (1, "rank binary", "((,);", "standard input: line 1, column 5"),
        (1, "rank binary", "", "holds no tree"),
        (1, "rank binary absent.nwk", "", "absent.nwk"),
        (1, "rank phylogeny", "(a,b,c);", "use --unrooted"),
        (1, "unrank binary 3 5", "", "rank out of range"),
        (1, "count binary 100000000", "", "raise the limit with --max-exact"),
        (1, "count twintree 20001", "", "--max-twintree"),
        (1, "random binary 3 --max-nodes 6", "", "--max-nodes"),
        (1, "rank binary --max-block-bytes 3", "(a,b);", "--max-block-bytes"),
        (2, "count oak 3", "", "a family is binary"),
        (2, "count dary 3", "", "dary:3"),
        (2, "count dary:1 3", "", "the arity is 1"),
        (2, "count binary 3 --by width", "", "only for the family increasing"),
        (2, "list binary 3 --to perm", "", "it has newick"),
        (2, "rank binary --from bits", "", "bits"),
        (2, "rank binary --unrooted", "", "only for the family phylogeny"),
        (2, "get a.trk 0", "", "counted from 1"),
    ] {
        folder.fails(status, args, input, message);
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = Folder::new().command("list binary 30").current_dir(".").spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), messages(&output)), (Some(0), String::new()));
}

#[test]
fn each_command_has_an_example_a_man_page_and_completions() {
    let folder = Folder::new();
    let completions = folder.text("completions bash", "");
    for command in
        "encode decode get info check filter topologies count list random rank unrank convert stats draw".split(' ')
    {
        assert!(folder.text(&format!("{command} --help"), "").contains("Example"), "{command}");
        assert!(folder.text(&format!("man {command}"), "").contains(".TH"), "{command}");
        assert!(completions.contains(command));
    }
}
