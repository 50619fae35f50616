//! Trees with values, and a user's own types.

use rand::seq::SliceRandom;
use treerank::{Binary, Family, Ordered, Tree, TreeBuilder, ValuedBinaryTree};

use crate::support::{assert_fails, rng};

fn numbered(n: usize) -> Tree<u32> {
    Tree::new(Ordered.random(n, &mut rng(1)).unwrap(), (0..n as u32).collect()).unwrap()
}

fn numbered_binary(n: usize) -> ValuedBinaryTree<u32> {
    ValuedBinaryTree::new(Binary.random(n, &mut rng(1)).unwrap(), (0..n as u32).collect()).unwrap()
}

#[test]
fn a_tree_holds_its_values_in_preorder() {
    let mut builder = TreeBuilder::new();
    builder.open('a').open('b').leaf('c').leaf('d').close().leaf('e').close();
    let mut tree = builder.finish().unwrap();
    assert_eq!((tree.parent(3), tree.subtree_size(1), tree.node_count()), (Some(1), 3, 5));
    assert!(tree.children(0).eq([1, 4]) && tree.postorder().eq([2, 3, 1, 4, 0]));
    assert_eq!(tree.rows().nth(3), Some((3, Some(1), &'d')));
    tree.values_mut()[4] = 'x';
    assert_eq!((&tree).into_iter().collect::<String>(), "abcdx");
    let text = |value: String, below: std::vec::Drain<String>| {
        format!("{value}[{}]", below.collect::<String>())
    };
    assert_eq!(tree.as_ref().map(char::to_string).fold(text), "a[b[c[]d[]]x[]]");
    assert_fails!(
        Tree::new(tree.into_parts().0, vec![1]),
        LengthMismatch { expected: 5, found: 1, .. }
    );
}

#[test]
fn pointer_trees_go_in_and_come_out() {
    struct Node(u32, Vec<Node>);
    for n in [1, 2, 63, 64, 65, 1000] {
        let root = numbered(n).fold(|value, children| Node(value, children.collect()));
        assert_eq!(Tree::unfold(&root, |node| (node.0, &node.1)).unwrap(), numbered(n));
    }
}

#[test]
fn binary_pointer_trees_go_in_and_come_out() {
    struct Node(u32, Option<Box<Node>>, Option<Box<Node>>);
    fn check(tree: &ValuedBinaryTree<u32>, node: &Node, orders: &mut [Vec<usize>; 2]) -> usize {
        let at = node.0 as usize;
        let number = |child: &Option<Box<Node>>| child.as_ref().map(|child| child.0 as usize);
        assert_eq!((tree.left(at), tree.right(at)), (number(&node.1), number(&node.2)));
        let mut size = 1;
        for (side, child) in [&node.1, &node.2].into_iter().enumerate() {
            if let Some(child) = child {
                assert_eq!(tree.parent(child.0 as usize), Some(at));
                size += check(tree, child, orders);
            }
            orders[side].push(at);
        }
        assert_eq!(tree.subtree_size(at), size);
        size
    }
    for n in [0, 1, 2, 31, 32, 33, 64, 1000] {
        let tree = numbered_binary(n);
        let root = tree.clone().fold(|value, left, right| Box::new(Node(value, left, right)));
        let mut orders = [vec![], vec![]];
        assert_eq!(root.as_ref().map_or(0, |root| check(&tree, root, &mut orders)), n);
        assert_eq!(orders, [tree.inorder().collect::<Vec<_>>(), tree.postorder().collect()]);
        assert_eq!(
            (tree.parent(0), tree.parent(n), tree.left(n), tree.right(n)),
            (None, None, None, None)
        );
        let copy = ValuedBinaryTree::unfold(root, |node| (node.0, node.1, node.2)).unwrap();
        assert_eq!(copy.as_ref().map(|value| *value), tree);
    }
    assert_fails!(
        ValuedBinaryTree::new("(,);".parse().unwrap(), vec![1, 2]),
        LengthMismatch { .. }
    );
}

#[test]
fn rows_in_any_order() {
    let tree = numbered(300).map(|node| (3 * node, node.to_string()));
    let mut rows: Vec<_> = tree.clone().into_rows().collect();
    assert!(
        rows.iter().enumerate().all(|(node, row)| row.1 == tree.parent(node).map(|p| 3 * p as u32))
    );
    rows.shuffle(&mut rng(2));
    assert_eq!(Tree::from_rows(rows).unwrap(), tree);
}

#[test]
fn bad_rows_are_named() {
    let build = |rows: &[(u8, Option<u8>)]| {
        Tree::from_rows(rows.iter().map(|&(id, parent)| (id, parent, ())))
    };
    assert_fails!(build(&[]), NoRoot);
    assert_eq!(
        assert_fails!(build(&[(9, Some(7)), (1, None)]), Orphan { row: 0, .. }).name(),
        Some("9")
    );
    assert_eq!(
        assert_fails!(build(&[(1, None), (5, Some(1)), (5, Some(1))]), RepeatedName).name(),
        Some("5")
    );
    assert_eq!(
        assert_fails!(build(&[(6, Some(5)), (1, None), (5, Some(6))]), Cycle { node: 2, .. })
            .name(),
        Some("5")
    );
    assert_fails!(build(&[(4, None), (1, None)]), TwoRoots { first: 1, second: 0, .. });
}

#[test]
fn values_of_a_fixed_width_cost_exactly_that() {
    for (n, shape_bits) in [(0, 0), (3, 3), (19, 31), (1000, 1985)] {
        for width in [10, 64] {
            let (binary, ordered) = (numbered_binary(n), numbered(n + 1));
            let bits = binary.encode_bits(width).unwrap();
            assert_eq!(bits.len(), n * width as usize + shape_bits);
            assert_eq!(ValuedBinaryTree::decode_bits(n, width, &bits).unwrap(), binary);
            let bits = ordered.encode_bits(width).unwrap();
            assert_eq!(bits.len(), (n + 1) * width as usize + shape_bits);
            assert_eq!(Tree::decode_bits(n + 1, width, &bits).unwrap(), ordered);
        }
    }
    let tree = ValuedBinaryTree::new("((,),(,));".parse().unwrap(), vec![4u8, 1, 6]).unwrap();
    let bits: String =
        tree.encode_bits(3).unwrap().iter().map(|bit| if *bit { '1' } else { '0' }).collect();
    assert_eq!(bits, "010100001110");
    assert_fails!(tree.encode_bits(2), OutOfRange { value: 4, most: 3, .. });
    assert_fails!(tree.encode_bits(0), OutOfRange { .. });
    let bits = numbered(300).encode_bits(9).unwrap();
    assert_fails!(Tree::<u8>::decode_bits(300, 9, &bits), NonCanonical { .. });
    assert_fails!(Tree::<u32>::decode_bits(300, 8, &bits), NonCanonical { .. });
    assert_fails!(Tree::<u32>::decode_bits(1 << 29, 64, &bits), Truncated { .. });
    assert_fails!(Tree::<u32>::decode_bits(300, 65, &bits), OutOfRange { .. });
}
