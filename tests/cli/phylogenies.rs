//! `filter` and `topologies`, and the flags for reading trees.

use serde_json::{Value, json};

use crate::{Folder, messages};

/// A tree for each number, which has it as a length.
fn numbered(numbers: impl IntoIterator<Item = u32>) -> String {
    numbers.into_iter().map(|number| format!("(a:{number},b);\n")).collect()
}

#[test]
fn filter_changes_the_form_or_what_is_asked() {
    let folder = Folder::new();
    for (args, input, expected) in [
        ("", "[&R] ('b_c':1:2[x],\n a);", "[&R] ('b_c':1:2[x],a);\n"),
        ("--drop lengths,supports --drop comments", "(a:1[x],b)9;", "(a,b);\n"),
        ("--digits 2 --sort --unrooted", "(c:0.104,(b:1,a:1):0.104);", "(a:1,b:1,c:0.21);\n"),
        ("--to brackets", "((a)x,b)y;", "(y (x a) b)\n"),
        ("--to edges", "(=a:1)b;", "id,parent,label,length,tree\nb,,b,,1\n'=a,b,'=a,1,1\n"),
        ("--from edges --columns 2,1", "a b\nb c\n", "((c)b)a;\n"),
        ("--from parents --first-id 1", "0 1 1", "(2,3)1;\n"),
        ("--from brackets --to parents", "(S (N a) b)", "-1 0 1 0\n"),
        ("--column gene", "species\tgene\n(a,b);\t(c,d);\n", "(c,d);\n"),
        ("--skip-bad --strict", "(a,b));\n(c,d);\n", "(c,d);\n"),
    ] {
        assert_eq!(folder.text(&format!("filter {args}"), input), expected, "{args}");
    }
}

#[test]
fn burn_in_and_thinning_work_on_a_file_a_pipe_and_an_archive() {
    let text = numbered(0..100);
    let folder = Folder::new().with("run", &text);
    let stored = folder.bytes("encode -c", &text);
    for (flags, kept) in [
        ("--burnin 97", numbered(97..100)),
        ("--burnin 29%", numbered(29..100)),
        ("--burnin 98.9%", numbered(98..100)),
        ("--every 40", numbered([0, 40, 80])),
        ("--burnin 25% --every 30", numbered([25, 55, 85])),
    ] {
        assert_eq!(folder.text(&format!("filter run {flags}"), ""), kept, "{flags}");
        assert_eq!(folder.text(&format!("filter {flags}"), &text), kept, "{flags}");
        assert_eq!(folder.text(&format!("filter {flags}"), &stored), kept, "{flags}");
    }
}

#[test]
fn topologies_are_counted_over_files_with_a_burn_in_in_each() {
    let folder = Folder::new()
        .with("one.nwk", "((x,y),z);\n((ash,oak),red_elm);\n((oak,'red elm'),ash);\n")
        .with(
            "two.nex",
            "#NEXUS\nbegin trees; translate 1 ASH; tree a = (x,y); tree b = (1,(Red_elm,oak));",
        );
    let output = folder.run("topologies one.nwk two.nex - --burnin 1", "(x,y); (ash,oak);");
    assert_eq!(messages(&output), "treerank: 4 trees, taken as rooted: 3 topologies\n");
    assert_eq!(
        String::from_utf8(output.stdout).unwrap(),
        "2\t0.500000\t(ash,(oak,red_elm));\n1\t0.250000\t((ash,oak),red_elm);\n1\t0.250000\t(ash,oak);\n"
    );
}

#[test]
fn weights_take_the_place_of_counts() {
    let (folder, run) =
        (Folder::new(), "[&W 1/4] (a,(b,c));\n[&W 1/2] ((a,b),c);\n[&W 1/2] ((a,b),c);");
    assert_eq!(
        folder.text("topologies --weights", run),
        "1\t0.800000\t((a,b),c);\n0.25\t0.200000\t(a,(b,c));\n"
    );
    let found: Value =
        serde_json::from_str(&folder.text("topologies --weights --json", run)).unwrap();
    assert_eq!(
        found["topologies"][1],
        json!({"count": 0.25, "share": 0.2, "newick": "(a,(b,c));"})
    );
}

