//! Newick written out again, whole or with changes.

use std::collections::{BTreeMap, BTreeSet};

use treerank::{Edits, Form, NewickTree, TreeReader};

use super::{read, write};
use crate::support::{on_small_stack, rng};
use crate::topology::Graph;

fn edited(text: &str, change: impl FnOnce(&mut Edits)) -> String {
    let mut edits = Edits::default();
    change(&mut edits);
    let tree = TreeReader::new(text.as_bytes(), Form::Newick).next().unwrap().unwrap();
    write(&[tree.edited(&edits).unwrap()], Form::Newick).trim_end().into()
}

const RICH: &str = "[0.25][&R] ((a:1.50:7,'b_c'[x]:1e-3[&k={1,2}])95:1,red oak)top:0;[lnL=-3]";

#[test]
fn nothing_is_lost() {
    assert_eq!(read(format!("{RICH}\n{RICH}"), Form::Newick).sound(), format!("{RICH} {RICH}"));
    assert_eq!(edited(RICH, |_| ()), RICH);
    for (text, trees) in [
        ("(\r\n  a:1[two\nlines],\r\n  b\r\n);", "(a:1[two lines],b);"),
        ("(a,b); [first]\n[second]\n(c,d);", "(a,b);[first] [second](c,d);"),
        ("(a,b);[9](c,d); [&U]\n(e,f);", "(a,b); [9](c,d); [&U](e,f);"),
        ("#NEXUS\nbegin trees; tree t [&lnP=-3] = [&R] (a,b);", "[&lnP=-3][&R] (a,b);"),
    ] {
        assert_eq!(read(text, Form::Newick).sound(), trees);
    }
}

#[test]
fn only_what_is_asked_for_is_dropped() {
    assert_eq!(
        edited(RICH, |edits| edits.drop_lengths = true),
        "[0.25][&R] ((a,'b_c'[x][&k={1,2}])95,red oak)top;[lnL=-3]"
    );
    assert_eq!(
        edited(RICH, |edits| edits.drop_supports = true),
        "[0.25][&R] ((a:1.50:7,'b_c'[x]:1e-3[&k={1,2}]):1,red oak):0;[lnL=-3]"
    );
    assert_eq!(
        edited(RICH, |edits| edits.drop_comments = true),
        "[&R] ((a:1.50:7,'b_c':1e-3)95:1,red oak)top:0;"
    );
}

#[test]
fn lengths_are_rounded_in_decimal() {
    for (length, digits, rounded) in [
        ("0.0012345", 3, "0.00123"),
        // As a binary float this is below the tie.
        ("2.675", 3, "2.68"),
        ("0.125", 2, "0.12"),
        ("0.12501", 2, "0.13"),
        ("9.996", 3, "10.0"),
        ("0.0999", 2, "0.10"),
        ("1234.5", 2, "1200"),
        ("-1.23456E-7", 2, "-1.2E-7"),
        ("0.5", 4, "0.5"),
        ("{7.77,0.777:b,1.11}", 1, "{7.77,0.8:b,1}"),
        ("0.777{123}", 1, "0.8{123}"),
        ("long", 1, "long"),
    ] {
        let text = edited(&format!("(1.234:{length},b)0.987[0.987];"), |e| {
            e.digits = digits.try_into().ok()
        });
        assert_eq!(text, format!("(1.234:{rounded},b)0.987[0.987];"));
    }
}

#[test]
fn sorting_leaves_no_trace_of_the_order() {
    let sorted = |text| edited(text, |edits| edits.sort = true);
    assert_eq!(sorted("(c:1,(d,'a b'[x])9:2,aA);"), "(aA,('a b'[x],d)9:2,c:1);");
    assert_eq!(sorted("((,),(,(,)),);"), sorted("(,((,),),(,));"));
    assert_eq!(sorted("((a,b),(a,c));"), sorted("((c,a),(b,a));"));
}

