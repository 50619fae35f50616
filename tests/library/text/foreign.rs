//! Formats that are refused by name.

use treerank::{Form, Hint, NewickReader, ReadOptions};

use super::{read, read_with};
use crate::support::utf16;

const SENTENCE: &str =
    "1\tAsh\tash\tNOUN\t_\t_\t2\tnsubj\t_\t_\n2\tgrows\tgrow\tVERB\t_\t_\t0\troot\t_\t_\n\n";

#[test]
fn each_is_named_in_every_form() {
    let long_meta = format!(r#"{{"meta":{{"colorings":[{}]}}}}"#, "0,".repeat(40_000));
    for (text, name) in [
        ("<phyloxml><phylogeny><name>((a,b),c);</name></phylogeny></phyloxml>", "PhyloXML"),
        ("\u{feff}<?xml version='1.0'?>\n<!-- a > b -->\n<phy:Phyloxml\n>", "PhyloXML"),
        ("<?xml version='1.0'?><!DOCTYPE x>\r\n<nex:nexml version='0.9'/>", "NeXML"),
        ("{\n \"tree\": {\n  \"name\": \"}\\\"\",\n  \"node_attrs\" : {}\n }\n}\n", "Nextstrain"),
        (r#"{"version": "v2", "meta": {}, "tree": {"name": "a"}}"#, "Nextstrain"),
        (&long_meta, "Nextstrain"),
        (SENTENCE, "CoNLL-U"),
        (&format!("# newdoc\n# text = (a,b);\n1-2\tdu{}\n{SENTENCE}", "\t_".repeat(8)), "CoNLL-U"),
    ] {
        for form in [Form::Newick, Form::Edges, Form::Brackets, Form::Parents] {
            let found = read_with(text, form, &ReadOptions::new().with_skip_bad(true));
            found.assert_error(name);
            found.assert_error("convert it");
            assert!(found.trees.is_empty());
        }
        let error = NewickReader::new(&utf16(text, u16::to_le_bytes)[..]).next().unwrap();
        assert_eq!(error.unwrap_err().hint(), Some(Hint::Convert));
    }
}

#[test]
fn their_neighbours_are_still_read() {
    for text in [
        "<?xml version='1.0'?>\n<beast>\n<newick>\n((a,b),c);\n</newick><!-- no phyloxml -->\n",
        "{\"tree\": \"((a,b),c);\", \"note\": \"node_attrs\", \"panels\": 2}",
        "1\t2\t3\t4\t5\t6\t7\t8\t_\t((a,b),c);\n",
    ] {
        assert_eq!(read(text, Form::Newick).sound(), "((a,b),c);", "{text}");
    }
    assert_eq!(read("{\"parse\": \"(S a)\"}\n", Form::Brackets).sound(), "(a)S;");
}

#[test]
fn one_sentence_is_a_table_once_its_columns_are_given() {
    let options = ReadOptions::new().with_columns("1".parse().unwrap(), "7".parse().unwrap());
    assert_eq!(read_with(SENTENCE, Form::Edges, &options).sound(), "((1)2)0;");
    read_with(SENTENCE.repeat(2), Form::Edges, &options).assert_error("CoNLL-U");
}

#[test]
fn json_is_told_so() {
    for text in ["{\"ash\": 1}\n{\"ash\": 2}\n", "[{\"ash\": 1}]"] {
        read(text, Form::Newick).assert_error("Some(Json)");
        read(text, Form::Edges).assert_error("Some(Json)");
    }
    read("{\"path\":\"((1,2),(3,4))\"}\n", Form::Newick).assert_doubt("this is JSON");
}
