//! The notation of treebanks and parsers.

use treerank::{Form, NewickTree, TreeReader};

use super::{awkwardly_named, read, write};
use crate::support::on_small_stack;

#[test]
fn a_word_is_a_leaf() {
    for (text, trees) in [
        ("(S (NP (DT an) (NN ash))\n   (VP grows))", "(((an)DT,(ash)NN)NP,(grows)VP)S;"),
        ("( (S a) )\n\n( (S b) )", "((a)S); ((b)S);"),
        ("(S (, ,) (: ;) (`` \") (POS 's))", "((',')',',(';')':',('\"')``,('''s')POS)S;"),
        ("(call (name) (MISSING \")\"))", "(name,('\")\"')MISSING)call;"),
        (
            "(file [0, 0] - [1, 0] (name [0, 0] - [0, 3]))",
            "(name[[0, 0] - [0, 3]])file[[0, 0] - [1, 0]];",
        ),
        ("# a remark (\n*x* header *x*\n(S a)", "(a)S;"),
    ] {
        assert_eq!(read(text, Form::Brackets).sound(), trees, "{text}");
    }
}

#[test]
fn a_broken_tree_costs_no_other() {
    let found = read("(S a)\n(S (NP b)\n(S c)\n", Form::Brackets);
    found.assert_error("line 2, column 1: this '(' is never closed");
    assert_eq!(found.trees, ["(a)S;", "(c)S;"]);
    read("(S a))", Form::Brackets).assert_error("line 1, column 6: this ')' closes no '('");
    read("(a,b);", Form::Brackets).assert_error("Some(Newick)");
}

#[test]
fn any_name_reads_back() {
    for tree in awkwardly_named().map(|tree| [tree]) {
        let text = write(&tree, Form::Brackets);
        assert_eq!(
            read(&text, Form::Brackets).sound() + "\n",
            write(&tree, Form::Newick),
            "{text}"
        );
    }
}

#[test]
fn any_depth_goes_through_every_form() {
    on_small_stack(|| {
        let deep: [NewickTree; 1] =
            [format!("{}a{};", "(".repeat(50_000), ")".repeat(50_000)).parse().unwrap()];
        for form in [Form::Brackets, Form::Edges, Form::Parents] {
            let back = TreeReader::new(write(&deep, form).as_bytes(), form).next().unwrap();
            assert!(back.unwrap().shape() == deep[0].shape(), "{form}");
        }
    });
}

#[test]
fn a_field_is_a_comment_of_its_node() {
    for (text, trees) in [
        ("(pair key: (string)\n  value:\n (null))", "(string[key:],null[value:])pair;"),
        ("(sum left: (name x) op: \"+\")", "((x)name[left:],'\"+\"'[op:])sum;"),
        ("(A [0, 0] - [0, 1] b: (C))", "(C[b:])A[[0, 0] - [0, 1]];"),
        ("(a ; [0, 0] - [0, 1]\n (b))", "(b)a[[0, 0] - [0, 1]];"),
        ("(a [0,0]-[0,1])", "a[[0,0]-[0,1]];"),
        ("(file (IF test: (X)))", "((X[test:])IF)file;"),
        ("(S said: (NP it))", "('said:',(it)NP)S;"),
        ("(text see: this:)", "('see:','this:')text;"),
        ("(args \"(\" (x) \")\")", "('\"(\"',x,'\")\"')args;"),
    ] {
        assert_eq!(read(text, Form::Brackets).sound(), trees, "{text}");
    }
    let like_fields: [NewickTree; 1] = ["('z:','a:',(b)c,'d:','e f','g:',h)top;".parse().unwrap()];
    let text = write(&like_fields, Form::Brackets);
    assert_eq!(text, "(top (z:) (a:) (c b) (d:) \"e f\" g: h)\n");
    assert_eq!(read(text, Form::Brackets).sound(), like_fields[0].to_string());
}

#[test]
fn the_closing_line_of_a_parser_is_no_tree() {
    for line in [
        "./a.c\t0 ms\t(ERROR [0, 0] - [1, 1])",
        "my file (2).rs \tParse:    0.17 ms\t   186 bytes/ms\t(MISSING \")\" [2, 0] - [2, 0])",
        "a.py    1.5 ms    90 bytes/ms (MISSING identifier [0, 1] - [0, 1])",
        "copy (1).py\t3 ms",
    ] {
        let found = read(format!("(a (ERROR))\r\n{line}\r\n(b c)\n{line}"), Form::Brackets);
        assert_eq!((&*found.sound(), found.passed), ("(ERROR)a; (c)b;", 2), "{line}");
    }
    assert_eq!(read("7\t12 ms\t(S a)\n", Form::Brackets).sound(), "(a)S;");
}

#[test]
fn a_bracket_that_may_be_a_word_is_warned_about() {
    for (text, doubt) in [
        (r"(S (P \() (N a) (P \)))", "column 8: a backslash"),
        (r"(S (N a) (P \)) (N b))", "column 14: a backslash"),
        ("(S (-LRB- () (N a) (-RRB- )))", "column 11: this bracket"),
        ("(S (( () (N a) () )))", "this bracket"),
        ("(S (P () (N a))", "column 7: this bracket"),
        ("(S (N 1) (P )))", "column 13: this bracket"),
        ("(S (N tree(s)))", "column 11: this bracket"),
        ("(S (N (s)he))", "column 9: this bracket"),
    ] {
        read(text, Form::Brackets).assert_doubt(doubt);
    }
    for (text, trees) in [
        (r"(S (SYM \) (SYM \))", r"((\)SYM,(\)SYM)S;"),
        ("(S(NP(N a))(VP ))", "(((a)N)NP,VP)S;"),
        ("(S () (N a) )", "(,(a)N)S;"),
        (r#"(S (P "\(") (P "\)"))"#, "(('(')P,(')')P)S;"),
    ] {
        assert_eq!(read(text, Form::Brackets).sound(), trees, "{text}");
    }
}
