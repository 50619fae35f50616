//! The commands and blocks of NEXUS, and names that are spelled in two ways.

use treerank::{Family, Form, Notice, Phylogenies, ReadOptions, TreeReader};

use super::{read, read_with};

const TAXA: &str = "begin taxa; dimensions ntax=3; taxlabels Ash 'red oak' Elm; end;\n";

#[test]
fn a_leaf_is_a_token_a_label_or_a_number_in_any_case() {
    for trees in [
        "tree t = ((1,2),3);",
        "tree t = ((ASH,RED_OAK),elm);",
        "TRANSLATE a ash, B 'red oak', c 3; TREE t = ((A,b),c);",
        "translate 3 Ash, 2 'red oak', 1 Elm; tree t = ((3,2),1);",
        "trans[x]late 7 A[y]sh; tree t = ((7,2),3);",
    ] {
        let text = format!("#NEXUS\n{TAXA}begin trees; {trees} end;");
        assert_eq!(read(text, Form::Newick).sound(), "((Ash,'red oak'),Elm);", "{trees}");
    }
}

#[test]
fn a_block_of_trees_links_to_its_own_taxa() {
    let text = "#nexus begin taxa; title one; taxlabels a b; end; begin taxa; title two; \
        taxlabels c d; end; begin trees; link taxa = One; tree t = (2,1); end;";
    assert_eq!(read(text, Form::Newick).sound(), "(b,a);");
}

#[test]
fn only_the_trees_of_tree_blocks_count() {
    for (blocks, trees) in [
        ("begin paup; tree x = (x,y); end; begin trees; tree t = (a,b); end;", "(a,b);"),
        ("begin SMPTrees; tree t = (a,b); end;", "(a,b);"),
        ("begin trees; tree t = (a,b); end;\ntree resumed = (b,a);\n", "(a,b); (b,a);"),
        (
            "begin notes; text = a 5\" cone; end;\nbegin trees; tree t = (\"a\",b); end;",
            "(\"a\",b);",
        ),
        ("begin notes; text \" lone; end;\nbegin trees; tree t = (a,b); end;", "(a,b);"),
        ("begin notes; text 'tree x = (x,y);'; end; be[x]gin tr[y]ees; tree t = (a,b);", "(a,b);"),
    ] {
        assert_eq!(read(format!("#NEXUS\n{blocks}"), Form::Newick).sound(), trees, "{blocks}");
    }
}

#[test]
fn a_table_with_no_end_swallows_no_tree() {
    let text =
        "#NEXUS\nbegin trees;\ntranslate 1 ash, 2 elm\ntree a = (1,2);\ntree b = (2,1);\nend;";
    read(text, Form::Newick).assert_error("line 3, column 1: this TRANSLATE table has no end");
    let skipped = read_with(text, Form::Newick, &ReadOptions::new().with_skip_bad(true));
    assert_eq!(skipped.trees, ["(ash,elm);", "(elm,ash);"]);
}

#[test]
fn utree_is_a_mark() {
    let text = "#NEXUS\nbegin trees; utree a = (x,y); tree b = (x,y); UTREE c = [&R] (x,y);";
    assert_eq!(read(text, Form::Newick).sound(), "[&U](x,y); (x,y); [&R] (x,y);");
}

/// Each tree as a phylogeny, and the notices.
fn phylogenies(text: &str) -> (Vec<String>, Vec<Notice>) {
    let mut reader = TreeReader::new(text.as_bytes(), Form::Newick);
    let trees = std::iter::from_fn(|| Phylogenies.read_next(&mut reader));
    (trees.map(|tree| tree.unwrap().to_string()).collect(), reader.take_notices())
}

#[test]
fn the_first_tree_numbers_the_names_however_they_are_spelled_later() {
    // A blank sorts before "A", and an underscore after it.
    let (blank, underscore) = ("(('Bos t',Ovis),BosA);", "((Bos_t,Ovis),BosA);");
    for (first, second, numbered) in
        [(blank, underscore, "((0,2),1);"), (underscore, blank, "(0,(1,2));")]
    {
        let (trees, notices) = phylogenies(&[first, second].concat());
        assert_eq!(trees, [numbered; 2]);
        assert!(notices.is_empty());
    }
}

#[test]
fn an_unrooted_tree_is_not_read_as_rooted_in_silence() {
    let (_, notices) = phylogenies(&"[&U] ((a,b),c);".repeat(2));
    assert!(
        matches!(&notices[..], [Notice::Doubt(doubt)] if doubt.hint() == Some(treerank::Hint::Unrooted))
    );
}
