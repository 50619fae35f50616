//! Canonical order, against its definition on nested lists.

use std::collections::HashSet;
use std::iter::repeat_n;

use rand::RngExt;
use treerank::{Binary, Dary, Family, Ordered, OrderedTree, Tree};

use crate::support::{on_small_stack, rng};

/// The derived order is the promised one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    size: usize,
    children: Vec<Shape>,
}

impl Shape {
    /// The sorted subtree at `node`, seen from its neighbor `from`.
    fn sorted(tree: &OrderedTree, node: usize, from: Option<usize>) -> Self {
        let others = neighbors(tree, node).filter(|&next| Some(next) != from);
        let mut children: Vec<_> =
            others.map(|next| Self::sorted(tree, next, Some(node))).collect();
        children.sort_by(|a, b| b.cmp(a));
        Self { size: 1 + children.iter().map(|child| child.size).sum::<usize>(), children }
    }

    fn to_tree(&self) -> OrderedTree {
        Tree::unfold(self, |shape| ((), &shape.children)).unwrap().into_parts().0
    }
}

fn neighbors(tree: &OrderedTree, node: usize) -> impl Iterator<Item = usize> {
    tree.children(node).chain(tree.parent(node))
}

fn sorted(tree: &OrderedTree) -> OrderedTree {
    Shape::sorted(tree, 0, None).to_tree()
}

fn sorted_unrooted(tree: &OrderedTree) -> OrderedTree {
    let is_centroid = |&root: &usize| {
        let branches = Shape::sorted(tree, root, None).children;
        branches.iter().all(|branch| 2 * branch.size <= tree.node_count())
    };
    let root = match tree.preorder().filter(is_centroid).collect::<Vec<_>>()[..] {
        [only] => only,
        [a, b] if Shape::sorted(tree, a, Some(b)) > Shape::sorted(tree, b, Some(a)) => a,
        [_, b] => b,
        _ => panic!("a tree has one centroid or two"),
    };
    Shape::sorted(tree, root, None).to_tree()
}

#[test]
fn all_small_shapes_fall_into_the_known_classes() {
    // OEIS A000081 and A000055.
    let (rooted, free) = ([1, 1, 2, 4, 9, 20, 48, 115, 286], [1, 1, 1, 2, 3, 6, 11, 23, 47]);
    for n in 1..=9 {
        let (mut with_root, mut without) = (HashSet::new(), HashSet::new());
        for rank in 0..u64::try_from(Ordered.count(n).unwrap()).unwrap() {
            let tree = Ordered.unrank(n, rank).unwrap();
            assert_eq!(tree.canonical(), sorted(&tree));
            assert_eq!(tree.canonical_unrooted(), sorted_unrooted(&tree));
            with_root.insert(tree.canonical());
            without.insert(tree.canonical_unrooted());
        }
        assert_eq!((with_root.len(), without.len()), (rooted[n - 1], free[n - 1]));
    }
}

#[test]
fn random_shapes_of_every_arity() {
    let mut rng = rng(1);
    for n in 1..80 {
        let tree = Ordered.random(n, &mut rng).unwrap();
        assert_eq!(tree.canonical(), sorted(&tree));
        assert_eq!(tree.canonical_unrooted(), sorted_unrooted(&tree));
        let binary = Binary.random(n, &mut rng).unwrap();
        assert_eq!(binary.canonical().to_ordered(), sorted(&binary.to_ordered()));
        let ternary = Dary::new(3).unwrap().random(n, &mut rng).unwrap();
        assert_eq!(ternary.canonical().to_ordered(), sorted(&ternary.to_ordered()));
    }
}

#[test]
fn values_break_ties_between_equal_shapes() {
    let mut rng = rng(2);
    for n in (1..60).cycle().take(600) {
        let values = (0..n).map(|_| rng.random_range(0..3u8)).collect();
        let tree = Tree::new(Ordered.random(n, &mut rng).unwrap(), values).unwrap();
        let (shape, values) = tree.clone().fold(|value, children| {
            let mut children: Vec<(Shape, Vec<u8>)> = children.collect();
            children.sort_by(|a, b| b.cmp(a));
            let (children, below): (_, Vec<_>) = children.into_iter().unzip();
            let values = [vec![value], below.concat()].concat();
            (Shape { size: values.len(), children }, values)
        });
        assert_eq!(tree.canonical(), Tree::new(shape.to_tree(), values).unwrap());
    }
}

#[test]
fn a_path_and_a_star_of_a_million_nodes() {
    const N: usize = 1_000_000;
    on_small_stack(|| {
        let chain = |nodes: usize| repeat_n(1, nodes - 1).chain([0]);
        let path = OrderedTree::from_degrees(chain(N)).unwrap();
        let folded = [2].into_iter().chain(chain(N / 2)).chain(chain(N / 2 - 1));
        assert!(path.canonical() == path);
        assert!(path.canonical_unrooted() == OrderedTree::from_degrees(folded).unwrap());

        let fan = |leaves: usize| [leaves].into_iter().chain(repeat_n(0, leaves));
        let star = OrderedTree::from_degrees(fan(N - 1)).unwrap();
        let from_leaf = OrderedTree::from_degrees([1].into_iter().chain(fan(N - 2))).unwrap();
        assert!(from_leaf.canonical_unrooted() == star);
        let numbered = Tree::new(star, (0..N).collect()).unwrap().canonical();
        assert!(numbered.into_iter().eq([0].into_iter().chain((1..N).rev())));
    });
}
