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
