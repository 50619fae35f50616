//! Building and walking shapes, against a parent array worked out here.

pub mod arrays;
mod canonical;

use treerank::{
    Binary, BinaryTree, Dary, DaryTree, Family, Ordered, OrderedTree, Tree, TreeBuilder,
};

use self::arrays::Arrays;
use crate::support::{assert_fails, rng};

/// Checks every query about one node or two.
macro_rules! check_queries {
    ($tree:expr, $arrays:expr) => {{
        let (tree, arrays): (_, &Arrays) = (&$tree, &$arrays);
        let count = arrays.parents.len();
        for (node, children) in arrays.children.iter().enumerate() {
            assert_eq!(tree.parent(node), arrays.parents[node]);
            assert_eq!(tree.subtree_size(node), arrays.sizes[node]);
            assert_eq!(tree.depth(node), Some(arrays.depths[node]));
            assert_eq!(tree.degree(node), children.len());
            assert_eq!(tree.children(node).collect::<Vec<_>>(), *children);
            assert_eq!((0..).map_while(|k| tree.child(node, k)).collect::<Vec<_>>(), *children);
            assert_eq!(tree.first_child(node).as_ref(), children.first());
            assert_eq!(tree.last_child(node).as_ref(), children.last());
            let siblings = [tree.previous_sibling(node), tree.next_sibling(node)];
            assert_eq!(siblings, arrays.siblings(node));
        }
        for (one, other) in arrays.pairs() {
            let (common, levels) = (arrays.lca(one, other), other % (arrays.depths[one] + 2));
            assert_eq!(tree.lca(one, other), Some(common));
            assert_eq!(tree.is_ancestor(one, other), common == one);
            assert_eq!(tree.ancestor(one, levels), arrays.climb(one).nth(levels));
        }
        for node in [count, count + 64, usize::MAX] {
            let answers = [
                tree.parent(node),
                tree.children(node).next(),
                tree.first_child(node),
                tree.last_child(node),
                tree.child(0, node),
                tree.next_sibling(node),
                tree.previous_sibling(node),
                tree.depth(node),
                tree.ancestor(node, 0),
                tree.ancestor(count - 1, node),
                tree.lca(0, node),
                tree.lca(node, 0),
            ];
            assert_eq!(answers, [None; 12]);
            assert_eq!((tree.subtree_size(node), tree.degree(node)), (0, 0));
            assert!(!tree.is_ancestor(0, node) && !tree.is_ancestor(node, node));
        }
    }};
}

/// Checks every walk of a tree against its Newick text.
macro_rules! check_walks {
    ($tree:expr) => {{
        let tree = $tree;
        let arrays = Arrays::new(&tree.to_string());
        check_queries!(tree, arrays);
        let Arrays { children, depths, postorder, .. } = arrays;
        assert_eq!((tree.node_count(), tree.preorder()), (children.len(), 0..children.len()));
        assert_eq!(tree.leaf_count(), children.iter().filter(|own| own.is_empty()).count());
        assert_eq!(tree.height(), *depths.iter().max().unwrap());
        assert!(tree.postorder().eq(postorder) && tree.depths().eq(depths));
        assert!(tree.degrees().eq(children.iter().map(Vec::len)));
    }};
}

#[test]
fn walks_agree_with_the_text() {
    fn trees<F: Family>(family: F, n: usize) -> [F::Tree; 3] {
        let end = |rank| family.unrank(n, rank).unwrap();
        [
            end(0u8.into()),
            end(family.count(n).unwrap() - 1u8),
            family.random(n, &mut rng(1)).unwrap(),
        ]
    }
    for n in (1..40).chain([63, 64, 65, 85, 127, 128, 129, 160, 255, 256, 257, 700, 2048]) {
        trees(Binary, n).into_iter().for_each(|tree| check_walks!(tree));
        trees(Ordered, n).into_iter().for_each(|tree| check_walks!(tree));
        trees(Dary::new(3).unwrap(), n).into_iter().for_each(|tree| check_walks!(tree));
    }
    check_walks!(Dary::new(200).unwrap().random(30, &mut rng(1)).unwrap());
    check_walks!(BinaryTree::leaf());
    check_walks!(Binary.random(20_000, &mut rng(1)).unwrap());
    check_walks!(Dary::new(3).unwrap().random(9_000, &mut rng(1)).unwrap());
}

