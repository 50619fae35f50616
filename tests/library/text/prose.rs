//! Newick among other text, and Newick that may not mean what it says.

use treerank::{Column, Form, ReadOptions};

use super::{read, read_with};

const FIRST: &str = "((ash:1,elm:2):1,oak:3);";
const SECOND: &str = "((ash:1,oak:2):1,elm:3);";

/// Texts in which `@` stands for a tree, and their lines of other text.
const SURROUNDINGS: &[(&str, u64)] = &[
    ("Iteration\tPosterior\tpsi\n0\t-12.5\t@\n10\t-11.5\t@\n", 3),
    ("psi\tweight\n@\t0.75\n@\t0.25\n", 3),
    ("NAMES\tash\nTREE\t1\t9\t@\nSPR\t9\t1\t2.0\nTREE\t10\t20\t@\n", 4),
    ("n,tree\r\n1,\"@\"\r\n2,\"@\"\r\n", 3),
    ("n;tree\n1;\"@\"\n2;\"@\"\n", 3),
    ("ms 3 2 -T\n11 22 33\n\n//\n@\nsegsites: 1\npositions: 0.5\n0\n1\n\n//\n@\n", 3),
    ("@ -Ploglik = 2.5\n Elapsed (in all): 3 s\n-----\n @, with -loglik 2.75\n", 4),
    ("{\"trees\": [\"@\",\n\"@\"], \"call\": \"place -c (x, y)\"}", 2),
    ("[INFO] Don't stop: f(x) = 3 (see Ray, 1686); done\n1) best: @\n2) next: @\n", 3),
    (">gene1\n@\n>gene2\n@\n", 2),
    ("n\tinterval\tname\ttree\n1\t(0.1,0.5)\tAcer (maple)\t@\n2\t(0,1]\t\t@\n", 3),
];

fn filled(text: &str, first: &str, second: &str) -> String {
    text.replacen('@', first, 1).replacen('@', second, 1)
}

#[test]
fn trees_are_found_and_the_rest_is_summed_up() {
    let strict = ReadOptions::new().with_strict(true);
    for &(text, lines) in SURROUNDINGS {
        let text = filled(text, FIRST, SECOND);
        let found = read(&text, Form::Newick);
        assert_eq!((found.sound(), found.passed), (format!("{FIRST} {SECOND}"), lines), "{text}");
        assert!(!read_with(&text, Form::Newick, &strict).errors.is_empty(), "{text}");
    }
}

#[test]
fn a_broken_tree_never_passes_for_text() {
    let cut_off = (2..SECOND.len()).map(|end| SECOND[..end].to_string());
    let headless = (1..SECOND.rfind(',').unwrap()).map(|start| SECOND[start..].to_string());
    let gapped = (0..SECOND.len()).map(|at| [&SECOND[..at], &SECOND[at + 1..]].concat());
    let mut passed = Vec::new();
    for broken in cut_off.chain(headless).chain(gapped) {
        for (text, _) in SURROUNDINGS.iter().chain([&("@\n@\n", 0)]) {
            for text in [filled(text, FIRST, &broken), filled(text, &broken, FIRST)] {
                let found = read(&text, Form::Newick);
                if found.errors.is_empty() && found.trees.len() != 2 {
                    passed.push(text);
                }
            }
        }
    }
    assert!(passed.is_empty(), "{passed:#?}");
}

#[test]
fn a_row_that_is_cut_off_is_named_and_can_be_skipped() {
    let text = format!("n\ttree\n1\t{FIRST}\n2\t((ash:1,e\n3\t{SECOND}\n");
    read(&text, Form::Newick).assert_error("line 3, column 12: the row ends");
    let skipped = read_with(&text, Form::Newick, &ReadOptions::new().with_skip_bad(true));
    skipped.assert_doubt("skipped");
    assert_eq!(skipped.trees, [FIRST, SECOND]);
    assert_eq!(read("n\ttree\n1\t(a,b);\n2\t(a, c)\n", Form::Newick).sound(), "(a,b); (a, c);");
}

#[test]
fn only_the_first_skipped_trees_are_told_one_by_one() {
    let text = "(a,b));\n".repeat(25) + FIRST;
    let found = read_with(text, Form::Newick, &ReadOptions::new().with_skip_bad(true));
    assert_eq!((found.trees.len(), found.doubts.len()), (1, 21));
    assert_eq!(found.doubts[20], "more bad trees were skipped: 5");
}

#[test]
fn a_column_is_chosen_by_its_name_or_number() {
    for separator in ["\t", ",", " "] {
        let text = format!("n|Species|gene\n1|{FIRST}|{SECOND}\n").replace('|', separator);
        let column = |column: &str| {
            let options = ReadOptions::new().with_column(column.parse().unwrap());
            read_with(&text, Form::Newick, &options)
        };
        assert_eq!(["species", "2"].map(|name| column(name).sound()), [FIRST; 2]);
        assert_eq!(["gene", "3"].map(|name| column(name).sound()), [SECOND; 2]);
        column("4").assert_error("the trees stand in another column");
        assert!(column("locus").errors[0].contains("no header has a column of this name"));
    }
    read(format!("a\tb\n{FIRST}\t{SECOND}\n"), Form::Newick).assert_doubt("more than one column");
    assert!("0".parse::<Column>().is_err());
}

#[test]
fn a_table_with_no_newick_is_no_tree() {
    for text in
        ["id;parent\n1;\n2;1\n", "7;\n8;7\n", "id;parent;\n1;;\n", "a;b\nc;b\n", "a,b\nc,b\n"]
    {
        read(text, Form::Newick).assert_error("Some(Edges)");
    }
    read("(S (NP it) (VP grows))", Form::Newick).assert_error("Some(Brackets)");
}

#[test]
fn a_simmap_length_is_one_word() {
    let text = "((ash:{wet,0.1:dry,0.2},elm:{dry,0.3}):[&rate=1]{0,1},oak:{wet,1});";
    let tree: treerank::NewickTree = text.parse().unwrap();
    assert_eq!(tree.shape().to_string(), "((,),);");
    assert_eq!(tree.nodes().values()[2].length.as_deref(), Some("{wet,0.1:dry,0.2}"));
    read("(ash:{wet,0.1,elm:1);", Form::Newick).assert_error("this '{' is never closed");
}

#[test]
fn a_second_semicolon_on_the_line_is_no_tree() {
    assert_eq!(read("(a,b);;\n(c,d); ;\n;\n", Form::Newick).sound(), "(a,b); (c,d); ;");
}

#[test]
fn each_doubt_is_told_once() {
    for (tree, cause) in [
        ("((ash:0,5,elm:1,25):0,1,oak:2,0);\n", "decimal commas"),
        ("(ash:1,5E-3,elm:2);\n", "decimal commas"),
        ("((ash,(elm)#H1),(#H1,oak));\n", "network"),
        ("((ash,(elm)x#LGT2:1),(x#LGT2:::0.4,oak));\n", "network"),
    ] {
        read(tree.repeat(3), Form::Newick).assert_doubt(cause);
    }
    read("(ash:0,5,elm:1,5):0,0;", Form::Newick).assert_error("decimal commas");
    for innocent in ["((1:1,2:1):1,3:2);", "(a:0.5,7,b:1,8);", "((a #1,b) #1,c#H1);"] {
        assert_eq!(read(innocent, Form::Newick).sound(), innocent);
    }
}
