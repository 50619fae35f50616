//! Are any bytes, as postcard or as JSON, a valid tree or refused?

#![no_main]

use std::fmt::Debug;

use serde::Serialize;
use serde::de::{DeserializeOwned, DeserializeSeed};
use treerank::serde::{Options, Seed};
use treerank::{
    DaryTree, FreeTree, IncreasingTree, LabeledTree, MultifurcatingTree, Permutation, Phylogeny,
    RootedTree, Tree, Twintree, UnorderedBinaryTree, UnorderedTree, UnrootedTree, ValuedBinaryTree,
};

fn check<T: Serialize + DeserializeOwned + PartialEq + Debug>(bytes: &[u8])
where
    for<'de> Seed<T>: DeserializeSeed<'de, Value = T>,
{
    let seed = || Options::new().with_limits(treerank_fuzz::LIMITS).seed::<T>();
    let binary = seed().deserialize(&mut postcard::Deserializer::from_bytes(bytes)).ok();
    let text = seed().deserialize(&mut serde_json::Deserializer::from_slice(bytes)).ok();
    for tree in binary.into_iter().chain(text) {
        assert_eq!(
            postcard::from_bytes::<T>(&postcard::to_allocvec(&tree).unwrap()).unwrap(),
            tree
        );
        assert_eq!(serde_json::from_slice::<T>(&serde_json::to_vec(&tree).unwrap()).unwrap(), tree);
    }
}

const CHECKS: [fn(&[u8]); 15] = [
    check::<Tree<u8>>,
    check::<Tree<()>>,
    check::<ValuedBinaryTree<String>>,
    check::<DaryTree>,
    check::<Permutation>,
    check::<LabeledTree>,
    check::<IncreasingTree>,
    check::<RootedTree>,
    check::<Phylogeny>,
    check::<Twintree>,
    check::<UnorderedTree>,
    check::<FreeTree>,
    check::<UnorderedBinaryTree>,
    check::<MultifurcatingTree>,
    check::<UnrootedTree>,
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[kind, ref bytes @ ..] = data else { return };
    treerank_fuzz::within(8, || CHECKS[usize::from(kind) % CHECKS.len()](bytes));
});