#[test]
fn a_shape_of_fixed_arity_takes_the_memory_that_its_docs_say() {
    // Just past a power of two, the index of a wide word is at its largest.
    for (arity, inner, most_bits) in [(2, 33_000, 1.25), (3, 22_000, 4.0), (8, 8_200, 4.0)] {
        let shape = Dary::new(arity).unwrap().random(inner, &mut rng(1)).unwrap().to_ordered();
        let mut kept = None;
        let held =
            allocation_counter::measure(|| kept = DaryTree::from_ordered(arity, &shape).ok());
        assert!(8.0 * held.bytes_current as f64 <= most_bits * kept.unwrap().node_count() as f64);
    }
}

#[test]
fn a_tree_with_values_answers_as_its_shape_does() {
    let tree = Tree::new(Ordered.random(600, &mut rng(1)).unwrap(), vec![(); 600]).unwrap();
    check_queries!(tree, Arrays::new(&tree.shape().to_string()));
}

#[test]
fn every_constructor_gives_the_same_tree() {
    for n in [0, 1, 5, 200] {
        let tree = Binary.random(n, &mut rng(2)).unwrap();
        let (text, ordered) = (tree.to_parentheses(), tree.to_ordered());
        assert_eq!(BinaryTree::from_degrees(tree.degrees()).unwrap(), tree);
        assert_eq!(BinaryTree::from_parentheses(&text).unwrap(), tree);
        assert_eq!(OrderedTree::from_parentheses(&text).unwrap(), ordered);
        assert_eq!(DaryTree::from_parentheses(2, &text).unwrap(), tree.clone().into());
        let dary = DaryTree::from_degrees(2, tree.degrees()).unwrap();
        assert_eq!(BinaryTree::try_from(dary).unwrap(), tree);
        let inside = tree.to_string().replace(';', "");
        let joined = BinaryTree::join(&tree, &tree).unwrap();
        assert_eq!(joined, format!("({inside},{inside});").parse().unwrap());
        assert_eq!(format!("{tree:?}"), format!("BinaryTree({text:?})"));
    }
}

#[test]
fn what_is_not_one_tree_is_refused_with_its_place() {
    assert_fails!(OrderedTree::from_degrees([]), Unbalanced { at: 0, .. });
    assert_fails!(OrderedTree::from_degrees([1, 0, 0]), Unbalanced { at: 2, .. });
    assert_fails!(OrderedTree::from_degrees([usize::MAX, 0]), Unbalanced { at: 2, .. });
    for (text, place) in [("", 0), ("())", 2), ("()()", 2), ("(()", 3), ("(x)", 1)] {
        assert_fails!(OrderedTree::from_parentheses(text), Unbalanced { at, .. } if *at == place);
    }
    assert_fails!(TreeBuilder::<()>::default().finish(), Unbalanced { .. });
    let error = assert_fails!(BinaryTree::from_degrees([2, 0, 3, 0, 0, 0]), WrongDegree { .. });
    assert_eq!(error.to_string(), "node 2 has 3 children, but a binary tree's nodes have 0 or 2");
    let error = assert_fails!(DaryTree::from_degrees(3, [1, 0]), WrongDegree { .. });
    assert_eq!(error.to_string(), "node 0 has 1 child, but a 3-ary tree's nodes have 0 or 3");
    assert_fails!(
        BinaryTree::try_from(DaryTree::from_degrees(3, [0]).unwrap()),
        ArityMismatch { .. }
    );
}