#[test]
fn a_flag_settles_the_rooting() {
    let (folder, mixed) = (Folder::new(), "((a,b),c);\n(a,b,c);\n");
    folder.fails(1, "topologies --skip-bad", mixed, "line 2, column 1: this tree is unrooted");
    folder.fails(1, "topologies", mixed, "choose with --rooted or --unrooted");
    assert_eq!(
        folder.text("topologies --rooted", mixed),
        "1\t0.500000\t((a,b),c);\n1\t0.500000\t[&R] (a,b,c);\n"
    );
    let found: Value =
        serde_json::from_str(&folder.text("topologies --unrooted --json", mixed)).unwrap();
    let row = json!({"count": 2, "share": 1.0, "newick": "(a,b,c);"});
    assert_eq!(
        found,
        json!({"trees": 2, "rooted": false, "taxa": ["a", "b", "c"], "topologies": [row]})
    );
}

#[test]
fn any_command_reads_any_form_with_names() {
    let (folder, table) = (Folder::new(), "id,parent\nx,top\nb,x\na,x\nc,top\n");
    for (args, expected) in [
        ("topologies", "1\t1.000000\t((a,b),c);\n"),
        ("convert binary", "((,),);\n"),
        ("convert phylogeny", "((0,1),2);\n"),
        ("draw ordered --labels", "top\n├─ x\n│  ├─ b\n│  └─ a\n└─ c\n"),
    ] {
        assert_eq!(folder.text(&format!("{args} --from edges"), table), expected);
    }
    assert_eq!(folder.text("draw binary --labels", "(a,'\x1b',);"), "●\n├─ a\n├─ \\u{1b}\n└─ ○\n");
}

#[test]
fn names_from_a_list_never_rename_a_leaf() {
    let folder = Folder::new().with("names", "elm\nred oak\nash\n");
    let named = folder.text("convert phylogeny --names names", "((red_oak,ash),elm);");
    assert_eq!(named, "((ash,'red oak'),elm);\n");
    for args in ["convert phylogeny", "convert phylogeny --to blob", "draw phylogeny"] {
        folder.fails(1, &format!("{args} --names names"), "((ash,elm),yew);", "\"yew\"");
    }
}

#[test]
fn a_doubt_or_other_text_gets_one_message() {
    let folder = Folder::new();
    for (args, input, message) in [
        ("filter --burnin 50%", "p\ttree\n.1\t(a,b);\n.2\t(a,b);\n", "on 3 lines, from line 1 on"),
        ("convert ordered", "(a:0,5,b:1);\n(a:0,5,b:1);\n", "with decimal points"),
        ("stats ordered", "((a)#H1,#H1);\n((a)#H1,#H1);\n", "this is a network"),
        ("rank phylogeny", "[&U] (a,b);\n[&U] (a,b);\n", "use --unrooted"),
        ("topologies -q", "[&W 2] (a,b);\n[&W 3] (a,b);\n", "use --weights"),
        ("filter --from edges", "1 1 0 0 0 1 -1\n2 3 1 0 0 1 1\n", "--columns"),
        ("topologies -q --skip-bad", "(a,a);\n(a,b);\n", "(\"a\"); skipped"),
    ] {
        let output = folder.run(args, input);
        let said = messages(&output);
        assert!(
            output.status.success() && said.lines().count() == 1 && said.contains(message),
            "{said}"
        );
    }
}

#[test]
fn a_refusal_names_its_cure() {
    let folder = Folder::new();
    for (status, args, input, message) in [
        (1, "filter", "n\ttree\n1\t((a,b),c\n", "--skip-bad"),
        (1, "filter", "(a(b,c));", "--skip-bad"),
        (1, "filter", "(S (N a))", "--from brackets"),
        (1, "filter", "id;parent\n1;\n", "--from edges"),
        (1, "filter --strict", "best: (a,b);", "a '(' follows a name"),
        (1, "filter --from edges", "a,b\n", "--columns"),
        (1, "rank rooted --from parents", "0 1 1", "--first-id"),
        (1, "filter --burnin 1", "(a,b);", "the burn-in leaves nothing of its 1 tree"),
        (1, "topologies", "((oak,elm),oak);", "repeated (\"oak\")"),
        (1, "topologies --weights", "[&W 0] (a,b);", "add up to 0"),
        (1, "encode -c", "<phyloxml></phyloxml>", "this is PhyloXML"),
        (2, "filter --burnin 0.25", "", "a percentage such as 25%"),
        (2, "filter --burnin 100%", "", "below 100"),
        (2, "filter --every 0", "", "--every"),
        (2, "filter --columns 1,2", "", "only for --from edges"),
        (2, "topologies --rooted --unrooted", "", "cannot be used with"),
    ] {
        folder.fails(status, args, input, message);
    }
}
