//! Views: their queries against plain arrays, their size, and their labels.

mod bad_bytes;
mod golden;
mod named;
mod named_bad_bytes;

use std::collections::HashSet;
use std::iter::repeat_n;

use rand::RngExt;
use treerank::view::{Node, View};
use treerank::{Binary, Family, Ordered, OrderedTree, Tree};

use crate::navigation::arrays::Arrays;
use crate::support::{on_small_stack, peak, rng};

/// Shapes of `n` nodes, or one fewer: a path, a star, a broom, two combs, two uniform trees, and a
/// tree that rises and falls by hundreds of levels.
fn shapes(n: usize) -> Vec<OrderedTree> {
    let broom = |handle| {
        let leaves = n - 1 - handle;
        OrderedTree::from_degrees(repeat_n(1, handle).chain([leaves]).chain(repeat_n(0, leaves)))
    };
    let inner = (n - 1) / 2;
    let (mut rng, mut hills, mut open) = (rng(n as u64), String::new(), 0);
    for node in 0..n {
        let is_falling = node / 300 % 2 == 1;
        while open > 1 && rng.random_bool(if is_falling { 0.65 } else { 0.1 }) {
            hills.push(')');
            open -= 1;
        }
        hills.push('(');
        open += 1;
    }
    let shapes = [
        broom(n - 1),
        broom(0),
        broom(n / 2),
        OrderedTree::from_degrees(repeat_n(2, inner).chain(repeat_n(0, inner + 1))),
        OrderedTree::from_degrees(repeat_n([2, 0], inner).flatten().chain([0])),
        Ordered.random(n, &mut rng),
        Binary.random(inner, &mut rng).map(|tree| tree.to_ordered()),
        OrderedTree::from_parentheses(&(hills + &")".repeat(open))),
    ];
    shapes.into_iter().map(Result::unwrap).collect()
}

fn check_queries(shape: &OrderedTree) {
    let (arrays, bytes) = (Arrays::new(&shape.to_string()), View::encode(shape).unwrap());
    let view = View::open(&bytes).unwrap();
    let nodes: Vec<_> = (0..).map_while(|index| view.node(index)).collect();
    let node = |index: Option<usize>| index.map(|index| nodes[index]);
    assert_eq!((nodes.len(), view.node_count()), (arrays.parents.len(), nodes.len()));
    assert_eq!((view.root(), view.node(usize::MAX)), (nodes[0], None));
    for (index, own) in nodes.iter().enumerate() {
        let children: Vec<_> = arrays.children[index].iter().map(|&child| nodes[child]).collect();
        assert_eq!((own.index(), own.depth()), (index, arrays.depths[index]));
        assert_eq!(own.parent(), node(arrays.parents[index]));
        assert_eq!(own.subtree_size(), arrays.sizes[index]);
        assert_eq!((own.degree(), own.is_leaf()), (children.len(), children.is_empty()));
        assert_eq!(own.children().collect::<Vec<_>>(), children);
        assert_eq!((0..).map_while(|k| own.child(k)).collect::<Vec<_>>(), children);
        assert_eq!(own.first_child().as_ref(), children.first());
        assert_eq!(own.last_child().as_ref(), children.last());
        assert_eq!([own.previous_sibling(), own.next_sibling()], arrays.siblings(index).map(node));
        assert_eq!([own.child(usize::MAX), own.ancestor(usize::MAX)], [None, None]);
    }
    for (one, other) in arrays.pairs() {
        let common = arrays.lca(one, other);
        assert_eq!(nodes[one].lca(nodes[other]), nodes[common]);
        assert_eq!(nodes[one] == nodes[other], one == other);
        assert_eq!(nodes[one].is_ancestor_of(nodes[other]), common == one);
        let levels = other % (arrays.depths[one] + 2);
        assert_eq!(nodes[one].ancestor(levels), node(arrays.climb(one).nth(levels)));
    }
    assert_eq!(view.to_shape().unwrap(), *shape);
}

#[test]
fn every_shape_of_up_to_ten_nodes() {
    for n in 1..=10 {
        let count = u32::try_from(Ordered.count(n).unwrap()).unwrap();
        (0..count).for_each(|rank| check_queries(&Ordered.unrank(n, rank).unwrap()));
    }
}

