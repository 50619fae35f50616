//! Parent arrays as programs and spreadsheets write them.

use treerank::{Family, Form, ReadOptions, Rooted};

use super::{read, read_with, write};

#[test]
fn an_array_is_a_row_or_a_column_with_any_mark_for_its_root() {
    for text in [
        "-1 0 0 1",
        "0 0 0 1",
        ",0,0,1",
        "[null, 0, 0, 1]",
        "array([nan,  0.,\n  0.,  1.])",
        "None;0;0;1\r\n",
        "nan;0,0;0,0;1,0",
        "a,b,c,d\nNA,0,0,1\n",
        "-1\n0\n0\n1\n",
        "parent\n\n0\n0\n1\n",
        "\"parent\"\n\"\"\n0.0\n0.0\n1.0\n",
        "parent\n-1,0\n0,0\n0,0\n1,0\n",
        "sep=;\nOur tree\n\nparent\nNULL\n0\n0\n1\n",
        "-1.000e+00\n0.000e+00\n0.000e+00\n1.000e+00\n",
    ] {
        assert_eq!(read(text, Form::Parents).sound(), "((3)1,2)0;", "{text}");
        assert_eq!(Rooted.parse(text, Form::Parents).unwrap().to_string(), "((3)1,2)0;", "{text}");
    }
}

#[test]
fn several_roots_or_rows_are_several_trees() {
    assert_eq!(read("-1 0 -1 2\n-1 0 0\n", Form::Parents).sound(), "(1)0; (3)2; (1,2)0;");
}

#[test]
fn counting_from_1_is_never_guessed() {
    let from_1 = ReadOptions::new().with_first_id(1);
    for text in ["0 1 1 2", "NA,1,1,2", "1 1 1 2"] {
        assert_eq!(read_with(text, Form::Parents, &from_1).sound(), "((4)2,3)1;", "{text}");
    }
    for text in ["0 1 1 2", "NA,1,1,2", "3 3 0"] {
        read(text, Form::Parents).assert_error("Some(FirstId)");
    }
}

#[test]
fn faults_are_named() {
    for (text, cause) in [
        ("-1 0.5", "line 1, column 4: expected a whole number"),
        ("-1 2 1", "on a cycle"),
        ("[-1, 0,\n", "never closed"),
        ("-1 0 7", "7 is out of range"),
    ] {
        read(text, Form::Parents).assert_error(cause);
    }
    assert!(read("id,parent\n0,-1\n1,0\n", Form::Parents).errors[0].contains("Some(Edges)"));
}

#[test]
fn names_that_number_the_nodes_are_kept() {
    let trees = ["((3)0,1)2;", "(1,2)3;", "((a,b),c);"].map(|text| text.parse().unwrap());
    assert_eq!(write(&trees, Form::Parents), "2 2 -1 0\n2 2 -1\n-1 0 1 1 0\n");
}
