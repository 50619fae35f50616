//! The Newick and NEXUS reader.

use std::io::{self, Read};

use treerank::{NewickNode, NewickReader, NewickTree, Tree};

use crate::support::{assert_fails, phylogenies, utf16};

/// Each tree's shape and names, or its error's place.
fn summary(source: impl Read) -> Vec<String> {
    let describe = |tree: treerank::Result<NewickTree>| match tree {
        Ok(tree) => {
            let names: Vec<_> = tree.nodes().into_iter().map(|node| node.name).collect();
            format!("{} {}", tree.shape(), names.join("|"))
        }
        Err(error) => error.position().map(|at| format!("{}:{}", at.line, at.column)).unwrap(),
    };
    NewickReader::new(source).map(describe).collect()
}

/// Gives a byte a call, and is interrupted before each.
pub struct Trickle<'a>(pub &'a [u8], pub bool);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 { Err(io::ErrorKind::Interrupted.into()) } else { self.0.read(&mut buffer[..1]) }
    }
}

pub const DIALECTS: &[(&str, &[&str])] = &[
    ("('f__x;g__(y)':1,b);", &["(,); |f__x;g__(y)|b"]),
    ("('Pallas''s cat','''');", &["(,); |Pallas's cat|'"]),
    ("(Kirk's_dikdik,(Grevy's_zebra,c));", &["(,(,)); |Kirk's_dikdik||Grevy's_zebra|c"]),
    (r"('Say\'s phoebe','c:\');", &[r"(,); |Say's phoebe|c:\"]),
    ("(\"a;b\",\"it's\");", &["(,); |a;b|it's"]),
    ("( red  oak :1 , sweet gum ) wood ;", &["(,); wood|red  oak|sweet gum"]),
    ("[&R] (a,b);[&U](a,b,c);", &["(,); |a|b", "(,,); |a|b|c"]),
    ("(a:1[90],[x[nested;(]]b[&c={1,2}]:2)[y];", &["(,); |a|b"]),
    ("((a,b):95:0.1,c:-1e-05);", &["((,),); ||a|b|c"]),
    ("(\r\n a:1,\r\n long\r\nname:2\r\n)\r\n;\r\n", &["(,); |a|longname"]),
    ("\u{feff}(é,b);", &["(,); |é|b"]),
    ("(a,b)\n(c,d)e\n", &["(,); |a|b", "(,); e|c|d"]),
    ("(((a)));x;;", &["((())); |||a", "; x"]),
    (" 3 1\n((a,b) #1,c);\n// end\n", &["((,),); |#1|a|b|c"]),
    ("2[x] [y];7 [&U] (a,b);", &["; 2", "(,); |a|b"]),
    ("(a,b);\nEnd;\n", &["(,); |a|b"]),
    (
        "#NEXUS\n[it's (not) a tree;]\nBEGIN DATA; MATRIX a AC(GT) 'b;' ACG; END;\nbegin trees;\n\
         Translate 1 'red oak', 2 elm;\n TREE * t1 [&lnP=-1] = [&R] (1,2)1;\n utree 't=2'=(2,3);\n\
         end;\nbegin trees; tree t = (1,2); end",
        &["(,); 1|red oak|elm", "(,); |elm|3", "(,); |1|2"],
    ),
    ("(a,b);\n(a,(b\n(c,d);\n(e,", &["(,); |a|b", "3:1", "(,); |c|d", "4:4"]),
    (
        "#NEXUS\nbegin trees;\ntree a = (x,(y\ntree b = (x,y);\ntree c =",
        &["4:10", "(,); |x|y", "5:9"],
    ),
];

#[test]
fn dialects_read_alike_in_any_encoding_and_any_pieces() {
    for (text, expected) in DIALECTS {
        for bytes in
            [text.as_bytes().into(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]
        {
            assert_eq!(summary(&bytes[..]), *expected, "{text}");
            assert_eq!(summary(Trickle(&bytes, false)), *expected, "{text}");
        }
    }
    assert_eq!(summary(&b"(\xe9,b);"[..]), ["(,); |é|b"]);
    assert_eq!(summary(Trickle(&utf16("(🌳,b);", u16::to_le_bytes), false)), ["(,); |🌳|b"]);
    let long = phylogenies(3, 2000, 1);
    assert_eq!(summary(Trickle(long.as_bytes(), false)), summary(long.as_bytes()));
}

#[test]
fn each_fault_has_its_line_column_and_cause() {
    for (text, message) in [
        ("((a,b),c;", "line 1, column 9: a ';' comes while a '(' is open"),
        ("(a,b));", "line 1, column 6: this ')' closes no '('"),
        ("(é,b),c;", "line 1, column 6: a ',' stands outside all brackets"),
        ("(a,\r\nb(x));", "line 2, column 2: a '(' follows a name"),
        ("((a,b)(c,d));", "line 1, column 7: a '(' follows a ')'"),
        ("(a:1 b:2);", "line 1, column 6: a name follows a length"),
        ("(a,\r'b);", "line 2, column 1: this quote is never closed"),
        ("(a[x,b);", "line 1, column 3: this comment is never closed"),
        ("[x (a,b);", "line 1, column 1: this comment is never closed"),
        ("(a],b);", "line 1, column 3: this ']' closes no comment"),
        ("(a,\0);", "line 1, column 4: a control character"),
        ("(a,(b,c)\n", "line 1, column 9: the text ends while a '(' is open"),
        ("hello", "line 1, column 6: not a Newick tree"),
        ("#NEXUS\nmatrix (", "line 2, column 1: this command never ends"),
        ("(a,b); (c,d);", "line 1, column 7: a second tree follows the first"),
        (" [only a comment]\n", "the input holds no tree"),
    ] {
        let error = text.parse::<NewickTree>().unwrap_err().to_string();
        assert!(error.starts_with(message), "{text}: {error}");
    }
}

#[test]
fn a_node_has_its_name_length_and_comments() {
    let tree: NewickTree = "\n  [&R] (a[x]:[y]1.50e+3:7,:)r[z]".parse().unwrap();
    let nodes = tree.nodes().into_parts().1;
    let parts: Vec<_> =
        nodes.iter().map(|n| (&*n.name, n.length.as_deref(), n.comments.join("+"))).collect();
    assert_eq!(
        parts,
        [("r", None, "z".into()), ("a", Some("1.50e+3"), "x+y".into()), ("", None, String::new())]
    );
    assert_eq!((tree.position().line, tree.position().column), (2, 3));
    assert_eq!(tree.to_string(), "[&R] (a[x]:[y]1.50e+3:7,:)r[z];");
}

#[test]
fn translated_names_are_written_out() {
    let text = "#NEXUS\nbegin trees; translate 1 'red oak', 2 elm; tree t = (1[a]:2,(2,3)1);";
    assert_eq!(text.parse::<NewickTree>().unwrap().to_string(), "('red oak'[a]:2,(elm,3)1);");
}

#[test]
fn an_escaped_quote_before_brackets_does_not_end_a_name() {
    let tree: NewickTree =
        r"('ash\' [a1]':1, 'ash\' [a2][x] b'[c]:2,'elm\' [c]:3);".parse().unwrap();
    let nodes = tree.nodes();
    let found = nodes.values()[1..].iter().map(|node| (&*node.name, node.comments.len()));
    assert_eq!(found.collect::<Vec<_>>(), [("ash' [a1]", 0), ("ash' [a2][x] b", 1), (r"elm\", 1)]);
    assert_eq!(nodes.values()[2].length.as_deref(), Some("2"));
    let mut edits = treerank::Edits::default();
    edits.drop_comments = true;
    let bare = tree.edited(&edits).unwrap();
    assert_eq!(bare.nodes().values()[2].name, "ash' [a2][x] b");
}

#[test]
fn any_name_is_written_so_that_it_reads_back() {
    let alphabet = ["a", " ", "'", "\"", "\\", ",", "[", "#", ":", "é", "1"];
    let longer = |names: Vec<String>| -> Vec<String> {
        names.iter().flat_map(|name| alphabet.map(|more| format!("{name}{more}"))).collect()
    };
    let by_length =
        std::iter::successors(Some(vec![String::new()]), |names| Some(longer(names.clone())));
    for name in by_length
        .take(5)
        .flatten()
        .chain(["end", "//x", "begin trees", "a\nb", r#"\'\","#].map(Into::into))
    {
        for shape in [";", "(,);"].map(|text| text.parse::<treerank::OrderedTree>().unwrap()) {
            let mut node = NewickNode::new(&*name, None);
            node.comments.extend((name.len() < 2).then(|| "&R".into()));
            let values = vec![node; shape.node_count()];
            let nodes = Tree::new(shape, values).unwrap();
            // A name that Newick cannot hold is refused, and never changed.
            match NewickTree::from_nodes(&nodes) {
                Ok(tree) => assert_eq!(
                    tree.to_string().parse::<NewickTree>().unwrap().nodes(),
                    nodes,
                    "{tree}"
                ),
                Err(_) => assert!(name.contains(['\\', '\n']), "{name}"),
            }
        }
    }
    let mut node = NewickNode::new("a", Some("1".into()));
    node.comments.push("x]".into());
    assert_fails!(
        NewickTree::from_nodes(&Tree::new(";".parse().unwrap(), vec![node]).unwrap()),
        Syntax { .. }
    );
}

#[test]
fn a_length_with_braces_reads_back_whatever_follows_it() {
    for length in ["{", "{12", "{a\\", "{{}", "{a}", "{a}b", "{a}{", "{}}", "}", "1{"] {
        let values = [("", None), ("a", Some(length.into())), ("b}", None)];
        let nodes = Tree::new("(,);".parse().unwrap(), values.into()).unwrap();
        let nodes = nodes.map(|(name, length)| NewickNode::new(name, length));
        let text = NewickTree::from_nodes(&nodes).unwrap().to_string();
        assert_eq!(text.parse::<NewickTree>().unwrap().nodes(), nodes, "{text}");
    }
}

#[test]
fn a_failed_read_ends_the_trees() {
    let folder = std::fs::File::open(env!("CARGO_MANIFEST_DIR")).unwrap();
    let mut reader = NewickReader::new(b"(a,b);(c,".chain(folder));
    assert!(reader.next().unwrap().is_ok());
    assert_fails!(reader.next().unwrap(), Io(_));
    assert!(reader.next().is_none());
}

#[test]
fn a_name_cannot_drive_a_terminal() {
    let name = format!("\x1b[2J{}", "x".repeat(200));
    let error = format!("('{name}','{name}');").parse::<treerank::Phylogeny>().unwrap_err();
    assert_eq!(error.name(), Some(&*name));
    assert!(!error.to_string().contains('\x1b') && error.to_string().len() < 160);
}

#[test]
fn an_empty_length_is_not_a_missing_one() {
    let tree: NewickTree = "(a:'',b:,c:1:2);".parse().unwrap();
    let nodes = tree.nodes();
    let lengths: Vec<_> = nodes.iter().map(|node| node.length.as_deref()).collect();
    assert_eq!(lengths, [None, Some(""), None, Some("1")]);
    assert_eq!(NewickTree::from_nodes(&nodes).unwrap().to_string(), "(a:'',b,c:1);");
}

#[test]
fn a_reader_can_be_used_across_a_caught_panic() {
    let reader = NewickReader::new(&b"(a,b);"[..]);
    assert!(std::panic::catch_unwind(|| format!("{reader:?}")).is_ok());
    assert_eq!(std::panic::catch_unwind(move || reader.count()).ok(), Some(1));
}