#[test]
fn large_shapes_around_each_boundary() {
    // A limb holds 32 nodes and a block 256. The levels above hold 8, 64 and 512 blocks an entry.
    for edge in [32, 128, 256, 512, 2048, 2304, 16_384] {
        (edge - 1..=edge + 1).flat_map(shapes).for_each(|shape| check_queries(&shape));
    }
    shapes(131_073).iter().for_each(check_queries);
}

#[test]
fn a_large_shape_takes_at_most_2_3_bits_a_node() {
    // A view's length depends on the number of nodes alone, and jumps with each new block.
    for n in [50_000, 50_177, 51_201, 65_537, 131_073] {
        let shape = Ordered.random(n, &mut rng(1)).unwrap();
        assert!(80 * View::encode(&shape).unwrap().len() <= 23 * n, "{n}");
        let (text, mut kept) = (shape.to_parentheses(), None);
        let held = allocation_counter::measure(|| kept = OrderedTree::from_parentheses(&text).ok());
        assert!(80 * held.bytes_current as usize <= 23 * n, "{n} in memory");
    }
}

/// A tree with few distinct labels, the empty one and some that are not UTF-8 among them.
fn labeled(n: usize, distinct: u32) -> Tree<Vec<u8>> {
    let mut rng = rng(n as u64);
    let shape = Ordered.random(n, &mut rng).unwrap();
    let mut label = |_| {
        let number = rng.random_range(0..distinct);
        (37 * number).to_le_bytes().repeat(2)[..number as usize % 7].to_vec()
    };
    Tree::new(shape, (0..n).map(&mut label).collect()).unwrap()
}

fn sorted(tree: &Tree<Vec<u8>>) -> Tree<Vec<u8>> {
    let expand = |node: usize| {
        let mut children: Vec<_> = tree.children(node).collect();
        children.sort_by_key(|&child| &tree.values()[child]);
        (tree.values()[node].clone(), children)
    };
    Tree::unfold(0, expand).unwrap()
}

#[test]
fn labels_are_found_in_order_or_not() {
    for (n, distinct) in [(1, 1), (40, 1), (40, 2), (300, 5), (700, 17), (2000, 1000)] {
        let tree = labeled(n, distinct);
        for tree in [sorted(&tree), tree] {
            let (bytes, labels) = (View::encode_labeled(&tree).unwrap(), tree.values());
            let view = View::open(&bytes).unwrap();
            assert_eq!(view.to_tree().unwrap().map(<[u8]>::to_vec), tree);
            assert_eq!((view.has_labels(), view.label(n)), (true, None));
            for index in 0..n {
                let node = view.node(index).unwrap();
                assert_eq!([node.label(), view.label(index)], [Some(&labels[index][..]); 2]);
                let near = labels[index..].iter().take(8).map(Vec::as_slice);
                for label in near.chain([&b""[..], b"absent", &[0xff; 9]]) {
                    let first = tree.children(index).find(|&child| labels[child] == label);
                    assert_eq!(node.child_by_label(label).map(Node::index), first);
                }
            }
        }
    }
}

#[test]
fn sorted_children_are_found_whatever_their_sizes_and_repeats() {
    let mut rng = rng(5);
    for (children, distinct, largest) in [(3, 3, 900), (60, 9, 300), (200, 150, 40), (40, 1, 99)] {
        let mut labels: Vec<_> =
            (0..children).map(|_| 2 * rng.random_range(1..=distinct)).collect();
        labels.sort_unstable();
        let mut builder = treerank::TreeBuilder::new();
        builder.open([0; 2]).leaf([0; 2]).open([0, 1]);
        for label in labels {
            // Each child is a path, with labels that are wanted among the children too.
            let depth = rng.random_range(0..largest) >> rng.random_range(0..6);
            (0..=depth).for_each(|level| _ = builder.open(u16::to_be_bytes(label + level)));
            (0..=depth).for_each(|_| _ = builder.close());
        }
        builder.close().open([0, 2]).leaf([1, 45]).close().close();
        let tree = builder.finish().unwrap();
        let bytes = View::encode_labeled(&tree).unwrap();
        let view = View::open(&bytes).unwrap();
        for label in (0..303).map(u16::to_be_bytes) {
            let first = tree.children(2).find(|&child| tree.values()[child] == label);
            assert_eq!(view.node(2).unwrap().child_by_label(label).map(Node::index), first);
        }
    }
}

