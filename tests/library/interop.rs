//! The `bytes` and `arbitrary` crates.

use arbitrary::{Arbitrary, Unstructured};
use bytes::{Buf, BytesMut};
use rand::RngExt;
use treerank::bytes::{get_record, put_record};
use treerank::{
    Dary, DaryTree, Family, Labeled, LabeledTree, OrderedTree, Rooted, Tree, ValuedBinaryTree,
};

use crate::support::{all_families, assert_fails, rng, with_family};

#[test]
fn records_come_from_a_buffer_split_anywhere() {
    fn check(name: &str, family: impl Family) {
        let trees =
            [200, family.least_size().max(1), 9].map(|n| family.random(n, &mut rng(1)).unwrap());
        let mut stored = BytesMut::new();
        trees.iter().for_each(|tree| put_record(&family, tree, &mut stored).unwrap());
        for cut in 0..=stored.len() {
            let mut chained = stored[..cut].chain(&stored[cut..]);
            for tree in &trees {
                assert_eq!(&get_record(&family, &mut chained).unwrap(), tree, "{name} {cut}");
            }
            assert!(!chained.has_remaining());
        }
    }
    all_families().for_each(|name| with_family!(name, check));
}

#[test]
fn a_short_buffer_is_left_as_it_was() {
    let tree = Rooted.random(200, &mut rng(2)).unwrap();
    let record = Rooted.encode_record(&tree).unwrap();
    for cut in 0..record.len() {
        let mut short = &record[..cut];
        assert_fails!(get_record(&Rooted, &mut short), Truncated { .. });
        assert_eq!(short.len(), cut);
    }
    let mut chained = record[..5].chain(&record[5..9]);
    assert_fails!(get_record(&Rooted, &mut chained), Truncated { needed, .. } if *needed == record.len() as u64);
    assert_eq!(chained.remaining(), 9);

    let mut room = vec![0; record.len()];
    assert_fails!(put_record(&Rooted, &tree, &mut &mut room[1..]), Truncated { .. });
    assert!(room.iter().all(|&byte| byte == 0));
    put_record(&Rooted, &tree, &mut &mut room[..]).unwrap();
    assert_eq!(room, record);
}

fn arbitraries<T: for<'a> Arbitrary<'a>>() -> impl Iterator<Item = T> {
    let mut rng = rng(3);
    (0..300).map(move |len| {
        let byte = |_| if len % 2 == 0 { rng.random() } else { len as u8 };
        // The last byte says how many of the others make the tree.
        let bytes: Vec<u8> = (0..len / 3).map(byte).chain([(len / 4) as u8]).collect();
        T::arbitrary(&mut Unstructured::new(&bytes)).unwrap()
    })
}

fn check_valid<F: Family>(family: &F, tree: F::Tree) {
    assert_eq!(family.parse(&tree.to_string(), family.forms()[0]).unwrap(), tree);
    assert_eq!(family.decode(&family.encode(&tree).unwrap()).unwrap(), tree);
}

#[test]
fn arbitrary_trees_are_valid() {
    fn check<F: Family<Tree: for<'a> Arbitrary<'a>>>(_: &str, family: F) {
        arbitraries().for_each(|tree| check_valid(&family, tree));
    }
    all_families().filter(|name| !name.contains(':')).for_each(|name| with_family!(name, check));
    arbitraries().for_each(|tree: DaryTree| check_valid(&Dary::new(tree.arity()).unwrap(), tree));
    arbitraries()
        .for_each(|tree: LabeledTree| check_valid(&Labeled::new(tree.arity()).unwrap(), tree));
    assert!(arbitraries().all(|tree: Tree<u8>| tree.node_count() == tree.shape().node_count()));
    assert!(
        arbitraries()
            .all(|tree: ValuedBinaryTree<u8>| tree.node_count() + 1 == tree.shape().leaf_count())
    );
}

#[test]
fn short_inputs_reach_deep_and_wide_trees() {
    assert!(arbitraries().any(|tree: OrderedTree| tree.height() > 1000));
    assert!(arbitraries().any(|tree: OrderedTree| tree.degrees().any(|degree| degree > 1000)));
    assert!(arbitraries().any(|tree: treerank::IncreasingTree| tree.height() > 1000));
    assert!(arbitraries().any(|tree: treerank::IncreasingTree| tree.width() > 1000));
}

#[test]
fn the_values_of_an_arbitrary_tree_come_from_the_input() {
    let (mut rng, mut values, mut offered) = (rng(4), Vec::new(), 0);
    for len in (20..400).step_by(3) {
        let bytes: Vec<u8> = (0..len).map(|_| rng.random()).collect();
        let input = || Unstructured::new(&bytes);
        values.extend(Tree::<u8>::arbitrary_take_rest(input()).unwrap());
        values.extend(ValuedBinaryTree::<u8>::arbitrary_take_rest(input()).unwrap().values());
        offered += 2 * len;
        values.extend(Tree::<u8>::arbitrary(&mut input()).unwrap());
        let wide = Tree::<u64>::arbitrary_take_rest(input()).unwrap();
        assert!(wide.iter().all(|&value| value >> 16 != 0), "{len}");
    }
    // One random byte in 256 is 0.
    let zeros = values.iter().filter(|&&value| value == 0).count();
    assert!(zeros < values.len() / 100, "{zeros} of {}", values.len());
    assert!(values.len() > offered / 2, "{} values from {offered} bytes", values.len());
}

#[test]
fn an_arbitrary_tree_can_take_the_whole_input() {
    // To `arbitrary`, a last byte of 0 says that none of the others is for the tree.
    let bytes = [[0x55; 99].as_slice(), &[0]].concat();
    let input = || Unstructured::new(&bytes);
    assert_eq!(OrderedTree::arbitrary(&mut input()).unwrap().node_count(), 1);
    assert!(OrderedTree::arbitrary_take_rest(input()).unwrap().node_count() > 300);
    assert!(Tree::<u8>::arbitrary_take_rest(input()).unwrap().node_count() > 50);
    assert_eq!(Tree::<u8>::arbitrary_take_rest(Unstructured::new(&[])).unwrap().node_count(), 1);
}