#[test]
fn the_lengths_at_the_old_root_are_added() {
    let unrooted = |text| edited(text, |edits| edits.unroot = true);
    assert_eq!(
        unrooted("[&R] ((a:1,b:2)90:0.1,(c:4,d:5)90:0.2);"),
        "[&U] (a:1,b:2,(c:4,d:5)90:0.3);"
    );
    assert_eq!(unrooted("(a:1e-8,(b:1,c:1):2.5E-9);"), "(a:0.0000000125,b:1,c:1);");
    assert_eq!(unrooted("(a:1,b:2);"), "(a:1,b:2);");
    let mut edits = Edits::default();
    edits.unroot = true;
    assert!("(a:x,(b,c):1);".parse::<NewickTree>().unwrap().edited(&edits).is_err());
}

/// The sum of the lengths of each split, which is known by its side without leaf `t0`.
fn split_lengths(tree: &NewickTree) -> BTreeMap<BTreeSet<String>, u64> {
    let nodes = tree.nodes();
    let mut below = vec![BTreeSet::new(); nodes.node_count()];
    for (node, parent, own) in nodes.rows().collect::<Vec<_>>().into_iter().rev() {
        below[node].extend((!own.name.is_empty()).then(|| own.name.to_string()));
        if let Some(parent) = parent {
            below[parent] = &below[parent] | &below[node];
        }
    }
    let mut lengths = BTreeMap::new();
    for (side, node) in below.iter().zip(nodes.iter()).skip(1) {
        let side = if side.contains("t0") { &below[0] - side } else { side.clone() };
        *lengths.entry(side).or_default() += node.length.as_ref().unwrap().parse::<u64>().unwrap();
    }
    lengths
}

#[test]
fn every_rooting_gives_one_text_with_the_same_lengths() {
    let (mut rng, mut edits) = (rng(1), Edits::default());
    (edits.unroot, edits.sort) = (true, true);
    for leaves in (3..14).cycle().take(200) {
        let graph = Graph::random(&Vec::from_iter(0..leaves), 4, &mut rng);
        // Seen from elsewhere such a root is a node of one child, which is kept.
        if graph.root_degree() == 2 {
            continue;
        }
        let texts = (0..6).map(|_| {
            let tree: NewickTree = graph.rerooted(&mut rng).parse().unwrap();
            let unrooted = tree.edited(&edits).unwrap();
            assert_eq!(split_lengths(&unrooted), split_lengths(&tree), "{tree}");
            unrooted.to_string()
        });
        assert_eq!(texts.collect::<BTreeSet<_>>().len(), 1);
    }
}

#[test]
fn a_tree_of_any_depth_is_edited() {
    on_small_stack(|| {
        let leaves: String = (1..30_000).map(|leaf| format!(",t{leaf}:1):1")).collect();
        let text = format!("{}t0:1{leaves};", "(".repeat(29_999));
        let unrooted = edited(&text, |edits| (edits.unroot, edits.sort) = (true, true));
        assert!(unrooted.starts_with("(t0:1,t1:1,(("));
    });
}

#[test]
fn names_keep_their_letters_where_encodings_are_mixed() {
    let text = b"(caf\xc3\xa9:1[\xe9],'na\xefve b')r\xc3\xa9;";
    assert_eq!(read(text, Form::Newick).sound(), "(café:1[é],'naïve b')ré;");
    assert_eq!(read(b"('caf\xc3\n\xa9',b);", Form::Newick).sound(), "('café',b);");
}

#[test]
fn stray_quotes_are_not_joined_into_another_name() {
    let tree: NewickTree = "(a,b)'''''''#)6))'\n'''';".parse().unwrap();
    assert!(tree.edited(&Edits::default()).is_err());
    let copy: NewickTree = write(std::slice::from_ref(&tree), Form::Newick).parse().unwrap();
    assert_eq!(copy.nodes().values()[0].name, tree.nodes().values()[0].name);
}