#[test]
fn a_path_leads_to_its_node() {
    let names = |count: usize| (0..count).map(|name| format!("{name:04}"));
    let expand = |(name, depth): (String, usize)| {
        (name, names([3, 1500, 0][depth]).map(move |name| (name, depth + 1)))
    };
    let bytes = View::encode_labeled(&Tree::unfold(("/".into(), 0), expand).unwrap()).unwrap();
    let view = View::open(&bytes).unwrap();
    let find = |path: &str| view.root().find(path.split_terminator('/')).map(Node::index);
    for (k, name) in names(1500).enumerate() {
        assert_eq!(find(&format!("0001/{name}")), Some(1503 + k));
    }
    assert_eq!(["", "0002"].map(find), [Some(0), Some(3003)]);
    assert_eq!(["0003", "0/0", "0000/0000/0000"].map(find), [None; 3]);
}

#[test]
fn a_summary_accounts_for_the_labels() {
    let tree = labeled(300, 40);
    let [bare, whole] = [View::encode(tree.shape()), View::encode_labeled(&tree)]
        .map(|bytes| View::open(&bytes.unwrap()).unwrap().summary());
    assert_eq!((bare.name_bytes, whole.shape_bytes), (0, bare.shape_bytes));
    // The header also gains `distinct` and `text_len`.
    assert_eq!(whole.stored_bytes, bare.stored_bytes + whole.name_bytes + 4 + 8);
}

#[test]
fn a_bare_shape_has_no_labels() {
    let bytes = View::encode(&"(,);".parse().unwrap()).unwrap();
    let view = View::open(&bytes).unwrap();
    assert_eq!((view.has_labels(), view.label(0), view.root().label()), (false, None, None));
    assert_eq!(view.root().child_by_label(""), None);
    assert_eq!(view.to_tree().unwrap().values(), [b""; 3]);
    assert_eq!(view.root().children().chain(view.node(1)).collect::<HashSet<_>>().len(), 2);
    assert_eq!(
        format!("{view:?} {:?}", view.root()),
        "View { node_count: 3, has_labels: false } Node(0)"
    );
}

#[test]
fn a_view_allocates_nothing_at_any_alignment() {
    let tree = labeled(3000, 50);
    let bytes = View::encode_labeled(&tree).unwrap();
    for offset in 0..8 {
        let page = [&vec![0; offset][..], &bytes].concat();
        let held = peak(|| {
            let view = View::open(&page[offset..]).unwrap();
            let last = view.node(2999).unwrap();
            assert_eq!(last.parent().map(Node::index), tree.parent(2999));
            assert_eq!(view.root().children().count(), view.root().degree());
            assert!(last.parent().unwrap().find(last.label()).is_some());
        });
        assert_eq!(held, 0);
    }
}

#[test]
fn a_path_of_a_million_labels() {
    const N: usize = 1_000_000;
    on_small_stack(|| {
        let tree = Tree::unfold(1, |at: usize| ("a", (at < N).then_some(at + 1))).unwrap();
        let bytes = View::encode_labeled(&tree).unwrap();
        let view = View::open(&bytes).unwrap();
        let (middle, last) = (view.node(N / 2).unwrap(), view.node(N - 1).unwrap());
        assert_eq!((last.lca(middle), last.ancestor(N / 2 - 1)), (middle, Some(middle)));
        assert_eq!(view.to_tree().unwrap().shape(), tree.shape());
    });
}

#[test]
fn a_label_outlives_its_view() {
    fn last_label(bytes: &[u8]) -> Option<&[u8]> {
        View::open(bytes).ok()?.root().last_child()?.label()
    }
    let mut builder = treerank::TreeBuilder::new();
    builder.open("/").leaf("etc").leaf("tmp").close();
    let bytes = View::encode_labeled(&builder.finish().unwrap()).unwrap();
    assert_eq!(last_label(&bytes), Some(&b"tmp"[..]));
}
