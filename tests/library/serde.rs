//! serde, through three formats.

use std::fmt::Debug;

use serde::de::{DeserializeOwned, DeserializeSeed};
use serde::{Deserialize, Serialize};
use serde_json::json;
use treerank::serde::Options;
use treerank::{
    BinaryTree, DaryTree, Family, Limit, Limits, Nested, Ordered, OrderedTree, Permutation, Tree,
    ValuedBinaryTree,
};

use crate::support::{TABLED, all_families, peak, rng, with_family};

fn round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    assert_eq!(&postcard::from_bytes::<T>(&postcard::to_allocvec(value).unwrap()).unwrap(), value);
    assert_eq!(&serde_json::from_value::<T>(json!(value)).unwrap(), value);
    let mut cbor = Vec::new();
    ciborium::into_writer(value, &mut cbor).unwrap();
    assert_eq!(&ciborium::from_reader::<T, _>(&cbor[..]).unwrap(), value);
}

#[test]
fn every_tree_type_is_its_record_or_its_text() {
    fn check<F: Family<Tree: Serialize + DeserializeOwned>>(name: &str, family: F) {
        for n in [family.least_size(), 3, 5, 20] {
            let tree = family.random(n, &mut rng(1)).unwrap();
            round_trip(&tree);
            let record = family.clone().with_model(false).encode_record(&tree).unwrap();
            let (bytes, text) = match name.split_once(':').map(|(_, d)| d.parse::<u8>().unwrap()) {
                Some(d) => {
                    (vec![d, record.len() as u8], json!({"arity": d, "tree": tree.to_string()}))
                }
                None => (vec![record.len() as u8], json!(tree.to_string())),
            };
            assert_eq!(
                (postcard::to_allocvec(&tree).unwrap(), json!(tree)),
                ([bytes, record].concat(), text)
            );
        }
        round_trip(
            &family.random(if TABLED.contains(&name) { 300 } else { 3000 }, &mut rng(1)).unwrap(),
        );
    }
    all_families().for_each(|name| with_family!(name, check));
}

#[test]
fn values_are_one_column() {
    let tree = ValuedBinaryTree::new("((,),(,));".parse().unwrap(), vec![7u8, 8, 9]).unwrap();
    round_trip(&tree);
    assert_eq!(postcard::to_allocvec(&tree).unwrap(), [2, 4, 5, 3, 7, 8, 9]);
    let reordered = r#"{"values": [7, 8, 9], "shape": "((,),(,));"}"#;
    assert_eq!(serde_json::from_str::<ValuedBinaryTree<u8>>(reordered).unwrap(), tree);

    let n = 1_000_000;
    let tree = Tree::new(Ordered.random(n, &mut rng(2)).unwrap(), vec![200u8; n]).unwrap();
    assert!(8 * postcard::to_allocvec(&tree).unwrap().len() <= 10_010_000);
}

#[derive(Debug, PartialEq)]
struct Node(String, Vec<Node>);

impl Nested for Node {
    type Value = String;

    fn split(&self) -> (&String, impl Iterator<Item = &Self>) {
        (&self.0, self.1.iter())
    }

    fn join(value: String, children: Vec<Self>) -> Self {
        Self(value, children)
    }
}

#[test]
fn a_nested_field_among_others() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Row(u8, #[serde(with = "treerank::serde")] Node, u8);

    let leaf = |name: &str| Node(name.into(), vec![]);
    let row = Row(1, Node("a".into(), vec![leaf("b"), leaf("c")]), 2);
    round_trip(&row);
    assert_eq!(json!(row), json!([1, {"shape": "(,);", "values": ["a", "b", "c"]}, 2]));
}

#[test]
fn what_is_read_is_checked() {
    fn message<T: DeserializeOwned + Debug>(text: &str) -> String {
        serde_json::from_str::<T>(text).unwrap_err().to_string()
    }
    for (message, expected) in [
        (message::<BinaryTree>(r#""(,,);""#), "has 3 children"),
        (message::<BinaryTree>("7"), "a tree as text or as a record"),
        (message::<Permutation>(r#""0 0""#), "0 is repeated"),
        (message::<DaryTree>(r#"{"arity": 1, "tree": ";"}"#), "the arity is 1"),
        (message::<Tree<u8>>(r#"{"shape": "();", "values": [1]}"#), "expected 2 values"),
        (message::<Tree<u8>>(r#"{"shape": ";", "values": [1, 2]}"#), "at most 1 values"),
        (message::<Tree<u8>>(r#"{"shape": ";"}"#), "missing field `values`"),
        (message::<Tree<u8>>(r#"{"shape": ";", "shape": ";"}"#), "duplicate field `shape`"),
        (message::<Tree<u8>>(r#"{"form": ";"}"#), "missing field `shape`"),
        (message::<Tree<u8>>("7"), "a struct of `shape` and `values`"),
    ] {
        assert!(message.contains(expected), "{message}");
    }
    // One node, and a claim of 2^32 values.
    let claim = [1, 0, 0xff, 0xff, 0xff, 0xff, 0x0f];
    assert!(peak(|| assert!(postcard::from_bytes::<Tree<()>>(&claim).is_err())) < 1 << 16);
    assert!(peak(|| assert!(postcard::from_bytes::<Tree<u64>>(&claim).is_err())) < 1 << 16);
}

#[test]
fn a_caller_sets_the_limits() {
    let tree: OrderedTree = "(,,,);".parse().unwrap();
    let bytes = postcard::to_allocvec(&tree).unwrap();
    for (max, allowed) in [(5, true), (4, false)] {
        let options = Options::new().with_limits(Limits::new().with(Limit::Nodes, max));
        let seed = || options.seed::<OrderedTree>();
        assert_eq!(
            seed().deserialize(&mut postcard::Deserializer::from_bytes(&bytes)).is_ok(),
            allowed
        );
        assert_eq!(seed().deserialize(json!(tree)).is_ok(), allowed);
        assert_eq!(postcard::to_allocvec(&options.wrap(&tree)).is_ok(), allowed);
        assert_eq!(serde_json::to_string(&options.wrap(&tree)).is_ok(), allowed);
    }
}

#[test]
fn an_unknown_field_is_ignored() {
    let text = r#"{"note": {"by": [1, 2]}, "shape": "();", "id": 7, "values": [1, 2]}"#;
    let tree: Tree<u8> = serde_json::from_str(text).unwrap();
    assert_eq!(tree, Tree::new("();".parse().unwrap(), vec![1, 2]).unwrap());
}
